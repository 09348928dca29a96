"""The Elasticsearch engine."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from analyzers.messages import Message, as_message
from authority.errors import EngineError
from engines.cluster import ClusterOptions
from engines.elastic.build import ElasticBuild
from engines.elastic.connection import ClusterConnection, UnreachableError
from engines.elastic.index_registry import MANIFEST, IndexRegistry
from engines.elastic.snapshot import ElasticSnapshot
from engines.generations import damaged, decode_manifest, nothing_indexed, superseded
from engines.schema import Table

FRESH_SECONDS = 0.5
"""How long a server goes without asking the cluster which generation is current."""


class ElasticEngine:
    remote = True

    def __init__(self, url: str, options: ClusterOptions) -> None:
        self._options = options
        self._connection = ClusterConnection(url, options)
        self.location = self._connection.location
        self.registry = IndexRegistry(self._connection, options.prefix)
        self._probing = threading.Lock()
        self._current: ElasticSnapshot | None = None
        self._fresh_until = 0.0
        self._outage = ""

    def snapshot(self) -> ElasticSnapshot:
        current, outage = self._current, self._outage
        if current and time.monotonic() < self._fresh_until:
            return current
        # One thread asks. The others do not queue behind a cluster that may be hanging.
        if not self._probing.acquire(blocking=False):
            if outage:
                raise UnreachableError(outage)
            if current:
                return current
            with self._probing:
                pass
            return self.snapshot()
        try:
            return self._refresh()
        finally:
            self._probing.release()

    def _refresh(self) -> ElasticSnapshot:
        try:
            self._current = current = self._probe()
        except EngineError as error:
            self._current = None
            if isinstance(error, UnreachableError):
                self._outage = as_message(error)
            else:
                self._outage = ""
            raise
        self._outage = ""
        self._fresh_until = time.monotonic() + FRESH_SECONDS
        return current

    def _probe(self) -> ElasticSnapshot:
        # A document is read, not the aliases, so serving goes on while a master is elected.
        with self._connection.errors():
            prober = self._connection.prober.options(ignore_status=404)
            answer = prober.get(index=self.registry.current_alias(MANIFEST), id=MANIFEST).body
        if not isinstance(answer, dict) or not answer.get("found"):
            raise nothing_indexed(self.location)
        try:
            record = answer["_source"]
            generation = record["generation"]
            if self._current and self._current.generation == generation:
                return self._current
            manifest = decode_manifest(record["manifest"], self.location)
            indices = {
                Table(name): self.registry.index(generation, name) for name in record["tables"]
            }
        except (KeyError, TypeError, ValueError):
            raise damaged(self.location, Message("its manifest is incomplete")) from None
        return ElasticSnapshot(
            self._connection,
            generation=generation,
            manifest=manifest,
            indices=indices,
            on_failure=self._expire,
        )

    def verify(self) -> None:
        """The cluster checks its own files, and mends them from replicas."""
        self.snapshot()

    def _expire(self) -> None:
        self._fresh_until = 0.0

    @contextmanager
    def build(self, base: str | None = None) -> Iterator[ElasticBuild]:
        self._reach()
        replaced = [info for info in self.registry.sweep() if self.registry.is_current(info)]
        build = ElasticBuild(self._connection, self.registry, self._options, replaced)
        try:
            if base is not None:
                current = self._probe()
                if {base, current.generation} != {info.generation for info in replaced}:
                    raise superseded(self.location)
                build.copy(base, current.indices)
            yield build
        finally:
            self._expire()
            if not build.published:
                # If the cluster has gone, the next build clears up.
                with suppress(EngineError):
                    self._reach()
                    self.registry.sweep(only=build.generation)

    def _reach(self) -> None:
        """Find out a dead cluster within the short time-out, rather than a write's long one."""
        try:
            self._probe()
        except UnreachableError:
            raise
        except EngineError:
            # An index that is missing or damaged is no bar to building another.
            pass

    def close(self) -> None:
        self._connection.close()
