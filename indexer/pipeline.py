"""The indexer's commands. Each changes the store in one transaction, then publishes."""

import dataclasses
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TypeVar

from analyzers.clc.rules import rules_with
from analyzers.lexicon import Lexicon, parse_lexicon
from analyzers.messages import Message, Separator, joined, reason_of, short_list
from authority.errors import NotFoundError, RequestError, SourceError
from authority.formats import registry
from authority.formats.base import ColumnOption, ReadOptions, column_choices
from authority.formats.encoding import decode
from authority.formats.sources import Location, NamedFile, scheme_name
from authority.history import Command
from authority.records import Item, WorkItem
from engines.protocol import Engine
from indexer.progress import Progress, silent
from indexer.publishing import Publisher
from indexer.run import Confirm, Run
from indexer.run_summary import summarise_edit, with_index
from indexer.sqlite import plain_errors
from indexer.status import needs_upgrade
from indexer.store.authorities import AuthorityLoad, retitle
from indexer.store.damage import find_damage
from indexer.store.edit import NO_SCHEME
from indexer.store.lock import sole_writer
from indexer.store.store import Store, nothing_stored, open_store, writable_store
from indexer.store.validation import MAX_SCHEME_ID_LENGTH, check_scheme_id
from indexer.store.works import WorkLoad
from indexer.summary import Summary
from indexer.workers import Workers

MAX_HISTORY_LIMIT = 1_000

Paths = Iterable[str | PathLike[str] | NamedFile]

_T = TypeVar("_T")
_Item = TypeVar("_Item", Item, WorkItem)


