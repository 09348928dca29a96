"""Makes the documents for a batch of IDs, and compares them with those last published."""

import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple

import msgspec

from analyzers.analyzer import analyzer_for
from analyzers.lexicon import Lexicon
from authority.records import Finding
from engines.payloads import Statistics
from engines.protocol import Encode
from engines.schema import Table
from indexer.flattening.ancestry import Ancestry
from indexer.flattening.changes import flatten_changes
from indexer.flattening.concepts import flatten_concepts
from indexer.flattening.documents import Flattened, finding_documents, severities
from indexer.flattening.works import flatten_works
from indexer.linking.graph import attach_store
from indexer.linking.linked_concepts import read_linked
from indexer.sqlite import connect, listed
from indexer.store.store import RecordKind

_Digest = tuple[Table, str, bytes]
_encode_digests = msgspec.msgpack.Encoder().encode
_decode_digests = msgspec.msgpack.Decoder(list[_Digest]).decode
_decode_finding = msgspec.json.Decoder(Finding).decode


class Delta(NamedTuple):
    """What one batch changes. It is made of plain values, which pickle fastest."""

    owners: int
    put: dict[Table, list[tuple[str, bytes]]]
    delete: dict[Table, list[str]]
    digest_rows: list[tuple[object, ...]]
    """A row of `published_digests` for each owner that still exists."""


class BatchFlattener:
    """A task for `Workers`. It opens the link tables in whichever process first calls it."""

    def __init__(self, graph: Path, store_uri: str, lexicon: Lexicon, encode: Encode) -> None:
        self._arguments = graph, store_uri, lexicon, encode
        self._encode = encode
        self._graph, self._store_uri = graph, store_uri
        self._analyzer = analyzer_for(lexicon)

    def __reduce__(self) -> tuple[object, ...]:
        return BatchFlattener, self._arguments

    @cached_property
    def _db(self) -> sqlite3.Connection:
        db = connect(self._graph, cache_megabytes=48)
        attach_store(db, self._store_uri)
        # One long read, so that no statement has to take and release the files' locks.
        db.executescript("PRAGMA query_only = ON; BEGIN")
        return db

    @cached_property
    def _ancestry(self) -> Ancestry:
        return Ancestry(self._db)

    def close(self) -> None:
        if "_db" in vars(self):
            self._db.close()

    def __call__(self, batch: tuple[RecordKind, list[str]]) -> Delta:
        kind, ids = batch
        query = f"""SELECT id, digests FROM published_digests
            WHERE record_kind = '{kind}' AND id IN {listed(ids)}"""
        published: set[_Digest] = set()
        for _, encoded in self._db.execute(query, ids):
            published.update(_decode_digests(encoded))
        delta = Delta(len(ids), defaultdict(list), defaultdict(list), [])
        outdated = {(table, key) for table, key, _ in published}
        for owner, (documents, statistics, linked_works) in self._flatten(kind, ids).items():
            digests = []
            for table, fields in documents:
                key, body = fields["id"], self._encode(table, fields)
                digests.append((table, key, blake2b(body, digest_size=8).digest()))
                if digests[-1] not in published:
                    delta.put[table].append((key, body))
                if outdated:
                    outdated.discard((table, key))
            counts = msgspec.structs.astuple(statistics)
            delta.digest_rows.append(
                (str(kind), owner, _encode_digests(digests), linked_works, *counts)
            )
        for table, key in outdated:
            delta.delete[table].append(key)
        return delta

    def _flatten(self, kind: RecordKind, ids: Sequence[str]) -> dict[str, Flattened]:
        if kind is RecordKind.RECORDS:
            return flatten_concepts(read_linked(self._db, ids), self._ancestry, self._analyzer)
        if kind is RecordKind.WORKS:
            return flatten_works(self._db, ids, self._ancestry)
        if kind is RecordKind.CHANGES:
            return flatten_changes(self._db, ids)
        query = f"SELECT id, scheme, finding FROM store.findings WHERE id IN {listed(ids)}"
        return {
            key: _flatten_finding(key, scheme, _decode_finding(finding))
            for key, scheme, finding in self._db.execute(query, ids)
        }


def _flatten_finding(key: str, scheme: str, finding: Finding) -> Flattened:
    errors, warnings = severities([finding])
    documents = list(finding_documents(f"r{key}", scheme, [finding]))
    return Flattened(documents, Statistics(errors=errors, warnings=warnings))
