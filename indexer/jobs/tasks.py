"""What a job can be asked to do, and what comes of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from authority.errors import GuifanError
from authority.formats.base import ColumnChoices
from authority.formats.sources import NamedFile
from authority.model import Concept, Scheme, Work
from authority.records import Layout
from engines.payloads import Manifest
from engines.protocol import Engine
from indexer.sqlite import plain_errors
from indexer.status import State, index_state
from indexer.store.store import open_store
from indexer.summary import Summary

Header = tuple[str, ...]
"""The names of a table's columns."""


@dataclass(frozen=True, slots=True)
class Workplace:
    """The data folder and the index. It is pickled, to be sent to a job's process."""

    data: Path
    open_engine: Callable[[], Engine]

    def contents(self) -> "StoreContents":
        with plain_errors(self.data), open_store(self.data) as store:
            if not store:
                return StoreContents()
            return StoreContents(store.revision, store.schemes())

    def state(self, manifest: Manifest | None) -> State:
        """How the published index, if there is one, stands to the store."""
        with plain_errors(self.data), open_store(self.data) as store:
            if manifest:
                return index_state(store, manifest)
            return State.NO_INDEX if store else State.EMPTY


@dataclass(frozen=True, slots=True)
class StoreContents:
    revision: str = ""
    schemes: dict[str, Scheme] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class LoadChoices:
    """How to read a file, and where its records go."""

    as_works: bool = False
    scheme: str = ""
    """A stored vocabulary to update. Empty for a new one."""
    replace: bool = False
    format: str = ""
    encoding: str = ""
    header_row: int | None = None
    columns: ColumnChoices = ()


@dataclass(frozen=True, slots=True)
class LoadFile:
    file: NamedFile
    choices: LoadChoices | None = None
    """A dry run without any guesses them."""
    title: str = ""
    corrections: dict[Header, LoadChoices] = field(default_factory=dict)
    """How earlier files with these headers were loaded."""


@dataclass(frozen=True, slots=True)
class Remove:
    scheme: str
    """Empty for the works."""


@dataclass(frozen=True, slots=True)
class SetTitle:
    scheme: str
    title: str


@dataclass(frozen=True, slots=True)
class Undo:
    revision: int


@dataclass(frozen=True, slots=True)
class Rebuild:
    pass


Task = LoadFile | Remove | SetTitle | Undo | Rebuild


@dataclass(slots=True)
class Outcome:
    """A summary or an error, and for a file whatever was learned in reading it."""

    summary: Summary | None = None
    error: GuifanError | None = None
    choices: LoadChoices = field(default_factory=LoadChoices)
    layouts: list[Layout] = field(default_factory=list)
    first_records: list[Concept | Work] = field(default_factory=list)


def header_of(layout: Layout) -> Header:
    """Empty if the source is no table, or has no header."""
    return tuple(column.header for column in layout.columns if column.header)