class Indexer:
    """Loads and removes records. It keeps nothing open between calls.

    With `dry_run`, a call returns the summary of what it would do, and changes nothing.
    `on_item` is shown everything that a load reads.
    """

    def __init__(
        self,
        data: Path,
        engine: Engine,
        progress: Progress = silent,
        confirm: Confirm | None = None,
        on_item: Callable[[Item | WorkItem], None] | None = None,
    ) -> None:
        self._on_item = on_item
        self._confirm = confirm
        self._data = data
        self._engine = engine
        self._progress = progress

    def index(
        self,
        paths: Paths,
        *,
        scheme: str | None = None,
        format: str | None = None,
        encoding: str | None = None,
        tags: Mapping[str, str] | None = None,
        columns: ColumnOption | None = None,
        header_row: int | None = None,
        title: str | None = None,
        replace: bool = False,
        strict: bool = False,
        dry_run: bool = False,
    ) -> Summary:
        """Load authority records from files, folders and archives."""
        workers = Workers()
        sources, names = [], []
        for path in _locations(paths):
            names.append(str(path))
            name = scheme
            if name is None:
                name = scheme_name(path)[:MAX_SCHEME_ID_LENGTH]
            options = ReadOptions(
                scheme=name,
                format=format,
                encoding=encoding,
                tags=tags or {},
                columns=column_choices(columns),
                scheme_is_chosen=scheme is not None,
                header_row=header_row,
                map_records=workers.map_each,
            )
            sources.append((path, options))
        with workers:
            return self._load(
                _read_with(workers, registry.read_run(sources)),
                scheme,
                names=names,
                title=title,
                replace=replace,
                strict=strict,
                dry_run=dry_run,
            )

    def add(
        self,
        items: Iterable[Item],
        *,
        scheme: str | None = None,
        replace: bool = False,
        strict: bool = False,
        dry_run: bool = False,
    ) -> Summary:
        """Load what a reader yields. Each record names its own scheme, as it does for `index`."""
        return self._load(
            [(scheme or "", items)],
            scheme,
            names=(),
            replace=replace,
            strict=strict,
            dry_run=dry_run,
        )

    def works(
        self,
        paths: Paths,
        *,
        format: str | None = None,
        encoding: str | None = None,
        columns: ColumnOption | None = None,
        header_row: int | None = None,
        replace: bool = False,
        strict: bool = False,
        dry_run: bool = False,
    ) -> Summary:
        """Load bibliographic records. With `replace`, they become the whole catalogue."""
        workers = Workers()
        options = ReadOptions(
            scheme="",
            format=format,
            encoding=encoding,
            columns=column_choices(columns),
            header_row=header_row,
            map_records=workers.map_each,
        )
        files = _locations(paths)
        items = (item for path in files for item in registry.read_works(path, options))
        with workers:
            return self.add_works(
                _read_with(workers, items),
                names=[str(path) for path in files],
                replace=replace,
                strict=strict,
                dry_run=dry_run,
            )

    def add_works(
        self,
        items: Iterable[WorkItem],
        *,
        names: Sequence[str] = (),
        replace: bool = False,
        strict: bool = False,
        dry_run: bool = False,
    ) -> Summary:
        """`names` are the sources, as the revision is to name them."""
        with self._run() as run:
            load = WorkLoad(run.edit, self._progress, replace=replace, strict=strict)
            load.read(self._observed(items))
            load.finish()
            return run.finish(Command.WORKS, sources=names, load=load, dry_run=dry_run)

    def remove(self, scheme: str, *, dry_run: bool = False) -> Summary:
        """Remove a scheme, with the schemes that are part of it."""
        self._require_store()
        with self._run() as run:
            _require_scheme(run.edit.store, scheme)
            family = run.edit.store.family(scheme)
            for part in family:
                run.edit.remove_scheme(part)
            return run.finish(Command.REMOVE, schemes=family, dry_run=dry_run)

    def set_title(self, scheme: str, title: str) -> Summary:
        """Give a stored vocabulary the name by which it is displayed."""
        self._require_store()
        with self._run() as run:
            _require_scheme(run.edit.store, scheme)
            retitle(run.edit, scheme, title.strip())
            return run.finish(Command.TITLE, sources=[scheme], schemes=[scheme])

    def remove_works(self, ids: Iterable[str] | None = None, *, dry_run: bool = False) -> Summary:
        """Remove these works, or all."""
        self._require_store()
        with self._run() as run:
            if absent := run.edit.remove_works(ids):
                raise NotFoundError(
                    Message(
                        "No work is stored as {ids}. Nothing was removed.", ids=short_list(absent)
                    )
                )
            return run.finish(Command.REMOVE, dry_run=dry_run)

    def set_lexicon(self, path: Path | None) -> Summary:
        """Analyse labels and queries with a library's own words and readings, or with none."""
        lexicon = _read_lexicon(path) if path else Lexicon()
        if not lexicon.entries:
            self._require_store()
        with self._run() as run:
            run.edit.set_lexicon(lexicon)
            return run.finish(Command.READINGS, sources=[str(path)] if path else [])

    def undo(self, revision: int | None = None) -> Summary:
        """Take back the last revision. If a number is given, only if that is still the last."""
        self._require_store()
        with self._run(revises=False) as run:
            kept = run.edit.store.revisions()
            if not kept:
                raise NotFoundError(
                    Message("The store in {data} keeps no load to take back.", data=self._data)
                )
            last = kept[0]
            if revision not in (None, last.number):
                raise NotFoundError(
                    Message(
                        "Only the last revision can be taken back, and that is {number}, not "
                        "{revision}. Nothing was changed.",
                        number=last.number,
                        revision=revision,
                    )
                )
            run.edit.undo(last.number)
            schemes = [scheme for scheme in last.counts if scheme != NO_SCHEME]
            summary = summarise_edit(run.edit, schemes=schemes)
            return run.publish(dataclasses.replace(summary, undone=last))

    def set_history_limit(self, limit: int) -> Summary:
        """Keep so many revisions from now on. Older ones can no longer be listed or undone."""
        if not 1 <= limit <= MAX_HISTORY_LIMIT:
            raise RequestError(
                Message(
                    "A store keeps from 1 to {most:,} revisions, not {limit:,}.",
                    most=MAX_HISTORY_LIMIT,
                    limit=limit,
                )
            )
        self._require_store()
        with self._run(revises=False) as run:
            run.edit.set_history_limit(limit)
            return run.publish(Summary())

    def drop_damaged(self) -> Summary:
        """Remove the rows of the store that cannot be read, and make the index anew."""
        self._require_store()
        with self._run() as run:
            for row in find_damage(run.edit.store):
                run.edit.delete(row.table, "id = ?", (row.id,))
            run.edit.needs_full_build = True
            return run.finish(Command.REPAIR)

    def set_number_rules(self, path: Path | None) -> Summary:
        """Build and explain class numbers with a library's own rules as well, or with none."""
        rules = _read_number_rules(path) if path else ""
        if not rules:
            self._require_store()
        with self._run(revises=False) as run:
            run.edit.set_number_rules(rules)
            return run.publish(Summary())

    def rebuild(self) -> Summary:
        """Make the index anew from the store, whatever the engine holds."""
        started = time.monotonic()
        self._require_store()
        with self._writing() as store:
            self._rebuild(store)
            summary = Summary(seconds=round(time.monotonic() - started, 2))
            return with_index(summary, self._engine.snapshot())

    def upgrade(self) -> None:
        """Rebuild an index of an older release, unless another writer has just done so."""
        self._require_store()
        with self._writing() as store:
            if needs_upgrade(self._data, self._engine):
                self._rebuild(store)

    def _rebuild(self, store: Store) -> None:
        store.begin()  # which migrates an older format
        store.db.execute("COMMIT")
        Publisher(store, self._engine, self._progress).rebuild()

    def _load(
        self,
        sources: Iterable[tuple[str, Iterable[Item]]],
        scheme: str | None,
        *,
        names: Sequence[str],
        replace: bool,
        strict: bool,
        dry_run: bool,
        title: str | None = None,
    ) -> Summary:
        if scheme is not None:
            check_scheme_id(scheme)
        with self._run() as run:
            load = AuthorityLoad(run.edit, self._progress, replace=replace, strict=strict)
            for name, items in sources:
                load.read(self._observed(items), name)
            if title and title.strip():
                load.set_title(title.strip(), scheme)
            load.finish(scheme)
            return run.finish(
                Command.INDEX, sources=names, schemes=load.schemes, load=load, dry_run=dry_run
            )

    def _observed(self, items: Iterable[_Item]) -> Iterator[_Item]:
        for item in items:
            if self._on_item:
                self._on_item(item)
            yield item

    def _require_store(self) -> None:
        with plain_errors(self._data), open_store(self._data) as store:
            if not store:
                raise nothing_stored(self._data)

    @contextmanager
    def _writing(self) -> Iterator[Store]:
        with plain_errors(self._data), sole_writer(self._data), writable_store(self._data) as store:
            yield store

    @contextmanager
    def _run(self, *, revises: bool = True) -> Iterator[Run]:
        with self._writing() as store:
            yield Run(store, self._engine, self._progress, confirm=self._confirm, revises=revises)


