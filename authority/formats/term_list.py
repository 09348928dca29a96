"""A list with an entry on each line: terms or numbered classes, flat or indented."""

import re
from collections.abc import Iterator
from dataclasses import replace

from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats.base import ReadOptions, Source
from authority.formats.encoding import INVALID, Guess, lines, open_marked, peek
from authority.formats.outline_lines import OutlineLine, body, parse
from authority.formats.sheets import values
from authority.formats.tabular.builder import RecordBuilder
from authority.formats.tabular.entries import Entry, Nesting, Shape
from authority.formats.tabular.numbering import is_number
from authority.records import Finding, Item, Layout, Origin, damaged_record

_LONGEST_TERM = 100
_NOT_A_TERM = re.compile(r"[{}<>=$|\t\x00-\x08\ufffd。！？]|[:：;!?]$|(?: \S++){4}(?<=\.)$|\S,\S")
_NOT_A_LIST = re.compile(r"(?:^|[/\\])(?:readme|licen[cs]e|说明)[^/\\]{0,20}$", re.IGNORECASE)


def recognises(head: bytes, name: str) -> bool:
    """Short lines that are neither sentences, code nor rows of a table."""
    if not name.lower().endswith((".txt", ".md", ".text", ".list", ".lst")):
        return False
    sample = [parse(line) for _, line in body(peek(head).splitlines()[:200])]
    texts = [line.caption if _is_class(line) else line.text for line in sample]
    odd = [text for text in texts if len(text) > _LONGEST_TERM or _NOT_A_TERM.search(text)]
    return len(sample) > 1 and 10 * len(odd) <= len(sample) and not _NOT_A_LIST.search(name)


def read(
    source: Source, options: ReadOptions, guess: Guess, sample: list[OutlineLine]
) -> Iterator[Item]:
    """`sample` is the first lines, by which the shape is judged."""
    if not sample:
        raise SourceError(
            Message("{file} has no terms. Give a list with a term on each line.", file=source.name)
        )
    # Beside 1.1, the 1 of "1. " is a class number and not a bullet.
    counts = any(_is_class(line) and line.number[:1].isdigit() for line in sample)
    classes = [line for line in sample if _is_class(line) or (counts and line.count)]
    if 5 * len(classes) >= 3 * len(sample) and not _are_lettered_terms(classes):
        is_flat = len({line.depth for line in classes}) == 1
        name = "nested-by-number" if is_flat else "indented-classes"
        shape = Shape(name, classes=True, nested_by_number=is_flat, original="outline")
    else:
        is_flat = len({line.depth for line in sample}) == 1
        name = "term-per-line" if is_flat else "indented-terms"
        shape = Shape(name, polyhierarchy=True, original="outline")
    entries = _entries(source, guess, shape, counts)
    yield from RecordBuilder(shape, options, options.scheme).items(entries)
    yield Layout(encoding=guess.encoding, shape=shape.name)


def _is_class(line: OutlineLine) -> bool:
    return bool(line.caption) and is_number(line.number)


def _are_lettered_terms(classes: list[OutlineLine]) -> bool:
    """Classes stand in order, or have digits somewhere; `X 射线` and `B 超` do neither."""
    numbers = [line.number for line in classes if not line.count]
    return all(number.isalpha() for number in numbers) and numbers != sorted(set(numbers))


def _entries(source: Source, guess: Guess, shape: Shape, counts: bool) -> Iterator[Entry | Finding]:
    nesting = Nesting[int]()
    index = 0
    with open_marked(source, guess) as text:
        for position, raw in body(lines(text, source.name)):
            line = parse(raw)
            if counts and line.count and not _is_class(line):
                line = replace(line, number=line.count, caption=line.text)
            origin = Origin(source.name, f"line {position}")
            parent = nesting.parent_at(line.depth)
            if INVALID in raw:
                message = Message(
                    "The line has bytes that are not valid {encoding}.", encoding=guess.encoding
                )
                yield damaged_record(message, origin)
                continue
            if shape.classes and _is_class(line):
                record = {"notation": [line.number.rstrip(".")], "term": [line.caption]}
            elif shape.classes and parent is None:
                message = Message("{text!r} is taken for a title or a remark.", text=line.text[:60])
                yield Finding("not-a-class", message, origin=origin)
                continue
            elif term := values.text_of(line.text, is_name=True):
                record = {"term": [term]}
            else:
                continue
            yield Entry(record, origin, raw.rstrip(), parent)
            nesting.open(line.depth, index)
            index += 1
