"""Reading one generation."""

from collections.abc import Sequence
from pathlib import Path

import tantivy

from authority.errors import RequestError
from engines.embedded.queries import Compiler, intersection, union
from engines.embedded.tables import open_for_reading
from engines.embedded.tallies import count_values
from engines.generations import damaged, decode_manifest
from engines.limits import NOT_UNICODE, check_search, check_tally
from engines.protocol import Found, Page, Search, Tally
from engines.query import EVERYTHING, Query, Terms
from engines.schema import Table

MANIFEST = "manifest.json"


class EmbeddedSnapshot:
    """Every file is mapped on opening, so the snapshot outlives the removal of its folder."""

    def __init__(self, folder: Path) -> None:
        self.generation = folder.name
        self._location = str(folder.parent)
        try:
            self.manifest = decode_manifest((folder / MANIFEST).read_bytes(), self._location)
            indices = {table: open_for_reading(folder / table) for table in Table}
        except (OSError, ValueError) as error:
            raise damaged(self._location, error) from error
        self._searchers = {table: index.searcher() for table, index in indices.items()}
        self._compilers = {table: Compiler(table, index) for table, index in indices.items()}

    def search(self, search: Search) -> Page:
        check_search(search)
        try:
            return self._search(search)
        except UnicodeEncodeError:
            raise RequestError(NOT_UNICODE) from None

    def _search(self, search: Search) -> Page:
        searcher = self._searchers[search.table]
        compile_query = self._compilers[search.table].compile
        within = compile_query(search.query)
        if within is None:
            return Page([], 0 if search.count else None)
        tiers = search.tiers or (EVERYTHING,)
        order = tantivy.Order.Desc if search.descending else tantivy.Order.Asc
        end = search.offset + search.limit if search.limit else 0
        seen: set[tuple[int, int]] = set()
        found, last = [], ""
        for number, tier in enumerate(tiers):
            if len(seen) >= end:
                break
            query = compile_query(tier)
            if query is None:
                continue
            query = intersection(within, query)
            for value, address in searcher.search(query, end, False, search.order, 0, order).hits:
                key = (address.segment_ord, address.doc)
                if key not in seen and len(seen) < end:
                    seen.add(key)
                    if len(seen) > search.offset:
                        found.append(Found(searcher.doc(address)["payload"][0], number))
                        last = bytes.fromhex(value[1:]).decode() if isinstance(value, str) else ""
        if not search.count:
            return Page(found, None, last)
        matches = union([compile_query(tier) for tier in tiers])
        if matches is None:
            return Page(found, 0)
        return Page(found, searcher.search(intersection(within, matches), 1).count, last)  # type: ignore[attr-defined]

    def tally(self, tallies: Sequence[Tally]) -> list[list[tuple[str, int]]]:
        answers: list[list[tuple[str, int]]] = [[] for _ in tallies]
        groups: dict[tuple[Table, Query], list[int]] = {}
        for place, tally in enumerate(tallies):
            check_tally(tally)
            groups.setdefault((tally.table, tally.query), []).append(place)
        for (table, query), places in groups.items():
            if (native := self._compilers[table].compile(query)) is not None:
                counts = count_values(self._searchers[table], native, [tallies[p] for p in places])
                for place, values in zip(places, counts, strict=True):
                    answers[place] = values
        return answers

    def get(self, table: Table, ids: Sequence[str]) -> dict[str, str]:
        query = self._compilers[table].compile(Terms("id", tuple(ids)))
        if query is None:
            return {}
        searcher = self._searchers[table]
        documents = [searcher.doc(at) for _, at in searcher.search(query, len(ids), False).hits]
        return {document["id"][0]: document["payload"][0] for document in documents}
