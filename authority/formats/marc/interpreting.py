"""What one MARC record says by itself. No state is kept, so records can be read in parallel."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from operator import itemgetter
from typing import Generic, TypeVar

from msgspec import Struct, field
from msgspec.structs import replace

from analyzers.messages import Message, as_message, joined
from authority.formats.encoding import REPLACEMENT
from authority.formats.marc import bibliographic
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
from authority.formats.marc.tidying import tidied
from authority.formats.marc.warning_limiter import false_declaration
from authority.model import ConceptType, Role, Scheme
from authority.records import (
    Deletion,
    Finding,
    Origin,
    Original,
    Record,
    Severity,
    WorkDeletion,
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


_Item = TypeVar("_Item")


class Interpretation(Struct, Generic[_Item], gc=False):
    item: _Item | Finding
    shape: str = ""
    """For the file's `Layout`. Empty if the record is damaged, or is of the wrong kind."""
    encoding: str = ""
    warnings: list[RecordWarning] = field(default_factory=list)
    classification: Scheme | None = None
    """The scheme of a class."""
    parent_caption: str = ""


@dataclass(frozen=True, slots=True)
class Interpreter:
    file: str
    scheme: str
    tags: Mapping[str, str]
    forced_flavour: Flavour | None

    def as_authority(self, source: MarcRecord | Finding) -> Interpretation[Record | Deletion]:
        if isinstance(source, Finding):
            return Interpretation(source)
        record, flavour, text, origin = self._tidied(source)
        if is_classification(record):
            return self._class(record, flavour, text, origin)
        if is_bibliographic(record, flavour, if_unsure=False):
            return Interpretation(_wrong_kind(_BIBLIOGRAPHIC, origin))
        builder = read_authority(record, flavour)
        number = record.first("001").strip()
        shape = str(flavour)
        if not builder.heading or (REPLACEMENT in text and _is_garbled(builder, number)):
            item = _without_heading(record, flavour, builder, scheme=self.scheme, origin=origin)
            return Interpretation(item, shape, record.encoding)
        concept = builder.concept(self.scheme, number or _id_from(builder))
        warnings = _warnings(record, flavour, text, bibliographic=False) + _missing(record, flavour)
        warnings += dict.fromkeys(builder.warnings)
        if not number:
            warnings.append(_NO_NUMBER)
        authority = Record(concept, origin, Original(shape, text))
        return Interpretation(authority, shape, record.encoding, warnings)

    def as_work(self, source: MarcRecord | Finding) -> Interpretation[WorkRecord | WorkDeletion]:
        if isinstance(source, Finding):
            return Interpretation(source)
        record, flavour, text, origin = self._tidied(source)
        if is_classification(record) or not is_bibliographic(record, flavour, if_unsure=True):
            return Interpretation(_wrong_kind(_AUTHORITY, origin))
        work = bibliographic.read_work(record, flavour)
        shape = str(flavour)
        if record.leader[5] == "d" or not (work.title or work.subjects or work.classes):
            return Interpretation(_no_work(record, work.id, origin), shape, record.encoding)
        warnings = _warnings(record, flavour, text, bibliographic=True)
        if not work.id:
            work = replace(work, id=digest_of(text))
            warnings.append(_NO_NUMBER)
        described = WorkRecord(work, origin, Original(shape, text))
        return Interpretation(described, shape, record.encoding, warnings)

    def _tidied(self, source: MarcRecord) -> tuple[MarcRecord, Flavour, str, Origin]:
        """The record as it is to be read, its flavour, its text as it came, and its place."""
        text = format_record(source)
        record = tidied(source, text, self.tags)
        flavour = self.forced_flavour or flavour_of(record)
        return record, flavour, text, Origin(self.file, source.position)

    def _class(
        self, record: MarcRecord, flavour: Flavour, text: str, origin: Origin
    ) -> Interpretation[Record | Deletion]:
        shape = f"{flavour}-classification"
        try:
            concept, scheme, parent_caption = read_class(record, flavour, self.scheme)
            if REPLACEMENT in concept.heading + concept.local_id:
                raise DamageError(
                    Message("its caption has bytes that cannot be decoded (see --encoding)")
                )
        except DamageError as error:
            finding = damaged(as_message(error), origin.file, origin.position)
            return Interpretation(finding, shape, record.encoding)
        return Interpretation(
            Record(concept, origin, Original(flavour.value, text)),
            shape=shape,
            encoding=record.encoding,
            warnings=list(record.warnings),
            classification=scheme,
            parent_caption=parent_caption,
        )


def read_authority(record: MarcRecord, flavour: Flavour) -> ConceptBuilder:
    if flavour is Flavour.CNMARC:
        return cnmarc.read_authority(record)
    return marc21.read_authority(record)


def digest_of(text: str) -> str:
    """Of a record's text, less its leader."""
    return hashlib.sha256(text.partition("\n")[2].encode()).hexdigest()[:12]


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
