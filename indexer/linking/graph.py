"""The link tables, and the bookkeeping that lets an update touch only what it affects.

Each step of linking works on a *set* of IDs that earlier steps have marked. In a fresh graph
every set is everything, so the same statements make a full build and an update.
"""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from typing import Any

import msgspec

from authority.model import CLC, Scheme
from indexer.store.store import RecordKind

_decode_scheme = msgspec.json.Decoder(Scheme).decode

_TABLES = """
-- The fields that a concept's neighbours use. `numbers` are those that a class passes on to its
-- members, and `supplied` is the whole concept where there is no record; both are JSON.
CREATE TABLE concepts (
    id TEXT PRIMARY KEY, heading TEXT, type TEXT, status TEXT, uri TEXT, notation TEXT, lang TEXT,
    numbers TEXT, provenance TEXT, supplied TEXT
) WITHOUT ROWID;
-- The keys by which a concept is found: folded labels, and its URI and identifiers.
CREATE TABLE labels (
    concept TEXT, position INTEGER, key TEXT, text TEXT, role TEXT, lang TEXT,
    PRIMARY KEY (concept, position)
) WITHOUT ROWID;
-- Links as their records state them...
CREATE TABLE links (
    source TEXT, position INTEGER, relation TEXT, kind TEXT,
    id TEXT, uri TEXT, label TEXT, scheme TEXT, type TEXT,
    PRIMARY KEY (source, position)
) WITHOUT ROWID;
-- ...and as they were resolved. An edge is kept once, from the end that states it.
CREATE TABLE edges (
    source TEXT, position INTEGER, relation TEXT, kind TEXT, target TEXT, method TEXT, rivals TEXT,
    PRIMARY KEY (source, position)
) WITHOUT ROWID;
CREATE TABLE hierarchy (child TEXT, parent TEXT, PRIMARY KEY (child, parent)) WITHOUT ROWID;
-- The concepts that have narrower terms: all that a level or a cycle can depend on.
CREATE TABLE branches (
    id TEXT PRIMARY KEY, level INTEGER, cycle TEXT, cycle_size INTEGER, root INTEGER
) WITHOUT ROWID;
-- The CLC numbers that records and works bear, and the listed class that each falls in.
CREATE TABLE numbers (
    record_kind TEXT, owner TEXT, number TEXT, PRIMARY KEY (record_kind, owner, number)
) WITHOUT ROWID;
CREATE TABLE placements (number TEXT PRIMARY KEY, class TEXT) WITHOUT ROWID;
-- What became of each subject of a work. `concept` is empty where it found none.
CREATE TABLE uses (
    work TEXT, position INTEGER, concept TEXT, heading TEXT, by TEXT, doubt TEXT,
    PRIMARY KEY (work, position)
) WITHOUT ROWID;
CREATE INDEX uses_by_concept ON uses (concept, work);
-- The keys that a record or a work looked up: when one changes, it must look again.
CREATE TABLE lookups (
    record_kind TEXT, owner TEXT, key TEXT, PRIMARY KEY (record_kind, owner, key)
) WITHOUT ROWID;
-- Findings that no one record shows, kept by the key or the ID that they were drawn from.
CREATE TABLE link_findings (topic TEXT, concept TEXT, code TEXT, message TEXT);
CREATE INDEX link_findings_by_topic ON link_findings (topic);
CREATE INDEX link_findings_by_concept ON link_findings (concept);
"""


class DirtySet(StrEnum):
    CHANGED_RECORDS = "changed_records"
    CHANGED_WORKS = "changed_works"
    CHANGED_FINDINGS = "changed_findings"
    CHANGED_HISTORY = "changed_history"
    ENTERING = "entering"
    """The concepts whose rows are being replaced just now."""
    KEYS = "touched_keys"
    """The keys that may now find other concepts than they did."""
    RELINK = "relink"
    """The concepts whose links must be resolved again."""
    WANTED = "wanted"
    """The referenced terms that gained or lost a link."""
    RECAPTIONED = "recaptioned"
    """The classes that came, went or look different."""
    MOVED = "moved"
    """The concepts whose ancestors may have changed."""
    CONCEPTS = "stale_concepts"
    """The concepts whose documents must be made again, or removed."""
    WORKS = "stale_works"


