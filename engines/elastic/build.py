"""Writing one generation to a cluster."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import msgspec
from elasticsearch.helpers import streaming_bulk

from analyzers.messages import Message, Separator, joined
from authority.errors import EngineError
from engines.cluster import ClusterOptions
from engines.elastic.connection import ClusterConnection, is_missing_index, reason
from engines.elastic.index_registry import MANIFEST, IndexInfo, IndexRegistry
from engines.elastic.mappings import (
    MANIFEST_MAPPING,
    Json,
    document_key,
    index_settings,
    table_mapping,
)
from engines.generations import new_generation, superseded
from engines.payloads import Manifest
from engines.protocol import Document
from engines.schema import Table
from engines.validation import encode_document

BULK_DOCUMENTS = 2_000
BULK_BYTES = 5_000_000

BULK_RETRIES = 10
FIRST_BACKOFF_SECONDS = 0.25
"""A cluster that answers 429 is given twice as long each time: about four minutes in all."""

MAX_FAILURES = 100
"""A load stops at this many refused documents, since the cause is then not the documents."""

_SETTLE_SECONDS = 60
_SEARCHED = (Table.CONCEPTS, Table.WORKS)

_Action = tuple[Json, bytes | None]


class ElasticBuild:
    """A table gets an index only once it has a document, since every shard costs the cluster."""

    encode = staticmethod(encode_document)

    def __init__(
        self,
        connection: ClusterConnection,
        registry: IndexRegistry,
        options: ClusterOptions,
        replaced: list[IndexInfo],
    ) -> None:
        self.generation = new_generation()
        self.published = False
        self._connection = connection
        self._writer = connection.writer
        self._registry = registry
        self._options = options
        self._replaced = replaced
        self._parts: list[str] = []
        self._to_merge: list[Table] = []

    def copy(self, base: str, tables: Iterable[Table]) -> None:
        """Clone the base's indices, which the cluster does by hard links."""
        settings = {**index_settings(self._options), "index.blocks.write": None}
        sources = {table: self._registry.index(base, table) for table in tables}
        with self._connection.errors():
            if sources:
                self._writer.indices.add_block(index=",".join(sources.values()), block="write")
            for table, source in sources.items():
                answer = self._writer.indices.clone(
                    index=source, settings=settings, **self._new(table, "target")
                )
                self._require_shards(answer.body)

    def put(self, table: Table, documents: Iterable[Document]) -> None:
        def action(document: Document) -> _Action:
            if table not in self._parts:
                self._create(table, table_mapping(table), self._options.shards)
                if table in _SEARCHED:
                    self._to_merge.append(table)
            return {"index": {"_id": document_key(document.id)}}, document.body

        self._load(table, map(action, documents))

    def delete(self, table: Table, ids: Iterable[str]) -> None:
        if table in self._parts:
            self._load(
                table, (({"delete": {"_id": document_key(key)}}, None) for key in ids if key)
            )

    def publish(self, manifest: Manifest) -> str:
        record = {
            "generation": self.generation,
            "tables": list(self._parts),
            "manifest": msgspec.json.encode(manifest).decode(),
        }
        self._create(MANIFEST, MANIFEST_MAPPING, shards=1)
        self._load(MANIFEST, [({"index": {"_id": MANIFEST}}, msgspec.json.encode(record))])
        self._merge()
        self._settle()
        self._registry.swap(self.generation, self._parts, self._replaced)
        self.published = True
        return self.generation

    def _new(self, part: str, parameter: str) -> dict[str, Any]:
        """Register a table or the manifest, and return the arguments that name its index."""
        self._parts.append(part)
        return {
            parameter: self._registry.index(self.generation, part),
            "aliases": {self._registry.loading_alias(self.generation, part): {}},
        }

    def _create(self, part: str, mapping: Json, shards: int) -> None:
        settings = {**index_settings(self._options), "number_of_shards": shards}
        with self._connection.errors():
            answer = self._writer.indices.create(
                mappings=mapping, settings=settings, **self._new(part, "index")
            )
        self._require_shards(answer.body)

    def _require_shards(self, answer: Json) -> None:
        """Without its shards, an index would keep every write waiting, and then refuse it."""
        if answer.get("shards_acknowledged") is False:
            raise EngineError(
                Message(
                    "Elasticsearch at {location} found no node for the shards of a new index. "
                    "Most likely its disks are over the high watermark: free some space, or ask "
                    "it why with GET _cluster/allocation/explain. Then run `guifan rebuild`. The "
                    "last index is unchanged.",
                    location=self._connection.location,
                )
            )

    def _load(self, part: str, actions: Iterable[Any]) -> None:
        """Stream actions. Failures end the build, and each of them is reported."""
        results = streaming_bulk(
            self._writer,
            actions,
            expand_action_callback=lambda action: action,  # type: ignore[arg-type, return-value]
            chunk_size=BULK_DOCUMENTS,
            max_chunk_bytes=BULK_BYTES,
            max_retries=BULK_RETRIES,
            initial_backoff=FIRST_BACKOFF_SECONDS,
            raise_on_error=False,
            index=self._registry.loading_alias(self.generation, part),
            # If the index has been swept away, the cluster must not make one up.
            require_alias=True,
        )
        failures = []
        with self._connection.errors():
            for _, result in results:
                (item,) = result.values()
                if is_missing_index(item.get("error")):
                    raise superseded(self._connection.location)
                if "error" in item:
                    failures.append(f"{item.get('_id')}: {reason(item['error'])}")
                if len(failures) == MAX_FAILURES:
                    break
        if failures:
            refusal = Message(
                "Elasticsearch at {location} refused {count:,} of the {part}. The last index is "
                "unchanged.",
                location=self._connection.location,
                count=len(failures),
                part=part,
            )
            raise EngineError(joined([refusal, *failures], Separator.LINE))

    def _merge(self) -> None:
        """Merge the new tables that are searched, as each term is looked up in every segment.

        The index works without it, and a merge that outlasts the time-out goes on in the cluster.
        """
        indices = [self._registry.index(self.generation, table) for table in self._to_merge]
        if indices:
            with suppress(EngineError), self._connection.errors():
                self._writer.options(max_retries=0).indices.forcemerge(
                    index=indices, max_num_segments=1
                )

    def _settle(self) -> None:
        """Make every copy of every shard searchable."""
        indices = [self._registry.index(self.generation, part) for part in self._parts]
        with self._connection.errors():
            shards = self._writer.indices.refresh(index=indices)["_shards"]
            # Replicas still being copied are waited for, but are not a reason to fail.
            self._writer.options(ignore_status=408).cluster.health(
                index=indices, wait_for_no_initializing_shards=True, timeout=f"{_SETTLE_SECONDS}s"
            )
        if shards["failed"]:
            raise EngineError(
                Message(
                    "Elasticsearch at {location} lost part of the new index. The last index is "
                    "unchanged.",
                    location=self._connection.location,
                )
            )
