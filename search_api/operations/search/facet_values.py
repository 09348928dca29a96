"""Paging through, and searching in, the values of one facet."""

from collections.abc import Sequence
from dataclasses import dataclass

from analyzers.folding import fold
from analyzers.messages import Message
from engines.query import EVERYTHING, Query, Terms, all_of, any_of
from search_api.core.fetching import Counts, best_concepts, count_facets
from search_api.core.index import Index
from search_api.core.limits import MAX_FACET_VALUES
from search_api.core.parameters import (
    Depth,
    check_choice,
    check_page,
    check_text,
)
from search_api.graph.classes import nearest_class
from search_api.matching.label_query import label_query
from search_api.operations.search.expanded_query import ExpandedQuery
from search_api.operations.search.facets import FACETS, FacetValue, Filters, Selection, in_order


@dataclass(frozen=True, slots=True)
class FacetPage:
    total: int
    """How many values there are to page through."""
    items: tuple[FacetValue, ...]
    exhaustive: bool
    """False if there are more than 10,000 values; `find` reaches the rarer ones."""


def facet_values(
    index: Index,
    name: str,
    q: str = "",
    *,
    find: str = "",
    filters: Filters | None = None,
    narrower: Depth = 0,
    broader: Depth = 0,
    related: Depth = 0,
    offset: int = 0,
    limit: int = 50,
    partial: bool = True,
    terms_only_facets: bool = False,
    lang: str = "",
) -> FacetPage:
    """One facet of a search, the commonest values first.

    `find` keeps the values whose labels hold it, in hanzi or pinyin. For `class` it looks on every
    level and takes a number too; without it, `class` has the level that `search` gives.
    """
    check_choice(Message("The facet"), name, FACETS)
    check_page(offset, limit)
    text = check_text("find", find)
    selection = Selection(index, filters, terms_only=terms_only_facets)
    expanded = ExpandedQuery(
        index,
        q,
        narrower=narrower,
        broader=broader,
        related=related,
        filters=selection.query(),
        partial=partial,
    )

    def counted(among: Sequence[str] | None = None) -> Counts:
        if among is not None and not among:
            return []
        wanted = selection.facet_request(name, expanded.query, MAX_FACET_VALUES, among)
        return count_facets(index, [wanted], keep=expanded.query == EVERYTHING)[0]

    namer = FACETS[name].namer
    if name == "class" and not text:
        level = selection.next_classes()
        counts = in_order(level, counted([concept.id for concept in level]))
    else:
        counts = counted()
    complete = len(counts) < MAX_FACET_VALUES
    if text and namer:
        counts = [
            (value, hits)
            for value, hits in counts
            if _holds(index, namer(index, value, lang), value, text)
        ]
    elif text:
        within: Query = EVERYTHING
        if complete:
            within = Terms("id", tuple(value for value, _ in counts))
        named = best_concepts(index, all_of(_named(index, text), within), MAX_FACET_VALUES)
        counts = counted([concept.id for concept in named])
        complete = len(named) < MAX_FACET_VALUES
    page = counts[offset : offset + limit]
    concepts = {}
    if namer is None:
        concepts = index.summaries(value for value, _ in page)
    items = selection.labelled(name, page, concepts, lang)
    return FacetPage(len(counts), items, complete and expanded.exhaustive)


def _named(index: Index, text: str) -> Query:
    query = label_query(text, extent="inside")
    if numbered := nearest_class(index, text):
        return any_of(query, Terms("id", (numbered.id,)))
    return query


def _holds(index: Index, label: str, value: str, text: str) -> bool:
    analyzed = index.analyzer.analyze(label)
    spellings = [
        analyzed.key,
        fold(value),
        *(reading.replace(" ", "") for reading in analyzed.readings),
    ]
    return any(fold(text) in spelling for spelling in spellings)