def _read_with(workers: Workers, items: Iterable[_T]) -> Iterator[_T]:
    """Stops the workers once all is read, which frees their memory for the build."""
    with workers:
        yield from items


def _locations(paths: Paths) -> list[Location]:
    return [path if isinstance(path, NamedFile) else Path(path) for path in paths]


def _require_scheme(store: Store, scheme: str) -> None:
    stored = store.schemes()
    if scheme not in stored:
        message = Message("No scheme called {scheme!r} is stored.", scheme=scheme)
        if stored:
            message = Message(
                "No scheme called {scheme!r} is stored. There are: {schemes}.",
                scheme=scheme,
                schemes=short_list(list(stored), 20),
            )
        raise NotFoundError(message)


def _read_number_rules(path: Path) -> str:
    try:
        text = decode(Path(path).read_bytes(), str(path)).text
        rules_with(text)
    except OSError as error:
        raise SourceError(
            Message("Cannot read the rules {path}: {cause}.", path=path, cause=reason_of(error))
        ) from error
    except ValueError as error:
        raise SourceError(joined([path, error], Separator.COLON)) from error
    return text


def _read_lexicon(path: Path) -> Lexicon:
    try:
        return parse_lexicon(decode(Path(path).read_bytes(), str(path)).text)
    except OSError as error:
        raise SourceError(
            Message("Cannot read the lexicon {path}: {cause}.", path=path, cause=reason_of(error))
        ) from error
    except ValueError as error:
        raise SourceError(joined([path, error], Separator.COLON)) from error
