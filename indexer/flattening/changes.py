"""A document for each change in the store's history."""

import sqlite3
from collections.abc import Sequence

from engines.payloads import Statistics
from engines.schema import Table
from indexer.flattening.documents import Flattened, document
from indexer.sqlite import listed
from indexer.store.history import decode_change


def flatten_changes(db: sqlite3.Connection, ids: Sequence[str]) -> dict[str, Flattened]:
    flattened = {}
    query = f"SELECT id, change FROM store.changes WHERE id IN {listed(ids)}"
    for key, encoded in db.execute(query, ids):
        change = decode_change(encoded)
        fields: dict[str, object] = {
            "revision": str(int(key.partition(":")[0])),
            "scheme": change.scheme,
            "kind": change.kinds,
            "record": change.id,
            "filing": key,
        }
        flattened[key] = Flattened([document(Table.CHANGES, key, change, fields)], Statistics())
    return flattened
