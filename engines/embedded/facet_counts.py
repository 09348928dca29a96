"""Exact facet counts.

An aggregation counts quickly, but is slow to decode each distinct value, and cuts ties anywhere.
A scan of the field's term dictionary is exact and sorted, but takes as long for one hit as for all.
So an aggregation is tried first, and used only if its error bound and remainder show it is exact.
With many hits it asks only for each segment's commonest values, and the leaders are recounted.
"""

from collections.abc import Sequence
from typing import Any

import tantivy

from engines.embedded.queries import count_of
from engines.protocol import FacetRequest

ValueCounts = list[tuple[str, int]]

FEW_HITS = 1_000
"""Up to here, counting every value is quicker than picking the chosen ones from the dictionary."""

MANY_HITS = 10_000
"""From here, each segment is first asked only for its commonest values."""

MOST_HITS = 200_000
"""From here, a field with many values is quicker to walk than to aggregate in full."""

SPARE_VALUES = 200
"""How many values beyond the limit are asked for, so as to see where a tie ends."""

_EVERY_VALUE = 2**31 - 1
_MAX_BUCKETS = 65_000
"""tantivy's limit for one call."""


def count_values(
    searcher: tantivy.Searcher, query: tantivy.Query, requests: Sequence[FacetRequest]
) -> list[ValueCounts]:
    hits = count_of(searcher, query)
    if not hits:
        return [[] for _ in requests]
    room = _MAX_BUCKETS // len(requests)
    aggregations = {}
    for number, request in enumerate(requests):
        aggregations[str(number)] = {"terms": _aggregation(request, hits, room)}
    answers = searcher.aggregate(query, aggregations)
    counted = []
    for number, request in enumerate(requests):
        answer = answers[str(number)]
        if answer["doc_count_error_upper_bound"] and request.among is None:
            answer = _recounted(searcher, query, request, hits=hits, rough=answer)
        counted.append(_settled(searcher, query, request, answer))
    return counted


def _aggregation(request: FacetRequest, hits: int, room: int) -> dict[str, Any]:
    terms: dict[str, Any] = {"field": request.field, "segment_size": _EVERY_VALUE}
    if request.among is not None:
        terms["size"] = room
        if hits > FEW_HITS:
            terms["include"] = request.among
    else:
        terms["size"] = min(request.limit + SPARE_VALUES, room)
        if hits > MANY_HITS:
            terms["segment_size"] = 4 * terms["size"]
    return terms


def _recounted(
    searcher: tantivy.Searcher,
    query: tantivy.Query,
    request: FacetRequest,
    *,
    hits: int,
    rough: dict[str, Any],
) -> dict[str, Any]:
    """Aggregate again, since each of the rough counts may be too low by the error bound."""
    counts = _pairs(rough)
    terms = {"field": request.field, "size": len(counts), "segment_size": _EVERY_VALUE}
    last_place = counts[min(request.limit, len(counts)) - 1][1]
    hopeless = last_place - rough["doc_count_error_upper_bound"] - 1
    if counts[-1][1] <= hopeless:
        terms["include"] = [value for value, count in counts if count > hopeless]
    elif hits > MOST_HITS:
        return rough
    answer: dict[str, Any] = searcher.aggregate(query, {"again": {"terms": terms}})["again"]
    return answer


def _settled(
    searcher: tantivy.Searcher, query: tantivy.Query, request: FacetRequest, answer: dict[str, Any]
) -> ValueCounts:
    """The exact leading values, from the answer if it is complete and by further work if not."""
    counts = _pairs(answer)
    cut = answer["sum_other_doc_count"] > 0
    incomplete = cut and (request.among or len(counts) < request.limit)
    if answer["doc_count_error_upper_bound"] or incomplete:
        limit = request.limit if request.among is None else None
        counts = searcher.terms_with_prefix(request.field, "", query, limit)
    elif cut and counts[-1][1] == counts[request.limit - 1][1]:
        tied = counts[-1][1]
        first_of_the_tie = {
            "field": request.field,
            "size": request.limit,
            "order": {"_key": "asc"},
            "min_doc_count": tied,
            # Where every value qualifies, a segment need only give its first ones.
            "segment_size": request.limit if tied == 1 else _EVERY_VALUE,
        }
        counts += _pairs(searcher.aggregate(query, {"tie": {"terms": first_of_the_tie}})["tie"])
    kept = {(value, count) for value, count in counts if count}
    if request.among is not None:
        among = set(request.among)
        kept = {(value, count) for value, count in kept if value in among}
    return sorted(kept, key=lambda pair: (-pair[1], pair[0]))[: request.limit]


def _pairs(answer: dict[str, Any]) -> ValueCounts:
    return [(bucket["key"], bucket["doc_count"]) for bucket in answer["buckets"]]