CHANGED = {
    RecordKind.RECORDS: DirtySet.CHANGED_RECORDS,
    RecordKind.WORKS: DirtySet.CHANGED_WORKS,
    RecordKind.FINDINGS: DirtySet.CHANGED_FINDINGS,
    RecordKind.CHANGES: DirtySet.CHANGED_HISTORY,
}


class LinkGraph:
    """The link tables in `db`, beside the store, which is attached as `store` and only read."""

    def __init__(self, db: sqlite3.Connection, store_uri: str, *, fresh: bool) -> None:
        self.db = db
        self.fresh = fresh
        if fresh:
            db.executescript(f"BEGIN; {_TABLES} COMMIT;")
        attach_store(db, store_uri)
        for name in DirtySet:
            db.execute(f"CREATE TEMP TABLE {name} (id TEXT PRIMARY KEY) WITHOUT ROWID")

    def schemes(self) -> list[Scheme]:
        """The stored schemes, and those that may hold only concepts supplied here."""
        stored = self.values("SELECT scheme FROM store.schemes")
        schemes = {scheme.id: scheme for scheme in map(_decode_scheme, stored)}
        wholes = [scheme.part_of for scheme in schemes.values() if scheme.part_of]
        for key in (CLC, *wholes):
            schemes.setdefault(key, Scheme(key))
        return [schemes[key] for key in sorted(schemes)]

    def among(self, column: str, dirty: DirtySet) -> str:
        """The condition that a column's value is in a set."""
        if self.fresh:
            return "TRUE"
        return f"{column} IN {dirty}"

    def mark(self, dirty: DirtySet, query: str) -> None:
        """Add to a set the IDs that a query selects."""
        if not self.fresh:
            self.db.execute(f"INSERT OR IGNORE INTO {dirty} {query}")

    def mark_ids(self, dirty: DirtySet, ids: Iterable[str]) -> None:
        if not self.fresh:
            rows = ((key,) for key in ids)
            self.db.executemany(f"INSERT OR IGNORE INTO {dirty} VALUES (?)", rows)

    def forget(self, table: str, where: str = "TRUE") -> None:
        """Delete what an earlier run worked out, before it is worked out again."""
        if not self.fresh:
            self.db.execute(f"DELETE FROM {table} WHERE {where}")

    @contextmanager
    def replacing(self, table: str, where: str) -> Iterator[None]:
        """Delete rows for the block to write again.

        Afterwards `<table>_changes` holds the rows that went and the rows that came, for `mark`.
        """
        if self.fresh:
            yield
            return
        before, now = f"SELECT * FROM {table}_before", f"SELECT * FROM {table} WHERE {where}"
        for copy in (f"{table}_before", f"{table}_changes"):
            self.db.execute(f"CREATE TEMP TABLE IF NOT EXISTS {copy} AS {now} LIMIT 0")
            self.forget(copy)
        self.db.execute(f"INSERT INTO {table}_before {now}")
        self.forget(table, where)
        yield
        self.db.execute(f"INSERT INTO {table}_changes {before} EXCEPT {now}")
        self.db.execute(f"INSERT INTO {table}_changes {now} EXCEPT {before}")

    def insert(self, table: str, rows: Sequence[Sequence[Any]]) -> None:
        if rows:
            values = ",".join("?" * len(rows[0]))
            self.db.executemany(f"INSERT OR IGNORE INTO {table} VALUES ({values})", rows)

    def index(self, table: str, *columns: str) -> None:
        """Make an index. A fresh table gets it once it is full, which is several times faster."""
        self.db.execute(
            f"CREATE INDEX IF NOT EXISTS {table}_by_{columns[0]} ON {table} ({','.join(columns)})"
        )

    def values(self, query: str, parameters: Sequence[object] = ()) -> Iterator[Any]:
        """The first column of a query's rows. It runs only when the first is asked for."""
        for row in self.db.execute(query, parameters):
            yield row[0]

    def exists(self, query: str, parameters: Sequence[object] = ()) -> bool:
        return bool(self.db.execute(f"SELECT EXISTS ({query})", parameters).fetchone()[0])


def attach_store(db: sqlite3.Connection, store_uri: str) -> None:
    db.execute("ATTACH ? AS store", (store_uri,))
