"""Full-text search with facets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from msgspec.structs import replace

from analyzers.clc.explanation import ClassNumberExplanation
from engines.payloads import ConceptSummary
from engines.protocol import Page, Search
from engines.query import EVERYTHING, NOTHING, Query, Terms, all_of, any_of
from engines.schema import Table
from search_api.core.fetching import Counts, Memo, count_facets
from search_api.core.hits import Hit
from search_api.core.index import Index, decode_summary
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.core.parameters import (
    Depth,
    Values,
    check_choice,
    check_page,
    check_range,
    several,
)
from search_api.graph.paths import ConceptPath, ancestry, shortest_path
from search_api.matching.ranking import RESCORED
from search_api.operations.numbers import offer_numbers
from search_api.operations.search.expanded_query import ExpandedQuery
from search_api.operations.search.facet_counts import Sidebar
from search_api.operations.search.facets import FACETS, FacetValue, Filters, Selection
from search_api.operations.search.ranked_hits import RankedHits

Sort = Literal["relevance", "filing"]


@dataclass(frozen=True, slots=True)
class Results:
    total: int
    items: tuple[Hit, ...]
    """Each has `match` if the text found it, or `via` if a link added it."""
    facets: dict[str, tuple[FacetValue, ...]]
    """The commonest values of each facet, and the selected ones. `class` has the whole level
    below the selected class, or the main classes, in schedule order."""
    more: tuple[str, ...]
    """The facets that have further values."""
    selected: dict[str, tuple[FacetValue, ...]]
    """The filters as they were understood, with labels."""
    class_path: ConceptPath
    """From the main class down to the first selected class."""
    class_siblings: tuple[FacetValue, ...]
    """The selected classes and the others on their level, with the counts they had."""
    exhaustive: bool
    """False if the counts are approximate: there were too many loose matches to verify each,
    or a limit cut the links that were followed."""
    partial: bool = False
    """Whether nothing has all the words, so that the hits have only some."""
    numbers: tuple[ClassNumberExplanation, ...] = ()
    """The built class number that the text is, or those that its words describe."""


_Found = list[tuple[ConceptSummary, int | None]]
"""Hits with their tiers; a ranked hit has none."""

_pages: Memo[Search, Page] = Memo(64)


def search(
    index: Index,
    q: str = "",
    *,
    filters: Filters | None = None,
    narrower: Depth = 0,
    broader: Depth = 0,
    related: Depth = 0,
    sort: Sort = "relevance",
    offset: int = 0,
    limit: int = 20,
    facets: Values | None = None,
    facet_limit: int = 10,
    partial: bool = True,
    terms_only_facets: bool = False,
    lang: str = "",
) -> Results:
    """Search labels, numbers and notes. `facets` names those to count; by default, all.

    `terms_only_facets` keeps classes out of the `broader` and `top` facets.
    """
    check_page(offset, limit)
    check_range("facet_limit", facet_limit, 1, MAX_PAGE_SIZE)
    check_choice("sort", sort, get_args(Sort))
    names = tuple(FACETS) if facets is None else several("facets", facets)
    for name in names:
        check_choice("facets", name, FACETS)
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
    request = _page_request(expanded, selection.query(), sort=sort, offset=offset, limit=limit)
    sidebar = Sidebar(index, selection, expanded.query, names=names, limit=facet_limit)
    if expanded.query == EVERYTHING:
        page = _cached_page(index, request)
        answers = count_facets(index, sidebar.requests, keep=True)
    else:
        page, answers = index.snapshot.search_with_facets(request, sidebar.requests)
    total, found = _completed(index, expanded, request, page)
    counts = sidebar.counts(answers)

    def labelled(name: str, values: Counts) -> tuple[FacetValue, ...]:
        return selection.labelled(name, values, counts.concepts, lang)

    return Results(
        total=total,
        items=expanded.hits(found, lang),
        facets={name: labelled(name, values) for name, values in counts.shown.items()},
        more=counts.more,
        selected={name: labelled(name, values) for name, values in counts.selected.items()},
        class_path=_class_path(index, selection.classes, lang),
        class_siblings=labelled("class", counts.class_siblings),
        exhaustive=expanded.exhaustive,
        partial=expanded.partial,
        numbers=offer_numbers(index, q),
    )


def _page_request(
    expanded: ExpandedQuery, filters: Query, *, sort: Sort, offset: int, limit: int
) -> Search:
    request = Search(Table.CONCEPTS, filters, offset=offset, limit=limit, count=True)
    if sort == "filing":
        return replace(request, query=all_of(expanded.query, filters), order="filing")
    if expanded.query == EVERYTHING:
        return request
    return replace(request, tiers=tuple(expanded.tiers) or (NOTHING,))


def _completed(
    index: Index, expanded: ExpandedQuery, request: Search, page: Page
) -> tuple[int, _Found]:
    """The number of hits and a page of them, with what the engine's page leaves out."""
    total, found = page.total or 0, _concepts_and_tiers(page)
    if expanded.query == EVERYTHING:
        return total, found
    if request.order == "filing":
        concepts = [concept for concept, _ in found]
        # A page in filing order does not say which tier each hit is in, so ask again.
        tier_of = _tiers_of(index, concepts, expanded.tiers)
        return total, [(concept, tier_of.get(concept.id)) for concept in concepts]
    if expanded.ranked is None:
        return total, found
    ranked_total, ranked = _ranked_page(
        index,
        expanded.ranked,
        request.tiers,
        offset=max(request.offset - total, 0),
        limit=request.limit - len(found),
    )
    return total + ranked_total, found + [(concept, None) for concept in ranked]


def _ranked_page(
    index: Index, ranked: RankedHits, tiers: Sequence[Query], *, offset: int, limit: int
) -> tuple[int, list[ConceptSummary]]:
    """The same for the ranked hits that no tier has."""
    head = [scored.concept for scored in ranked.head]
    listed = _tiers_of(index, head, tiers)
    head = [concept for concept in head if concept.id not in listed]
    concepts = head[offset : offset + limit]
    if len(ranked.head) < RESCORED:
        return len(head), concepts
    tail = replace(
        ranked.tail(any_of(*tiers)),
        offset=max(offset - len(head), 0),
        limit=limit - len(concepts),
        count=True,
    )
    page = index.snapshot.search(tail)
    concepts += [concept for concept, _ in _concepts_and_tiers(page)]
    return len(head) + (page.total or 0), concepts


def _tiers_of(
    index: Index, concepts: Sequence[ConceptSummary], tiers: Sequence[Query]
) -> dict[str, int | None]:
    """The tier of each of the concepts that is in one."""
    if not concepts or any_of(*tiers) == NOTHING:
        return {}
    ids = Terms("id", tuple(concept.id for concept in concepts))
    page = index.snapshot.search(Search(Table.CONCEPTS, ids, tiers, limit=len(concepts)))
    return {concept.id: tier for concept, tier in _concepts_and_tiers(page)}


def _cached_page(index: Index, request: Search) -> Page:
    page = _pages.get(index, request)
    if page is None:
        page = _pages.keep(index, request, index.snapshot.search(request))
    return page


def _concepts_and_tiers(page: Page) -> _Found:
    return [(decode_summary(document.payload), document.tier) for document in page.found]


def _class_path(index: Index, classes: Sequence[ConceptSummary], lang: str) -> ConceptPath:
    if not classes:
        return ()
    first = classes[0]
    return shortest_path(first, ancestry(index, [first]), lang)
