"""The file that keeps the link tables and the published digests between runs. It may be deleted.

It is written without a journal, so it counts only while it has a checkpoint. That is deleted
before the first write and written after the last, each time with a flush to disk.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from analyzers.messages import Message, reason_of
from authority.errors import StoreError
from indexer.sqlite import connect

DERIVED_FILE = "derived.sqlite"

VERSION = 2
"""Raised whenever the tables change, or the rules of linking, checking or flattening."""


def checkpoint_for(revision: str, generation: str) -> str:
    return f"{VERSION} {revision} {generation}"


def is_of_revision(path: Path, revision: str) -> bool:
    """Whether the file's link tables are those of this state of the store."""
    return read_checkpoint(path).startswith(checkpoint_for(revision, ""))


def read_checkpoint(path: Path) -> str:
    """The file's checkpoint; empty if the file is missing, damaged or half written."""
    if not path.is_file():
        return ""
    try:
        with closing(connect(path)) as db:
            row = db.execute("SELECT state FROM checkpoint").fetchone()
    except sqlite3.Error:
        return ""
    if row is None:
        return ""
    return str(row[0])


def open_for_writing(path: Path, *, fresh: bool) -> sqlite3.Connection:
    if fresh:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise StoreError(
                Message("Cannot replace {path}: {cause}.", path=path, cause=reason_of(error))
            ) from error
    db = connect(path, cache_megabytes=192)
    try:
        db.executescript(
            """
            PRAGMA page_size = 8192;
            PRAGMA journal_mode = OFF;
            CREATE TABLE IF NOT EXISTS checkpoint (state TEXT);
            DELETE FROM checkpoint;
            """
        )
    except sqlite3.Error:
        db.close()
        raise
    return db


def write_checkpoint(db: sqlite3.Connection, checkpoint: str) -> None:
    """Call it only when all else is committed."""
    db.execute("INSERT INTO checkpoint VALUES (?)", (checkpoint,))
