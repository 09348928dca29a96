"""One writer at a time in a data folder."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from authority.errors import StoreError
from indexer.sqlite import is_busy

LOCK_FILE = "writer.lock"


@contextmanager
def sole_writer(data: Path) -> Iterator[None]:
    """Hold SQLite's own lock on an empty file: it works everywhere, and dies with its process."""
    try:
        data.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreError(f"Cannot make the data folder {data}: {error.strerror}.") from error
    with closing(sqlite3.connect(data / LOCK_FILE, timeout=0, isolation_level=None)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if not is_busy(error):
                raise
            raise StoreError(
                f"Another guifan command is writing to {data}. Try again when it has finished."
            ) from None
        yield
