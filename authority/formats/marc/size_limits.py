"""Makes a record fit ISO 2709, whose directory cannot state long fields or long records."""

from collections import Counter
from collections.abc import Iterator

from authority.formats.marc.containers.iso2709 import (
    ENTRY_BYTES,
    LEADER_BYTES,
    MAX_FIELD_BYTES,
    MAX_RECORD_BYTES,
)
from authority.formats.marc.flavours import HEADING_BLOCKS
from authority.formats.marc.record import (
    DELIMITER,
    Field,
    Flavour,
    MarcRecord,
    is_control,
    split_field,
    value,
)

_ROOM = MAX_FIELD_BYTES - 1
"""Beside the field's terminator."""
_ADVICE = "for ISO 2709 (XML has no limit)"


def fitted(record: MarcRecord, flavour: Flavour, losses: Counter[str]) -> MarcRecord:
    fields: list[Field] = []
    for field in record.fields:
        if len(field[1].encode()) <= _ROOM:
            fields.append(field)
        elif is_control(field) or _is_access_point(field[0], flavour):
            losses[f"the ends of headings and control fields too long {_ADVICE}"] += 1
            fields.append((field[0], _cut(field[1], _ROOM)))
        else:
            losses[f"the unity of fields too long {_ADVICE}, each written as several"] += 1
            fields += _divided(field)
    excess = LEADER_BYTES + 2 + sum(map(_size, fields)) - MAX_RECORD_BYTES
    if excess <= 0:
        return MarcRecord(record.leader, fields)
    heading = next(
        at
        for at, (tag, _) in enumerate(fields)
        if tag[0] == HEADING_BLOCKS[flavour] and _is_access_point(tag, flavour)
    )
    dropped = set()
    for at in sorted(range(len(fields)), key=lambda at: (_worth(fields[at], flavour), -at)):
        if excess > 0 and at != heading:
            excess -= _size(fields[at])
            dropped.add(at)
            losses[f"{fields[at][0]} fields of records too long {_ADVICE}"] += 1
    return MarcRecord(
        record.leader, [field for at, field in enumerate(fields) if at not in dropped]
    )


def _is_access_point(tag: str, flavour: Flavour) -> bool:
    return tag[0] in HEADING_BLOCKS[flavour] + "457"


def _worth(field: Field, flavour: Flavour) -> int:
    """Narrower terms go first, since their own records name this one as broader."""
    tag, content = field
    if tag[0] == "5":
        control = value(content, "5" if flavour is Flavour.CNMARC else "w")[:1]
        return {"h": 0, "g": 4}.get(control, 2)
    if tag in ("001", "008", "040", "100", "152", "801"):
        return 5
    return 3 if _is_access_point(tag, flavour) else 1


def _size(field: Field) -> int:
    return ENTRY_BYTES + len(field[1].encode()) + 1


def _cut(text: str, size: int) -> str:
    return text.encode()[:size].decode(errors="ignore")


def _divided(field: Field) -> Iterator[Field]:
    """Between subfields where it can, and inside one where it must."""
    tag, content = field
    indicators, parts = split_field(content)
    current = indicators
    for code, text in parts:
        room = _ROOM - len((indicators + DELIMITER + code).encode())
        start = 0
        while piece := _cut(text[start : start + room], room):
            start += len(piece)
            if len((current + DELIMITER + code + piece).encode()) > _ROOM:
                yield tag, current
                current = indicators
            current += DELIMITER + code + piece
    yield tag, current
