"""The interfaces of readers and writers."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import BinaryIO, Protocol, TypeVar

from authority.model import URN_PREFIX, Scheme
from authority.records import Item, Record

HEAD_SIZE = 64 * 1024
"""How many bytes of a file its format is recognised by."""

ColumnChoices = tuple[tuple[str, str], ...]
"""What `--column` gives: pairs of a field, and a column's header, number or letter."""

ColumnOption = Mapping[str, str | int | Sequence[str | int]]
"""The same in the Python API: for each field, a column or several."""


_Value = TypeVar("_Value")
_Result = TypeVar("_Result")


class Map(Protocol):
    """As `map`, but it may pickle the function and the values, to share them among processes."""

    def __call__(
        self, function: Callable[[_Value], _Result], values: Iterable[_Value], /
    ) -> Iterator[_Result]: ...


def column_choices(columns: ColumnOption | None) -> ColumnChoices:
    choices = []
    for name, given in (columns or {}).items():
        for column in [given] if isinstance(given, str | int) else given:
            choices.append((name.strip(), str(column).strip()))
    return tuple(choices)


@dataclass(frozen=True, slots=True)
class Source:
    """One file's bytes, wherever they lie: on disk, in a folder, or in an archive."""

    name: str
    """The path as messages show it."""
    open: Callable[[], BinaryIO]
    """Gives a fresh stream each time, already decompressed."""
    alone: bool = True
    """False if it is one of several files in a folder or an archive."""

    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(HEAD_SIZE)


@dataclass(frozen=True, slots=True)
class ReadOptions:
    scheme: str
    format: str | None = None
    encoding: str | None = None
    tags: Mapping[str, str] = field(default_factory=dict)
    """Local MARC tags, and the standard tag to read each as."""
    columns: ColumnChoices = ()
    scheme_is_chosen: bool = False
    """Whether the user named the scheme, which is otherwise the source's name."""
    header_row: int | None = None
    """Which of a table's rows with content is its header, from 1. 0 is none; the default, found."""
    map_records: Map = map
    """How a reader may spread its work over the processor's cores."""


@dataclass(frozen=True, slots=True)
class Reader:
    name: str
    """The value of `--format`."""
    recognises: Callable[[bytes, str], bool]
    """Judges a file by its `head`; its name may only break a tie."""
    read: Callable[[Source, ReadOptions], Iterator[Item]]
    """Streams. A bad record becomes a `Finding`; only a useless file raises `SourceError`."""


@dataclass(frozen=True, slots=True)
class Export:
    """What a writer is given.

    Each link that could be resolved carries its target's `id`, `label`, `type` and `uri`, and
    its `scheme` if that differs. Inverse links are filled in. Concepts with the status
    `referenced` are among the records; a format that links by heading leaves them out.
    """

    schemes: tuple[Scheme, ...]
    records: Iterable[Record]
    base_uri: str = URN_PREFIX
    """What precedes the ID in the name of a concept that has no URI."""
    losses: Counter[str] = field(default_factory=Counter)
    """The writer counts here, in words for the user, whatever its format cannot hold."""


@dataclass(frozen=True, slots=True)
class Writer:
    name: str
    suffix: str
    media_type: str
    write: Callable[[Export, BinaryIO], int]
    """Streams, and returns how many records it wrote."""
