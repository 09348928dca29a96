"""From a bibliographic record to a work: enough to list it, and all its subjects."""

import re
from collections.abc import Iterator

from authority.formats.marc.access_points import AccessPoint, without_punctuation
from authority.formats.marc.cnmarc import reader as cnmarc
from authority.formats.marc.cnmarc import tables as cnmarc_tables
from authority.formats.marc.marc21 import reader as marc21
from authority.formats.marc.marc21 import tables as marc21_tables
from authority.formats.marc.record import Flavour, MarcRecord, coded, subfields, value, values
from authority.model import UNCONTROLLED, ClassNumber, Note, Subject, Work

_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_ISBN = re.compile(r"[\dXx-]{10,17}")

_CNMARC_CREATORS = {
    "700": "00", "701": "00", "702": "00",
    "710": "10", "711": "10", "712": "10",
    "720": "20", "721": "20", "722": "20",
}  # fmt: skip
"""The key of each field's pattern."""
_CNMARC_NOTES = {"300": "general", "327": "contents", "330": "summary"}
_MARC21_CREATORS = ("100", "110", "111", "700", "710", "711")
_MARC21_SUBJECTS = ("600", "610", "611", "630", "647", "648", "650", "651", "655")
_MARC21_NOTES = {"500": "general", "505": "contents", "520": "summary"}


def read_work(record: MarcRecord, flavour: Flavour) -> Work:
    """Its ID is empty if the record has none."""
    if flavour is Flavour.CNMARC:
        return _cnmarc(record)
    return _marc21(record)


def _cnmarc(record: MarcRecord) -> Work:
    fields = record.fields
    imprint = record.first("210") or record.first("214")
    creators = [
        cnmarc.point_of(cnmarc_tables.PATTERNS[_CNMARC_CREATORS[tag]], content).text
        for tag, content in fields
        if tag in _CNMARC_CREATORS
    ]
    return Work(
        id=record.first("001").strip(),
        title=_title(record.first("200"), {"a": "; ", "e": ": ", "h": ". ", "i": ". "}),
        creators=_names(creators),
        publisher=without_punctuation(value(imprint, "c")),
        year=_first_match(_YEAR, value(imprint, "d"), coded(record.first("100"))[9:13]),
        isbn=_first_match(_ISBN, value(record.first("010"), "a")),
        subjects=tuple(dict.fromkeys(_cnmarc_subjects(record))),
        classes=tuple(dict.fromkeys(_cnmarc_classes(record))),
        notes=_notes(record, _CNMARC_NOTES),
    )


def _cnmarc_subjects(record: MarcRecord) -> Iterator[Subject]:
    for tag, content in record.fields:
        if tag == "610":
            yield from _keywords(tag, content)
        elif tag in cnmarc_tables.SUBJECTS:
            point = cnmarc.point_of(cnmarc_tables.PATTERNS[cnmarc_tables.SUBJECTS[tag]], content)
            # With a $3 before each subdivision, the first is the main heading's.
            number = value(content, "3") or marc21.koha_number(content)
            yield from _subject(tag, point, number, value(content, "2"))


def _cnmarc_classes(record: MarcRecord) -> Iterator[ClassNumber]:
    for tag, content in record.fields:
        if tag in cnmarc_tables.CLASSIFICATIONS:
            # Here $b is a book number, and the indicators are undefined.
            numbers_only = re.sub("\x1f[bz][^\x1f]*", "", content[2:])
            yield from cnmarc.class_numbers(tag, "  " + numbers_only)


def _marc21(record: MarcRecord) -> Work:
    fields = record.fields
    imprint = record.first("260") or next(
        (content for tag, content in fields if tag == "264" and content[1:2] == "1"),
        record.first("264"),
    )
    original_script = [
        (value(content, "6")[:3], content) for tag, content in fields if tag == "880"
    ]
    titles = [record.first("245"), *(content for tag, content in original_script if tag == "245")]
    joiners = {"a": "; ", "b": ": ", "n": ". ", "p": ". "}
    creators = [
        marc21.point_of(tag, content).text for tag, content in fields if tag in _MARC21_CREATORS
    ]
    classes = []
    for tag, content in fields:
        if tag in ("050", "060", "080", "082", "084"):
            classes += marc21.class_numbers(tag, content)
    return Work(
        id=record.first("001").strip() or value(record.first("999"), "c"),  # Koha's own number.
        title=" = ".join(filter(None, (_title(content, joiners) for content in titles))),
        creators=_names(creators),
        publisher=without_punctuation(value(imprint, "b")),
        year=_first_match(
            _YEAR, record.first("008")[7:11].replace("9999", ""), value(imprint, "c")
        ),
        isbn=_first_match(_ISBN, value(record.first("020"), "a")),
        subjects=tuple(dict.fromkeys(_marc21_subjects(fields + original_script))),
        classes=tuple(dict.fromkeys(classes)),
        notes=_notes(record, _MARC21_NOTES),
    )


def _marc21_subjects(fields: list[tuple[str, str]]) -> Iterator[Subject]:
    for tag, content in fields:
        if tag == "653":
            yield from _keywords(tag, content)
        elif tag in _MARC21_SUBJECTS:
            number, uri = marc21.target(content, "")
            system = value(content, "2") or marc21_tables.THESAURI.get(content[1:2], "")
            authority_id = marc21.koha_number(content) or number or uri
            yield from _subject(tag, marc21.point_of(tag, content), authority_id, system)


def _subject(tag: str, point: AccessPoint, authority_id: str, system: str) -> Iterator[Subject]:
    if text := without_punctuation(point.text):
        yield Subject(
            text=text,
            type=point.type,
            parts=point.parts,
            authority_id=authority_id,
            system=system,
            tag=tag,
        )


def _keywords(tag: str, content: str) -> Iterator[Subject]:
    for text in filter(None, map(without_punctuation, values(content, "a"))):
        yield Subject(text, system=UNCONTROLLED, tag=tag)


def _title(content: str, joiners: dict[str, str]) -> str:
    title = ""
    for code, raw in subfields(content):
        if code in joiners and (text := without_punctuation(raw)):
            if title:
                title += joiners[code]
            title += text
    return title


def _names(names: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(without_punctuation, names))))


def _notes(record: MarcRecord, kinds: dict[str, str]) -> tuple[Note, ...]:
    notes = []
    for tag, content in record.fields:
        if tag in kinds and (text := " ".join(values(content, "at"))):
            notes.append(Note(text, kinds[tag]))
    return tuple(notes)


def _first_match(pattern: re.Pattern[str], *texts: str) -> str:
    for text in texts:
        if match := pattern.search(text):
            return match[0]
    return ""
