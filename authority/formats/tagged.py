"""A thesaurus as it is printed: each term, and under it its references, tagged UF or 代 or D."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice, pairwise

from analyzers.clc.notation import MAIN_CLASSES, is_clc
from analyzers.folding import fold, has_hanzi
from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats.base import Reader, ReadOptions, Source
from authority.formats.encoding import INVALID, doubts, lines, open_marked, peek, sniff
from authority.formats.sheets import values
from authority.formats.sheets.header import IGNORE
from authority.formats.sheets.term_columns import relation_named
from authority.formats.tabular import fields
from authority.formats.tabular.builder import RecordBuilder
from authority.formats.tabular.entries import Entry, Shape
from authority.formats.tabular.numbering import is_number
from authority.formats.tabular.reader import clean, number_and_caption
from authority.records import Finding, Item, Layout, Origin, damaged_record

_SHAPE = Shape("tagged-entries", original="tagged")
_SAMPLE_LINES = 400
_TAG = re.compile(
    r"([YDSFZC]|USE|Use|SEE|UF|SN|TT|RT|[BN]T|参见|參見|[用代属屬分族参參见見])"
    r"(?:(?<=[BN]T)[GPI]|(?<=[BN]T)([0-9])|(?<=UF)\+|[(（][YDSFZC用代属分族参][)）])?"
    r"(?:\s*+[:：]\s*+|\s++|$)"
)
_NAMED_TAG = re.compile(r"([^:：]{1,20})[:：]\s*+")
_NUMBER_AFTER_TERM = re.compile(r"(?:\s\s|[\t\u3000]|\s?\[)([A-Z][-./0-9A-Z]{1,20})\]?$")


@dataclass(frozen=True, slots=True)
class _Line:
    number: int
    raw: str
    indent: int
    after_blank: bool
    field: str
    """Empty if the line has no tag."""
    value: str


def recognises(head: bytes, name: str) -> bool:
    """C, D, F, S and Z are class numbers too, but no classification has only these."""
    sample = list(islice(_lines(peek(head).splitlines()), _SAMPLE_LINES))
    tagged = [line for line in sample if _TAG.match(line.raw.strip())]
    if not tagged:
        return False
    numbered = 0
    for line in sample:
        number, caption = number_and_caption(clean(line.raw).lstrip("*-+ "))
        if (
            caption
            and is_number(number)
            and (not line.field or MAIN_CLASSES.get(number) == caption)
        ):
            numbered += 1
    if len(tagged) <= numbered or 8 * len(tagged) < len(sample):
        return False
    # One line such as "C 语言" does not make a list of terms a thesaurus.
    if all(line.raw.strip()[:2] == "C " for line in tagged):
        return 2 * len(tagged) > len([line for line in sample if line.indent]) > 0
    return True


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    guess = sniff(source, options)
    yield from doubts(guess, source.name)
    with open_marked(source, guess) as text:
        parsed = _lines(lines(text, source.name))
        sample = list(islice(parsed, _SAMPLE_LINES))
        if not any(line.field for line in sample):
            raise SourceError(
                Message(
                    "{file} has no tagged lines. Under each term, a line starts with UF, BT, NT, "
                    "RT or USE, with 用, 代, 属, 分 or 参, or with Y, D, S, F or C.",
                    file=source.name,
                )
            )
        entries = _EntryParser(source.name, sample).entries(chain(sample, parsed))
        yield from RecordBuilder(_SHAPE, options, options.scheme).items(entries)
    yield Layout(encoding=guess.encoding, shape=_SHAPE.name)


def _lines(text: Iterable[str]) -> Iterator[_Line]:
    after_blank = False
    for number, raw in enumerate(text, 1):
        raw = raw.rstrip().lstrip("\ufeff")
        content = clean(raw)
        if not content.strip("-=*_`\x1a"):
            after_blank = True
            continue
        field, value = _tag_and_value(content)
        yield _Line(
            number=number,
            raw=raw,
            indent=len(raw) - len(raw.lstrip()),
            after_blank=after_blank,
            field=field,
            value=value,
        )
        after_blank = False


def _tag_and_value(content: str) -> tuple[str, str]:
    if found := _TAG.match(content):
        # BT2 and NT2 are two steps away, and follow from the other entries.
        field = IGNORE if found[2] not in (None, "1") else relation_named(found[1])
        return field or "", content[found.end() :]
    found = _NAMED_TAG.match(content)
    if found and (field := relation_named(found[1].strip())):
        is_known = field == IGNORE or fields.field_named(field)
        return (field, content[found.end() :]) if is_known else ("", content)
    return "", content


class _EntryParser:
    def __init__(self, file: str, sample: list[_Line]) -> None:
        self._file = file
        self._margin = min((line.indent for line in sample if not line.field), default=0)
        tagged = [line for line in sample if line.field]
        indented = [line for line in tagged if line.indent > self._margin]
        self._tags_are_indented = 2 * len(indented) > len(tagged)
        self._has_paragraphs = any(line.after_blank for line in sample[2:]) and not any(
            line.after_blank for line in tagged
        )
        self._guess: Finding | None = None

    def entries(self, parsed: Iterable[_Line]) -> Iterator[Entry | Finding]:
        for paragraph in self._paragraphs(parsed):
            text = "\n".join(line.raw for line in paragraph)
            origin = Origin(self._file, f"line {paragraph[0].number}")
            if INVALID in text:
                yield damaged_record(
                    Message("The entry has bytes that its encoding lacks."), origin
                )
            elif paragraph[0].number == 1 and _is_title(text):
                yield Finding(
                    "not-a-record",
                    Message("{text!r} is taken for a title.", text=text[:60]),
                    origin=origin,
                )
            elif "term" in (record := self._fields(paragraph)):
                yield Entry(record, origin, text)
            else:
                yield damaged_record(
                    Message("{text!r} stands under no term.", text=text[:60]), origin
                )
        if self._guess:
            yield self._guess

    def _is_tag(self, line: _Line) -> bool:
        """Where tags are indented, "C 语言" at the margin is a term."""
        if not line.field:
            return False
        is_flush = self._tags_are_indented and line.indent <= self._margin
        return not is_flush or line.field == "term"

    def _paragraphs(self, parsed: Iterable[_Line]) -> Iterator[list[_Line]]:
        """The lines of each entry. A line of pinyin is marked as such, and opens its entry."""
        paragraph: list[_Line] = []
        has_tags = False
        for line, following in pairwise(chain(parsed, [None])):
            assert line
            if line.field and not self._is_tag(line):
                line = replace(line, field="", value=clean(line.raw))
            if not line.field and following and _is_pinyin(line.value, following.value):
                line, opens = replace(line, field="pinyin"), True
            else:
                opens = bool(paragraph) and self._opens_entry(line, paragraph, has_tags)
            if opens and paragraph:
                yield paragraph
                paragraph = []
            has_tags = (has_tags and not opens) or bool(line.field and not opens)
            paragraph.append(line)
        if paragraph:
            yield paragraph

    def _opens_entry(self, line: _Line, paragraph: list[_Line], has_tags: bool) -> bool:
        if line.field:
            return line.field == "term"
        if len(paragraph) == 1 and paragraph[0].field == "pinyin":
            return False
        if line.indent > self._margin:
            return False
        if has_tags:
            return line.after_blank or self._tags_are_indented or not self._has_paragraphs
        below_chinese = has_hanzi(paragraph[-1].value) or is_clc(line.value)
        return line.after_blank or has_hanzi(line.value) or not below_chinese

    def _fields(self, paragraph: list[_Line]) -> fields.FlatRecord:
        record: fields.FlatRecord = {}
        field = ""
        for line in paragraph:
            if line.field in fields.SINGLE:
                record[line.field] = [line.value]
            elif line.field or field:
                field = line.field or field
                self._add(record, field, line)
            elif "term" not in record:
                record.update(_heading(line.value))
            elif is_clc(line.value) and not line.value.isalpha():
                record.setdefault("categories", []).append(line.value)
            else:
                name = "note" if has_hanzi(line.value) else "english"
                record.setdefault(name, []).extend(values.split(line.value))
        return {name: texts for name, texts in record.items() if any(texts)}

    def _add(self, record: fields.FlatRecord, field: str, line: _Line) -> None:
        # Dots show depth below a term, and an asterisk marks a top term.
        if field == IGNORE or line.value.startswith(("··", "..", "••")):
            return
        texts = record.setdefault(field, [])
        is_note = fields.is_note_field(field)
        is_wrapped = texts and texts[-1][:1].isupper() and line.value[:1].islower()
        if texts and not line.field and (is_note or is_wrapped) and len(texts[-1]) < 100_000:
            texts[-1] += line.value if has_hanzi(line.value[:1]) else f" {line.value}"
        elif is_note:
            texts.append(line.value)
        else:
            value = line.value.lstrip("·•").rstrip("*＊")
            guessed = values.split_loosely(value, field)
            texts += guessed or values.split(value)
            if guessed and not self._guess:
                self._guess = Finding(
                    "uncertain-separator",
                    Message(
                        "Commas and 、 are taken to part values, as in {value!r}. To keep such a "
                        "line whole, end it with a semicolon.",
                        value=value[:80],
                    ),
                    origin=Origin(self._file, f"line {line.number}"),
                )


def _is_title(text: str) -> bool:
    return "\n" not in text and fold(text).endswith(("词表", "字顺表", "thesaurus"))


def _heading(text: str) -> fields.FlatRecord:
    """A term, perhaps with the asterisk of a top term, and a class number set off after it."""
    record = {}
    found = _NUMBER_AFTER_TERM.search(text)
    if found and is_clc(found[1]) and not found[1].isalpha():
        record["categories"] = [found[1]]
        text = text[: found.start()].rstrip()
    if text.endswith(("*", "＊")) and has_hanzi(text):
        record["top"] = ["true"]
        text = text[:-1].rstrip()
    return {"term": [text], **record}


def _is_pinyin(text: str, term: str) -> bool:
    """Whether a line spells the term below it, and is not the English of the one above."""
    if has_hanzi(text) or not has_hanzi(term) or len(text) > 300:
        return False
    from pypinyin import Style, pinyin

    spelling = re.sub("[1-5]", "", fold(text)).replace("v", "u")
    ends = {0}
    for char in re.sub("[1-5]", "", fold(_heading(term)["term"][0][:100])):
        (readings,) = pinyin(char, style=Style.NORMAL, heteronym=True)
        syllables = [reading.replace("v", "u") for reading in readings]
        ends = {
            end + len(syllable)
            for end in ends
            for syllable in syllables
            if spelling.startswith(syllable, end)
        }
        if len(spelling) in ends or not ends:  # A qualifier may go unspelt.
            break
    return len(spelling) in ends


READERS = (Reader("tagged", recognises, read),)
