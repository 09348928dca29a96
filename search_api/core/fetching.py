"""Common engine calls (top concepts, counts, full scans) and a cache for each generation."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from threading import Lock
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from msgspec.structs import replace

from engines.payloads import ConceptSummary
from engines.protocol import FacetRequest, Found, Search, Snapshot
from engines.query import Query, Range, all_of
from engines.schema import Table
from search_api.core.index import Index, decode_summary

_SCAN_PAGE = 2_000

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

Counts = list[tuple[str, int]]


def best_concepts(index: Index, query: Query, limit: int) -> list[ConceptSummary]:
    """The first `limit` concepts that match, by rank."""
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


def page_through(
    index: Index, searches: Sequence[Search], offset: int, limit: int
) -> tuple[int, list[Found]]:
    """The total of searches that share no hit, and a page of their hits, one after another."""
    total = 0
    found: list[Found] = []
    for search in searches:
        start = max(offset - total, 0)
        page = index.snapshot.search(
            replace(search, offset=start, limit=limit - len(found), count=True)
        )
        found += page.found
        total += page.total or 0
    return total, found


class Memo(Generic[K, V]):
    """A thread-safe LRU cache for each generation, dropped when that is no longer served."""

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

    def get_all(
        self, index: Index, keys: Iterable[K], fetch: Callable[[list[K]], Mapping[K, V]]
    ) -> dict[K, V]:
        """The values of the keys. Those that are not kept are fetched in one call."""
        known, missing = {}, []
        with self._lock:
            kept = self._kept.get(index.snapshot, {})
            for key in dict.fromkeys(keys):
                if key in kept:
                    known[key] = kept[key] = kept.pop(key)
                else:
                    missing.append(key)
        if missing:
            for key, value in fetch(missing).items():
                known[key] = self.keep(index, key, value)
        return known


_facet_counts: Memo[FacetRequest, Counts] = Memo(2_048)
_LONGEST_KEPT = 200


def count_facets(
    index: Index, requests: Sequence[FacetRequest], *, keep: bool = False
) -> list[Counts]:
    """Count in one engine call. `keep` caches the counts: use it for slow, recurring ones."""
    if not requests:
        return []
    if not keep:
        return index.snapshot.count_facets(requests)
    known = {}
    for request in requests:
        cached = _facet_counts.get(index, request)
        if cached is not None:
            known[request] = cached
    missing = [request for request in dict.fromkeys(requests) if request not in known]
    for request, counts in zip(missing, count_facets(index, missing), strict=True):
        known[request] = counts
        if len(counts) <= _LONGEST_KEPT:
            _facet_counts.keep(index, request, counts)
    return [known[request] for request in requests]


_TermKey = tuple[Table, str, str]
_frequencies: Memo[_TermKey, int] = Memo(50_000)


def document_frequencies(
    index: Index, table: Table, field: str, terms: Iterable[str]
) -> dict[str, int]:
    """How many documents have each term, in at most one engine call."""

    def count_documents(keys: list[_TermKey]) -> dict[_TermKey, int]:
        counts = index.snapshot.document_frequencies(table, field, [term for _, _, term in keys])
        return dict(zip(keys, counts, strict=True))

    known = _frequencies.get_all(index, [(table, field, term) for term in terms], count_documents)
    return {term: frequency for (_, _, term), frequency in known.items()}
