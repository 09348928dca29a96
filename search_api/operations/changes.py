"""The loads that the store keeps, and what each added, changed and removed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from msgspec.json import Decoder

from analyzers.messages import Message
from authority.errors import NotFoundError
from authority.history import Change, ChangeKind, Command, HeadingState, Revision
from engines.protocol import MAX_WINDOW, FacetRequest, Search
from engines.query import Query, Term, all_of
from engines.schema import Table
from search_api.core.fetching import scan
from search_api.core.index import Index
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.core.parameters import Values, check_choice, check_page, one_of, several, summary_of

FIRST_CHANGES = 10
"""How many changes each load shows in a list of loads."""

CSV_COLUMNS = (
    *("revision", "time", "change", "id", "old_heading", "new_heading", "old_notation"),
    *("new_notation", "old_broader", "new_broader", "use", "fields", "works", "works_now"),
    "work_ids",
)

_decode = Decoder(Change).decode
_ABSENT = HeadingState("")


@dataclass(frozen=True, slots=True)
class LoadDetail:
    """A run that changed the store, and some of its changes."""

    revision: int
    time: str
    """When, in ISO 8601."""
    command: Command
    sources: tuple[str, ...]
    replace: bool
    schemes: tuple[str, ...]
    """Those whose records it changed."""
    counts: dict[ChangeKind, int]
    """How many changes of each kind it made in the schemes asked for."""
    unlisted: int
    """How many are only counted, because a whole scheme or catalogue came or went."""
    total: int
    """How many listed changes match."""
    changes: tuple[Change, ...]
    """By kind, removals first, and then the most used first."""


@dataclass(frozen=True, slots=True)
class History:
    total: int
    """How many loads match."""
    items: tuple[LoadDetail, ...]
    """The newest first."""
    history_limit: int
    """How many loads the store keeps."""


def changes(
    index: Index,
    *,
    revision: int | None = None,
    scheme: Values = (),
    kind: Values = (),
    id: Values = (),
    offset: int = 0,
    limit: int = 20,
) -> History:
    """A page of loads with the first changes of each, or one revision with a page of changes."""
    check_page(offset, limit)
    schemes, kinds, ids = several("scheme", scheme), several("kind", kind), several("id", id)
    query = _query(index, schemes, kinds, ids)
    history_limit = index.manifest.history_limit
    if revision is not None:
        load = _load(index, _revision(index, revision), schemes, query, page=(offset, limit))
        return History(1, (load,), history_limit)
    matching = list(index.manifest.revisions)
    if schemes or kinds or ids:
        request = FacetRequest(Table.CHANGES, "revision", query, MAX_WINDOW)
        numbers = {int(number) for number, _ in index.snapshot.count_facets([request])[0]}
        matching = [kept for kept in matching if kept.number in numbers]
    loads = [
        _load(index, kept, schemes, query, page=(0, FIRST_CHANGES))
        for kept in matching[offset : offset + limit]
    ]
    return History(len(matching), tuple(loads), history_limit)


def all_changes(
    index: Index, revision: int, *, scheme: Values = (), kind: Values = (), id: Values = ()
) -> Iterator[Change]:
    """Every listed change of a revision, in the order of `changes`, however many there are."""
    query = _query(index, several("scheme", scheme), several("kind", kind), several("id", id))
    payloads = scan(index, Table.CHANGES, all_of(query, Term("revision", str(revision))))
    while batch := list(islice(payloads, MAX_PAGE_SIZE)):
        yield from _with_present_use(index, batch)


def csv_row(load: LoadDetail, change: Change) -> list[str]:
    """The cells under `CSV_COLUMNS`."""
    old, new = change.old or _ABSENT, change.new or _ABSENT
    return [
        str(load.revision),
        load.time,
        "; ".join(change.kinds),
        change.id,
        old.heading,
        new.heading,
        old.notation,
        new.notation,
        "; ".join(old.broader),
        "; ".join(new.broader),
        "; ".join(new.successors),
        "; ".join(change.fields),
        str(change.works),
        "" if change.works_now is None else str(change.works_now),
        "; ".join(change.work_ids),
    ]


def _query(
    index: Index, schemes: tuple[str, ...], kinds: tuple[str, ...], ids: tuple[str, ...]
) -> Query:
    for scheme in schemes:
        # A scheme that was removed is still in the history.
        if not any(scheme in revision.counts for revision in index.manifest.revisions):
            summary_of(index, scheme)
    for kind in kinds:
        check_choice("kind", kind, ChangeKind)
    return all_of(one_of("scheme", schemes), one_of("kind", kinds), one_of("record", ids))


def _revision(index: Index, number: int) -> Revision:
    for revision in index.manifest.revisions:
        if revision.number == number:
            return revision
    raise NotFoundError(
        Message(
            "There is no revision {number}. It may be undone, or no longer kept.", number=number
        )
    )


def _load(
    index: Index, revision: Revision, schemes: tuple[str, ...], query: Query, page: tuple[int, int]
) -> LoadDetail:
    offset, limit = page
    query = all_of(query, Term("revision", str(revision.number)))
    found = index.snapshot.search(
        Search(Table.CHANGES, query, order="filing", offset=offset, limit=limit, count=True)
    )
    return LoadDetail(
        revision=revision.number,
        time=revision.time,
        command=revision.command,
        sources=revision.sources,
        replace=revision.replace,
        schemes=tuple(filter(None, revision.counts)),
        counts=revision.totals(schemes),
        unlisted=revision.unlisted,
        total=found.total or 0,
        changes=tuple(_with_present_use(index, (hit.payload for hit in found.found))),
    )


def _with_present_use(index: Index, payloads: Iterable[str]) -> Iterator[Change]:
    """`works_now` stays `None` for a work, and for a concept that the index no longer has."""
    listed = [_decode(payload) for payload in payloads]
    present = index.summaries(change.id for change in listed if change.scheme)
    for change in listed:
        if change.scheme and change.id in present:
            yield replace(change, works_now=present[change.id].works)
        else:
            yield change
