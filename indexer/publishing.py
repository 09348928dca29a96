"""From the store to a published generation: by a full build, or by an update of the last."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import UTC, datetime
from itertools import starmap

from analyzers.analyzer import ANALYZER_VERSION
from authority.errors import NotIndexedError
from engines.payloads import Manifest
from engines.protocol import Build, Document, Engine, Snapshot
from engines.schema import SCHEMA_VERSION
from indexer.derived import (
    DERIVED_FILE,
    checkpoint_for,
    open_for_writing,
    read_checkpoint,
    write_checkpoint,
)
from indexer.flattening.flattener import BatchFlattener
from indexer.linking.class_numbers import LinkedSchedule
from indexer.linking.graph import CHANGED, LinkGraph
from indexer.linking.steps import link_all
from indexer.progress import Progress
from indexer.published_digests import PublishedDigests
from indexer.sqlite import batches, is_damage
from indexer.store.damage import naming_damage
from indexer.store.edit import Edit
from indexer.store.store import RecordKind, Store
from indexer.workers import Workers

_SMALL_UPDATE = 10_000
"""Past so many changes and a third of the store, to start afresh is the quicker way."""


class Publisher:
    def __init__(self, store: Store, engine: Engine, progress: Progress) -> None:
        self._store = store
        self._engine = engine
        self._progress = progress
        self._derived = store.path.with_name(DERIVED_FILE).absolute()

    def rebuild(self) -> None:
        self._publish(None, None)

    def follow(self, edit: Edit, current: Snapshot | None) -> None:
        """Make the index show a committed edit, doing no more than it takes."""
        if not (current and self._can_update(edit, current) and self._is_intact()):
            self.rebuild()
        elif edit.base_revision != self._store.revision:
            try:
                self._publish(edit, current.generation)
            except NotIndexedError:
                self.rebuild()
            except sqlite3.DatabaseError as error:
                if not is_damage(error):
                    raise
                self.rebuild()

    def _is_intact(self) -> bool:
        try:
            self._engine.verify()
        except NotIndexedError:
            return False
        return True

    def _can_update(self, edit: Edit, current: Snapshot) -> bool:
        size = edit.size()
        content = (RecordKind.RECORDS, RecordKind.WORKS, RecordKind.FINDINGS)
        return (
            not edit.needs_full_build
            and current.manifest.store_revision == edit.base_revision
            and read_checkpoint(self._derived)
            == checkpoint_for(edit.base_revision, current.generation)
            and (size <= _SMALL_UPDATE or size * 3 <= sum(map(self._store.count, content)))
        )

    def _publish(self, edit: Edit | None, base: str | None) -> None:
        with (
            naming_damage(self._store),
            closing(open_for_writing(self._derived, fresh=not edit)) as db,
            Workers() as workers,
        ):
            graph = LinkGraph(db, self._store.uri, fresh=not edit)
            db.execute("BEGIN")
            if edit:
                for kind in RecordKind:
                    graph.mark_ids(CHANGED[kind], edit.changed(kind))
            link_all(graph, workers, self._progress)
            digests = PublishedDigests(graph)
            db.execute("COMMIT")
            # From here on the memory is better spent on the workers and the engine.
            db.executescript("PRAGMA main.cache_size = -16384; PRAGMA shrink_memory; BEGIN")
            with self._engine.build(base) as build:
                self._write(build, digests, workers)
                self._progress("publishing", 0, None)
                digests.commit_new_rows()
                db.execute("COMMIT")
                generation = build.publish(self._manifest(digests, LinkedSchedule(db)))
            # The run has succeeded. Without a checkpoint, the next one merely builds in full.
            with suppress(sqlite3.OperationalError):
                write_checkpoint(db, checkpoint_for(self._store.revision, generation))

    def _write(self, build: Build, digests: PublishedDigests, workers: Workers) -> None:
        done, total = 0, digests.count_stale()
        self._progress("indexing", done, total)
        flattener = BatchFlattener(
            self._derived, self._store.uri, self._store.lexicon, build.encode
        )
        with closing(flattener), workers:
            for delta in workers.map(flattener, _stale_batches(digests)):
                for table, ids in delta.delete.items():
                    build.delete(table, ids)
                for table, documents in delta.put.items():
                    build.put(table, starmap(Document, documents))
                digests.record(delta.digest_rows)
                done += delta.owners
                self._progress("indexing", done, total)

    def _manifest(self, digests: PublishedDigests, schedule: LinkedSchedule) -> Manifest:
        return Manifest(
            schema_version=SCHEMA_VERSION,
            analyzer_version=ANALYZER_VERSION,
            built=datetime.now(UTC).isoformat(timespec="seconds"),
            store_id=self._store.id,
            store_revision=self._store.revision,
            schemes=digests.schemes(),
            works=self._store.count(RecordKind.WORKS),
            linked_works=digests.linked_works(),
            lexicon=self._store.lexicon,
            revisions=tuple(self._store.revisions()),
            history_limit=self._store.history_limit,
            number_rules=self._store.number_rules,
            class_spans=schedule.spans.numbers,
        )


def _stale_batches(digests: PublishedDigests) -> Iterator[tuple[RecordKind, list[str]]]:
    for kind in RecordKind:
        for ids in batches(digests.stale(kind)):
            yield kind, ids
