"""The Chinese Library Classification as an indented list: a number and a caption on each line."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from analyzers.clc.notation import AUXILIARY_TABLES, is_clc, normalize
from authority.errors import SourceError
from authority.formats import schedule
from authority.formats.base import Reader, ReadOptions, Source
from authority.formats.encoding import REPLACEMENT, doubts, lines, open_text, peek, sniff
from authority.formats.tabular.reader import clean, language_of, number_and_caption
from authority.model import CLC, Concept, ConceptType, Label, Link, Relation
from authority.records import Finding, Item, Origin, Original, Record, damaged_record

_BULLET = r"[-*+]\s+|[*•·]\s*|[-+](?=[A-Z\[{])|\d+[.)]\s+"
_LINE = re.compile(rf"(?P<indent>\s*)(?:(?P<heading>#{{1,6}})\s+|{_BULLET})?(?P<text>.*)")
_BARE_NUMBER = re.compile(r'[-=("<]?[0-9][-./0-9]*[)">]?')
_NUMBER_LIKE = re.compile(r"[A-Z]{1,3}-?[0-9]\S*")
_HEADING_DEPTH = -7
"""Markdown headings enclose the lists below them, so they count as less than no indentation."""


@dataclass(frozen=True, slots=True)
class _OutlineLine:
    depth: int
    number: str
    caption: str


@dataclass(frozen=True, slots=True)
class _OutlineClass:
    depth: int
    scheme: str
    local_id: str
    table: str
    """The ID of the auxiliary table that this is or lies in."""


def recognises(head: bytes, name: str) -> bool:
    """Most lines must be classes, and some surely so: "A note" starts with a class number too."""
    parsed = [_parse(line) for _, line in _body(peek(head).splitlines()[:200])]
    classes = [line for line in parsed if line.caption and is_clc(line.number)]
    in_tables = [line for line in parsed if _BARE_NUMBER.fullmatch(line.number)]
    tables = [line for line in parsed if _table(line) in AUXILIARY_TABLES]
    sure = [line for line in classes if not line.number.isalpha() or language_of(line.caption)]
    listed = len(classes)
    if tables:
        listed += len(in_tables)
    is_title = len(parsed) == 1 and parsed[0].depth < 0
    return bool(sure or tables) and listed > 0 and 2 * listed >= len(parsed) and not is_title


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    guess = sniff(source, options)
    yield from doubts(guess, source.name)
    parents: list[_OutlineClass] = []
    schemes = set()
    with open_text(source, options, guess) as text:
        for position, raw in _body(lines(text, source.name)):
            line = _parse(raw)
            origin = Origin(source.name, f"line {position}")
            while parents and parents[-1].depth >= line.depth:
                parents.pop()
            parent = parents[-1] if parents else None
            current = None if REPLACEMENT in raw else _classify(line, parent)
            if current is None:
                yield _left_out(raw, line, guess.encoding, origin)
                continue
            if current.scheme not in schemes:
                schemes.add(current.scheme)
                yield schedule.SCHEMES[current.scheme]
            parents.append(current)
            yield Record(_concept(line, current, parent), origin, Original("outline", raw.rstrip()))
    if not schemes:
        raise SourceError(
            f"{source.name} has no classes. Each line of an outline is a class number and "
            "its caption, such as `TP18 人工智能理论`."
        )


def _body(text: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Numbered lines, without blank ones, rules and front matter."""
    in_front_matter = False
    for position, line in enumerate(text, 1):
        if line.strip() == "---":
            in_front_matter = position == 1
        elif in_front_matter and re.match(r"[\w-]+:|\s+- \S+$|\s+- \"", line):
            continue
        elif line.strip(" \t\r\n\u3000\xa0\ufeff\x1a-*=`"):
            yield position, line


def _parse(raw: str) -> _OutlineLine:
    found = _LINE.match(raw.lstrip("\ufeff"))
    assert found  # Every part of the pattern is optional.
    depth = len(found["indent"].replace("\u3000", "  ").expandtabs(4))
    if found["heading"]:
        depth = _HEADING_DEPTH + len(found["heading"])
    return _OutlineLine(depth, *number_and_caption(clean(found["text"])))


def _table(line: _OutlineLine) -> str:
    """The ID of the auxiliary table that a line heads, if it heads one."""
    if line.number in AUXILIARY_TABLES:
        return line.number
    title = f"{line.number} {line.caption}".strip()
    if is_clc(line.number) or _BARE_NUMBER.fullmatch(line.number):
        return ""
    table = schedule.table_id(title)
    if table in AUXILIARY_TABLES or title.endswith("复分表"):
        return table
    return ""


def _classify(line: _OutlineLine, parent: _OutlineClass | None) -> _OutlineClass | None:
    """Where a line's class belongs, or None if it is no class."""
    number = normalize(line.number)
    scheme = parent.scheme if parent else schedule.TABLES
    if _NUMBER_LIKE.fullmatch(number) or (number[:1].isalpha() and is_clc(number)):
        return _OutlineClass(line.depth, CLC, number, "")
    if table := _table(line):
        return _OutlineClass(line.depth, scheme, table, table)
    if parent and parent.table and _BARE_NUMBER.fullmatch(number):
        return _OutlineClass(
            line.depth, scheme, schedule.class_id(number, parent.table), parent.table
        )
    if is_clc(number):
        return _OutlineClass(line.depth, scheme, number, number[0])
    return None


def _concept(line: _OutlineLine, current: _OutlineClass, parent: _OutlineClass | None) -> Concept:
    number, caption = line.number, line.caption
    if current.local_id == current.table != number:
        number, caption = "", f"{number} {caption}".strip()
    links: tuple[Link, ...] = ()
    if parent and parent.scheme == current.scheme and parent.local_id:
        links = (Link(Relation.BROADER, parent.local_id),)
    return Concept(
        scheme=current.scheme,
        local_id=current.local_id,
        labels=(Label(caption or number, lang=language_of(caption)),),
        type=ConceptType.CLASS,
        notation=number,
        links=links,
    )


def _left_out(raw: str, line: _OutlineLine, encoding: str, origin: Origin) -> Finding:
    shown = raw.strip()[:60]
    if REPLACEMENT in raw:
        problem = f"{shown!r} has bytes that are not valid {encoding}."
    elif raw.lstrip().startswith("#") or (line.depth == 0 and raw.lstrip()[0].isalpha()):
        return Finding("not-a-class", f"{shown!r} is taken for a title or a remark.", origin=origin)
    else:
        problem = f"{shown!r} does not start with a class number."
    message = f"{problem} Any classes under it go to the class above it."
    return damaged_record(message, origin)


READERS = (Reader("outline", recognises, read),)
