"""A list of books or papers, with a work on each row."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

import msgspec
from msgspec.structs import replace

from analyzers.clc.notation import MAIN_CLASSES, is_clc, normalize
from analyzers.folding import fold, has_hanzi
from analyzers.messages import Message
from authority.formats.base import ReadOptions, Source
from authority.formats.encoding import peek
from authority.formats.sheets import delimited, values
from authority.formats.sheets.header import IGNORE, Columns, FieldSet
from authority.formats.sheets.opening import usable_tables
from authority.formats.sheets.table import SheetRow, damaged_row
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.reader import first, number_and_caption
from authority.model import CLC, UNCONTROLLED, ClassNumber, Note, Subject, Work
from authority.records import Finding, Origin, Original, WorkItem, WorkRecord

NAMES = {
    "id": "编号 记录号 控制号 书目号 书目记录号 记录控制号 系统号 标识号 图书编号 identifier "
    "record-id record-number control-number biblionumber bib-id book-id mms-id",
    "title": "题名 书名 正题名 标题 篇名 题目 图书名称 文献题名 论文题目 中文题名 题名与责任者 "
    "书刊名 book-title article-title document-title main-title",
    "subtitle": "副题名 副标题 副书名",
    "creators": "作者 著者 责任者 编者 译者 编著者 著译者 第一责任者 主要责任者 其他责任者 "
    "author authors creator editor translator contributor",
    "subjects": "主题词 主题 标目 主题标目 叙词 subject subject-heading subject-headings "
    "descriptors",
    "keywords": "关键词 关键字 自由词 标签 中文关键词 英文关键词 keyword author-keywords tags "
    "manual-tags",
    "classes": "分类号 中图分类号 中图法分类号 中图分类 中图法 中图号 类号 分类 图书分类号 CLC "
    "CLC-number class class-number classification classification-number",
    "call number": "索书号 索取号 排架号 call-no shelfmark itemcallnumber",
    "ddc": "杜威分类号 Dewey Dewey-decimal",
    "lcc": "LC-classification",
    "isbn": "书号 标准书号 国际标准书号 ISBN号 标准编号",
    "year": "出版年 出版年份 出版时间 出版日期 出版年月 年份 年 发表时间 date publication-year "
    "publication-date pub-year pub-date pubtime year-published published",
    "publisher": "出版社 出版者 出版单位 出版发行者 出版商 出版社名称 publishers",
    "summary": "摘要 内容简介 简介 内容提要 提要 文摘 中文摘要 abstract abstract-note description",
    "note": "附注 备注 notes",
    IGNORE: "序号 No",
}
"""Each field's other names. They are compared as labels are, so script and case do not count."""

_VAGUE_TITLES = frozenset({"名称", "name"})
_WORD = re.compile(r"[^\W\d_]+")
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}")
_ISBN = re.compile(r"(?<![0-9.])[0-9][0-9-]{8,15}[0-9Xx]")
_BETWEEN_NUMBERS = re.compile(r"[;|,、\r\n]")


@cache
def _fields() -> dict[str, str]:
    return {fold(name): field for field in NAMES for name in (field, *NAMES[field].split())}


def _field_named(name: str) -> str | None:
    """Also numbered (主题词2), or named twice over (Title-题名)."""
    if field := _fields().get(fold(name)):
        return field
    found = {_fields().get(fold(word)) for word in _WORD.findall(name)}
    return found.pop() if len(found) == 1 else None


def _of_header(names: Sequence[str]) -> list[str | None]:
    found = [_field_named(name) for name in names]
    if "title" not in found and {"isbn", "publisher", "creators", "call number"} & set(found):
        for index, name in enumerate(names):
            if fold(name) in _VAGUE_TITLES:
                found[index] = "title"
    return found


def _score(names: Sequence[str]) -> int:
    found = set(_of_header(names)) - {None}
    if "title" in found:
        return 1000 + len(found)
    return len(found) if len(found) > 1 else 0


FIELDS = FieldSet(
    offered=tuple(NAMES),
    named=_field_named,
    of_header=_of_header,
    score=_score,
    single=frozenset({"id", "title", "isbn", "year", "publisher"}),
)


def has_header(head: bytes) -> bool:
    """Whether a text starts as a book list does, whatever the file is called."""
    return delimited.find_delimiter(peek(head), FIELDS)[1] > 1000


def read_works(source: Source, options: ReadOptions) -> Iterator[WorkItem]:
    tables = []
    for found in usable_tables(source, options, FIELDS, _refusal):
        if isinstance(found, Finding):
            yield found
        else:
            tables.append(found)
    editions = Counter(
        _edition_key(item.work)
        for columns in tables
        for item in _records(columns, source.name)
        if isinstance(item, WorkRecord) and not item.work.id
    )
    copies: Counter[str] = Counter()
    for columns in tables:
        yield columns.layout(source.name, FIELDS, "work-per-row")
        for item in _records(columns, source.name):
            if isinstance(item, WorkRecord) and not item.work.id:
                item = replace(item, work=_with_id(item.work, editions, copies))
            yield item


