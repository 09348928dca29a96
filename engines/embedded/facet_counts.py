"""Exact facet counts.

An aggregation counts quickly, but is slow to spell out each distinct value that it met, and cuts
ties anywhere. A walk of the field's dictionary is exact and sorted, but takes as long for one hit
as for all. So an aggregation is tried first, and believed only if its answer proves itself whole.
With many hits it spells out only each segment's commonest values, and the leaders are recounted.
"""

from collections.abc import Sequence
from typing import Any

import tantivy

from engines.embedded.queries import count_of
from engines.protocol import FacetRequest

Counts = list[tuple[str, int]]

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
    searcher: tantivy.Searcher, query: tantivy.Query, tallies: Sequence[FacetRequest]
) -> list[Counts]:
    hits = count_of(searcher, query)
    if not hits:
        return [[] for _ in tallies]
    room = _MAX_BUCKETS // len(tallies)
    requests = {str(n): {"terms": _request(tally, hits, room)} for n, tally in enumerate(tallies)}
    answers = searcher.aggregate(query, requests)
    counted = []
    for number, tally in enumerate(tallies):
        answer = answers[str(number)]
        if answer["doc_count_error_upper_bound"] and tally.among is None:
            answer = _recounted(searcher, query, tally, hits, answer)
        counted.append(_settled(searcher, query, tally, answer))
    return counted


def _request(tally: FacetRequest, hits: int, room: int) -> dict[str, Any]:
    request: dict[str, Any] = {"field": tally.field, "segment_size": _EVERY_VALUE}
    if tally.among is not None:
        return request | {"size": room} | ({"include": tally.among} if hits > FEW_HITS else {})
    size = min(tally.limit + SPARE_VALUES, room)
    return request | {"size": size} | ({"segment_size": 4 * size} if hits > MANY_HITS else {})


def _recounted(
    searcher: tantivy.Searcher,
    query: tantivy.Query,
    tally: FacetRequest,
    hits: int,
    rough: dict[str, Any],
) -> dict[str, Any]:
    """A closer answer than one whose counts may each fall short by its bound on errors."""
    counts = _pairs(rough)
    request = {"field": tally.field, "size": len(counts), "segment_size": _EVERY_VALUE}
    last_place = counts[min(tally.limit, len(counts)) - 1][1]
    hopeless = last_place - rough["doc_count_error_upper_bound"] - 1
    if counts[-1][1] <= hopeless:
        request["include"] = [value for value, count in counts if count > hopeless]
    elif hits > MOST_HITS:
        return rough
    answer: dict[str, Any] = searcher.aggregate(query, {"again": {"terms": request}})["again"]
    return answer


def _settled(
    searcher: tantivy.Searcher, query: tantivy.Query, tally: FacetRequest, answer: dict[str, Any]
) -> Counts:
    counts = _pairs(answer)
    cut = answer["sum_other_doc_count"] > 0
    if answer["doc_count_error_upper_bound"] or (
        cut and (tally.among or len(counts) < tally.limit)
    ):
        limit = tally.limit if tally.among is None else None
        counts = searcher.terms_with_prefix(tally.field, "", query, limit)
    elif cut and counts[-1][1] == (tied := counts[tally.limit - 1][1]):
        first_of_the_tie = {
            "field": tally.field,
            "size": tally.limit,
            "order": {"_key": "asc"},
            "min_doc_count": tied,
            # Where every value qualifies, a segment need only give its first ones.
            "segment_size": tally.limit if tied == 1 else _EVERY_VALUE,
        }
        counts += _pairs(searcher.aggregate(query, {"tie": {"terms": first_of_the_tie}})["tie"])
    among = None if tally.among is None else set(tally.among)
    kept = {pair for pair in counts if pair[1] and (among is None or pair[0] in among)}
    return sorted(kept, key=lambda pair: (-pair[1], pair[0]))[: tally.limit]


def _pairs(answer: dict[str, Any]) -> Counts:
    return [(bucket["key"], bucket["doc_count"]) for bucket in answer["buckets"]]
