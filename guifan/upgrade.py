"""Rebuilds an index of an older release from its store, when a reader first finds it."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from analyzers.messages import Message, quoted
from authority.errors import GuifanError, NotIndexedError
from engines.generations import IndexVersionError
from engines.protocol import Build, Engine, Snapshot
from indexer.progress import Progress

POLL_SECONDS = 0.2
"""How often a process looks whether another has finished the rebuild."""

RETRY_SECONDS = 30.0
"""The pause after a failed rebuild, so that a server does not start one for every request."""

LOG_SECONDS = 10.0
"""The least time between two log lines about one stage."""

_log = logging.getLogger("guifan")


@contextmanager
def _logged_progress() -> Iterator[Progress]:
    due: dict[str, float] = {}

    def report(stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < due.get(stage, 0.0):
            return
        due[stage] = time.monotonic() + LOG_SECONDS
        if total:
            _log.info("Rebuilding the index: %s, %d of %d", stage, done, total)
        else:
            _log.info("Rebuilding the index: %s", stage)

    yield report


class UpgradingEngine:
    """An engine whose `snapshot` first rebuilds an older release's index from the store in `data`.

    Of several threads or processes, one rebuilds and the others wait. It reports to the `guifan`
    logger, unless it is given `say` and `progress`.
    """

    def __init__(
        self,
        engine: Engine,
        data: Path,
        *,
        say: Callable[[str], None] = _log.warning,
        progress: Callable[[], AbstractContextManager[Progress]] = _logged_progress,
    ) -> None:
        self.location = engine.location
        self.remote = engine.remote
        self._engine = engine
        self._data = data.absolute()
        self._say = say
        self._progress = progress
        self._upgrading = threading.Lock()
        self._failure = ""
        self._retry_time = 0.0

    def snapshot(self) -> Snapshot:
        try:
            return self._engine.snapshot()
        except IndexVersionError as error:
            if not error.older:
                raise
        with self._upgrading:
            self._upgrade()
        return self._engine.snapshot()

    def verify(self) -> None:
        self._engine.verify()

    def build(self, base: str | None = None) -> AbstractContextManager[Build]:
        return self._engine.build(base)

    def close(self) -> None:
        self._engine.close()

    def _upgrade(self) -> None:
        # Imported only now: a search should not pay for loading the indexer.
        from indexer.pipeline import Indexer
        from indexer.status import needs_upgrade
        from indexer.store.lock import StoreBusyError

        def is_due() -> bool:
            return needs_upgrade(self._data, self._engine)

        if not is_due():
            return
        if time.monotonic() < self._retry_time:
            raise NotIndexedError(self._failure)
        self._say(
            Message(
                "The index at {location} was made by an older release of guifan. Rebuilding it "
                "from the store.",
                location=self.location,
            )
        )
        waiting = False
        while is_due():
            try:
                with self._progress() as progress:
                    Indexer(self._data, self._engine, progress).upgrade()
            except StoreBusyError:
                if not waiting:
                    self._say(
                        Message(
                            "Waiting for another guifan process that writes to {data}.",
                            data=self._data,
                        )
                    )
                waiting = True
                time.sleep(POLL_SECONDS)
            except GuifanError as error:
                self._retry_time = time.monotonic() + RETRY_SECONDS
                self._failure = Message(
                    "The index at {location} was made by an older release of guifan, and "
                    "rebuilding it failed. {cause}\nRun `guifan rebuild` once that is put right.",
                    location=self.location,
                    cause=quoted(error),
                )
                raise NotIndexedError(self._failure) from error
            else:
                return
