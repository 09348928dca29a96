"""Opens and creates the store's file, and reads its metadata."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from enum import StrEnum
from pathlib import Path

import msgspec

from analyzers.lexicon import Lexicon
from authority.errors import StoreError
from authority.model import Scheme
from indexer.sqlite import connect, id_range

STORE_FILE = "store.sqlite"

FORMAT = 1
"""A lasting promise: every later release opens a store of this format."""

_APPLICATION_ID = int.from_bytes(b"guif")

# Each BLOB is the JSON of the model value that its column is named for.
_TABLES = """
CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE schemes (id TEXT PRIMARY KEY, scheme BLOB NOT NULL);
CREATE TABLE records (
    arrival INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE,
    concept BLOB NOT NULL, origin BLOB NOT NULL, original BLOB NOT NULL
);
CREATE TABLE works (
    arrival INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE,
    work BLOB NOT NULL, origin BLOB NOT NULL, original BLOB NOT NULL
);
CREATE TABLE findings (
    id TEXT PRIMARY KEY, scheme TEXT NOT NULL, record TEXT NOT NULL, file TEXT NOT NULL,
    finding BLOB NOT NULL
);
"""


class RecordKind(StrEnum):
    """The tables whose rows become documents. Each has a unique `id`."""

    RECORDS = "records"
    WORKS = "works"
    FINDINGS = "findings"


class Store:
    def __init__(self, path: Path, db: sqlite3.Connection) -> None:
        self.path = path
        self.db = db

    @property
    def id(self) -> str:
        return self._meta("id")

    @property
    def revision(self) -> str:
        """Names the present content, and is empty until there is any.

        It is random, not a count, so that a restored backup cannot repeat a later one.
        """
        return self._meta("revision")

    @property
    def lexicon(self) -> Lexicon:
        return msgspec.json.decode(self._meta("lexicon") or "{}", type=Lexicon)

    def schemes(self) -> dict[str, Scheme]:
        rows = self.db.execute("SELECT id, scheme FROM schemes ORDER BY id")
        return {key: msgspec.json.decode(scheme, type=Scheme) for key, scheme in rows}

    def family(self, scheme: str) -> list[str]:
        """A scheme, its parts, and theirs."""
        schemes = self.schemes().values()
        family = [scheme]
        for whole in family:
            family += [
                part.id for part in schemes if part.part_of == whole and part.id not in family
            ]
        return family

    def count(self, kind: RecordKind) -> int:
        return int(self.db.execute(f"SELECT count(*) FROM {kind}").fetchone()[0])

    def count_records(self, scheme: str) -> int:
        query = "SELECT count(*) FROM records WHERE id > ? AND id < ?"
        return int(self.db.execute(query, id_range(scheme)).fetchone()[0])

    def set_meta(self, name: str, value: str) -> None:
        self.db.execute("INSERT OR REPLACE INTO meta VALUES (?, ?)", (name, value))

    def _meta(self, name: str) -> str:
        row = self.db.execute("SELECT value FROM meta WHERE name = ?", (name,)).fetchone()
        if row is None:
            return ""
        return str(row[0])


@contextmanager
def open_store(data: Path) -> Iterator[Store | None]:
    """The folder's store, or `None` if nothing was ever loaded there. Creates nothing."""
    path = data / STORE_FILE
    if not path.is_file():
        yield None
        return
    with closing(connect(path)) as db:
        store = Store(path, db)
        if _has_tables(store) and store.revision:
            yield store
        else:
            yield None


@contextmanager
def writable_store(data: Path) -> Iterator[Store]:
    """The folder's store, made if there is none. The caller holds the writer's lock."""
    path = data / STORE_FILE
    new = not path.exists()
    try:
        with closing(connect(path, cache_megabytes=64)) as db:
            store = Store(path, db)
            if not _has_tables(store):
                _create(store)
            yield store
    finally:
        if new:
            _discard_if_unused(data)


def _discard_if_unused(data: Path) -> None:
    """A first run that fails leaves nothing behind."""
    with suppress(OSError, sqlite3.Error):
        with open_store(data) as store:
            unused = store is None
        if unused:
            (data / STORE_FILE).unlink()


def nothing_stored(data: Path) -> StoreError:
    return StoreError(f"No records are stored in {data}. Load some with `guifan index SOURCE`.")


def _has_tables(store: Store) -> bool:
    """False for a blank file. Refuses, before any write, one that this release does not know."""
    application, version, tables = store.db.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if not (application or version or tables):
        return False
    if application != _APPLICATION_ID:
        raise StoreError(f"{store.path} is not a guifan store. Choose another data folder.")
    if version > FORMAT:
        raise StoreError(
            f"The store {store.path} has format {version}, and this release of guifan knows "
            f"format {FORMAT}. It was left untouched: use a newer release."
        )
    return True


def _create(store: Store) -> None:
    # With a write-ahead log, `status` and `export` can read while a load is under way.
    store.db.executescript(
        f"""
        PRAGMA page_size = 16384;
        PRAGMA journal_mode = WAL;
        BEGIN;
        PRAGMA application_id = {_APPLICATION_ID};
        PRAGMA user_version = {FORMAT};
        {_TABLES}
        INSERT INTO meta VALUES ('id', '{secrets.token_hex(16)}');
        COMMIT;
        """
    )
