"""The embedded engine."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from authority.errors import EngineError
from engines.embedded.build import EmbeddedBuild, writing
from engines.embedded.checksums import verify_checksums
from engines.embedded.folders import POINTER, build_lock, read_pointer, sweep
from engines.embedded.snapshot import EmbeddedSnapshot
from engines.generations import superseded

_Stamp = tuple[int, int]


class EmbeddedEngine:
    remote = False

    def __init__(self, root: Path) -> None:
        self.location = str(root)
        self._root = root.absolute()
        self._pointer = str(self._root / POINTER)
        self._opening = threading.Lock()
        self._current: tuple[_Stamp | None, EmbeddedSnapshot] | None = None

    def snapshot(self) -> EmbeddedSnapshot:
        stamp, current = self._stamp(), self._current
        if current and stamp and current[0] == stamp:
            return current[1]
        with self._opening:
            snapshot = self._open()
            self._current = (stamp, snapshot)
            return snapshot

    def _stamp(self) -> _Stamp | None:
        """The pointer file's inode and time. It is not opened, as a build may be replacing it."""
        try:
            status = os.stat(self._pointer)  # noqa: PTH116 - this runs for every request
        except OSError:
            return None
        return status.st_ino, status.st_mtime_ns

    def _open(self) -> EmbeddedSnapshot:
        while True:
            generation = read_pointer(self._root)
            if self._current and self._current[1].generation == generation:
                return self._current[1]
            try:
                return EmbeddedSnapshot(self._root / generation)
            except EngineError:
                # A build may have published, and swept this generation, while it was opened.
                if read_pointer(self._root) == generation:
                    raise

    def verify(self) -> None:
        generation = self.snapshot().generation
        try:
            verify_checksums(self._root / generation)
        except EngineError:
            # A generation that a build has just replaced is swept away, and no longer matters.
            if read_pointer(self._root) == generation:
                raise

    @contextmanager
    def build(self, base: str | None = None) -> Iterator[EmbeddedBuild]:
        with writing(self._root):
            self._root.mkdir(parents=True, exist_ok=True)
        with build_lock(self._root):
            if base is not None and base != self.snapshot().generation:
                raise superseded(self.location)
            sweep(self._root)
            build = EmbeddedBuild(self._root, base)
            try:
                build.start()
                yield build
            finally:
                build.close()
                sweep(self._root)

    def close(self) -> None:
        self._current = None
