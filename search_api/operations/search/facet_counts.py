"""All the facet counts that go with a page of results."""

from collections.abc import Sequence
from dataclasses import dataclass

from engines.payloads import ConceptSummary
from engines.query import Query
from search_api.core.fetching import Counts, Memo
from search_api.core.index import Index
from search_api.operations.search.facets import FACETS, Selection, in_order

_labelling: Memo[str, ConceptSummary] = Memo(10_000)
"""The concepts that label facet values. The same broad terms do so for most searches."""


@dataclass(frozen=True, slots=True)
class SidebarCounts:
    shown: dict[str, Counts]
    """By facet: its commonest values, then any other selected ones."""
    more: tuple[str, ...]
    """The facets that have further values."""
    selected: dict[str, Counts]
    class_siblings: Counts
    concepts: dict[str, ConceptSummary]
    """The concepts that values name, for their labels."""


class Sidebar:
    """The facets `names` among `hits`, showing the `limit` commonest values of each."""

    def __init__(
        self, index: Index, selection: Selection, hits: Query, *, names: Sequence[str], limit: int
    ) -> None:
        self._index = index
        self._selection = selection
        self._names = names
        self._limit = limit
        self._subclasses: list[ConceptSummary] = []
        self._siblings: list[ConceptSummary] = []
        if "class" in names:
            self._subclasses = selection.next_classes()
            self._siblings = selection.sibling_classes()
        self._classes = {concept.id: concept for concept in self._subclasses + self._siblings}

        # Selected values and whole levels of classes may not be among the commonest, so name them.
        self._named = dict(selection.values)
        if self._classes:
            self._named["class"] = self._named.get("class", ()) + tuple(self._classes)
        self._ranked = [name for name in names if name != "class"]
        self.requests = [selection.facet_request(name, hits, limit + 1) for name in self._ranked]
        for name, values in self._named.items():
            self.requests.append(selection.facet_request(name, hits, 0, values))

    def counts(self, answers: Sequence[Counts]) -> SidebarCounts:
        """Arrange the engine's answers to `requests`."""
        ranked = self._ranked
        commonest = dict(zip(ranked, answers[: len(ranked)], strict=True))
        of_named = dict(zip(self._named, answers[len(ranked) :], strict=True))
        class_counts = of_named.get("class", [])

        selected = {}
        for name, values in self._selection.values.items():
            known = dict(of_named[name])
            selected[name] = [(value, known.get(value, 0)) for value in values]

        shown = {}
        for name in self._names:
            if name == "class":
                shown[name] = in_order(self._subclasses, class_counts)
            else:
                combined = dict(commonest[name][: self._limit] + selected.get(name, []))
                shown[name] = list(combined.items())

        return SidebarCounts(
            shown=shown,
            more=tuple(name for name in ranked if len(commonest[name]) > self._limit),
            selected=selected,
            class_siblings=in_order(self._siblings, class_counts),
            concepts=self._concepts(_concept_ids(shown) + _concept_ids(selected)),
        )

    def _concepts(self, ids: Sequence[str]) -> dict[str, ConceptSummary]:
        known = self._classes | {concept.id: concept for concept in self._selection.classes}
        others = [key for key in ids if key not in known]
        return known | _labelling.get_all(self._index, others, self._index.summaries)


def _concept_ids(counts_by_facet: dict[str, Counts]) -> list[str]:
    ids = []
    for name, counts in counts_by_facet.items():
        if FACETS[name].namer is None:
            ids += [value for value, _ in counts]
    return ids
