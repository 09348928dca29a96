"""ISO 2709 (GB/T 2901), the exchange format: `.mrc`, `.iso`.

Records and fields are found by their terminators, since real files count lengths in characters
or leave them blank. The directory gives the tags, and the order when it is not the physical one.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import BinaryIO, NamedTuple

from analyzers.messages import Message, as_message
from authority.formats.base import ReadOptions, Source
from authority.formats.encoding import Guess
from authority.formats.marc.containers import charsets, marc8
from authority.formats.marc.record import (
    MAX_RECORD_SIZE,
    TAG,
    DamageError,
    MarcField,
    MarcRecord,
    RecordWarning,
    check_size,
    damaged,
)
from authority.formats.truncation import truncated_file
from authority.records import Finding, Origin

MAX_FIELD_BYTES = 9_999
MAX_RECORD_BYTES = 99_999
ENTRY_BYTES = 12
LEADER_BYTES = 24

_BLOCK = 1 << 18
_BATCH, _AHEAD = 64, 4
"""How many records have their encodings judged together, and how many more lend evidence."""
_PADDING = b"\r\n\t\x00\x1a\xef\xbb\xbf"
"""What exports put between records: line ends, DOS's end-of-file mark, byte-order marks."""
_LEADER = re.compile(
    rb"(?=[\d ]{5}[a-z #-]{2}[ -~]{3}22[\d ]{5}[ -~]{3}45[ -~]{2}[\w-]{3}[\d ]{9})"
)
_DIRECTORY = re.compile(rf"(?:{TAG}[0-9 ]{{9}})+")
_LENGTH = re.compile(rb"[\d ]{5}|[\d ]+\Z")


class _Chunk(NamedTuple):
    offset: int
    data: bytes
    """A record, without its terminator."""
    ends_file: bool = False
    """Whether the file ends in it, with no terminator."""
    is_first: bool = False
    """Whether no terminator came before it either, as in files that have none at all."""


def read(source: Source, options: ReadOptions) -> Iterator[MarcRecord | Finding]:
    forced = charsets.named(options.encoding) if options.encoding else ""
    current = ""
    with source.open() as stream:
        chunks = _with_encodings(_split_records(stream), forced)
        for number, (chunk, choice) in enumerate(chunks, 1):
            position = f"record {number}, byte {chunk.offset}"
            try:
                record = _parse(chunk.data, choice.encoding, position)
            except DamageError as error:
                if chunk.ends_file and _LENGTH.match(chunk.data):
                    yield truncated_file(Origin(source.name, position))
                else:
                    yield damaged(as_message(error), source.name, position)
                continue
            if choice.encoding and choice.encoding != current:
                record.warnings = tuple(_warnings(choice, current))
                current = choice.encoding
            yield record
            if chunk.ends_file and not chunk.is_first:
                yield truncated_file(Origin(source.name, position))


def serialize(record: MarcRecord, encoding: str = "utf-8") -> bytes:
    """With the leader's codes as they are. The record must be within the limits."""
    directory, body = bytearray(), bytearray()
    for tag, content in record.fields:
        data = content.encode(encoding) + b"\x1e"
        directory += f"{tag}{len(data):04}{len(body):05}".encode()
        body += data
    base = LEADER_BYTES + len(directory) + 1
    codes = record.leader
    leader = f"{base + len(body) + 1:05}{codes[5:10]}22{base:05}{codes[17:20]}45{codes[22:]}"
    return leader.encode("ascii", "replace") + directory + b"\x1e" + body + b"\x1d"


def _with_encodings(chunks: Iterator[_Chunk], forced: str) -> Iterator[tuple[_Chunk, Guess]]:
    """Adds its encoding to each record, judging a batch of them together."""
    batch = list(islice(chunks, _BATCH + _AHEAD))
    previous = ""
    while batch:
        if forced:
            choices = [Guess(forced, certain=True)] * len(batch)
        else:
            choices = charsets.choose([chunk.data[:MAX_RECORD_BYTES] for chunk in batch], previous)
        for chunk, choice in zip(batch[:_BATCH], choices, strict=False):
            previous = choice.encoding or previous
            yield chunk, choice
        batch = batch[_BATCH:] + list(islice(chunks, _BATCH))


