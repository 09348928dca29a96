"""JSON Lines: the model itself, a scheme or a record a line, so that nothing is lost."""

import re
from collections.abc import Iterator
from typing import BinaryIO
from unicodedata import normalize

import msgspec
from msgspec.structs import replace

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats import encoding
from authority.formats.base import Export, Reader, ReadOptions, Source, Writer
from authority.formats.renaming import renaming
from authority.formats.truncation import truncated_file
from authority.model import Concept, Scheme, Value
from authority.records import Finding, Item, Origin, Original, Record, damaged_record

MAX_LINE = 32_000_000
"""The most characters in one line."""

_START = re.compile(r'^\{\s*"(?:concept|scheme)"\s*:\s*\{.*\}\s*$', re.MULTILINE)
_CUT_SHORT = Message("The file ends within this line.")
_SCHEME_ID = re.compile(r"[^\s:/]+")


class _JsonLine(Value, frozen=True):
    scheme: Scheme | None = None
    concept: Concept | None = None
    original: Original | None = None


_decode = msgspec.json.Decoder(_JsonLine).decode


def _write(export: Export, out: BinaryIO) -> int:
    encode = msgspec.json.Encoder().encode
    for scheme in export.schemes:
        out.write(encode(_JsonLine(scheme=scheme)) + b"\n")
    count = 0
    for record in export.records:
        out.write(encode(_JsonLine(concept=record.concept, original=record.original)) + b"\n")
        count += 1
    return count


def _recognises(head: bytes, name: str) -> bool:
    text = encoding.peek(head).lstrip()
    if "\n" not in text:
        text += "}"  # The head may end inside the first line.
    return text.startswith("{") and _START.search(text) is not None


def _read(source: Source, options: ReadOptions) -> Iterator[Item]:
    guess = encoding.sniff(source, options)
    yield from encoding.doubts(guess, source.name)
    names = _renaming(source, options, guess)
    for origin, line, text in _lines(source, options, guess):
        if line == _CUT_SHORT:
            yield truncated_file(origin)
        elif isinstance(line, str):
            yield damaged_record(line, origin)
        elif line.concept:
            yield Record(_renamed(line.concept, names), origin, line.original)
        elif scheme := line.scheme:
            part_of = names.get(scheme.part_of, scheme.part_of)
            yield replace(scheme, id=names.get(scheme.id, scheme.id), part_of=part_of)
        if encoding.REPLACEMENT in text:
            yield Finding(
                "invalid-bytes", Message("Some characters could not be decoded."), origin=origin
            )


def _lines(
    source: Source, options: ReadOptions, guess: encoding.Guess
) -> Iterator[tuple[Origin, _JsonLine | str, str]]:
    """Each line's value, or what is wrong with it, and its text."""
    with encoding.open_text(source, options, guess) as stream:
        for number, text in enumerate(iter(lambda: stream.readline(MAX_LINE + 1), ""), 1):
            if len(text) > MAX_LINE:
                raise SourceError(
                    Message(
                        "{file}, line {number} is past the limit of {limit:,} characters.",
                        file=source.name,
                        number=number,
                        limit=MAX_LINE,
                    )
                )
            ends_file = not text.endswith(("\n", "\r"))
            if text := text.strip(" \t\r\n\x1a\ufeff"):
                yield Origin(source.name, f"line {number}"), _parse(text, ends_file), text


def _parse(text: str, ends_file: bool) -> _JsonLine | str:
    try:
        line = _decode(text)
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        if ends_file and text.startswith("{") and not isinstance(error, msgspec.ValidationError):
            return _CUT_SHORT
        return Message("The line is not a record: {cause}.", cause=quoted(error))
    concept = line.concept
    if concept:
        scheme = concept.scheme
    elif line.scheme:
        scheme = line.scheme.id
    else:
        return Message('The line has neither a "concept" nor a "scheme".')
    if not _SCHEME_ID.fullmatch(scheme):
        return Message("{scheme!r} cannot be a scheme's ID.", scheme=scheme)
    if concept and not (concept.local_id and (concept.labels or concept.notation)):
        return Message("A concept needs a local_id, and a label or a notation.")
    return line


def _renaming(source: Source, options: ReadOptions, guess: encoding.Guess) -> dict[str, str]:
    wholes: dict[str, str] = {}
    is_listed = False
    for _, line, _ in _lines(source, options, guess):
        if isinstance(line, str):
            continue
        if line.scheme:
            wholes[line.scheme.id] = line.scheme.part_of
            is_listed = True
        elif is_listed:
            break  # An export lists its schemes first.
        elif line.concept:
            wholes[line.concept.scheme] = ""
    return renaming(wholes, options.scheme)


def _renamed(concept: Concept, names: dict[str, str]) -> Concept:
    links = tuple(
        replace(link, scheme=names[link.scheme]) if link.scheme in names else link
        for link in concept.links
    )
    labels = tuple(replace(label, text=normalize("NFC", label.text)) for label in concept.labels)
    scheme = names.get(concept.scheme, concept.scheme)
    return replace(concept, scheme=scheme, labels=labels, links=links)


READERS = (Reader("jsonl", _recognises, _read),)
WRITERS = (Writer("jsonl", ".jsonl", "application/jsonl", _write),)
