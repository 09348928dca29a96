"""Full-text search with facets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from engines.payloads import ConceptSummary
from engines.protocol import Page, Search
from engines.query import EVERYTHING, Query, Terms, all_of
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
from search_api.graph.paths import ConceptPath, ancestry, paths_to
from search_api.operations.search.expanded_query import ExpandedQuery
from search_api.operations.search.facets import FACETS, FacetValue, Filters, Selection, in_order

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
    lang: str = "",
) -> Results:
    """Search labels, numbers and notes. `facets` names those to count; by default, all."""
    check_page(offset, limit)
    check_range("facet_limit", facet_limit, 1, MAX_PAGE_SIZE)
    check_choice("sort", sort, get_args(Sort))
    names = tuple(FACETS) if facets is None else several("facets", facets)
    for name in names:
        check_choice("facets", name, FACETS)
    selection = Selection(index, filters)
    expanded = ExpandedQuery(index, q, narrower, broader, related)
    total, found = _page(index, expanded, selection.query(), sort, offset, limit)

    below = selection.next_classes() if "class" in names else []
    beside = selection.sibling_classes() if "class" in names else []
    level = [concept.id for concept in (*below, *beside)]
    listed = [name for name in names if name != "class"]
    requests = [selection.facet_request(name, expanded.query, facet_limit + 1) for name in listed]
    # A selected value may be too rare to be among the commonest, so it is counted by name.
    named = {**selection.values}
    if level:
        named["class"] = (*named.get("class", ()), *level)
    requests += [
        selection.facet_request(name, expanded.query, 0, values) for name, values in named.items()
    ]
    answers = count_facets(index, requests, keep=expanded.query == EVERYTHING)
    common = dict(zip(listed, answers, strict=False))
    exact = dict(zip(named, answers[len(listed) :], strict=True))

    chosen = {name: _counts_of(values, exact[name]) for name, values in selection.values.items()}
    shown = {
        name: list(dict([*common[name][:facet_limit], *chosen.get(name, ())]).items())
        if name in common
        else in_order(below, exact.get(name, []))
        for name in names
    }
    concepts = {concept.id: concept for concept in (*below, *beside, *selection.classes)}
    concepts |= index.summaries(
        value
        for name, counts in (*shown.items(), *chosen.items())
        for value, _ in counts
        if FACETS[name].namer is None and value not in concepts
    )
    return Results(
        total,
        expanded.hits(found, lang),
        {name: selection.labelled(name, counts, concepts, lang) for name, counts in shown.items()},
        tuple(name for name in listed if common[name][facet_limit:]),
        {name: selection.labelled(name, counts, concepts, lang) for name, counts in chosen.items()},
        _class_path(index, selection.classes, lang),
        selection.labelled("class", in_order(beside, exact.get("class", [])), concepts, lang),
        expanded.exhaustive,
    )


def _page(
    index: Index, expanded: ExpandedQuery, filters: Query, sort: Sort, offset: int, limit: int
) -> tuple[int, list[tuple[ConceptSummary, int]]]:
    """The number of hits, and a page of them with their tiers."""
    tiers = tuple(expanded.tiers)
    by_tier = sort == "relevance" and bool(tiers)
    wanted = Search(
        Table.CONCEPTS,
        filters if by_tier else all_of(expanded.query, filters),
        tiers if by_tier else (),
        order="rank" if sort == "relevance" else "filing",
        offset=offset,
        limit=limit,
        count=True,
    )
    if expanded.query == EVERYTHING:
        page = _pages.get(index, wanted) or _pages.keep(
            index, wanted, index.snapshot.search(wanted)
        )
    else:
        page = index.snapshot.search(wanted)
    found = [(decode_summary(one.payload), one.tier) for one in page.found]
    if found and tiers and not by_tier:
        ids = Terms("id", tuple(concept.id for concept, _ in found))
        again = index.snapshot.search(Search(Table.CONCEPTS, ids, tiers, limit=len(found)))
        tier_of = {decode_summary(one.payload).id: one.tier for one in again.found}
        found = [(concept, tier_of[concept.id]) for concept, _ in found]
    return page.total or 0, found


def _counts_of(values: Sequence[str], counts: Counts) -> Counts:
    known = dict(counts)
    return [(value, known.get(value, 0)) for value in values]


def _class_path(index: Index, classes: Sequence[ConceptSummary], lang: str) -> ConceptPath:
    return paths_to(classes[0], ancestry(index, classes[:1]), lang)[0][0] if classes else ()
