"""Spreading batches of work over the processor's cores.

`multiprocessing` is no use to a library: where processes are spawned, it runs the caller's
script again in each one. These workers are plain interpreters that import only what they are
sent, and that end when their parent's pipe closes, however the parent ends.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import Any, Self, TypeVar

from indexer import sqlite

MIN_SHARED_BATCHES = 16
"""For fewer, starting workers and loading their dictionaries costs more than it saves."""

MAX_WORKERS = 4
"""Each holds the dictionaries, and the thread that writes the concepts cannot keep up with more."""

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from indexer.workers import serve; serve()"
)
_FAILURES = (OSError, ValueError, EOFError, pickle.UnpicklingError)

_Batch = TypeVar("_Batch")
_Value = TypeVar("_Value")
_Result = TypeVar("_Result")


class Workers:
    def __init__(self, count: int | None = None) -> None:
        self._count = _useful_count() if count is None else count
        self._started: list[_Worker] = []
        self._idle: list[_Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._idle.clear()
        while self._started:
            self._started.pop().stop()

    def map(
        self, task: Callable[[_Batch], _Result], batches: Iterable[_Batch]
    ) -> Iterator[_Result]:
        """The task's results in order. A task is pickled once, so it may keep caches."""
        remaining = iter(batches)
        first = deque(islice(remaining, MIN_SHARED_BATCHES))
        team = self._take_team() if len(first) == MIN_SHARED_BATCHES else []
        batches = chain(_drained(first), remaining)
        if team:
            yield from _shared(task, batches, team)
            # Not reached if the caller stops early: the team then still owes answers.
            self._idle += team
        else:
            yield from map(task, batches)

    def map_each(
        self, function: Callable[[_Value], _Result], values: Iterable[_Value]
    ) -> Iterator[_Result]:
        """As the built-in `map`. So an error in getting a value follows the results before it."""
        errors: list[Exception] = []

        def until_an_error() -> Iterator[_Value]:
            try:
                yield from values
            except Exception as error:
                errors.append(error)

        for results in self.map(
            partial(_apply_to_each, function), sqlite.batches(until_an_error())
        ):
            yield from results
        if errors:
            raise errors[0]

    def _take_team(self) -> "list[_Worker]":
        team, self._idle = self._idle, []
        with suppress(OSError):
            while len(team) < self._count:
                team.append(_Worker())
                self._started.append(team[-1])
        return team


def _drained(queue: deque[_Value]) -> Iterator[_Value]:
    while queue:
        yield queue.popleft()


def _apply_to_each(function: Callable[[_Value], _Result], values: list[_Value]) -> list[_Result]:
    return [function(value) for value in values]


def _shared(
    task: Callable[[_Batch], _Result], batches: Iterable[_Batch], team: "list[_Worker]"
) -> Iterator[_Result]:
    # A worker gets its next batch only when it has answered, so neither pipe can jam.
    idle = list(team)
    busy: deque[tuple[_Worker, _Batch]] = deque()
    for batch in batches:
        finished: list[_Result] = []
        if idle:
            worker = idle.pop()
        else:
            worker, finished = _oldest(busy, task)
        worker.send(task, batch)
        busy.append((worker, batch))
        yield from finished
    while busy:
        yield from _oldest(busy, task)[1]


def _oldest(
    busy: "deque[tuple[_Worker, _Batch]]", task: Callable[[_Batch], _Result]
) -> "tuple[_Worker, list[_Result]]":
    worker, batch = busy.popleft()
    try:
        return worker, [worker.receive()]
    except _FAILURES:
        # The batch is done here instead. If the task was at fault, this raises its own error.
        worker.stop()
        return worker, [task(batch)]


class _Worker:
    def __init__(self) -> None:
        pipe = subprocess.PIPE
        command = [sys.executable, "-P", "-c", _START]
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
        )
        assert self._process.stdin
        assert self._process.stdout
        self._requests, self._replies = self._process.stdin, self._process.stdout
        self._task: object = None
        self._write(sys.path)

    def send(self, task: object, batch: object) -> None:
        self._write((None if task is self._task else task, batch))
        self._task = task

    def receive(self) -> Any:
        return pickle.load(self._replies)

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._requests, self._replies):
            with suppress(OSError):
                pipe.close()

    def _write(self, value: object) -> None:
        with suppress(*_FAILURES):  # `receive` finds out
            pickle.dump(value, self._requests, pickle.HIGHEST_PROTOCOL)
            self._requests.flush()


def serve() -> None:
    """A worker's main loop: read a batch, run the task on it, write the result."""
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    gc.set_threshold(100_000)  # A batch makes many objects and no cycles.
    task: Any = None
    while requests.peek(1):  # type: ignore[union-attr]
        new_task, batch = pickle.load(requests)
        task = new_task or task
        replies.write(pickle.dumps(task(batch), pickle.HIGHEST_PROTOCOL))
        replies.flush()


def _useful_count() -> int:
    # A frozen application's executable is the application, not an interpreter.
    if not sys.executable or getattr(sys, "frozen", False):
        return 0
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    if cores == 1:
        return 0
    return min(cores, MAX_WORKERS)
