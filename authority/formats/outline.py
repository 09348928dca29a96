"""An indented list. The CLC is read here, with its auxiliary tables; any other by `term_list`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from analyzers.clc.notation import AUXILIARY_TABLES, MAIN_CLASSES, is_clc, normalize
from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats import schedule, term_list
from authority.formats.base import Reader, ReadOptions, Source
from authority.formats.encoding import REPLACEMENT, Guess, doubts, lines, open_text, peek, sniff
from authority.formats.outline_lines import OutlineLine, body, parse
from authority.formats.tabular.entries import Nesting
from authority.formats.tabular.numbering import Agreement, agreement_with_clc, is_number
from authority.formats.tabular.reader import language_of
from authority.model import CLC, Concept, ConceptType, Label, Link, Relation
from authority.records import Finding, Item, Layout, Origin, Original, Record, damaged_record

_BARE_NUMBER = re.compile(r'[-=("<]?[0-9][-./0-9]*[)">]?')
_NUMBER_LIKE = re.compile(r"[A-Z]{1,3}-?[0-9]\S*")
_SAMPLE_LINES = 2000


@dataclass(frozen=True, slots=True)
class _OutlineClass:
    scheme: str
    local_id: str
    table: str
    """The ID of the auxiliary table that this is or lies in."""


def recognises(head: bytes, name: str) -> bool:
    """Most lines must be classes, and some surely so: "A note" starts with a class number too."""
    parsed = [parse(line) for _, line in body(peek(head).splitlines()[:200])]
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
    with open_text(source, options, guess) as text:
        sample = [parse(raw) for _, raw in islice(body(lines(text, source.name)), _SAMPLE_LINES)]
    agreement = _agreement(sample)
    scheme = schedule.scheme_for(agreement, options, source.name)
    yield from schedule.doubts(agreement, scheme, source.name)
    if scheme == CLC:
        yield from _read_clc(source, options, guess)
        yield Layout(encoding=guess.encoding, shape="clc-outline")
    else:
        yield from term_list.read(source, options, guess, sample)


def _agreement(sample: list[OutlineLine]) -> Agreement:
    """An auxiliary table's name vouches for its numbers, unless a main class disagrees."""
    classes = [(line.number, line.caption) for line in sample if line.caption]
    if any(_table(line) in AUXILIARY_TABLES for line in sample):
        lettered = [(number, caption) for number, caption in classes if number in MAIN_CLASSES]
        return agreement_with_clc(lettered, exactly=False) if lettered else Agreement.AGREES
    if 2 * len([number for number, _ in classes if is_number(number)]) < len(sample):
        return Agreement.DISAGREES
    return agreement_with_clc(classes, exactly=False)


def _read_clc(source: Source, options: ReadOptions, guess: Guess) -> Iterator[Item]:
    nesting = Nesting[_OutlineClass]()
    schemes = set()
    with open_text(source, options, guess) as text:
        for position, raw in body(lines(text, source.name)):
            line = parse(raw)
            origin = Origin(source.name, f"line {position}")
            parent = nesting.parent_at(line.depth)
            current = None if REPLACEMENT in raw else _classify(line, parent)
            if current is None:
                yield _left_out(raw, line, guess.encoding, origin)
                continue
            if current.scheme not in schemes:
                schemes.add(current.scheme)
                yield schedule.SCHEMES[current.scheme]
            nesting.open(line.depth, current)
            yield Record(_concept(line, current, parent), origin, Original("outline", raw.rstrip()))
    if not schemes:
        raise SourceError(
            Message(
                "{file} has no classes. Each line of an outline is a class number and its "
                "caption, such as `TP18 人工智能理论`.",
                file=source.name,
            )
        )


def _table(line: OutlineLine) -> str:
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


def _classify(line: OutlineLine, parent: _OutlineClass | None) -> _OutlineClass | None:
    """Where a line's class belongs, or None if it is no class."""
    number = normalize(line.number)
    scheme = parent.scheme if parent else schedule.TABLES
    if _NUMBER_LIKE.fullmatch(number) or (number[:1].isalpha() and is_clc(number)):
        return _OutlineClass(CLC, number, "")
    if table := _table(line):
        return _OutlineClass(scheme, table, table)
    if parent and parent.table and _BARE_NUMBER.fullmatch(number):
        return _OutlineClass(scheme, schedule.class_id(number, parent.table), parent.table)
    if is_clc(number):
        return _OutlineClass(scheme, number, number[0])
    return None


def _concept(line: OutlineLine, current: _OutlineClass, parent: _OutlineClass | None) -> Concept:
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


def _left_out(raw: str, line: OutlineLine, encoding: str, origin: Origin) -> Finding:
    shown = raw.strip()[:60]
    if REPLACEMENT in raw:
        problem = Message(
            "{text!r} has bytes that are not valid {encoding}.", text=shown, encoding=encoding
        )
    elif raw.lstrip().startswith("#") or (line.depth == 0 and raw.lstrip()[0].isalpha()):
        return Finding(
            "not-a-class",
            Message("{text!r} is taken for a title or a remark.", text=shown),
            origin=origin,
        )
    else:
        problem = Message("{text!r} does not start with a class number.", text=shown)
    message = Message("{problem} Any classes under it go to the class above it.", problem=problem)
    return damaged_record(message, origin)


READERS = (Reader("outline", recognises, read), Reader("list", term_list.recognises, read))
