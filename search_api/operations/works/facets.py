"""The facets of works: class, subject and year."""

from collections.abc import Mapping

from analyzers.messages import Message
from engines.payloads import ConceptSummary
from engines.protocol import FacetRequest
from engines.query import EVERYTHING, Query, Terms, all_of
from engines.schema import Table
from search_api.core.fetching import Counts, count_facets
from search_api.core.index import Index
from search_api.core.parameters import Values, check_choice, several
from search_api.graph.classes import classes_below, nearest_class
from search_api.operations.search.facets import FacetValue, concept_value, in_order, plain_value

WORK_FACETS = ("class", "subject", "year")


class WorkSelection:
    """The filters of one request, checked."""

    def __init__(self, index: Index, filters: Mapping[str, Values] | None) -> None:
        self._index = index
        self._values: dict[str, tuple[str, ...]] = {}
        self._classes: list[ConceptSummary] = []
        for name, given in (filters or {}).items():
            check_choice(Message("A filter"), name, WORK_FACETS)
            if values := several(name, given):
                self._values[name] = values
        if "class" in self._values:
            nearest = [nearest_class(index, value) for value in self._values["class"]]
            self._classes = [concept for concept in nearest if concept]
            self._values["class"] = tuple(concept.id for concept in self._classes)

    def query(self, without: str = "") -> Query:
        chosen = sorted(self._values.items())
        return all_of(*(Terms(name, values) for name, values in chosen if name != without))

    def facets(self, hits: Query, limit: int, lang: str) -> dict[str, tuple[FacetValue, ...]]:
        """`class` has the selected classes and the level below them, or else the main classes."""
        parents = [concept.id for concept in self._classes] or [""]
        below = [concept for parent in parents for concept in classes_below(self._index, parent)]
        classes = {concept.id: concept for concept in self._classes + below}
        requests = [
            self._request("class", hits, len(classes), among=tuple(classes)),
            self._request("subject", hits, limit),
            self._request("year", hits, limit),
        ]
        by_class, by_subject, by_year = count_facets(self._index, requests, keep=hits == EVERYTHING)
        selected = self._values.get("class", ())
        return {
            "class": tuple(
                concept_value(classes[key], count, selected=key in selected, lang=lang)
                for key, count in in_order(list(classes.values()), by_class)
            ),
            "subject": self._plain_values("subject", by_subject),
            "year": self._plain_values("year", sorted(by_year, reverse=True)),
        }

    def _request(
        self, name: str, hits: Query, limit: int, among: tuple[str, ...] | None = None
    ) -> FacetRequest:
        """A facet's own filter is left out, so that its other values keep their counts."""
        query = all_of(hits, self.query(without=name))
        return FacetRequest(Table.WORKS, name, query, limit=limit, among=among)

    def _plain_values(self, name: str, counts: Counts) -> tuple[FacetValue, ...]:
        selected = self._values.get(name, ())
        return tuple(
            plain_value(value, value, count, selected=value in selected) for value, count in counts
        )
