"""MARC as text, a field a line: the form that the CNMARC standard prints, and MarcEdit's .mrk.

    LDR #####nx##a22########45##        =LDR  00000nz  a2200000n  4500
    200 #0$a鲁迅$f1881-1936             =100  1\\$aLu, Xun,$d1881-1936

`read` is lenient, since people type these, or paste them from an OPAC or a 工作单 of dp2.
`format_record` and `restore` are exact inverses.
"""

import re
from collections.abc import Iterator
from functools import partial
from operator import itemgetter
from typing import TextIO

from analyzers.messages import Message, as_message
from authority.formats import encoding
from authority.formats.base import ReadOptions, Source
from authority.formats.marc.containers import mnemonics
from authority.formats.marc.flavours import flavour_of
from authority.formats.marc.record import (
    BLANK_LEADER,
    BLANK_MARKS,
    DELIMITER,
    MAX_RECORD_SIZE,
    TAG,
    DamageError,
    Flavour,
    MarcField,
    MarcRecord,
    RecordWarning,
    as_leader,
    check_size,
    damaged,
)
from authority.records import Finding, Origin

_BLANK = re.escape(BLANK_MARKS)
_TAG = r"[0-9]{3}|[A-Z][A-Z0-9]{2}(?![A-Za-z])"
_LEADER = re.compile(
    r"([\d?]{5}[a-z]{2}.{3}22.{8}45.{0,2})\s*+$|=?(?:LDR|LEADER|000\b|头标区?)[ \t:：]*+(.*)",
    re.I | re.A,
)
_CONTROL = re.compile(r"(00[1-9]|-0[1-9]|(?:FMT|SYS)(?=[ \t]))[ \t]*+(.*)")
_DATA = re.compile(rf"({_TAG})([ \t{_BLANK}|0-9a-z]{{0,8}})([$‡ǂ＄▼].*)")
_OTHER_DATA = re.compile(
    rf"({_TAG})([ \t]{{0,8}}(?:[{_BLANK}0-9b][ \t]?){{0,2}}[ \t]{{0,6}})([@|^][0-9A-Za-z].*)"
)
"""These marks are also ordinary text, and `|` and `^` indicators, so they are tried last."""
_MRK = re.compile(rf"=({TAG})(?:  ?|\t|$)(.*)")
_BROKEN_FIELD = re.compile(r"=|\d{3}[ \t]*[#_\\\d ]{2}(?![\d年])|.{0,8}[$‡ǂ＄▼]a")
_COMMENT = re.compile(r"#(?:\s|$)|//")
_END_OF_RECORD = "***"
_BLANKS = str.maketrans(dict.fromkeys(BLANK_MARKS, " "))
_LEADER_BLANKS = str.maketrans(dict.fromkeys(BLANK_MARKS + "-?", " "))
_CODED_BLANKS = str.maketrans(dict.fromkeys(BLANK_MARKS.replace("_\\", ""), " "))
_EMBEDDED = re.compile(r"(?<=\x1f1(?!00)\d{3})[#\\\d ]{2}")

_SPECIAL = re.compile(r"[${\x00-\x1e\x7f-\x9f\u2028\u2029]")
_NAMES = {"$": "{dollar}", "{": "{lcub}"}
_BLANK_INDICATOR = re.compile(r" (?:(?<=\n...  )(?=.\x1f)|(?=\x1f)(?<=\n... . ))")


def format_record(record: MarcRecord) -> str:
    leader, fields = record.leader.replace(" ", "#"), record.fields
    if _SPECIAL.search(leader + "".join(map(itemgetter(1), fields))):
        leader, fields = _escaped(leader), [(tag, _escaped(content)) for tag, content in fields]
    return _with_visible_marks("\n".join([f"LDR {leader}", *map(" ".join, fields)]))


def format_field(field: MarcField) -> str:
    return _with_visible_marks(f"\n{field[0]} {_escaped(field[1])}")[1:]


def _with_visible_marks(lines: str) -> str:
    return _BLANK_INDICATOR.sub("#", lines).replace(DELIMITER, "$")


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: _NAMES.get(match[0], f"{{U+{ord(match[0]):04X}}}"), text)


def restore(text: str) -> MarcRecord:
    """The record that `format_record` wrote. `#` in a leader or indicator was always a blank."""
    leader, *lines = text.split("\n")
    fields = []
    for line in lines:
        content = mnemonics.expand(line[4:].replace("$", DELIMITER))
        if content[2:3] == DELIMITER:
            content = content[:2].replace("#", " ") + content[2:]
        fields.append((line[:3], content))
    return MarcRecord(mnemonics.expand(leader[4:]).replace("#", " "), fields)


def read(source: Source, options: ReadOptions) -> Iterator[MarcRecord | Finding]:
    guess = encoding.sniff(source, options)
    yield from encoding.doubts(guess, source.name)
    number = 0
    with encoding.open_text(source, options, guess) as stream:
        for start, lines in _blocks(stream):
            if not any(map(_tag, lines)):
                message = Message(
                    "Text that is no MARC field was passed over: {line!r}.", line=lines[0][:40]
                )
                yield Finding("stray-text", message, origin=Origin(source.name, f"line {start}"))
                continue
            number += 1
            position = f"record {number}, line {start}"
            try:
                yield _parse(lines, position)
            except DamageError as error:
                yield damaged(as_message(error), source.name, position)


def _tag(line: str) -> str:
    if _LEADER.match(line):
        return "000"
    match = _MRK.match(line) or _CONTROL.match(line) or _data_field(line)
    return match[1] if match else ""


def _data_field(line: str) -> re.Match[str] | None:
    return _DATA.match(line) or _OTHER_DATA.match(line)


