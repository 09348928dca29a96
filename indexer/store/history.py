"""Keeps the rows that each revision replaced, and puts them back.

Each table of content has a `former_` table. A row there says that the revision added the ID
(`arrival` is NULL), or holds the old values of those columns that the revision changed. So a first
load adds only its IDs, and a record that merely moved in its file adds only its origin.
"""

import msgspec

from authority.history import Change, Revision
from indexer.sqlite import id_range
from indexer.store.store import BODY_COLUMN, Store

_CONTENT = {
    "schemes": ("scheme",),
    "records": ("concept", "origin", "original"),
    "works": ("work", "origin", "original"),
    "findings": ("scheme", "record", "file", "finding"),
}

decode_change = msgspec.json.Decoder(Change).decode


def next_number(store: Store) -> int:
    row = store.db.execute("SELECT seq FROM sqlite_sequence WHERE name = 'revisions'").fetchone()
    if row is None:
        return 1
    return int(row[0]) + 1


def keep_former_rows(store: Store, number: int) -> None:
    """From now on, whatever this connection replaces is kept under the revision."""
    for table, columns in _CONTENT.items():
        into = f"INSERT INTO former_{table} (revision, id, arrival, {', '.join(columns)})"
        # A row may change twice in a run, and it is the first old value that counts.
        earliest = ", ".join(f"{name} = coalesce({name}, excluded.{name})" for name in columns)
        merge = f"ON CONFLICT (revision, id) DO UPDATE SET {earliest} WHERE arrival IS NOT NULL"
        old_values = {
            "INSERT": ["new.id", "NULL", *("NULL" for _ in columns)],
            "UPDATE": ["old.id", "old.rowid", *(f"nullif(old.{n}, new.{n})" for n in columns)],
            "DELETE": ["old.id", "old.rowid", *(f"old.{name}" for name in columns)],
        }
        for event, values in old_values.items():
            store.db.execute(
                f"""CREATE TEMP TRIGGER keep_{table}_{event} AFTER {event} ON main.{table}
                BEGIN {into} VALUES ({number}, {", ".join(values)}) {merge}; END"""
            )


def add_revision(store: Store, revision: Revision, former_lexicon: str | None) -> None:
    row = (revision.number, msgspec.json.encode(revision), former_lexicon)
    store.db.execute("INSERT INTO revisions VALUES (?, ?, ?)", row)


def restore_former_rows(store: Store, number: int) -> None:
    """Make the content what it was before the revision, which must be the last."""
    for table, columns in _CONTENT.items():
        store.db.execute(
            f"""DELETE FROM {table} WHERE id IN
            (SELECT id FROM former_{table} WHERE revision = {number} AND arrival IS NULL)"""
        )
        values = {name: f"coalesce(former.{name}, present.{name})" for name in columns}
        if table in BODY_COLUMN:
            values["arrival"] = "former.arrival"
        store.db.execute(
            f"""INSERT OR REPLACE INTO {table} (id, {", ".join(values)})
            SELECT id, {", ".join(values.values())}
            FROM former_{table} AS former LEFT JOIN {table} AS present USING (id)
            WHERE revision = {number} AND former.arrival IS NOT NULL"""
        )
    query = "SELECT former_lexicon FROM revisions WHERE number = ?"
    (lexicon,) = store.db.execute(query, (number,)).fetchone()
    if lexicon is not None:
        store.set_meta("lexicon", lexicon)


def forget_revision(store: Store, number: int) -> None:
    """Drop the revision and its former rows. The caller deletes its changes."""
    for table in _CONTENT:
        store.db.execute(f"DELETE FROM former_{table} WHERE revision = ?", (number,))
    store.db.execute("DELETE FROM revisions WHERE number = ?", (number,))


def change_prefix(number: int) -> str:
    """What the IDs of a revision's changes start with, before a colon."""
    return f"{number:09}"


def change_range(number: int) -> tuple[str, str]:
    return id_range(change_prefix(number))
