"""The indexer's commands. Each changes the store in one transaction, then publishes."""

import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from analyzers.lexicon import Lexicon, parse_lexicon
from authority.errors import NotFoundError, NotIndexedError, SourceError, StoreError
from authority.formats import registry
from authority.formats.base import ColumnOption, ReadOptions, column_choices
from authority.formats.encoding import decode
from authority.formats.sources import scheme_name
from authority.records import Item, WorkItem
from engines.generations import IndexVersionError, ManifestHeader
from engines.protocol import Engine, Snapshot
from indexer.progress import Progress, silent
from indexer.publishing import Publisher
from indexer.run_summary import summarise
from indexer.sqlite import plain_errors
from indexer.status import needs_upgrade
from indexer.store.authorities import AuthorityLoad
from indexer.store.edit import Edit
from indexer.store.lock import sole_writer
from indexer.store.store import Store, nothing_stored, open_store, writable_store
from indexer.store.validation import MAX_SCHEME_ID_LENGTH, check_scheme_id
from indexer.store.works import WorkLoad
from indexer.summary import Summary, short_list

Paths = Iterable[str | PathLike[str]]


class Indexer:
    """Loads and removes records. It keeps nothing open between calls."""

    def __init__(self, data: Path, engine: Engine, progress: Progress = silent) -> None:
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
        replace: bool = False,
        strict: bool = False,
    ) -> Summary:
        """Load authority records from files, folders and archives."""
        sources = []
        for path in map(Path, paths):
            name = scheme
            if name is None:
                name = scheme_name(path)[:MAX_SCHEME_ID_LENGTH]
            options = ReadOptions(name, format, encoding, tags or {})
            sources.append((name, registry.read(path, options)))
        return self._load(sources, scheme, replace=replace, strict=strict)

    def add(
        self,
        items: Iterable[Item],
        *,
        scheme: str | None = None,
        replace: bool = False,
        strict: bool = False,
    ) -> Summary:
        """Load what a reader yields. Each record names its own scheme, as it does for `index`."""
        return self._load([(scheme or "", items)], scheme, replace=replace, strict=strict)

    def works(
        self,
        paths: Paths,
        *,
        format: str | None = None,
        encoding: str | None = None,
        columns: ColumnOption | None = None,
        replace: bool = False,
        strict: bool = False,
    ) -> Summary:
        """Load bibliographic records. With `replace`, they become the whole catalogue."""
        options = ReadOptions("", format, encoding, columns=column_choices(columns))
        items = (item for path in map(Path, paths) for item in registry.read_works(path, options))
        return self.add_works(items, replace=replace, strict=strict)

    def add_works(
        self, items: Iterable[WorkItem], *, replace: bool = False, strict: bool = False
    ) -> Summary:
        with self._run() as run:
            load = WorkLoad(run.edit, self._progress, replace=replace, strict=strict)
            load.read(items)
            load.finish()
            return summarise(run.publish(), run.started, run.edit, load=load)

    def remove(self, scheme: str) -> Summary:
        """Remove a scheme, with the schemes that are part of it."""
        self._require_store()
        with self._run() as run:
            stored = run.edit.store.schemes()
            if scheme not in stored:
                message = f"No scheme called {scheme!r} is stored."
                if stored:
                    message += f" There are: {short_list(list(stored), 20)}."
                raise NotFoundError(message)
            family = run.edit.store.family(scheme)
            for part in family:
                run.edit.remove_scheme(part)
            return summarise(run.publish(), run.started, run.edit, schemes=family)

    def remove_works(self, ids: Iterable[str] | None = None) -> Summary:
        """Remove these works, or all."""
        self._require_store()
        with self._run() as run:
            if absent := run.edit.remove_works(ids):
                raise NotFoundError(
                    f"No work is stored as {short_list(absent)}. Nothing was removed."
                )
            return summarise(run.publish(), run.started, run.edit)

    def set_lexicon(self, path: Path | None) -> Summary:
        """Analyse labels and queries with a library's own words and readings, or with none."""
        lexicon = _read_lexicon(path) if path else Lexicon()
        if not lexicon.entries:
            self._require_store()
        with self._run() as run:
            run.edit.set_lexicon(lexicon)
            return summarise(run.publish(), run.started, run.edit)

    def rebuild(self) -> Summary:
        """Make the index anew from the store, whatever the engine holds."""
        started = time.monotonic()
        self._require_store()
        with self._writing() as store:
            Publisher(store, self._engine, self._progress).rebuild()
            return summarise(self._engine.snapshot(), started)

    def upgrade(self) -> None:
        """Rebuild an index of an older release, unless another writer has just done so."""
        self._require_store()
        with self._writing() as store:
            if needs_upgrade(self._data, self._engine):
                Publisher(store, self._engine, self._progress).rebuild()

    def _load(
        self,
        sources: Iterable[tuple[str, Iterable[Item]]],
        scheme: str | None,
        *,
        replace: bool,
        strict: bool,
    ) -> Summary:
        if scheme is not None:
            check_scheme_id(scheme)
        with self._run() as run:
            load = AuthorityLoad(run.edit, self._progress, replace=replace, strict=strict)
            for name, items in sources:
                load.read(items, name)
            load.finish(scheme)
            return summarise(run.publish(), run.started, run.edit, load=load, schemes=load.schemes)

    def _require_store(self) -> None:
        with plain_errors(self._data), open_store(self._data) as store:
            if not store:
                raise nothing_stored(self._data)

    @contextmanager
    def _writing(self) -> Iterator[Store]:
        with plain_errors(self._data), sole_writer(self._data), writable_store(self._data) as store:
            yield store

    @contextmanager
    def _run(self) -> Iterator["_Run"]:
        with self._writing() as store:
            yield _Run(store, self._engine, self._progress)


class _Run:
    """An edit of the store, and the index that is to follow it."""

    def __init__(self, store: Store, engine: Engine, progress: Progress) -> None:
        self.started = time.monotonic()
        self._engine = engine
        self._publisher = Publisher(store, engine, progress)
        self._progress = progress
        # An unreachable cluster or a newer index is better found before a long load than after.
        self._current()
        self.edit = Edit(store)

    def publish(self) -> Snapshot:
        self.edit.commit()
        current = self._current()
        if isinstance(current, ManifestHeader):
            self._check_store(current.store_id)
            self._progress("upgrading", 0, None)
            self._publisher.rebuild()
        else:
            if current:
                self._check_store(current.manifest.store_id)
            self._publisher.follow(self.edit, current)
        return self._engine.snapshot()

    def _check_store(self, store_id: str) -> None:
        store = self.edit.store
        if store_id != store.id:
            raise StoreError(
                f"The index at {self._engine.location} was made from another data folder than "
                f"{store.path.parent}, and was left as it is. The change is in this folder's "
                "store. Give the right folder with --data, or run `guifan rebuild` to replace "
                "that index with this store's content."
            )

    def _current(self) -> Snapshot | ManifestHeader | None:
        """The published index, if there is one. Of an older release's, only the header is read."""
        try:
            return self._engine.snapshot()
        except IndexVersionError as error:
            if not error.older:
                raise
            return error.header
        except NotIndexedError:
            return None


def _read_lexicon(path: Path) -> Lexicon:
    try:
        return parse_lexicon(decode(Path(path).read_bytes(), str(path)).text)
    except OSError as error:
        raise SourceError(f"Cannot read the lexicon {path}: {error.strerror}.") from error
    except ValueError as error:
        raise SourceError(f"{path}: {error}") from error
