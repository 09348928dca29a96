"""Tells from its content which format a record is in, and whether it is an authority."""

import re

from authority.formats.marc.cnmarc import tables as cnmarc_tables
from authority.formats.marc.marc21 import tables as marc21_tables
from authority.formats.marc.record import Flavour, MarcField, MarcRecord, coded

HEADING_BLOCKS = {Flavour.CNMARC: "2", Flavour.MARC21: "1"}
"""The first digit of a heading's tag."""

PATTERNS = {Flavour.CNMARC: cnmarc_tables.PATTERNS, Flavour.MARC21: marc21_tables.PATTERNS}

_CODED_100 = re.compile(r"(?:\d{8}|YYYYMMDD)[a-z #|]|[ #|]{8}[a-z]")
_YEARS_IN_F = re.compile(r"\x1ff[(（]?\d{3,4}[-~～]")
_MARC21_HEADINGS = frozenset("1" + ending for ending in marc21_tables.PATTERNS)
_UNIMARC_ONLY = frozenset({"152", "200", "215", "801"})
_BIBLIOGRAPHIC_TYPES = frozenset("abcdefgijklmoprt")
_LENGTH_OF_008 = 38
"""MARC 21 gives it 40 positions, but blanks get trimmed; some UNIMARC systems use a short one."""


def flavour_of(record: MarcRecord) -> Flavour:
    if record.leader[6] in "xy" or _CODED_100.match(coded(record.first("100"))):
        return Flavour.CNMARC
    tags = {tag for tag, _ in record.fields}
    if len(record.first("008")) >= _LENGTH_OF_008 or "040" in tags:
        return Flavour.MARC21
    if tags & _UNIMARC_ONLY:
        return Flavour.CNMARC

    if any(map(_is_marc21_heading, record.fields)):
        return Flavour.MARC21
    if "245" in tags and record.leader[6] != "z" and "\x1ft" not in record.first("245"):
        return Flavour.MARC21
    has_heading = any(tag[0] == "2" for tag in tags)
    if has_heading or record.leader[6] == " ":
        return Flavour.CNMARC
    return Flavour.MARC21


def _is_marc21_heading(field: MarcField) -> bool:
    tag, content = field
    if tag == "150":  # UNIMARC's 150 holds one-letter codes.
        return len(coded(content)) > 1
    return tag in _MARC21_HEADINGS and bool(coded(content))


def is_bibliographic(record: MarcRecord, flavour: Flavour) -> bool:
    """By leader/06, or where that is blank or displaced, by fields that only a description has."""
    kind = record.leader[6]
    if kind.isalpha() and not record.leader[0].isalpha():
        return kind in _BIBLIOGRAPHIC_TYPES
    if flavour is Flavour.MARC21:
        return bool(record.first("245"))
    title = record.first("200")
    if len(coded(record.first("100"))) >= 34:
        return True
    # A lone typed indicator may be the second. A description has no 400, and no years in $f.
    personal = record.first("400") or _YEARS_IN_F.search(title)
    described = record.first("210") or record.first("215")
    return bool(title and (described or (title[0] in "01" and not personal)))
