"""One run: an edit of the store, its revision, and the index that is to follow it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from analyzers.messages import Message
from authority.errors import GuifanError, NotIndexedError, StoreError
from authority.history import Command
from authority.stored_message import encodable
from engines.generations import IndexVersionError, ManifestHeader
from engines.protocol import Engine, Snapshot
from indexer.changes.describing import add_revision
from indexer.changes.versions import turnovers
from indexer.progress import Progress
from indexer.publishing import Publisher
from indexer.run_summary import first_changes, large_removals, summarise_edit, with_index
from indexer.store.edit import Edit
from indexer.store.loading import Load
from indexer.store.store import Store
from indexer.summary import MAX_NAMED_CHANGES, Summary

MAX_NAMED_SOURCES = 100

Confirm = Callable[[Summary], bool]
"""Is shown what a run would do, if that is to remove over half of a scheme, and may say no."""


class DeclinedError(GuifanError):
    """The user said no."""


class Run:
    def __init__(
        self,
        store: Store,
        engine: Engine,
        progress: Progress,
        *,
        confirm: Confirm | None,
        revises: bool,
    ) -> None:
        self._started = time.monotonic()
        self._engine = engine
        self._publisher = Publisher(store, engine, progress)
        self._progress = progress
        self._confirm = confirm
        # An unreachable cluster or a newer index is better found before a long load than after.
        self._current()
        self.edit = Edit(store, revises=revises)

    def finish(
        self,
        command: Command,
        *,
        sources: Sequence[str] = (),
        schemes: Sequence[str] = (),
        load: Load | None = None,
        dry_run: bool = False,
    ) -> Summary:
        """Make the edit a revision, and publish it or, in a dry run, only describe it."""
        summary = summarise_edit(self.edit, load, schemes)
        if self.edit.has_changes():
            sizes = turnovers(self.edit)
            revision = add_revision(
                self.edit,
                sizes,
                command=command,
                sources=[encodable(source) for source in sources[:MAX_NAMED_SOURCES]],
                replace=bool(load and load.replace),
            )
            summary = replace(
                summary,
                revision=revision,
                changes=first_changes(self.edit, None if dry_run else MAX_NAMED_CHANGES),
                large_removals=large_removals(sizes),
            )
        if dry_run:
            self.edit.abandon()
            return self._timed(replace(summary, dry_run=True))
        if summary.large_removals and self._confirm and not self._confirm(summary):
            raise DeclinedError(Message("The removal was not confirmed. Nothing was changed."))
        return self.publish(summary, load)

    def publish(self, summary: Summary, load: Load | None = None) -> Summary:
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
        return self._timed(with_index(summary, self._engine.snapshot(), load))

    def _timed(self, summary: Summary) -> Summary:
        return replace(summary, seconds=round(time.monotonic() - self._started, 2))

    def _check_store(self, store_id: str) -> None:
        store = self.edit.store
        if store_id != store.id:
            raise StoreError(
                Message(
                    "The index at {location} was made from another data folder than {data}, and "
                    "was left as it is. The change is in this folder's store. Give the right "
                    "folder with --data, or run `guifan rebuild` to replace that index with this "
                    "store's content.",
                    location=self._engine.location,
                    data=store.path.parent,
                )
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