def _refusal(columns: Columns) -> str:
    if "title" in columns.fields:
        return ""
    return Message(
        "The table has no column of titles; its header reads: {header}. Head one column 题名 or "
        "title, or name it with --column title=HEADER (or its number or letter). To load a "
        "vocabulary, use `guifan index`.",
        header=columns.top_row(),
    )


def _with_id(work: Work, editions: Counter[str], copies: Counter[str]) -> Work:
    """Gives an ID that does not depend on the row's place."""
    key = _edition_key(work)
    if editions[key] > 1:
        key = _digest(work)
        copies[key] += 1
        if copies[key] > 1:
            key = f"{key}-{copies[key]}"
    return replace(work, id=key)


def _edition_key(work: Work) -> str:
    """Survives a change of subjects or classes, where more than a title identifies the work."""
    if work.isbn or work.creators:
        return _digest((work.title, work.creators, work.publisher, work.year, work.isbn))
    return _digest(work)


def _digest(value: object) -> str:
    return hashlib.blake2b(msgspec.json.encode(value), digest_size=8).hexdigest()


def _records(columns: Columns, file: str) -> Iterator[WorkRecord | Finding]:
    for row in columns.rows():
        cells = _cells(columns, row)
        problem = columns.problem(row)
        if not problem and "title" not in cells:
            problem = Message("has no title")
        if problem:
            yield damaged_row(row, problem, file)
        else:
            original = Original("row", columns.original(row))
            yield WorkRecord(_work(cells), Origin(file, row.position), original)


def _cells(columns: Columns, row: SheetRow) -> FlatRecord:
    cells: FlatRecord = {}
    for field, raw in zip(columns.fields, row.cells, strict=False):
        if field and (cell := values.text_of(raw, is_name=field == "title")):
            cells.setdefault(field, []).append(cell)
    return cells


def _work(cells: FlatRecord) -> Work:
    subjects = [Subject(text) for text in _listed(cells, "subjects")]
    subjects += [Subject(text, system=UNCONTROLLED) for text in _listed(cells, "keywords")]
    notes = [Note(text, "summary") for text in cells.get("summary", ())]
    notes += [Note(text) for text in cells.get("note", ())]
    year = _YEAR.search(unicodedata.normalize("NFKC", first(cells, "year")))
    isbn = _ISBN.search(unicodedata.normalize("NFKC", " ".join(cells.get("isbn", ()))))
    return Work(
        id=first(cells, "id"),
        title=": ".join([first(cells, "title"), *cells.get("subtitle", ())]),
        creators=tuple(dict.fromkeys(_listed(cells, "creators"))),
        publisher=first(cells, "publisher"),
        year=year[0] if year else "",
        isbn=isbn[0] if isbn else "",
        subjects=tuple(dict.fromkeys(subjects)),
        classes=tuple(dict.fromkeys(_classes(cells))),
        notes=tuple(notes),
    )


def _listed(cells: FlatRecord, field: str) -> Iterator[str]:
    for cell in cells.get(field, ()):
        parts = values.split_loosely(cell, field) or values.split(cell)
        if field == "keywords" and len(parts) == 1:
            words = cell.split()
            parts = words if all(map(has_hanzi, words)) else values.split(cell.replace(", ", ";"))
        yield from parts


def _classes(cells: FlatRecord) -> Iterator[ClassNumber]:
    numbers = [number for cell in cells.get("classes", ()) for number in _class_numbers(cell)]
    if not numbers:
        for cell in cells.get("call number", ()):
            numbers += map(_before_book_number, _parts(cell))
    for number in numbers:
        plain = normalize(number)
        if is_clc(number) or (plain[:1] in MAIN_CLASSES and re.match("[A-Z]{1,2}-?[0-9]", plain)):
            yield ClassNumber(number, CLC)
        elif re.search("[0-9]", number):
            yield ClassNumber(number, "local")
    for system in ("ddc", "lcc"):
        for cell in cells.get(system, ()):
            yield from (ClassNumber(number, system) for number in values.split(cell))


def _class_numbers(cell: str) -> Iterator[str]:
    """The numbers of a cell, without captions, and without a book number that follows one."""
    for part in _parts(cell):
        for value in values.split_loosely(part, "categories") or [part]:
            number = number_and_caption(value)[0]
            yield number if is_clc(number) else _before_book_number(number)


def _parts(cell: str) -> list[str]:
    plain = cell.translate(str.maketrans("；，｜／", ";,|/"))
    return [part.strip() for part in _BETWEEN_NUMBERS.split(plain) if part.strip()]


def _before_book_number(call_number: str) -> str:
    """`I247.57/123:2` and `I247.57 L123` are classed at I247.57."""
    return re.split(r"[/\\\s]", call_number, maxsplit=1)[0]
