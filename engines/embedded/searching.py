"""Searching one table. This is the path of every keystroke."""

import time
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

import tantivy

from engines.embedded.boosting import NativeBoost, first_by_boosts
from engines.embedded.queries import Compiler, count_of, intersection, union
from engines.embedded.tables import sorted_value
from engines.protocol import Boost, Found, Page, Search
from engines.query import EVERYTHING, Prefix, Query, Term, Terms
from engines.schema import Table

_Address = tuple[int, int]
"""A segment, and a document in it."""
_Hits = list[tuple[Any, _Address]]

# tantivy visits every match to find the first ten, and a first letter matches a tenth of the
# table. Such tiers are few and everyone types them, so their hits are remembered.
_SLOW_SECONDS = 0.0002
_REMEMBERED_TIERS = 2_048
_REMEMBERED_HITS = 50
_REMEMBERED_FILTER_LENGTH = 500

# Each keystroke finds much of what the one before it found.
_REMEMBERED_PAYLOADS = 4_096


class TableSearcher:
    def __init__(self, table: Table, index: tantivy.Index) -> None:
        self.searcher = index.searcher()
        self.compile = Compiler(table, index).compile
        self._schema = index.schema
        self._remembered: dict[tuple[object, ...], _Hits] = {}
        self._payload: Callable[[_Address], str] = partial(_payload_at, self.searcher)
        if table is Table.CONCEPTS:
            self._payload = lru_cache(_REMEMBERED_PAYLOADS)(self._payload)

    def search(self, search: Search) -> Page:
        within = self.compile(search.query)
        if within is None:
            return Page([], 0 if search.count else None)
        tiers = search.tiers or (EVERYTHING,)
        end = search.offset + search.limit if search.limit else 0
        boosts = self._compile_boosts(search.boosts) if end and search.boosts else []
        # A tier is reached only when all the hits of those before it have been seen.
        ranked: dict[_Address, tuple[Any, int]] = {}
        for number, tier in enumerate(tiers if end else ()):
            if (query := self.compile(tier)) is None:
                continue
            query = intersection(within, query)
            if boosts:
                hits = _plain(first_by_boosts(self.searcher, self._schema, query, boosts, end))
            else:
                hits = self._first(search, tier, query, end)
            for value, address in hits:
                ranked.setdefault(address, (value, number))
            if len(ranked) >= end:
                break
        page = list(ranked.items())[search.offset : end]
        found = [
            Found(self._payload(address), number, value if boosts else 0)
            for address, (value, number) in page
        ]
        last = ""
        if page and search.order != "rank":
            _, (value, _) = page[-1]
            last = sorted_value(value)
        if not search.count:
            return Page(found, None, last)
        if len(ranked) < end:
            return Page(found, len(ranked), last)
        return Page(found, self._count(within, tiers), last)

    def document_frequency(self, field: str, term: str) -> int:
        """Counted, as the term dictionary's own figure includes deleted documents."""
        query = self.compile(Term(field, term))
        return 0 if query is None else count_of(self.searcher, query)

    def _compile_boosts(self, boosts: Sequence[Boost]) -> list[NativeBoost]:
        compiled = [(self.compile(boost.query), boost.weight) for boost in boosts]
        return [(query, weight) for query, weight in compiled if query is not None]

    def get(self, ids: Sequence[str]) -> dict[str, str]:
        query = self.compile(Terms("id", tuple(ids)))
        if query is None:
            return {}
        hits = self.searcher.search(query, len(ids), count=False).hits
        documents = [self.searcher.doc(address) for _, address in hits]
        return {document["id"][0]: document["payload"][0] for document in documents}

    def _first(self, search: Search, tier: Query, query: tantivy.Query, limit: int) -> _Hits:
        key = (tier, search.query, search.order, search.descending, limit)
        memorable = limit <= _REMEMBERED_HITS and (
            type(tier) in (Prefix, Term) or tier == EVERYTHING
        )
        if memorable and (hits := self._remembered.get(key)) is not None:
            return hits
        order = tantivy.Order.Desc if search.descending else tantivy.Order.Asc
        started = time.perf_counter()
        result = self.searcher.search(
            query, limit, count=False, order_by_field=search.order, order=order
        )
        hits = _plain(result.hits)
        if (
            memorable
            and time.perf_counter() - started > _SLOW_SECONDS
            and len(repr(search.query)) <= _REMEMBERED_FILTER_LENGTH
        ):
            if len(self._remembered) >= _REMEMBERED_TIERS:
                self._remembered = {}
            self._remembered[key] = hits
        return hits

    def _count(self, within: tantivy.Query, tiers: Sequence[Query]) -> int:
        matches = union([self.compile(tier) for tier in tiers])
        if matches is None:
            return 0
        return count_of(self.searcher, intersection(within, matches))


def _plain(hits: Sequence[tuple[Any, tantivy.DocAddress]]) -> _Hits:
    return [(value, (address.segment_ord, address.doc)) for value, address in hits]


def _payload_at(searcher: tantivy.Searcher, address: _Address) -> str:
    payload: str = searcher.doc(tantivy.DocAddress(*address))["payload"][0]
    return payload
