"""Writes authority records: restored if they came in this flavour, else built from the model."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

from msgspec.structs import replace

from analyzers.clc import notation
from analyzers.messages import Message
from authority.formats.base import Export
from authority.formats.marc.cnmarc import record_builder as cnmarc
from authority.formats.marc.containers import iso2709, marcxml
from authority.formats.marc.containers.lines import restore
from authority.formats.marc.flavours import HEADING_BLOCKS, is_classification
from authority.formats.marc.interpreting import read_authority
from authority.formats.marc.losses import losses
from authority.formats.marc.marc21 import record_builder as marc21
from authority.formats.marc.record import DELIMITER, Flavour, MarcRecord, coded
from authority.formats.marc.size_limits import within_limits
from authority.model import (
    CLC,
    ClassNumber,
    Concept,
    ConceptType,
    Label,
    Role,
    Status,
    heading_label,
)
from authority.records import Record

_TERMINATORS = re.compile("[\x1d\x1e]")
_UNICODE = "50"
_CHINESE_SETS = "0110"
"""ISO 646 and GB 2312: CNMARC has no code for GBK or GB18030, which extend them."""


def write_iso2709(export: Export, out: BinaryIO, flavour: Flavour) -> int:
    count = 0
    for record in _records(export, flavour):
        writable = _without(_TERMINATORS, record, export.losses)
        out.write(iso2709.serialize(within_limits(writable, flavour, export.losses)))
        count += 1
    return count


def write_xml(export: Export, out: BinaryIO, flavour: Flavour) -> int:
    out.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    out.write(f'<collection xmlns="{marcxml.NAMESPACE}">\n'.encode())
    count = 0
    for record in _records(export, flavour):
        writable = _without(marcxml.UNWRITABLE, record, export.losses)
        out.write(f"{marcxml.serialize(writable)}\n".encode())
        count += 1
    out.write(b"</collection>\n")
    return count


def record_xml(record: Record, flavour: str) -> str:
    """One MARCXML `<record>`, with a 001 and a heading whatever the concept's origin."""
    marc = _restored(record, Flavour(flavour)) or _built(record.concept, Flavour(flavour))
    return marcxml.serialize(_without(marcxml.UNWRITABLE, marc, Counter()))


def record_iso2709(record: Record, flavour: str, encoding: str) -> bytes:
    """The same in ISO 2709, in `utf-8` or `gb18030`, shortened to fit if need be."""
    kind = Flavour(flavour)
    marc = _restored(record, kind) or _built(record.concept, kind)
    marc = within_limits(_without(_TERMINATORS, marc, Counter()), kind, Counter())
    if encoding == "utf-8":
        return iso2709.serialize(marc)
    if kind is Flavour.MARC21:
        marc.leader = f"{marc.leader[:9]} {marc.leader[10:]}"
    else:
        for index, (tag, content) in enumerate(marc.fields):
            if tag == "100":
                marc.fields[index] = tag, _declaring(_CHINESE_SETS, content)
    data = iso2709.serialize(marc, encoding)
    # Some characters are longer in GB18030 than in UTF-8, for which the record was shortened.
    longest = max(len(content.encode(encoding)) for _, content in marc.fields)
    if longest >= iso2709.MAX_FIELD_BYTES or len(data) > iso2709.MAX_RECORD_BYTES:
        raise OverflowError(
            Message(
                "In {encoding} the record is too long for ISO 2709. Ask for XML.", encoding=encoding
            )
        )
    return data


def heading_of(concept: Concept) -> Label:
    """A translation may be what is shown, but it is not the authorised form."""
    preferred = tuple(label for label in concept.labels if label.role is Role.PREFERRED)
    label = heading_label(preferred or concept.labels)
    if label and label.text:
        return label
    return Label(concept.heading or concept.local_id)


