"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic

from guifan.cli.terminal import warn
from indexer.progress import Progress

LINE_INTERVAL = 10.0
"""Seconds between the lines of one stage."""


@contextmanager
def shown_progress() -> Iterator[Progress]:
    if sys.stderr.isatty():
        yield from _bar()
    else:
        yield _Lines()


class PausableProgress:
    """`close` clears the bar, as a question needs, and the next report shows it again."""

    def __init__(self) -> None:
        self._stack = ExitStack()
        self._report: Progress | None = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if self._report is None:
            self._report = self._stack.enter_context(shown_progress())
        self._report(stage, done, total)

    def close(self) -> None:
        self._report = None
        self._stack.close()


def _count(done: int, total: int | None) -> str:
    if total:
        return f"{done:,} of {total:,}"
    if done:
        return f"{done:,}"
    return ""


def _bar() -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description:<10}"),
        progress.BarColumn(),
        progress.TextColumn("{task.fields[count]}"),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    ) as bars:
        tasks: dict[str, progress.TaskID] = {}

        def report(stage: str, done: int, total: int | None) -> None:
            if stage not in tasks:
                for earlier in tasks.values():
                    bars.update(earlier, completed=1, total=1)
                tasks[stage] = bars.add_task(stage.capitalize(), total=None, count="")
            bars.update(tasks[stage], completed=done, total=total, count=_count(done, total))

        yield report


class _Lines:
    def __init__(self) -> None:
        self._stage = ""
        self._due = 0.0

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if stage != self._stage:
            warn(f"{stage.capitalize()}...")
        elif monotonic() >= self._due:
            warn(f"{stage.capitalize()}... {_count(done, total)}")
        else:
            return
        self._stage, self._due = stage, monotonic() + LINE_INTERVAL