def _warnings(choice: Guess, before: str) -> Iterator[RecordWarning]:
    name = charsets.display_name(choice.encoding)
    if before:
        yield RecordWarning(
            "mixed-encodings",
            Message(
                "The encoding changes here from {before} to {after}; each record is read in its "
                "own.",
                before=charsets.display_name(before),
                after=name,
            ),
        )
    if not choice.certain:
        yield RecordWarning(
            "uncertain-encoding",
            Message(
                "Read as {encoding}, which is a guess. If the text looks wrong, name the encoding "
                "with --encoding.",
                encoding=name,
            ),
        )


def _split_records(stream: BinaryIO) -> Iterator[_Chunk]:
    offset, rest, dropped = 0, b"", 0
    while block := stream.read(_BLOCK):
        *whole, rest = (rest + block).split(b"\x1d")
        for chunk in whole:
            if chunk[:5] == b"%05d" % (len(chunk) + 1):
                yield _Chunk(offset, chunk)
            else:
                yield from _realigned(offset, chunk)
            offset += len(chunk) + dropped + 1
            dropped = 0
        if len(rest) > MAX_RECORD_SIZE:  # Keeps only enough to refuse it.
            dropped += len(rest) - MAX_RECORD_SIZE - 1
            rest = rest[: MAX_RECORD_SIZE + 1]
    if unterminated := list(_realigned(offset, rest)):
        yield from unterminated[:-1]
        yield unterminated[-1]._replace(ends_file=True, is_first=offset == 0)


def _realigned(offset: int, chunk: bytes) -> Iterator[_Chunk]:
    """Drops padding, and separates records that a lost terminator has run together."""
    data = chunk.lstrip(_PADDING)
    starts = [0]
    if data[:5] != b"%05d" % (len(data) + 1):
        starts += [match.start() for match in _LEADER.finditer(data, 1)]
    for start, end in zip(starts, [*starts[1:], len(data)], strict=True):
        if data[start:end].strip(_PADDING + b" "):
            record = data[start:end].rstrip(_PADDING[:5])
            yield _Chunk(offset + len(chunk) - len(data) + start, record)


def _parse(data: bytes, encoding: str, position: str) -> MarcRecord:
    check_size(len(data))
    end = data.find(b"\x1e", LEADER_BYTES)
    head = data[: max(end, 0)].decode("ascii", "replace")
    if not _DIRECTORY.fullmatch(head, LEADER_BYTES):
        raise DamageError(Message("its leader or directory is broken"))
    body = data[end + 1 :]
    text = charsets.decode(body, encoding)
    if not encoding and "&#x" in text:
        text = marc8.resolve_references(text)
    contents = text.split("\x1e")
    if contents.pop().strip():
        raise DamageError(Message("it is cut short"))
    entries = range(LEADER_BYTES, end, ENTRY_BYTES)
    starts = [head[offset + 7 : offset + 12] for offset in entries]
    if len(contents) == len(starts) and starts == sorted(starts):
        fields = [
            (head[offset : offset + 3], content)
            for offset, content in zip(entries, contents, strict=True)
        ]
    else:
        fields = _by_directory(
            [head[offset : offset + ENTRY_BYTES] for offset in entries], body, contents
        )
    return MarcRecord(head[:LEADER_BYTES], fields, position, encoding=encoding)


def _by_directory(entries: list[str], body: bytes, contents: list[str]) -> list[MarcField]:
    """Fields stored out of order, or with gaps. Offsets may count bytes or characters."""
    for chunks in (body.split(b"\x1e"), contents):
        found, start = {}, 0
        for chunk, content in zip(chunks, contents, strict=False):
            found[f"{len(chunk) + 1:04}{start:05}"] = content
            start += len(chunk) + 1
        if all(entry[3:] in found for entry in entries):
            return [(entry[:3], found[entry[3:]]) for entry in entries]
    raise DamageError(
        Message("its directory of {count} fields does not fit its data", count=len(entries))
    )
