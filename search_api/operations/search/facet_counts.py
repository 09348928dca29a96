"""All the facet counts that go with a page of results, from one engine call."""

from collections.abc import Sequence
from dataclasses import dataclass

from engines.payloads import ConceptSummary
from engines.query import EVERYTHING, Query
from search_api.core.fetching import Counts, Memo, count_facets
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


def count_sidebar(
    index: Index, selection: Selection, hits: Query, *, names: Sequence[str], limit: int
) -> SidebarCounts:
    """Count the facets `names` among `hits`, showing the `limit` commonest values of each."""
    subclasses, siblings = [], []
    if "class" in names:
        subclasses = selection.next_classes()
        siblings = selection.sibling_classes()
    concepts = {concept.id: concept for concept in subclasses + siblings}

    # Selected values and whole levels of classes may not be among the commonest, so name them.
    named = dict(selection.values)
    if concepts:
        named["class"] = named.get("class", ()) + tuple(concepts)
    ranked = [name for name in names if name != "class"]
    requests = [selection.facet_request(name, hits, limit + 1) for name in ranked]
    requests += [selection.facet_request(name, hits, 0, values) for name, values in named.items()]
    answers = count_facets(index, requests, keep=hits == EVERYTHING)
    commonest = dict(zip(ranked, answers[: len(ranked)], strict=True))
    of_named = dict(zip(named, answers[len(ranked) :], strict=True))
    class_counts = of_named.get("class", [])

    selected = {}
    for name, values in selection.values.items():
        known = dict(of_named[name])
        selected[name] = [(value, known.get(value, 0)) for value in values]

    shown = {}
    for name in names:
        if name == "class":
            shown[name] = in_order(subclasses, class_counts)
        else:
            combined = dict(commonest[name][:limit] + selected.get(name, []))
            shown[name] = list(combined.items())

    concepts |= {concept.id: concept for concept in selection.classes}
    ids = _concept_ids(shown) + _concept_ids(selected)
    concepts |= _labelling.get_all(
        index, [key for key in ids if key not in concepts], index.summaries
    )
    return SidebarCounts(
        shown=shown,
        more=tuple(name for name in ranked if len(commonest[name]) > limit),
        selected=selected,
        class_siblings=in_order(siblings, class_counts),
        concepts=concepts,
    )


def _concept_ids(counts_by_facet: dict[str, Counts]) -> list[str]:
    ids = []
    for name, counts in counts_by_facet.items():
        if FACETS[name].namer is None:
            ids += [value for value, _ in counts]
    return ids
