"""The engine's current generation, kept warm while a server runs."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TypeVar

from starlette.concurrency import run_in_threadpool

from analyzers.messages import as_message
from authority.errors import EngineError, NotIndexedError
from engines.protocol import Engine
from search_api.core.index import Index

WATCH_INTERVAL = 1.0
"""Seconds between polls for a new generation."""
SLOW_FAILURE = 0.5
"""If a poll takes this many seconds to fail, requests fail at once until a poll succeeds."""

logger = logging.getLogger("guifan.index")

T = TypeVar("T")


class LiveIndex:
    """Every request gets the newest generation; a watcher warms each one as it appears."""

    def __init__(self, engine: Engine, warm: Callable[[Index], None]) -> None:
        self.engine = engine
        self.remote = engine.remote
        self._warm = warm
        self._index: Index | None = None
        self._reported = ""
        self._outage = ""

    def current(self) -> Index:
        if outage := self._outage:
            raise EngineError(outage)
        return self._newest()

    def _newest(self) -> Index:
        snapshot = self.engine.snapshot()
        index = self._index
        if index is None or index.snapshot is not snapshot:
            index = self._index = Index(snapshot)
        return index

    async def call(self, function: Callable[[Index], T]) -> T:
        """Do quick work on the current index, in a thread only if it would wait on a network."""
        if self.remote:
            return await run_in_threadpool(lambda: function(self.current()))
        return function(self.current())

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Warm the index now, and again whenever it changes, until the block ends."""
        stop = threading.Event()

        def watch() -> None:
            while not stop.wait(WATCH_INTERVAL):
                self._poll()

        self._poll()
        watcher = threading.Thread(target=watch, name="guifan-watcher", daemon=True)
        watcher.start()
        try:
            yield
        finally:
            stop.set()
            # A watcher that is stuck on a silent cluster must not hold up the shutdown.
            watcher.join(timeout=2 * WATCH_INTERVAL)

    def _poll(self) -> None:
        try:
            index = self._probe()
            state = index.snapshot.generation
            if state != self._reported:
                self._warm(index)
                logger.info("Serving the index built at %s.", index.manifest.built)
        except EngineError as error:
            state = type(error).__name__
            if state != self._reported:
                logger.warning("Not ready: %s", error)
        self._reported = state

    def _probe(self) -> Index:
        started, outage = monotonic(), ""
        try:
            return self._newest()
        except EngineError as error:
            if monotonic() - started >= SLOW_FAILURE and not isinstance(error, NotIndexedError):
                outage = as_message(error)
            raise
        finally:
            self._outage = outage
