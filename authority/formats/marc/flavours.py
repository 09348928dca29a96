"""Tells from its content which format a record is in, and what kind of record it is."""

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
_OF_DESCRIPTIONS = frozenset({"105", "205", "225", "606", "701", "702"})
_LENGTH_OF_100 = 34
"""In a description, which gives it 36 positions; an authority gives it 24."""
_LENGTH_OF_008 = 38
"""MARC 21 gives it 40 positions, but blanks get trimmed; some UNIMARC systems use a short one."""


def flavour_of(record: MarcRecord) -> Flavour:
    if record.leader[6] == "w":
        return Flavour.MARC21 if record.first("153") else Flavour.CNMARC
    if record.leader[6] in "xy" or _CODED_100.match(coded(record.first("100"))):
        return Flavour.CNMARC
    tags = {tag for tag, _ in record.fields}
    if len(record.first("008")) >= _LENGTH_OF_008 or tags & {"040", "153"}:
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


def is_classification(record: MarcRecord) -> bool:
    """By leader/06, or where that is blank, by a class number with its caption."""
    if record.leader[6] != " ":
        return record.leader[6] == "w"
    unimarc = record.first("184") and record.first("250")
    return bool(coded(record.first("153") or unimarc, "j"))


def is_bibliographic(record: MarcRecord, flavour: Flavour, *, if_unsure: bool) -> bool:
    """By leader/06, or where that is blank or displaced, by fields that only a description has."""
    kind = record.leader[6]
    if kind.isalpha() and not record.leader[0].isalpha():
        return kind in _BIBLIOGRAPHIC_TYPES
    if flavour is Flavour.MARC21:
        return bool(record.first("245"))
    title = record.first("200")
    # Koha gives its authorities a description's long 100, but also a 152.
    if not title or record.first("152") or record.first("FMT").strip() == "AU":
        return False
    if record.first("210") or record.first("215"):
        return True
    # A description has no 400, and no years in $f.
    if record.first("400") or _YEARS_IN_F.search(title):
        return False
    is_long = len(coded(record.first("100"))) >= _LENGTH_OF_100
    if title[0] not in "01":
        is_name = title[1:2] in ("0", "1") or coded(title, "b")
        return is_long and (if_unsure or not is_name)
    # A lone typed indicator may be the second.
    described = is_long or any(tag in _OF_DESCRIPTIONS for tag, _ in record.fields)
    return described or if_unsure or (title[0] == "1" and not coded(title, "b"))
