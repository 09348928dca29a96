"""Finds the rows of the store that can no longer be decoded. SQLite itself does not notice them."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, TypeVar

import msgspec

from analyzers.messages import Message, Separator, joined
from authority.errors import StoreError
from authority.history import Change
from authority.model import Concept, Work
from authority.records import Finding, Origin, Original
from indexer.sqlite import connect, uri_of
from indexer.store.store import STORE_FILE, RecordKind, Store
from indexer.store.tables import format_of

UNDECODABLE = (msgspec.DecodeError, UnicodeError)

_PROVENANCE = {"origin": Origin, "original": Original | None}
_COLUMNS: dict[RecordKind, dict[str, Any]] = {
    RecordKind.RECORDS: {"concept": Concept, **_PROVENANCE},
    RecordKind.WORKS: {"work": Work, **_PROVENANCE},
    RecordKind.FINDINGS: {"finding": Finding},
    RecordKind.CHANGES: {"change": Change},
}
_NAMED_ROWS = 10

_T = TypeVar("_T")


class DamagedRow(NamedTuple):
    table: RecordKind
    id: str
    file: str
    """Where it was read from, if that can still be told."""


def decode_or_none(encoded: bytes | None, kind: type[_T]) -> _T | None:
    """The value, unless it is absent or damaged."""
    try:
        return msgspec.json.decode(encoded or b"", type=kind)
    except UNDECODABLE:
        return None


def find_damage(store: Store) -> list[DamagedRow]:
    """It reads the whole store."""
    damaged = []
    for table, columns in _COLUMNS.items():
        if table is RecordKind.CHANGES and format_of(store.db) == 1:
            continue
        decoders = [msgspec.json.Decoder(kind).decode for kind in columns.values()]
        for key, *values in store.db.execute(f"SELECT id, {', '.join(columns)} FROM {table}"):
            try:
                for decode, value in zip(decoders, values, strict=True):
                    decode(value)
            except UNDECODABLE:
                encoded = dict(zip(columns, values, strict=True))
                origin = decode_or_none(encoded.get("origin"), Origin) or Origin()
                damaged.append(DamagedRow(table, key, origin.file))
    return damaged


def damage_message(data: Path, damaged: Sequence[DamagedRow]) -> str:
    lines = [
        Message(
            "The store in {data} is damaged: {count:,} of its rows cannot be read. Load their "
            "files again, restore the store from a backup, or drop them with `guifan rebuild "
            "--drop-damaged`. `guifan export` still writes all the others.",
            data=data,
            count=len(damaged),
        )
    ]
    for row in damaged[:_NAMED_ROWS]:
        if row.file:
            lines.append(
                Message(
                    "{id} in {table}, read from {file}", id=row.id, table=row.table, file=row.file
                )
            )
        else:
            lines.append(Message("{id} in {table}", id=row.id, table=row.table))
    return joined(lines, Separator.LINE)


@contextmanager
def naming_damage(store: Store) -> Iterator[None]:
    """Turn a failure to decode into an error that names the rows at fault."""
    try:
        yield
    except UNDECODABLE as error:
        if damaged := find_damage(store):
            raise StoreError(damage_message(store.path.parent, damaged)) from error
        raise


@contextmanager
def copy_without(store: Store, damaged: Sequence[DamagedRow]) -> Iterator[str]:
    """The URI of a store that lacks these rows: a temporary copy, or with none the store itself."""
    if not damaged:
        yield store.uri
        return
    with TemporaryDirectory(prefix="guifan-store-") as folder:
        path = Path(folder) / STORE_FILE
        with closing(connect(path)) as copy:
            store.db.backup(copy)
            copy.execute("BEGIN")
            for row in damaged:
                copy.execute(f"DELETE FROM {row.table} WHERE id = ?", (row.id,))
            copy.execute("COMMIT")
        yield uri_of(path)
