"""Opens the store's file only to read, even in a read-only folder or on a full disk."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from indexer.sqlite import connect, is_unwritable, uri_of


@contextmanager
def open_for_reading(path: Path) -> Iterator[tuple[sqlite3.Connection, str]]:
    """A connection, and the URI that worked."""
    with ExitStack() as stack:
        uri = uri_of(path)
        try:
            db = _probed(uri)
        except sqlite3.OperationalError as error:
            if not is_unwritable(error):
                raise
            uri = _uri_without_writing(path, stack)
            db = _probed(uri)
        yield stack.enter_context(closing(db)), uri


def _probed(uri: str) -> sqlite3.Connection:
    db = connect(uri)
    try:
        db.execute("SELECT count(*) FROM sqlite_master").fetchall()
    except sqlite3.Error:
        db.close()
        raise
    return db


def _uri_without_writing(path: Path, stack: ExitStack) -> str:
    """Even a reader must make the log's index file, which a writer at work would have made."""
    log = path.with_name(f"{path.name}-wal")
    if not log.exists() or not log.stat().st_size:
        return f"{uri_of(path)}?immutable=1"
    # A killed run left commits in the log, which an immutable file is read without.
    folder = Path(stack.enter_context(TemporaryDirectory(prefix="guifan-store-")))
    for file in (path, log):
        shutil.copyfile(file, folder / file.name)
    return uri_of(folder / path.name)
