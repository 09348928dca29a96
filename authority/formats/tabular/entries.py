"""An entry is what one row, line or paragraph says of a concept. Shapes differ only in this."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from msgspec import Struct

from authority.formats.tabular.fields import FlatRecord
from authority.records import Origin

PARENT = "parent"
"""A field of entries only: the broader concept's ID or number, or 0 at the top."""

_T = TypeVar("_T")


class Entry(Struct, array_like=True):
    fields: FlatRecord
    origin: Origin
    text: str
    """As the source has it."""
    parent: int | None = None
    """Which earlier entry it stands under, counted from 0."""


@dataclass(frozen=True, slots=True)
class Shape:
    """How a source's entries are to be understood."""

    name: str
    classes: bool = False
    """Whether a number identifies its entry, which is then a class."""
    nested_by_number: bool = False
    polyhierarchy: bool = False
    """Whether one term in two places of a tree is one concept, and not two namesakes."""
    original: str = "row"
    """The format of the entries' text."""


class Nesting(Generic[_T]):
    """Follows levels or indentation down a list."""

    def __init__(self) -> None:
        self._open: list[tuple[int, _T]] = []

    def parent_at(self, depth: int) -> _T | None:
        """Closes whatever lies this deep or deeper, and gives what is left open."""
        while self._open and self._open[-1][0] >= depth:
            self._open.pop()
        return self._open[-1][1] if self._open else None

    def open(self, depth: int, value: _T) -> None:
        self._open.append((depth, value))