def classes_of(concept: Concept) -> tuple[ClassNumber, ...]:
    """With a class's own number first, for which an authority record has no other place."""
    if concept.type is not ConceptType.CLASS or not concept.notation:
        return concept.classes
    number = concept.notation
    if concept.scheme == CLC:
        number = notation.normalize(number)
    return (ClassNumber(number, concept.scheme), *concept.classes)


def _records(export: Export, flavour: Flavour) -> Iterator[MarcRecord]:
    numbers: set[str] = set()
    for record in export.records:
        concept = record.concept
        if concept.status is Status.REFERENCED:
            continue
        if len(export.schemes) > 1:
            if concept.local_id in numbers:
                lost = Message("distinct 001s, where schemes share one (export each with --scheme)")
                export.losses[lost] += 1
            numbers.add(concept.local_id)
        marc = _restored(record, flavour)
        if marc is None:
            marc = _built(concept, flavour)
            kept = read_authority(marc, flavour).concept(concept.scheme, concept.local_id)
            export.losses.update(losses(concept, kept))
            if concept.notation and concept.type is not ConceptType.CLASS:
                export.losses[Message("notations")] += 1
            if record.original and record.original.format in tuple(Flavour):
                lost = Message("the original fields of records from the other MARC flavour")
                if record.original.format == flavour:
                    lost = Message("the original fields of classification records")
                export.losses[lost] += 1
        yield marc


def _built(concept: Concept, flavour: Flavour) -> MarcRecord:
    build = cnmarc.build if flavour is Flavour.CNMARC else marc21.build
    return build(replace(concept, classes=classes_of(concept)), heading_of(concept))


def _restored(record: Record, flavour: Flavour) -> MarcRecord | None:
    """The original, changed only to declare Unicode and to have a 001 and a standard heading."""
    if not record.original or record.original.format != flavour:
        return None
    marc, concept = restore(record.original.text), record.concept
    if is_classification(marc):  # Its fields mean other things in an authority record.
        return None
    added = []
    if not marc.first("001").strip():
        marc.fields = [field for field in marc.fields if field[0] != "001"]
        added.append(("001", concept.local_id))
    if not read_authority(marc, flavour).heading:  # It is in a local tag.
        block = HEADING_BLOCKS[flavour]
        added.append(
            next(field for field in _built(concept, flavour).fields if field[0][0] == block)
        )
    leader = marc.leader
    if flavour is Flavour.MARC21:
        leader = f"{leader[:9]}a{leader[10:]}"
    elif marc.first("100"):
        for index, (tag, content) in enumerate(marc.fields):
            if tag == "100":
                marc.fields[index] = tag, _declaring(_UNICODE, content)
    else:
        added.append(cnmarc.general_data(concept.status, heading_of(concept).lang))
    for field in added:
        later = (index for index, (tag, _) in enumerate(marc.fields) if tag > field[0])
        marc.fields.insert(next(later, len(marc.fields)), field)
    length, base = _as_number(leader[:5]), _as_number(leader[12:17])
    marc.leader = f"{length}{leader[5:10]}22{base}{leader[17:20]}45{leader[22:]}"
    return marc


def _as_number(digits: str) -> str:
    return digits if digits.isdigit() else "00000"


def _declaring(character_sets: str, content: str) -> str:
    """Field 100, with these character sets and no other."""
    old = coded(content)
    end = 13 + len(character_sets)
    data = old.ljust(end)
    new = data[:13] + character_sets + re.sub(r"\d", " ", data[end:21]) + data[21:]
    return content.replace(f"{DELIMITER}a{old}", f"{DELIMITER}a{new}", 1)


def _without(unwritable: re.Pattern[str], record: MarcRecord, lost: Counter[str]) -> MarcRecord:
    if not unwritable.search("".join([record.leader, *(content for _, content in record.fields)])):
        return record
    lost[Message("control characters")] += 1
    fields = [(tag, unwritable.sub("", content)) for tag, content in record.fields]
    return MarcRecord(unwritable.sub(" ", record.leader), fields)
