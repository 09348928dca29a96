"""A session's result sets. Each is a query, run again for the records that are fetched."""

from dataclasses import dataclass

from search_api.core.index import Index
from search_api.protocols.queries.cql import ParseTree
from search_api.protocols.z3950.diagnostics import Bib1Error, Condition

MAX_RESULT_SETS = 20
"""One more displaces the oldest, since clients number their sets and seldom delete them."""


@dataclass(frozen=True, slots=True)
class ResultSet:
    query: ParseTree
    schemes: frozenset[str]
    total: int
    generation: str


class ResultSets:
    def __init__(self) -> None:
        self._by_name: dict[bytes, ResultSet] = {}

    def __contains__(self, name: bytes) -> bool:
        return name in self._by_name

    def add(self, name: bytes, found: ResultSet) -> None:
        self.delete(name)
        self._by_name[name] = found
        if len(self._by_name) > MAX_RESULT_SETS:
            self.delete(next(iter(self._by_name)))

    def delete(self, name: bytes) -> None:
        self._by_name.pop(name, None)

    def get(self, name: bytes, index: Index) -> ResultSet:
        """In another generation, a position might be another record's."""
        if name not in self._by_name:
            raise Bib1Error(Condition.NO_RESULT_SET, name.decode("ascii", "replace"))
        found = self._by_name[name]
        if found.generation != index.snapshot.generation:
            raise Bib1Error(Condition.RESULT_SET_DELETED, "The index has changed. Search again.")
        return found
