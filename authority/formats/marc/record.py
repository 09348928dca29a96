"""A MARC record, whichever container it came in."""

import re
from collections.abc import Iterable
from enum import StrEnum

from msgspec import Struct

from analyzers.messages import Message, as_message
from authority.formats.truncation import truncated_file
from authority.records import Finding, Origin, damaged_record

DELIMITER = "\x1f"
BLANK_MARKS = "#_\\^△▵□␣␢ƀ"
"""What stands for a blank in a leader, an indicator or coded data that is shown as text."""
BLANK_LEADER = " " * 24

MAX_RECORD_SIZE = 4_000_000
"""In bytes or characters: forty times what ISO 2709 can state. A longer record is refused."""

MarcField = tuple[str, str]
"""A tag and its content as ISO 2709 has it: two indicators, then delimited subfields.

Most fields are never looked into, so leaving them unsplit is most of the reader's speed.
"""

Subfield = tuple[str, str]
"""A code and its value."""

TAG = "[0-9A-Za-z-][0-9A-Za-z]{2}"
"""Local tags have letters, as Aleph's CAT, or a sign, as dp2's -01."""

_TAG = re.compile(TAG)
_SUBFIELD = re.compile("\x1f([^\x1f]) *+([^\x1f]*[^\x1f ])")


class Flavour(StrEnum):
    CNMARC = "cnmarc"
    """With UNIMARC, which it extends."""
    MARC21 = "marc21"


class RecordWarning(Struct, frozen=True, gc=False):
    """Something guessed or repaired in a record that was read all the same."""

    code: str
    message: str


class MarcRecord(Struct, gc=False):
    leader: str
    fields: list[MarcField]
    position: str = ""
    warnings: tuple[RecordWarning, ...] = ()
    encoding: str = ""
    """What an ISO 2709 record's bytes proved to be; empty for ASCII and for other containers."""

    def first(self, tag: str) -> str:
        """The content of the first field with this tag, or nothing."""
        for field in self.fields:
            if field[0] == tag:
                return field[1]
        return ""


def subfields(content: str) -> list[Subfield]:
    """A data field's subfields, trimmed, without the empty ones."""
    return _SUBFIELD.findall(content)


def values(content: str, codes: str) -> list[str]:
    return [value for code, value in subfields(content) if code in codes]


def value(content: str, code: str) -> str:
    """The first subfield with this code, trimmed, or nothing."""
    return coded(content, code).strip()


def coded(content: str, code: str = "a") -> str:
    """A subfield of fixed positions, in which blanks count."""
    return content.partition(DELIMITER + code)[2].partition(DELIMITER)[0]


def split_field(content: str) -> tuple[str, list[Subfield]]:
    """Two indicators and every subfield, exactly, for writing."""
    head, *parts = content.split(DELIMITER)
    found = [(part[0], part[1:]) for part in parts if part]
    if head[2:].strip():  # Text before the first delimiter.
        found.insert(0, ("a", head[2:]))
    return head[:2].ljust(2), found


def by_block(fields: Iterable[MarcField]) -> list[MarcField]:
    """Fields may come in any order, but variants are judged against the heading."""
    return sorted(fields, key=lambda field: field[0][0])


def is_control(field: MarcField) -> bool:
    """Local control fields such as Aleph's FMT are recognised by having no subfields."""
    tag, content = field
    return tag < "010" or (not tag.isdigit() and DELIMITER not in content)


def data_field(tag: str, indicators: str, parts: Iterable[Subfield]) -> MarcField:
    """A field of those subfields that have a value."""
    return tag, indicators + "".join(
        DELIMITER + code + text.replace(DELIMITER, " ") for code, text in parts if text
    )


def append_subfields(field: MarcField, parts: Iterable[Subfield]) -> MarcField:
    tag, content = field
    return data_field(tag, content, parts)


def damaged(cause: str, file: str, position: str) -> Finding:
    return damaged_record(
        Message("The record was left out: {cause}.", cause=cause), Origin(file, position)
    )


class DamageError(Exception):
    """One record cannot be read. The message completes "The record was left out: "."""


class CutShortError(DamageError):
    """The file ends within a record, or within what encloses the records."""


def finding_for(error: DamageError, file: str, position: str) -> Finding:
    if isinstance(error, CutShortError):
        return truncated_file(Origin(file, position))
    return damaged(as_message(error), file, position)


def check_size(size: int) -> None:
    if size > MAX_RECORD_SIZE:
        raise DamageError(
            Message("it is longer than the limit of {limit:,} characters", limit=MAX_RECORD_SIZE)
        )


def as_tag(text: str) -> str:
    tag = text.strip()
    if not _TAG.fullmatch(tag):
        raise DamageError(Message("{text!r} is not a field's tag", text=text[:20]))
    return tag


def as_leader(text: str) -> str:
    """Restores the blanks that trimming takes from a leader whose length is not filled in."""
    trimmed = text.strip()
    if trimmed[:1].isalpha() and trimmed[5:7] == "22":
        trimmed = " " * 5 + trimmed
    elif not trimmed[:5].isdigit():
        trimmed = text
    return trimmed[:24].ljust(24)
