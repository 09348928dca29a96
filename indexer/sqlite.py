"""SQLite helpers for the store and the link tables: connections, batches and error messages."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TypeVar

from analyzers.messages import Message, quoted
from authority.errors import StoreError

BATCH = 500
"""Records handled at a time. Every SQLite build takes so many parameters in a statement."""

_T = TypeVar("_T")


def connect(path: Path | str, *, cache_megabytes: int = 16) -> sqlite3.Connection:
    """A connection on which every transaction is begun and committed explicitly.

    A string is a URI, or is empty for a temporary file.
    """
    uri = uri_of(path) if isinstance(path, Path) else path
    db = sqlite3.connect(uri, isolation_level=None, uri=True)
    try:
        db.execute(f"PRAGMA main.cache_size = -{cache_megabytes * 1024}")
    except sqlite3.Error:
        db.close()
        raise
    return db


def uri_of(path: Path) -> str:
    """A URI spells the name's own bytes, where SQL text would be UTF-8 whatever the locale."""
    # With an empty host, since SQLite refuses the one that a Windows network path would give.
    rest = path.absolute().as_uri().removeprefix("file://")
    if rest.startswith("/"):
        return f"file://{rest}"
    return f"file:////{rest}"


def batches(values: Iterable[_T], size: int = BATCH) -> Iterator[list[_T]]:
    remaining = iter(values)
    while batch := list(islice(remaining, size)):
        yield batch


def listed(values: Sequence[object]) -> str:
    """The right-hand side of an `IN` whose parameters are these values."""
    return f"({','.join('?' * len(values))})"


def id_range(scheme: str) -> tuple[str, str]:
    """The bounds between which a scheme's full IDs sort: `;` is the character after `:`."""
    return f"{scheme}:", f"{scheme};"


def scheme_of(full_id: str) -> str:
    return full_id.partition(":")[0]


def is_damage(error: sqlite3.Error) -> bool:
    return _code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def is_busy(error: sqlite3.Error) -> bool:
    return _code(error) == sqlite3.SQLITE_BUSY


def is_unwritable(error: sqlite3.Error) -> bool:
    """Whether a read-only folder or a full disk could be the cause."""
    return _code(error) in (
        sqlite3.SQLITE_CANTOPEN,
        sqlite3.SQLITE_READONLY,
        sqlite3.SQLITE_IOERR,
        sqlite3.SQLITE_FULL,
    )


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextmanager
def plain_errors(data: Path) -> Iterator[None]:
    """Turn SQLite's errors in the data folder into a `StoreError` that says what to do."""
    try:
        yield
    except sqlite3.Error as error:
        if is_damage(error):
            raise StoreError(
                Message(
                    "The store in {data} is damaged ({cause}). Restore it from a backup, or index "
                    "the sources again into an empty data folder.",
                    data=data,
                    cause=quoted(error),
                )
            ) from error
        if not isinstance(error, sqlite3.OperationalError) or _code(error) == sqlite3.SQLITE_ERROR:
            raise  # a fault of the program, not of the folder
        raise StoreError(
            Message(
                "Cannot work in the data folder {data}: {cause}. Check that it may be written and "
                "that its disk and the temporary folder have room, then run the command again. "
                "The last index is unchanged.",
                data=data,
                cause=quoted(error),
            )
        ) from error
