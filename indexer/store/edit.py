"""One transaction on the store, which remembers what it changed."""

import secrets
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from typing import NamedTuple

import msgspec

from analyzers.lexicon import Lexicon
from authority.model import Scheme
from authority.records import Finding
from indexer.sqlite import id_range, listed
from indexer.store.store import RecordKind, Store

NO_SCHEME = ""
"""The scheme under which the findings about works are kept."""

_BODY = {RecordKind.RECORDS: "concept", RecordKind.WORKS: "work"}


class StoreRow(NamedTuple):
    """A record or a work, encoded."""

    id: str
    body: bytes
    origin: bytes
    original: bytes


class Edit:
    """Nothing is kept before `commit`: closing the store abandons the edit."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.base_revision = store.revision
        self.counts: Counter[str] = Counter()
        """How many rows were `added`, `updated`, `unchanged` and `removed`."""
        self.needs_full_build = False
        """Whether something changed that any document may depend on."""
        self._db = store.db
        self._described = False
        self._db.execute("BEGIN IMMEDIATE")
        self._db.execute(
            """CREATE TEMP TABLE changes (record_kind TEXT, id TEXT, PRIMARY KEY (record_kind, id))
            WITHOUT ROWID"""
        )

    def put(self, kind: RecordKind, rows: Sequence[StoreRow]) -> None:
        """Add or update a batch of rows, whose IDs differ."""
        body = _BODY[kind]
        ids = [row.id for row in rows]
        query = f"SELECT id, {body}, origin, original FROM {kind} WHERE id IN {listed(ids)}"
        stored = {row[0]: StoreRow(*row) for row in self._db.execute(query, ids)}
        self.counts["added"] += len(rows) - len(stored)
        for row in rows:
            if old := stored.get(row.id):
                # A record that only moved, in its file or to another, is no news to the user.
                same = (old.body, old.original) == (row.body, row.original)
                if same:
                    self.counts["unchanged"] += 1
                else:
                    self.counts["updated"] += 1
        fresh = [row for row in rows if row != stored.get(row.id)]
        self._db.executemany(
            f"""INSERT INTO {kind} (id, {body}, origin, original) VALUES (?, ?, ?, ?)
            ON CONFLICT (id) DO UPDATE
            SET {body} = excluded.{body}, origin = excluded.origin, original = excluded.original""",
            fresh,
        )
        self._db.executemany(
            f"INSERT OR IGNORE INTO changes VALUES ('{kind}', ?)", [row[:1] for row in fresh]
        )

    def delete(self, kind: RecordKind, where: str, parameters: Sequence[str] = ()) -> int:
        self._db.execute(
            f"INSERT OR IGNORE INTO changes SELECT '{kind}', id FROM {kind} WHERE {where}",
            parameters,
        )
        count = self._db.execute(f"DELETE FROM {kind} WHERE {where}", parameters).rowcount
        if kind is not RecordKind.FINDINGS:
            self.counts["removed"] += count
        return count

    def put_findings(self, findings: Iterable[tuple[str, Finding]], outdated: str) -> None:
        """Keep these findings, each under a scheme, in place of those `outdated` selects."""
        self._db.execute("CREATE TEMP TABLE arriving AS SELECT * FROM findings LIMIT 0")
        self._db.executemany(
            "INSERT INTO arriving VALUES (?, ?, ?, ?, ?)",
            (_finding_row(scheme, finding) for scheme, finding in findings),
        )
        self.delete(RecordKind.FINDINGS, f"({outdated}) AND id NOT IN (SELECT id FROM arriving)")
        self._db.execute(
            f"""INSERT OR IGNORE INTO changes SELECT '{RecordKind.FINDINGS}', id FROM arriving
            WHERE id NOT IN (SELECT id FROM findings)"""
        )
        self._db.execute("INSERT OR IGNORE INTO findings SELECT * FROM arriving")

    def put_scheme(self, scheme: Scheme) -> None:
        old = self.store.schemes().get(scheme.id)
        if old != scheme:
            if old is not None and old.part_of != scheme.part_of:
                self.needs_full_build = True
            row = (scheme.id, msgspec.json.encode(scheme))
            self._db.execute("INSERT OR REPLACE INTO schemes VALUES (?, ?)", row)
            self._described = True

    def remove_scheme(self, scheme: str) -> None:
        self.delete(RecordKind.RECORDS, "id > ? AND id < ?", id_range(scheme))
        self.delete(RecordKind.FINDINGS, "scheme = ?", (scheme,))
        self._db.execute("DELETE FROM schemes WHERE id = ?", (scheme,))
        self._described = True

    def remove_works(self, ids: Iterable[str] | None) -> list[str]:
        """Remove these works, or all. Returns the IDs that no work has."""
        if ids is None:
            self.delete(RecordKind.WORKS, "TRUE")
            self.delete(RecordKind.FINDINGS, "scheme = ?", (NO_SCHEME,))
            return []
        absent = []
        for key in dict.fromkeys(ids):
            if not self.delete(RecordKind.WORKS, "id = ?", [key]):
                absent.append(key)
        removed = f"SELECT id FROM changes WHERE record_kind = '{RecordKind.WORKS}'"
        self.delete(RecordKind.FINDINGS, f"scheme = ? AND record IN ({removed})", (NO_SCHEME,))
        return absent

    def set_lexicon(self, lexicon: Lexicon) -> None:
        if lexicon != self.store.lexicon:
            self.store.set_meta("lexicon", msgspec.json.encode(lexicon).decode())
            self._described = self.needs_full_build = True

    def commit(self) -> None:
        if self._described or self.size():
            self.store.set_meta("revision", secrets.token_hex(16))
        self._db.execute("COMMIT")
        # The log is as large as the load, and the build that follows needs the room.
        self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        self._db.execute("PRAGMA shrink_memory")

    def size(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM changes").fetchone()[0])

    def changed(self, kind: RecordKind) -> Iterator[str]:
        """The IDs of the rows added, updated or removed."""
        rows = self._db.execute("SELECT id FROM changes WHERE record_kind = ?", (kind,))
        return (key for (key,) in rows)


def _finding_row(scheme: str, finding: Finding) -> tuple[str, str, str, str, bytes]:
    encoded = msgspec.json.encode(finding)
    key = f"{scheme}:{blake2b(encoded, digest_size=12).hexdigest()}"
    return key, scheme, finding.record, finding.origin.file, encoded
