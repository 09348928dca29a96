"""Opens and creates the store's file, and reads its metadata."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from enum import StrEnum
from pathlib import Path

import msgspec

from analyzers.lexicon import Lexicon
from analyzers.messages import Message
from authority.errors import StoreError
from authority.history import Revision
from authority.model import Scheme
from indexer.sqlite import connect, id_range, uri_of
from indexer.store.reading import open_for_reading
from indexer.store.tables import FORMAT, format_of, migrate

STORE_FILE = "store.sqlite"

DEFAULT_HISTORY_LIMIT = 20
"""How many revisions a store keeps, unless it is told otherwise."""

_APPLICATION_ID = int.from_bytes(b"guif")


class RecordKind(StrEnum):
    """The tables whose rows become documents. Each has a unique `id`."""

    RECORDS = "records"
    WORKS = "works"
    FINDINGS = "findings"
    CHANGES = "changes"


BODY_COLUMN = {RecordKind.RECORDS: "concept", RecordKind.WORKS: "work"}


class Store:
    def __init__(self, path: Path, db: sqlite3.Connection, uri: str = "") -> None:
        self.path = path
        self.db = db
        self.uri = uri or uri_of(path)
        """By which another connection attaches it."""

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

    @property
    def history_limit(self) -> int:
        return int(self._meta("history_limit") or DEFAULT_HISTORY_LIMIT)

    def revisions(self) -> list[Revision]:
        """Those that can still be undone, the newest first. Format 1 kept none."""
        if format_of(self.db) == 1:
            return []
        rows = self.db.execute("SELECT revision FROM revisions ORDER BY number DESC")
        return [msgspec.json.decode(revision, type=Revision) for (revision,) in rows]

    def begin(self) -> None:
        """Start a transaction, of which the migration of an older format is the first part."""
        self.db.execute("BEGIN IMMEDIATE")
        migrate(self.db)

    @property
    def number_rules(self) -> str:
        """The library's own rules for building class numbers, in TOML."""
        return self._meta("number_rules")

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
    with open_for_reading(path) as (db, uri):
        store = Store(path, db, uri)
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
            # A copy made by VACUUM INTO has lost its write-ahead log.
            db.execute("PRAGMA journal_mode = WAL")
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
    return StoreError(
        Message("No records are stored in {data}. Load some with `guifan index SOURCE`.", data=data)
    )


def has_store_header(path: Path) -> bool:
    """Whether a file is a store, told without opening it as a database."""
    with path.open("rb") as file:
        header = file.read(72)
    return header.startswith(b"SQLite format 3") and int.from_bytes(header[68:]) == _APPLICATION_ID


def _has_tables(store: Store) -> bool:
    """False for a blank file. Refuses, before any write, one that this release does not know."""
    application, version, tables = store.db.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if not (application or version or tables):
        return False
    if application != _APPLICATION_ID:
        raise StoreError(
            Message("{path} is not a guifan store. Choose another data folder.", path=store.path)
        )
    if version > FORMAT:
        raise StoreError(
            Message(
                "The store {path} has format {version}, and this release of guifan knows format "
                "{format}. It was left untouched: use a newer release.",
                path=store.path,
                version=version,
                format=FORMAT,
            )
        )
    return True


def _create(store: Store) -> None:
    # With a write-ahead log, `status` and `export` can read while a load is under way.
    store.db.executescript("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")
    store.begin()
    store.db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
    store.set_meta("id", secrets.token_hex(16))
    store.db.execute("COMMIT")
