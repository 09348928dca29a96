"""Reads the MARC records of a file as authority records or works, and reports their faults."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from operator import itemgetter
from typing import TypeVar

from msgspec.structs import replace

from authority.errors import SourceError
from authority.formats.base import ReadOptions
from authority.formats.encoding import REPLACEMENT
from authority.formats.marc import bibliographic
from authority.formats.marc.cnmarc import reader as cnmarc
from authority.formats.marc.cnmarc import tables as cnmarc_tables
from authority.formats.marc.concept_builder import ConceptBuilder
from authority.formats.marc.containers.lines import format_record
from authority.formats.marc.flavours import HEADING_BLOCKS, PATTERNS, flavour_of, is_bibliographic
from authority.formats.marc.marc21 import reader as marc21
from authority.formats.marc.marc21 import tables as marc21_tables
from authority.formats.marc.record import Flavour, MarcRecord, RecordWarning, damaged
from authority.formats.marc.warning_limiter import WarningLimiter, false_declaration
from authority.model import ConceptType, Role
from authority.records import (
    Deletion,
    Finding,
    Item,
    Origin,
    Original,
    Record,
    Severity,
    WorkDeletion,
    WorkItem,
    WorkRecord,
)

MAX_UNUSABLE_START = 10_000
"""A file that begins with so many records that cannot be used is refused without reading on."""

_AnyItem = TypeVar("_AnyItem", bound=Item | WorkItem)
_MANDATORY = {Flavour.CNMARC: cnmarc_tables.MANDATORY, Flavour.MARC21: marc21_tables.MANDATORY}
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1e\x7f-\x9f\ufeff\ufffe\uffff]|≠NS[BE]≠")
"""Among them the marks around words that filing skips."""
_BREAK = re.compile(r" *[\t\n\x0b\x0c\r\u2028\u2029][\t\n\x0b\x0c\r\u2028\u2029 ]*")
_WIDE_SPACE = re.compile(r"(\x1f.)[\u3000\xa0 ]+|(?<![\u3000\xa0 ])[\u3000\xa0 ]+(?=\x1f|$)")
_UNTIDY = re.compile("[{\ufeff\ufffe\uffff≠\u3000\xa0]")
"""In the line form, where every control character is spelt in braces."""
_UNDECODABLE = RecordWarning(
    "undecodable-text", f"Some characters are lost, and show as {REPLACEMENT}."
)
_NO_NUMBER = RecordWarning(
    "missing-id", "There is no 001, so an ID was made from the record's text."
)


def authorities(
    records: Iterable[MarcRecord | Finding],
    file: str,
    options: ReadOptions,
    flavour: Flavour | None,
) -> Iterator[Item]:
    return _require_usable_record(_authorities(records, file, options, flavour), file)


def works(
    records: Iterable[MarcRecord | Finding],
    file: str,
    options: ReadOptions,
    flavour: Flavour | None,
) -> Iterator[WorkItem]:
    return _require_usable_record(_works(records, file, options, flavour), file)


def read_authority(record: MarcRecord, flavour: Flavour) -> ConceptBuilder:
    if flavour is Flavour.CNMARC:
        return cnmarc.read_authority(record)
    return marc21.read_authority(record)


def _authorities(
    records: Iterable[MarcRecord | Finding], file: str, options: ReadOptions, forced: Flavour | None
) -> Iterator[Item]:
    limiter, tags = WarningLimiter(file), _with_tracings(options.tags)
    for source in records:
        if isinstance(source, Finding):
            yield source
            continue
        origin = Origin(file, source.position)
        text = format_record(source)
        record = _tidied(source, text, tags)
        flavour = forced or flavour_of(record)
        if is_bibliographic(record, flavour):
            yield _wrong_kind("a bibliographic record", "works", origin)
            continue
        builder = read_authority(record, flavour)
        number = record.first("001").strip()
        if not builder.heading or (REPLACEMENT in text and _is_garbled(builder, number)):
            yield _without_heading(record, flavour, builder, scheme=options.scheme, origin=origin)
            continue
        concept = builder.concept(options.scheme, number or _id_from(builder))
        yield Record(concept, origin, Original(str(flavour), text))
        warnings = _warnings(record, flavour, text, bibliographic=False) + _missing(record, flavour)
        warnings += dict.fromkeys(builder.warnings)
        if not number:
            warnings.append(_NO_NUMBER)
        if warnings:
            yield from limiter.findings(warnings, concept.id, origin)
    yield from limiter.totals()


def _works(
    records: Iterable[MarcRecord | Finding], file: str, options: ReadOptions, forced: Flavour | None
) -> Iterator[WorkItem]:
    limiter, titles = WarningLimiter(file), dict[str, int]()
    for source in records:
        if isinstance(source, Finding):
            yield source
            continue
        origin = Origin(file, source.position)
        text = format_record(source)
        record = _tidied(source, text, options.tags)
        flavour = forced or flavour_of(record)
        if not is_bibliographic(record, flavour):
            yield _wrong_kind("an authority record", "index", origin)
            continue
        work = bibliographic.read_work(record, flavour)
        if record.leader[5] == "d" or not (work.title or work.subjects or work.classes):
            yield _no_work(record, work.id, origin)
            continue
        warnings = _warnings(record, flavour, text, bibliographic=True)
        digest = hashlib.sha256(text.partition("\n")[2].encode()).hexdigest()[:12]
        if not work.id:
            work = replace(work, id=digest)
            warnings.append(_NO_NUMBER)
        elif titles.get(work.id, hash(work.title)) != hash(work.title):
            # Catalogues copy records with their sources' numbers, so different books share them.
            work = replace(work, id=f"{work.id}-{digest}")
            warnings.append(
                RecordWarning("duplicate-id", "Another title has this 001; both are kept.")
            )
        titles[work.id] = hash(work.title)
        yield WorkRecord(work, origin, Original(str(flavour), text))
        yield from limiter.findings(warnings, "", origin)
    yield from limiter.totals()


def _require_usable_record(items: Iterator[_AnyItem], file: str) -> Iterator[_AnyItem]:
    """Holds findings back until a record is usable. If none is, the file is what is wrong."""
    held: list[Finding] = []
    for item in items:
        if not isinstance(item, Finding):
            yield from held  # type: ignore[misc]
            yield item
            yield from items
            return
        held.append(item)
        if len(held) >= MAX_UNUSABLE_START:
            break
    skipped = [finding for finding in held if finding.skipped]
    if not skipped:
        raise SourceError(f"{file} holds no MARC records.")
    ((code, _),) = Counter(finding.code for finding in skipped).most_common(1)
    first = next(finding for finding in skipped if finding.code == code)
    raise SourceError(
        f"{file}: none of the {len(skipped):,} records read can be used. "
        f"At {first.origin.position}: {first.message}"
    )


def _with_tracings(tags: Mapping[str, str]) -> dict[str, str]:
    """Extends the mapping of a local heading tag to its tracings: 103, then 403, 503 and 703."""
    implied = {}
    for local, standard in tags.items():
        if local[:1] == standard[:1] and local[:1] in ("1", "2"):
            for block in "457":
                implied[block + local[1:]] = block + standard[1:]
    return implied | dict(tags)


def _tidied(record: MarcRecord, text: str, tags: Mapping[str, str]) -> MarcRecord:
    """The record with its text normalised and its local tags made standard."""
    fields = record.fields
    if _UNTIDY.search(text) or not unicodedata.is_normalized("NFC", text):
        fields = [(tag, _tidy(content)) for tag, content in fields]
    if tags:
        fields = [(tags.get(tag, tag), content) for tag, content in fields]
    return record if fields is record.fields else replace(record, fields=fields)


def _tidy(content: str) -> str:
    text = _UNPRINTABLE.sub("", _BREAK.sub(" ", content))
    if "\u3000" in text or "\xa0" in text:
        text = text[:2] + _WIDE_SPACE.sub(r"\1", text[2:])
    # A subfield's code must not take an accent that begins its value.
    head, *parts = text.split("\x1f")
    parts = [part[:1] + unicodedata.normalize("NFC", part[1:]) for part in parts]
    return "\x1f".join([unicodedata.normalize("NFC", head), *parts])


def _is_garbled(builder: ConceptBuilder, number: str) -> bool:
    headings = [label.text for label in builder.labels if label.role is Role.PREFERRED]
    return any(REPLACEMENT in text for text in (number, *headings))


def _id_from(builder: ConceptBuilder) -> str:
    """The heading, as for sources with no IDs at all. A type tells 长江 the river from a person."""
    heading = builder.labels[0].text
    if builder.type is ConceptType.TOPIC:
        return heading
    return f"{heading}~{builder.type}"


def _warnings(
    record: MarcRecord, flavour: Flavour, text: str, *, bibliographic: bool
) -> list[RecordWarning]:
    warnings = list(record.warnings)
    if record.encoding:
        warnings += false_declaration(record, flavour, bibliographic=bibliographic)
    if REPLACEMENT in text:
        warnings.append(_UNDECODABLE)
    return warnings


def _missing(record: MarcRecord, flavour: Flavour) -> list[RecordWarning]:
    missing = _MANDATORY[flavour].difference(map(itemgetter(0), record.fields))
    if not missing:
        return []
    return [
        RecordWarning(
            "missing-field", f"Mandatory fields are missing: {', '.join(sorted(missing))}."
        )
    ]


def _wrong_kind(kind: str, command: str, origin: Origin) -> Finding:
    message = f"This is {kind}; load it with `guifan {command}`."
    return Finding("wrong-record-type", message, Severity.ERROR, origin=origin, skipped=True)


def _no_work(record: MarcRecord, number: str, origin: Origin) -> WorkDeletion | Finding:
    if record.leader[5] != "d":
        cause = "it has no title, subject or class number"
    elif number:
        return WorkDeletion(number, origin)
    else:
        cause = "it is marked as deleted (leader/05), but has no 001"
    return damaged(cause, origin.file, origin.position)


def _without_heading(
    record: MarcRecord, flavour: Flavour, builder: ConceptBuilder, *, scheme: str, origin: Origin
) -> Deletion | Finding:
    number = record.first("001").strip()
    if builder.heading:
        cause = "its heading or 001 has bytes that cannot be decoded (see --encoding)"
        return damaged(cause, origin.file, origin.position)
    if number and record.leader[5] in "dsx":
        return Deletion(scheme, number, origin)
    block, patterns = HEADING_BLOCKS[flavour], PATTERNS[flavour]
    local = [tag for tag, _ in record.fields if tag[0] == block and tag[1:] not in patterns]
    message = f"The record has no heading ({block}XX), and was left out."
    if local:
        message = (
            f"The record's only heading is in the local tag {local[0]}. To read that as a topic, "
            f"add --tag {local[0]}={block}50; as a person, --tag {local[0]}={block}00."
        )
    record_id = f"{scheme}:{number}" if number else ""
    return Finding(
        "missing-heading", message, Severity.ERROR, record=record_id, origin=origin, skipped=True
    )
