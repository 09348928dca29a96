"""Reads the MARC records of a file as authority records or works, and reports their faults."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import closing
from operator import itemgetter

from msgspec.structs import replace

from analyzers.messages import Message, as_message, joined
from authority.formats.base import ReadOptions
from authority.formats.encoding import REPLACEMENT
from authority.formats.marc import bibliographic
from authority.formats.marc.class_tree import ClassTree
from authority.formats.marc.classification import read_class
from authority.formats.marc.cnmarc import reader as cnmarc
from authority.formats.marc.cnmarc import tables as cnmarc_tables
from authority.formats.marc.concept_builder import ConceptBuilder
from authority.formats.marc.containers.lines import format_record
from authority.formats.marc.flavours import (
    HEADING_BLOCKS,
    PATTERNS,
    flavour_of,
    is_bibliographic,
    is_classification,
)
from authority.formats.marc.marc21 import reader as marc21
from authority.formats.marc.marc21 import tables as marc21_tables
from authority.formats.marc.record import DamageError, Flavour, MarcRecord, RecordWarning, damaged
from authority.formats.marc.tidying import tidied, with_tracings
from authority.formats.marc.warning_limiter import WarningLimiter, false_declaration
from authority.formats.marc.whole_file import Observed, require_usable_record
from authority.model import ConceptType, Role
from authority.records import (
    Deletion,
    Finding,
    Item,
    Layout,
    Origin,
    Original,
    Record,
    Severity,
    WorkDeletion,
    WorkItem,
    WorkRecord,
)

_MANDATORY = {Flavour.CNMARC: cnmarc_tables.MANDATORY, Flavour.MARC21: marc21_tables.MANDATORY}
_UNDECODABLE = RecordWarning(
    "undecodable-text", Message("Some characters are lost, and show as {mark}.", mark=REPLACEMENT)
)
_BIBLIOGRAPHIC = Message("This is a bibliographic record; load it with `guifan works`.")
_AUTHORITY = Message("This is an authority record; load it with `guifan index`.")
_NO_NUMBER = RecordWarning(
    "missing-id", Message("There is no 001, so an ID was made from the record's text.")
)


def authorities(
    records: Iterable[MarcRecord | Finding],
    layout: Layout,
    options: ReadOptions,
    flavour: Flavour | None,
) -> Iterator[Item]:
    seen = Observed()
    with closing(ClassTree()) as tree:
        reader = _AuthorityReader(layout.file, options, tree, seen)
        yield from require_usable_record(reader.items(records, flavour), layout.file)
    yield seen.completed(layout)


def works(
    records: Iterable[MarcRecord | Finding],
    layout: Layout,
    options: ReadOptions,
    flavour: Flavour | None,
) -> Iterator[WorkItem]:
    seen = Observed()
    items = _works(records, layout.file, options, flavour, seen=seen)
    yield from require_usable_record(items, layout.file)
    yield seen.completed(layout)


def read_authority(record: MarcRecord, flavour: Flavour) -> ConceptBuilder:
    if flavour is Flavour.CNMARC:
        return cnmarc.read_authority(record)
    return marc21.read_authority(record)


class _AuthorityReader:
    def __init__(self, file: str, options: ReadOptions, tree: ClassTree, seen: Observed) -> None:
        self._file, self._scheme, self._tags = file, options.scheme, with_tracings(options.tags)
        self._tree, self._seen = tree, seen
        self._limiter = WarningLimiter(file)
        self._class_schemes: set[str] = set()

    def items(
        self, records: Iterable[MarcRecord | Finding], forced: Flavour | None
    ) -> Iterator[Item]:
        for source in records:
            if isinstance(source, Finding):
                yield source
                continue
            text = format_record(source)
            record = tidied(source, text, self._tags)
            flavour = forced or flavour_of(record)
            origin = Origin(self._file, source.position)
            if is_classification(record):
                yield from self._class(record, flavour, text, origin)
            elif is_bibliographic(record, flavour, if_unsure=False):
                yield _wrong_kind(_BIBLIOGRAPHIC, origin)
            else:
                yield from self._authority(record, flavour, text, origin)
        yield from self._tree.held()
        yield from self._limiter.totals()

    def _authority(
        self, record: MarcRecord, flavour: Flavour, text: str, origin: Origin
    ) -> Iterator[Item]:
        self._seen.add(record, flavour.value)
        builder = read_authority(record, flavour)
        number = record.first("001").strip()
        if not builder.heading or (REPLACEMENT in text and _is_garbled(builder, number)):
            yield _without_heading(record, flavour, builder, scheme=self._scheme, origin=origin)
            return
        concept = builder.concept(self._scheme, number or _id_from(builder))
        yield Record(concept, origin, Original(str(flavour), text))
        warnings = _warnings(record, flavour, text, bibliographic=False) + _missing(record, flavour)
        warnings += dict.fromkeys(builder.warnings)
        if not number:
            warnings.append(_NO_NUMBER)
        if warnings:
            yield from self._limiter.findings(warnings, concept.id, origin)

    def _class(
        self, record: MarcRecord, flavour: Flavour, text: str, origin: Origin
    ) -> Iterator[Item]:
        self._seen.add(record, f"{flavour}-classification")
        try:
            concept, scheme, parent_caption = read_class(record, flavour, self._scheme)
            if REPLACEMENT in concept.heading + concept.local_id:
                raise DamageError(
                    Message("its caption has bytes that cannot be decoded (see --encoding)")
                )
        except DamageError as error:
            yield damaged(as_message(error), origin.file, origin.position)
            return
        if scheme.id not in self._class_schemes:
            self._class_schemes.add(scheme.id)
            yield scheme
        yield from self._tree.add(
            Record(concept, origin, Original(flavour.value, text)), parent_caption
        )
        yield from self._limiter.findings(list(record.warnings), concept.id, origin)


def _works(
    records: Iterable[MarcRecord | Finding],
    file: str,
    options: ReadOptions,
    forced: Flavour | None,
    *,
    seen: Observed,
) -> Iterator[WorkItem]:
    limiter, titles = WarningLimiter(file), dict[str, int]()
    for source in records:
        if isinstance(source, Finding):
            yield source
            continue
        origin = Origin(file, source.position)
        text = format_record(source)
        record = tidied(source, text, options.tags)
        flavour = forced or flavour_of(record)
        if is_classification(record) or not is_bibliographic(record, flavour, if_unsure=True):
            yield _wrong_kind(_AUTHORITY, origin)
            continue
        seen.add(record, flavour.value)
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
                RecordWarning("duplicate-id", Message("Another title has this 001; both are kept."))
            )
        titles[work.id] = hash(work.title)
        yield WorkRecord(work, origin, Original(str(flavour), text))
        yield from limiter.findings(warnings, "", origin)
    yield from limiter.totals()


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
            "missing-field",
            Message("Mandatory fields are missing: {tags}.", tags=joined(sorted(missing))),
        )
    ]


def _wrong_kind(message: str, origin: Origin) -> Finding:
    return Finding("wrong-record-type", message, Severity.ERROR, origin=origin, skipped=True)


def _no_work(record: MarcRecord, number: str, origin: Origin) -> WorkDeletion | Finding:
    if record.leader[5] != "d":
        cause = Message("it has no title, subject or class number")
    elif number:
        return WorkDeletion(number, origin)
    else:
        cause = Message("it is marked as deleted (leader/05), but has no 001")
    return damaged(cause, origin.file, origin.position)


def _without_heading(
    record: MarcRecord, flavour: Flavour, builder: ConceptBuilder, *, scheme: str, origin: Origin
) -> Deletion | Finding:
    number = record.first("001").strip()
    if builder.heading:
        cause = Message("its heading or 001 has bytes that cannot be decoded (see --encoding)")
        return damaged(cause, origin.file, origin.position)
    if number and record.leader[5] in "dsx":
        return Deletion(scheme, number, origin)
    block, patterns = HEADING_BLOCKS[flavour], PATTERNS[flavour]
    local = [tag for tag, _ in record.fields if tag[0] == block and tag[1:] not in patterns]
    message = Message("The record has no heading ({block}XX), and was left out.", block=block)
    if local:
        message = Message(
            "The record's only heading is in the local tag {tag}. To read that as a topic, add "
            "--tag {tag}={block}50; as a person, --tag {tag}={block}00.",
            tag=local[0],
            block=block,
        )
    record_id = f"{scheme}:{number}" if number else ""
    return Finding(
        "missing-heading", message, Severity.ERROR, record=record_id, origin=origin, skipped=True
    )
