"""Carries out a task with the indexer. A first look at a file also guesses how to load it."""

import re
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import count, groupby, islice

from authority.errors import ColumnsError, GuifanError, SourceError
from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.formats.sources import NamedFile, scheme_name
from authority.history import Change
from authority.model import Scheme
from authority.records import Item, Layout, Record, WorkItem, WorkRecord
from engines.protocol import Engine
from indexer.jobs.tasks import (
    LoadChoices,
    LoadFile,
    Outcome,
    Rebuild,
    Remove,
    SetTitle,
    Task,
    Undo,
    Workplace,
    header_of,
)
from indexer.pipeline import Indexer
from indexer.progress import Progress
from indexer.store.validation import MAX_SCHEME_ID_LENGTH
from indexer.summary import MAX_NAMED_CHANGES, Summary

FIRST_RECORDS = 10
"""How many records a preview shows."""
_FIRST_LAYOUTS = 20


def perform(task: Task, workplace: Workplace, progress: Progress, *, dry_run: bool) -> Outcome:
    with closing(workplace.open_engine()) as engine:
        if isinstance(task, LoadFile):
            loader = _FileLoader(task, workplace, engine, progress, dry_run=dry_run)
            return loader.load(task.choices) if task.choices else loader.guess()
        indexer = Indexer(workplace.data, engine, progress)
        return Outcome(_shortened(_change(indexer, task, dry_run=dry_run)))


def _change(
    indexer: Indexer, task: Remove | SetTitle | Undo | Rebuild, *, dry_run: bool
) -> Summary:
    match task:
        case Remove(scheme=""):
            return indexer.remove_works(dry_run=dry_run)
        case Remove():
            return indexer.remove(task.scheme, dry_run=dry_run)
        case SetTitle():
            return indexer.set_title(task.scheme, task.title)
        case Undo():
            return indexer.undo(task.revision)
        case Rebuild():
            return indexer.rebuild()


class _FileLoader:
    def __init__(
        self,
        task: LoadFile,
        workplace: Workplace,
        engine: Engine,
        progress: Progress,
        *,
        dry_run: bool,
    ) -> None:
        self._task = task
        self._stored = workplace.contents().schemes
        self._indexer = Indexer(workplace.data, engine, progress, on_item=self._note)
        self._dry_run = dry_run
        self._outcome = Outcome()

    def guess(self) -> Outcome:
        """Load the file as it most likely is meant. The outcome has the choices that were made."""
        outcome = self.load(LoadChoices(scheme=_namesake(self._task.file, self._stored.values())))
        # A book list may have a column of subjects, and would pass for a vocabulary.
        if (outcome.error or _table_of(outcome)) and _holds_works(self._task.file):
            return self.load(LoadChoices(as_works=True))
        if outcome.error and not outcome.layouts:
            outcome = self._as_table(outcome)
        outcome = self._corrected(self._with_header(outcome))
        summary = outcome.summary
        if outcome.choices.scheme and summary and not (summary.updated or summary.unchanged):
            # It has no record in common with its namesake, so is no version of that.
            return self.load(replace(outcome.choices, scheme=""))
        return outcome

    def _as_table(self, refused: Outcome) -> Outcome:
        """Text in no known format may be a table whose header is unknown."""
        outcome = self.load(replace(refused.choices, format="csv"))
        table = _table_of(outcome)
        rows = table.top_rows if table else ()
        is_text = all("".join(cell.split()).isprintable() for row in rows for cell in row)
        with_columns = [row for row in rows if len(row) > 1]
        return outcome if is_text and 2 * len(with_columns) > len(rows) else refused

    def _with_header(self, outcome: Outcome) -> Outcome:
        table = _table_of(outcome)
        if not (outcome.error and table and table.top_rows) or table.header_row:
            return outcome
        # A title fills fewer cells than the header below it.
        fullest = max(table.top_rows, key=len)
        return self.load(replace(outcome.choices, header_row=table.top_rows.index(fullest) + 1))

    def _corrected(self, outcome: Outcome) -> Outcome:
        table = _table_of(outcome)
        earlier = self._task.corrections.get(header_of(table)) if table else None
        if earlier is None:
            return outcome
        scheme = "" if earlier.as_works else outcome.choices.scheme
        return self.load(
            replace(
                outcome.choices, as_works=earlier.as_works, scheme=scheme, columns=earlier.columns
            )
        )

    def load(self, choices: LoadChoices) -> Outcome:
        outcome = self._outcome = Outcome(choices=choices)
        try:
            outcome.summary = _shortened(self._run(choices))
            outcome.layouts = list(outcome.summary.layouts)
        except GuifanError as error:
            outcome.error = error
            if isinstance(error, ColumnsError) and error.layout:
                outcome.layouts = [error.layout]
        return outcome

    def _run(self, choices: LoadChoices) -> Summary:
        columns: dict[str, list[str]] = {}
        for field, column in choices.columns:
            columns.setdefault(field, []).append(column)
        run: Callable[..., Summary] = self._indexer.works
        if not choices.as_works:
            scheme = choices.scheme or self._new_scheme()
            run = partial(self._indexer.index, scheme=scheme, title=self._task.title)
        return run(
            [self._task.file],
            format=choices.format or None,
            encoding=choices.encoding or None,
            columns=columns,
            header_row=choices.header_row,
            replace=choices.replace,
            dry_run=self._dry_run,
        )

    def _new_scheme(self) -> str | None:
        """None lets the file name its vocabulary, unless its own name is that of a stored one."""
        name = scheme_name(self._task.file)[:MAX_SCHEME_ID_LENGTH]
        if name not in self._stored:
            return None
        stem = name[: MAX_SCHEME_ID_LENGTH - len("-999")]
        numbered = (f"{stem}-{number}" for number in count(2))
        return next(scheme for scheme in numbered if scheme not in self._stored)

    def _note(self, item: Item | WorkItem) -> None:
        records, layouts = self._outcome.first_records, self._outcome.layouts
        if isinstance(item, Record) and len(records) < FIRST_RECORDS:
            records.append(item.concept)
        elif isinstance(item, WorkRecord) and len(records) < FIRST_RECORDS:
            records.append(item.work)
        elif isinstance(item, Layout) and len(layouts) < _FIRST_LAYOUTS:
            layouts.append(item)


def _shortened(summary: Summary) -> Summary:
    """A dry run lists every change, which may be a million. A page shows the first of each kind."""
    changes: list[Change] = []
    for _, of_kind in groupby(summary.changes, lambda change: change.kinds[0]):
        changes += islice(of_kind, MAX_NAMED_CHANGES)
    return replace(summary, changes=tuple(changes))


def _table_of(outcome: Outcome) -> Layout | None:
    return next((layout for layout in outcome.layouts if layout.columns), None)


def _holds_works(file: NamedFile) -> bool:
    with suppress(SourceError):
        items = registry.read_works(file, ReadOptions(""))
        return any(isinstance(item, WorkRecord) for item in items)
    return False


def _namesake(file: NamedFile, schemes: Iterable[Scheme]) -> str:
    """The vocabulary whose ID or title starts the file's name, as in 茶叶词表（修订）.xlsx."""
    found = {}
    for scheme in schemes:
        for name in filter(None, (scheme.id, scheme.title)):
            starts = re.compile(re.escape(name) + "(?![a-z])", re.IGNORECASE).match
            if not scheme.part_of and (starts(file.name) or starts(scheme_name(file))):
                found[name] = scheme.id
    return found[max(found, key=len)] if found else ""
