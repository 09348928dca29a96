"""Reading from an index: pages of cards, scans past the window, and answers worth keeping."""

from collections.abc import Hashable, Iterator, Sequence
from threading import Lock
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from engines.payloads import ConceptSummary
from engines.protocol import FacetRequest, Search, Snapshot
from engines.query import Query, Range, all_of
from engines.schema import Table
from search_api.core.index import Index, decode_summary

_SCAN_PAGE = 2_000

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

Counts = list[tuple[str, int]]


def best_concepts(index: Index, query: Query, limit: int) -> list[ConceptSummary]:
    """The first so many concepts that match, by rank."""
    page = index.snapshot.search(Search(Table.CONCEPTS, query, limit=limit))
    return [decode_summary(found.payload) for found in page.found]


def count(index: Index, table: Table, query: Query) -> int:
    order = "rank" if table in (Table.CONCEPTS, Table.WORKS) else "filing"
    return index.snapshot.search(Search(table, query, order=order, limit=0, count=True)).total or 0


def after(filing: str) -> Range:
    """Everything that files after a key. No key holds U+0000, and none sorts between."""
    return Range("filing", start=filing + "\x00")


def scan(index: Index, table: Table, query: Query) -> Iterator[str]:
    """The payload of every document that matches, in filing order, however many there are."""
    rest = query
    while True:
        page = index.snapshot.search(Search(table, rest, order="filing", limit=_SCAN_PAGE))
        yield from (found.payload for found in page.found)
        if len(page.found) < _SCAN_PAGE:
            return
        rest = all_of(query, after(page.last))


class Memo(Generic[K, V]):
    """Answers kept as long as their generation is served; the least recently used go first."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._kept: WeakKeyDictionary[Snapshot, dict[K, V]] = WeakKeyDictionary()
        self._lock = Lock()

    def get(self, index: Index, key: K) -> V | None:
        with self._lock:
            kept = self._kept.get(index.snapshot, {})
            if key in kept:
                kept[key] = kept.pop(key)
            return kept.get(key)

    def keep(self, index: Index, key: K, value: V) -> V:
        with self._lock:
            kept = self._kept.setdefault(index.snapshot, {})
            kept[key] = value
            if len(kept) > self._size:
                del kept[next(iter(kept))]
        return value


_facet_counts: Memo[FacetRequest, Counts] = Memo(2_048)
_LONGEST_KEPT = 200


def count_facets(
    index: Index, requests: Sequence[FacetRequest], *, keep: bool = False
) -> list[Counts]:
    """Count in one call. `keep` is for counts over much of the index, which are slow and recur."""
    if not keep:
        return index.snapshot.count_facets(requests) if requests else []
    known = {
        one: counts for one in requests if (counts := _facet_counts.get(index, one)) is not None
    }
    missing = [one for one in dict.fromkeys(requests) if one not in known]
    for one, counts in zip(missing, count_facets(index, missing), strict=True):
        known[one] = counts
        if len(counts) <= _LONGEST_KEPT:
            _facet_counts.keep(index, one, counts)
    return [known[one] for one in requests]
