"""One transaction on the store, which remembers what it changed."""

import secrets
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from typing import NamedTuple

import msgspec

from analyzers.lexicon import Lexicon
from authority.history import Change, Revision
from authority.model import Scheme
from authority.records import Finding
from indexer.sqlite import id_range, listed
from indexer.store import history
from indexer.store.store import BODY_COLUMN, RecordKind, Store

NO_SCHEME = ""
"""The scheme under which the findings about works are kept."""


class StoreRow(NamedTuple):
    """A record or a work, encoded."""

    id: str
    body: bytes
    origin: bytes
    original: bytes


class Edit:
    """Nothing is kept before `commit`: closing the store abandons the edit."""

    def __init__(self, store: Store, *, revises: bool = True) -> None:
        """`revises` is false for an edit of the history itself, which makes no revision."""
        self.store = store
        self.base_revision = store.revision
        self.counts: Counter[str] = Counter()
        """How many rows were `added`, `updated`, `unchanged` and `removed`."""
        self.needs_full_build = False
        """Whether something changed that any document may depend on."""
        self._db = store.db
        self._described = False
        self._former_lexicon: str | None = None
        store.begin()
        self.number = history.next_number(store)
        """That of the revision which the edit makes, if it changes anything."""
        self._db.execute(
            """CREATE TEMP TABLE touched (record_kind TEXT, id TEXT, PRIMARY KEY (record_kind, id))
            WITHOUT ROWID"""
        )
        if revises:
            history.keep_former_rows(store, self.number)

    def put(self, kind: RecordKind, rows: Sequence[StoreRow]) -> dict[str, StoreRow]:
        """Add or update a batch of rows, whose IDs differ. Returns those that were there."""
        body = BODY_COLUMN[kind]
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
            f"INSERT OR IGNORE INTO touched VALUES ('{kind}', ?)", [row[:1] for row in fresh]
        )
        return stored

    def delete(self, kind: RecordKind, where: str, parameters: Sequence[str] = ()) -> int:
        self._db.execute(
            f"INSERT OR IGNORE INTO touched SELECT '{kind}', id FROM {kind} WHERE {where}",
            parameters,
        )
        count = self._db.execute(f"DELETE FROM {kind} WHERE {where}", parameters).rowcount
        if kind in BODY_COLUMN:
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
            f"""INSERT OR IGNORE INTO touched SELECT '{RecordKind.FINDINGS}', id FROM arriving
            WHERE id NOT IN (SELECT id FROM findings)"""
        )
        self._db.execute(
            "INSERT INTO findings SELECT * FROM arriving WHERE TRUE ON CONFLICT DO NOTHING"
        )

    def put_scheme(self, scheme: Scheme) -> None:
        old = self.store.schemes().get(scheme.id)
        if old != scheme:
            if old is not None and old.part_of != scheme.part_of:
                self.needs_full_build = True
            row = (scheme.id, msgspec.json.encode(scheme))
            self._db.execute(
                """INSERT INTO schemes VALUES (?, ?)
                ON CONFLICT (id) DO UPDATE SET scheme = excluded.scheme""",
                row,
            )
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
        removed = f"SELECT id FROM touched WHERE record_kind = '{RecordKind.WORKS}'"
        self.delete(RecordKind.FINDINGS, f"scheme = ? AND record IN ({removed})", (NO_SCHEME,))
        return absent

    def set_lexicon(self, lexicon: Lexicon) -> None:
        if lexicon != self.store.lexicon:
            self._former_lexicon = msgspec.json.encode(self.store.lexicon).decode()
            self.store.set_meta("lexicon", msgspec.json.encode(lexicon).decode())
            self._described = self.needs_full_build = True

    def set_number_rules(self, rules: str) -> None:
        if rules != self.store.number_rules:
            self.store.set_meta("number_rules", rules)
            self._described = self.needs_full_build = True

    def put_change(self, key: str, change: Change) -> None:
        """`key` files the change among the others of this edit's revision."""
        key = f"{history.change_prefix(self.number)}:{key}"
        self._db.execute("INSERT INTO changes VALUES (?, ?)", (key, msgspec.json.encode(change)))
        self._db.execute(f"INSERT INTO touched VALUES ('{RecordKind.CHANGES}', ?)", (key,))

    def add_revision(self, revision: Revision) -> None:
        history.add_revision(self.store, revision, self._former_lexicon)
        self._forget_oldest()

    def set_history_limit(self, limit: int) -> None:
        if limit != self.store.history_limit:
            self.store.set_meta("history_limit", str(limit))
            self._described = True
            self._forget_oldest()

    def undo(self, number: int) -> None:
        """Take back the last revision, and drop it from the history."""
        lexicon, schemes = self.store.lexicon, self.store.schemes()
        for kind in (RecordKind.RECORDS, RecordKind.WORKS, RecordKind.FINDINGS):
            self._db.execute(
                f"INSERT INTO touched SELECT '{kind}', id FROM former_{kind} WHERE revision = ?",
                (number,),
            )
        for kind, body in BODY_COLUMN.items():
            for existed, exists, differs, count in self._db.execute(
                f"""SELECT arrival IS NOT NULL, id IN (SELECT id FROM {kind}),
                    coalesce({body}, original) IS NOT NULL, count(*)
                FROM former_{kind} WHERE revision = ? GROUP BY 1, 2, 3""",
                (number,),
            ):
                if existed and not exists:
                    self.counts["added"] += count
                elif exists and not existed:
                    self.counts["removed"] += count
                elif differs:
                    self.counts["updated"] += count
        history.restore_former_rows(self.store, number)
        self._forget(number)
        self.needs_full_build = lexicon != self.store.lexicon or any(
            key in schemes and schemes[key].part_of != scheme.part_of
            for key, scheme in self.store.schemes().items()
        )

    def _forget_oldest(self) -> None:
        for revision in self.store.revisions()[self.store.history_limit :]:
            self._forget(revision.number)

    def _forget(self, number: int) -> None:
        self.delete(RecordKind.CHANGES, "id > ? AND id < ?", history.change_range(number))
        history.forget_revision(self.store, number)
        self._described = True

    def has_changes(self) -> bool:
        return self._described or bool(self._db.execute("SELECT 1 FROM touched").fetchone())

    def abandon(self) -> None:
        self._db.execute("ROLLBACK")

    def commit(self) -> None:
        if self.has_changes():
            self.store.set_meta("revision", secrets.token_hex(16))
        self._db.execute("COMMIT")
        # The log is as large as the load, and the build that follows needs the room.
        self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        self._db.execute("PRAGMA shrink_memory")

    def size(self) -> int:
        """How many records, works and findings changed."""
        query = f"SELECT count(*) FROM touched WHERE record_kind != '{RecordKind.CHANGES}'"
        return int(self._db.execute(query).fetchone()[0])

    def changed(self, kind: RecordKind) -> Iterator[str]:
        """The IDs of the rows added, updated or removed."""
        rows = self._db.execute("SELECT id FROM touched WHERE record_kind = ?", (kind,))
        return (key for (key,) in rows)


def _finding_row(scheme: str, finding: Finding) -> tuple[str, str, str, str, bytes]:
    encoded = msgspec.json.encode(finding)
    key = f"{scheme}:{blake2b(encoded, digest_size=12).hexdigest()}"
    return key, scheme, finding.record, finding.origin.file, encoded
