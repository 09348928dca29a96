"""One writer at a time in a data folder."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from analyzers.messages import Message, reason_of
from authority.errors import StoreError
from indexer.sqlite import is_busy

LOCK_FILE = "writer.lock"


class StoreBusyError(StoreError):
    """Another writer holds the lock."""


@contextmanager
def sole_writer(data: Path) -> Iterator[None]:
    """Lock the folder. If it had to be made, and nothing was put in it, it is removed again."""
    new = not data.exists()
    try:
        data.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreError(
            Message(
                "Cannot make the data folder {data}: {cause}.", data=data, cause=reason_of(error)
            )
        ) from error
    unused = False
    try:
        with _locked(data):
            try:
                yield
            finally:
                unused = new and [path.name for path in data.iterdir()] == [LOCK_FILE]
    finally:
        if unused:
            with suppress(OSError):
                (data / LOCK_FILE).unlink()
                data.rmdir()


@contextmanager
def _locked(data: Path) -> Iterator[None]:
    """SQLite's own lock on an empty file works everywhere, and dies with its process."""
    with closing(sqlite3.connect(data / LOCK_FILE, timeout=0, isolation_level=None)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if not is_busy(error):
                raise
            raise StoreBusyError(
                Message(
                    "Another guifan command is writing to {data}. Try again when it has finished.",
                    data=data,
                )
            ) from None
        yield
