"""Shortens a record to the limits of ISO 2709 on the length of fields and records."""

from collections import Counter
from collections.abc import Iterator

from analyzers.messages import Message
from authority.formats.marc.containers.iso2709 import (
    ENTRY_BYTES,
    LEADER_BYTES,
    MAX_FIELD_BYTES,
    MAX_RECORD_BYTES,
)
from authority.formats.marc.flavours import HEADING_BLOCKS
from authority.formats.marc.record import (
    DELIMITER,
    Flavour,
    MarcField,
    MarcRecord,
    is_control,
    split_field,
    value,
)

_ROOM = MAX_FIELD_BYTES - 1
"""Beside the field's terminator."""


def within_limits(record: MarcRecord, flavour: Flavour, losses: Counter[str]) -> MarcRecord:
    fields: list[MarcField] = []
    for field in record.fields:
        if len(field[1].encode()) <= _ROOM:
            fields.append(field)
        elif is_control(field) or _is_access_point(field[0], flavour):
            losses[
                Message(
                    "the ends of headings and control fields too long for ISO 2709 (XML has no "
                    "limit)"
                )
            ] += 1
            fields.append((field[0], _cut(field[1], _ROOM)))
        else:
            losses[
                Message(
                    "the unity of fields too long for ISO 2709 (XML has no limit), each written "
                    "as several"
                )
            ] += 1
            fields += _divided(field)
    excess = LEADER_BYTES + 2 + sum(map(_size, fields)) - MAX_RECORD_BYTES
    if excess <= 0:
        return MarcRecord(record.leader, fields)
    heading = next(
        index
        for index, (tag, _) in enumerate(fields)
        if tag[0] == HEADING_BLOCKS[flavour] and _is_access_point(tag, flavour)
    )
    dropped = set()
    for index in sorted(
        range(len(fields)), key=lambda index: (_priority(fields[index], flavour), -index)
    ):
        if excess > 0 and index != heading:
            excess -= _size(fields[index])
            dropped.add(index)
            losses[
                Message(
                    "{tag} fields of records too long for ISO 2709 (XML has no limit)",
                    tag=fields[index][0],
                )
            ] += 1
    return MarcRecord(
        record.leader, [field for index, field in enumerate(fields) if index not in dropped]
    )


def _is_access_point(tag: str, flavour: Flavour) -> bool:
    return tag[0] in HEADING_BLOCKS[flavour] + "457"


def _priority(field: MarcField, flavour: Flavour) -> int:
    """Narrower terms go first, since their own records name this one as broader."""
    tag, content = field
    if tag[0] == "5":
        control = value(content, "5" if flavour is Flavour.CNMARC else "w")[:1]
        return {"h": 0, "g": 4}.get(control, 2)
    if tag in ("001", "008", "040", "100", "152", "801"):
        return 5
    return 3 if _is_access_point(tag, flavour) else 1


def _size(field: MarcField) -> int:
    return ENTRY_BYTES + len(field[1].encode()) + 1


def _cut(text: str, size: int) -> str:
    return text.encode()[:size].decode(errors="ignore")


def _divided(field: MarcField) -> Iterator[MarcField]:
    """Between subfields where it can, and inside one where it must."""
    tag, content = field
    indicators, parts = split_field(content)
    current = indicators
    for code, text in parts:
        room = _ROOM - len((indicators + DELIMITER + code).encode())
        start = 0
        while segment := _cut(text[start : start + room], room):
            start += len(segment)
            if len((current + DELIMITER + code + segment).encode()) > _ROOM:
                yield tag, current
                current = indicators
            current += DELIMITER + code + segment
    yield tag, current
