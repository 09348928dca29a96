"""What the columns of a vocabulary are called."""

from collections.abc import Sequence

from authority.formats.sheets.header import FieldSet
from authority.formats.tabular import fields

_VAGUE_NAMES = ("name", "label", "名称")
"""Head the terms of a vocabulary, but also the first column of much else."""


def _of_header(names: Sequence[str]) -> list[str | None]:
    return [fields.field_named(name) for name in names]


def _score(names: Sequence[str]) -> int:
    found = set(_of_header(names)) - {None}
    plain = [name for name in names if name.lower() not in _VAGUE_NAMES]
    if "term" not in _of_header(plain) and len(found) < 2:
        return 0
    return len(found) + (1000 if "term" in found else 0)


FIELDS = FieldSet(
    offered=tuple(fields.NAMES),
    named=fields.field_named,
    of_header=_of_header,
    score=_score,
    single=fields.SINGLE,
)