def _blocks(stream: TextIO) -> Iterator[tuple[int, list[str]]]:
    """Each record's lines, and the number of the first."""
    block: list[str] = []
    tags: list[str] = []
    start = size = 0
    gap = False
    for number, raw in enumerate(iter(partial(stream.readline, MAX_RECORD_SIZE + 1), ""), 1):
        line = raw.rstrip("\r\n").lstrip(" \t\u3000\ufeff\x1a")
        if "\xa0" in line[:12]:  # A web page's spaces.
            line = line[:12].replace("\xa0", " ").lstrip() + line[12:]
        if line.rstrip() == _END_OF_RECORD:
            if block:
                yield start, block
            block, tags, size = [], [], 0
            continue
        if not line.strip() or _COMMENT.match(line):
            gap = gap or not line.strip()
            continue
        tag = _tag(line)
        if block and (_starts_record(tag, tags, gap) or block[-1].rstrip().endswith("*%")):
            yield start, block
            block, tags, size = [], [], 0
        if not block:
            start = number
        if size <= MAX_RECORD_SIZE:  # Keeps only enough to refuse it.
            block.append(line)
            if tag and (tag != "001" or tag not in tags):
                tags.append(tag)
        size += len(line)
        gap = False
    if block:
        yield start, block


def _starts_record(tag: str, tags: list[str], gap: bool) -> bool:
    if not tags:
        return bool(tag)
    if tags == ["FMT"]:  # Aleph shows it above the leader.
        return False
    if tag == "000" or (tag in ("001", "FMT") and tag in tags):
        return True
    # Where records have leaders, a blank line before a later field is only spacing.
    return gap and not ("000" in tags[:2] and tag >= tags[-1])


def _parse(lines: list[str], position: str) -> MarcRecord:
    check_size(sum(map(len, lines)))
    record = MarcRecord(BLANK_LEADER, [], position)
    typed = not lines[0].startswith("=")
    for line in _joined(_unterminated(lines), record):
        if leader := _LEADER.match(line):
            record.leader = as_leader((leader[1] or leader[2] or "").translate(_LEADER_BLANKS))
        else:
            record.fields.append(_field(line))
    if typed and flavour_of(record) is Flavour.CNMARC:
        for index, (tag, content) in enumerate(record.fields):
            if tag[0] == "1":  # Coded data, in which # is a blank.
                record.fields[index] = tag, content.translate(_CODED_BLANKS)
    if not record.first("001") and (number := record.first("SYS")):
        record.fields.insert(0, ("001", number))
    return record


def _unterminated(lines: list[str]) -> list[str]:
    """Whole records in the standard end each field with `*` and the last with `*%` (4.2)."""
    if not lines[-1].rstrip().endswith(("*%", "* %")) and lines[-1].strip() != "%":
        return lines
    last = lines[-1].rstrip("% ")
    return [line.rstrip().removesuffix("*") for line in (*lines[:-1], last) if line]


def _joined(lines: list[str], record: MarcRecord) -> Iterator[str]:
    """A line with no tag continues the one above."""
    whole = [lines[0]]
    for line in lines[1:]:
        if _tag(line):
            yield "".join(whole)
            whole = [line]
        elif not line.startswith("$") and _BROKEN_FIELD.match(line):
            raise DamageError(
                Message("the line {line!r} is not a tag, indicators and subfields", line=line[:40])
            )
        elif line.startswith("$") or _tag(whole[0]) >= "010":
            if line[0].isascii() and line[0] != "$":
                whole.append(" ")
            whole.append(line)
            if not line.startswith("$") and not record.warnings:
                message = Message(
                    "The line {line!r} has no tag; it was joined to the field above.",
                    line=line[:40],
                )
                record.warnings = (RecordWarning("continued-line", message),)
        else:
            raise DamageError(Message("the line {line!r} has no tag", line=line[:40]))
    yield "".join(whole)


def _field(line: str) -> MarcField:
    if match := _MRK.match(line):
        tag, text = match.groups()
        if tag >= "010" and tag.isdigit() and "$" not in text and text[2:].strip():
            raise DamageError(Message("the line {line!r} has no subfield", line=line[:40]))
        if tag < "010" or "$" not in text:
            return tag, mnemonics.expand(text.replace("\\", " "))
        indicators, _, rest = text.partition("$")
        return tag, _content(indicators.ljust(2)[-2:], rest.split("$"))
    if match := _CONTROL.match(line):
        tag, text = match.groups()
        if tag in ("006", "007", "008"):  # Fixed positions.
            return tag, mnemonics.expand(text.translate(_BLANKS))
        return tag, mnemonics.expand(text.rstrip("# "))
    match = _data_field(line)
    assert match, "_joined gives only lines with a tag"
    tag, head, text = match.groups()
    parts = text.split(text[0])[1:]
    if tag not in ("100", "104"):  # In these, blanks are data.
        parts = [part[:1] + part[1:].strip() for part in parts]
    elif head.endswith(" ") and parts[0][1:2] == " ":
        parts = [part[:1] + part[2:] for part in parts]
    return tag, _content(_indicators(head).replace("b", " "), parts)


def _indicators(head: str) -> str:
    """`#0`, ` 02 `, or in columns with spaces for blanks, as yaz-marcdump prints them."""
    marks = "".join(head.split())
    if len(marks) == 1 and head[:1].isspace() and len(head) > 2:
        return head[1:3]
    return marks[:2].ljust(2)


def _content(indicators: str, parts: list[str]) -> str:
    text = "".join(DELIMITER + part for part in parts if part)
    text = _EMBEDDED.sub(lambda match: match[0].translate(_BLANKS), text)
    return indicators.translate(_BLANKS) + mnemonics.expand(text)
