"""Aleph sequential: a field a line, after the record's system number. `^` is a blank.

000000001 LDR   L 00000nx^^j2200000^^^45^^
000000001 2001  L $$a鲁迅$$f1881-1936
"""

import re
from collections.abc import Iterator
from typing import TextIO

from analyzers.messages import Message, as_message
from authority.formats import encoding
from authority.formats.base import ReadOptions, Source
from authority.formats.marc.flavours import flavour_of
from authority.formats.marc.record import (
    BLANK_LEADER,
    DELIMITER,
    MAX_RECORD_SIZE,
    DamageError,
    Flavour,
    MarcRecord,
    check_size,
    damaged,
    value,
)
from authority.records import Finding

_LINE = re.compile(r"([\w-]{1,20}) ([0-9A-Z]{3})(..) [A-Z](?: (.*))?")
_BLANKS = str.maketrans("^-#", "   ")


def read(source: Source, options: ReadOptions) -> Iterator[MarcRecord | Finding]:
    guess = encoding.sniff(source, options)
    yield from encoding.doubts(guess, source.name)
    with encoding.open_text(source, options, guess) as stream:
        for number, (start, lines) in enumerate(_blocks(stream, source.name), 1):
            position = f"record {number}, line {start}"
            try:
                yield _parse(lines, position)
            except DamageError as error:
                yield damaged(as_message(error), source.name, position)


def _blocks(stream: TextIO, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each record's lines, and the number of the first. A broken line goes with those above."""
    block: list[str] = []
    system_number, start, size = "", 0, 0
    for position, raw in enumerate(encoding.lines(stream, name), 1):
        if not (line := raw.rstrip("\r\n\x1a").lstrip(" \t\ufeff")):
            continue
        found = _LINE.fullmatch(line)
        if found and found[1] != system_number:
            if block:
                yield start, block
            block, system_number, size = [], found[1], 0
        if not block:
            start = position
        if size <= MAX_RECORD_SIZE:  # Keeps only enough to refuse it.
            block.append(line)
        size += len(line)
    if block:
        yield start, block


def _parse(lines: list[str], position: str) -> MarcRecord:
    check_size(sum(map(len, lines)))
    record = MarcRecord(BLANK_LEADER, [], position)
    for line in lines:
        if not (found := _LINE.fullmatch(line)):
            raise DamageError(
                Message("the line {line!r} is not a number, a tag and a field", line=line[:40])
            )
        system_number, tag, indicators, text = found.groups("")
        if tag == "LDR":
            record.leader = text.translate(_BLANKS)[:24].ljust(24)
        elif text.startswith("$$"):
            content = indicators.translate(_BLANKS) + text.rstrip().replace("$$", DELIMITER)
            record.fields.append((tag, content))
        elif tag.isdigit() and tag >= "010":
            raise DamageError(Message("the line {line!r} has no subfield", line=line[:40]))
        else:
            record.fields.append((tag, text.replace("^", " ")))
    if not record.first("001").strip():
        record.fields.insert(0, ("001", system_number))
    if value(record.first("DEL"), "a") == "Y":
        record.leader = f"{record.leader[:5]}d{record.leader[6:]}"
    record.fields = _with_blanks(record)
    return record


def _with_blanks(record: MarcRecord) -> list[tuple[str, str]]:
    """Blanks are data in MARC 21's 010 and in UNIMARC's coded fields."""
    is_unimarc = flavour_of(record) is Flavour.CNMARC
    fields = []
    for tag, content in record.fields:
        is_coded = tag[0] == "1" if is_unimarc else tag == "010"
        fields.append((tag, content.replace("^", " ") if is_coded else content))
    return fields
