"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic

from analyzers.messages import Message, coded, in_language
from guifan.cli.language import language_of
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


def _name(stage: str) -> str:
    return coded("stage", stage, stage.capitalize())


def _count(done: int, total: int | None) -> str:
    if total:
        return Message("{done:,} of {total:,}", done=done, total=total)
    if done:
        return f"{done:,}"
    return ""


def _bar() -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console
    from rich.table import Column

    lang = language_of(sys.stderr)
    with progress.Progress(
        progress.TextColumn("{task.description}", table_column=Column(min_width=10)),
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
                tasks[stage] = bars.add_task(in_language(_name(stage), lang), total=None, count="")
            bars.update(
                tasks[stage],
                completed=done,
                total=total,
                count=in_language(_count(done, total), lang),
            )

        yield report


class _Lines:
    def __init__(self) -> None:
        self._stage = ""
        self._due = 0.0

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if stage != self._stage:
            warn(Message("{stage}...", stage=_name(stage)))
        elif monotonic() >= self._due:
            warn(Message("{stage}... {count}", stage=_name(stage), count=_count(done, total)))
        else:
            return
        self._stage, self._due = stage, monotonic() + LINE_INTERVAL
