"""Reports the contents of the store and the index, and whether the index is up to date."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path

from analyzers.messages import Message, Separator, counted, indented, joined
from authority.errors import EngineError, NotIndexedError, StoreError
from authority.stored_message import encodable, encodable_message
from engines.generations import IndexVersionError
from engines.payloads import Manifest, SchemeSummary
from engines.protocol import Engine
from indexer.sqlite import plain_errors
from indexer.store.store import RecordKind, Store, open_store


class State(StrEnum):
    CURRENT = "current"
    BEHIND = "behind"
    FOREIGN = "foreign"
    NO_INDEX = "no-index"
    NO_STORE = "no-store"
    EMPTY = "empty"
    UNREACHABLE = "unreachable"


_ADVICE = {
    State.CURRENT: Message("The index is up to date."),
    State.BEHIND: Message(
        "The index is behind the store. Unless a run is under way, run `guifan rebuild`."
    ),
    State.FOREIGN: Message(
        "The index was made from another data folder. `guifan rebuild` would replace it with this "
        "store's content."
    ),
    State.NO_STORE: Message(
        "The index can be served, but this data folder has no store to update it from."
    ),
    State.EMPTY: Message(
        "Nothing is indexed. Run `guifan index SOURCE`, or `guifan demo` for a sample."
    ),
}


_UPGRADE_ADVICE = Message(
    "The index was made by an older release. The next command or server that uses it rebuilds it; "
    "`guifan rebuild` does so now."
)


@dataclass(frozen=True, slots=True)
class IndexStatus:
    data: str
    engine: str
    state: State
    advice: str
    records: dict[str, int] = field(default_factory=dict)
    """How many the store holds of each scheme."""
    works: int = 0
    """How many the store holds, or the index if there is no store."""
    generation: str = ""
    """This and the fields below describe the index."""
    built: str = ""
    schemes: tuple[SchemeSummary, ...] = ()
    linked_works: int = 0

    def __str__(self) -> str:
        return str(self.as_message())

    def as_message(self) -> Message:
        lines = [
            Message("Data folder: {data}", data=self.data),
            Message("Index: {engine}", engine=self.engine),
        ]
        if self.generation:
            lines.append(
                Message(
                    "Generation {generation}, built {built}",
                    generation=self.generation,
                    built=self.built,
                )
            )
        indexed = {summary.scheme.id: summary.statistics for summary in self.schemes}
        for scheme in sorted({*self.records, *indexed}):
            figures = []
            if self.records:
                figures.append(
                    Message(
                        "{records} stored", records=counted(self.records.get(scheme, 0), "record")
                    )
                )
            if statistics := indexed.get(scheme):
                figures.append(
                    Message("{concepts} indexed", concepts=counted(statistics.concepts, "concept"))
                )
                figures += [counted(statistics.errors, "error")]
                figures += [counted(statistics.warnings, "warning")]
            lines.append(
                indented(joined([scheme, joined(figures, Separator.COMMA)], Separator.COLON))
            )
        if self.works:
            works = Message(
                "{works}, {linked:,} linked",
                works=counted(self.works, "work"),
                linked=self.linked_works,
            )
            lines.append(indented(works))
        return joined([*lines, self.advice], Separator.LINE)


def status(data: Path, engine: Engine) -> IndexStatus:
    """It writes nothing, and may be called during a run."""
    with plain_errors(data), open_store(data) as store:
        found = IndexStatus(
            encodable(str(data)), encodable(engine.location), State.EMPTY, _ADVICE[State.EMPTY]
        )
        if store:
            records = {scheme: store.count_records(scheme) for scheme in store.schemes()}
            found = replace(found, records=records, works=store.count(RecordKind.WORKS))
        try:
            snapshot = engine.snapshot()
            engine.verify()
        except IndexVersionError as error:
            advice = _UPGRADE_ADVICE if _can_upgrade(error, store, engine) else error
            return replace(found, state=State.NO_INDEX, advice=encodable_message(advice))
        except NotIndexedError as error:
            if not store:
                return found
            return replace(found, state=State.NO_INDEX, advice=encodable_message(error))
        except EngineError as error:
            return replace(found, state=State.UNREACHABLE, advice=encodable_message(error))
        manifest = snapshot.manifest
        state = index_state(store, manifest)
        if not store:
            found = replace(found, works=manifest.works)
        return replace(
            found,
            state=state,
            advice=_ADVICE[state],
            generation=snapshot.generation,
            built=manifest.built,
            schemes=manifest.schemes,
            linked_works=manifest.linked_works,
        )


def needs_upgrade(data: Path, engine: Engine) -> bool:
    """Whether the index is of an older release, and can be rebuilt from the store in `data`."""
    try:
        engine.snapshot()
    except IndexVersionError as error:
        # If the store cannot be read, the index's own error says what to run.
        with suppress(StoreError, OSError), plain_errors(data), open_store(data) as store:
            return _can_upgrade(error, store, engine)
    return False


def _can_upgrade(error: IndexVersionError, store: Store | None, engine: Engine) -> bool:
    if not error.older or not store or error.header.store_id != store.id:
        return False
    # Beside a cluster the store may be a stale copy, which must not undo later loads unasked.
    return not engine.remote or error.header.store_revision == store.revision


def index_state(store: Store | None, manifest: Manifest) -> State:
    if not store:
        return State.NO_STORE
    if manifest.store_id != store.id:
        return State.FOREIGN
    if manifest.store_revision != store.revision:
        return State.BEHIND
    return State.CURRENT
