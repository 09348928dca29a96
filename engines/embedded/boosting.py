"""The first hits by the sum of their boosts, with ties broken by rank.

tantivy orders by score or by a field, and cuts equal scores anywhere. So it is asked for spare
hits, in which most ties end. A longer tie is among documents that match the same boosts: those
are fetched by rank, and set aside.
"""

from collections.abc import Sequence

import tantivy
from tantivy import Occur
from tantivy import Query as Native

from engines.embedded.queries import count_of, intersection

SPARE_HITS = 500
_BASE_SCORE = 1

NativeBoost = tuple[Native, int]
ScoredHit = tuple[int, tantivy.DocAddress]


def first_by_boosts(
    searcher: tantivy.Searcher,
    schema: tantivy.Schema,
    query: Native,
    boosts: Sequence[NativeBoost],
    limit: int,
) -> list[ScoredHit]:
    clauses = [(Occur.Must, Native.const_score_query(query, _BASE_SCORE))]
    clauses += [(Occur.Should, Native.const_score_query(boost, weight)) for boost, weight in boosts]
    scored: list[tuple[float, tantivy.DocAddress]] = []
    while True:
        hits = searcher.search(Native.boolean_query(clauses), limit + SPARE_HITS, count=False).hits
        scores = sorted((score for score, _ in scored + hits), reverse=True)
        if len(hits) < limit + SPARE_HITS or hits[-1][0] < scores[limit - 1]:
            return _by_score_and_rank(searcher, scored + hits)[:limit]
        tied_score, tied_document = hits[-1]
        alike = intersection(query, _same_boosts(searcher, schema, tied_document, boosts))
        first = searcher.search(
            alike, limit, count=False, order_by_field="rank", order=tantivy.Order.Asc
        )
        scored += [(tied_score, address) for _, address in first.hits]
        clauses.append((Occur.MustNot, alike))


def _same_boosts(
    searcher: tantivy.Searcher,
    schema: tantivy.Schema,
    address: tantivy.DocAddress,
    boosts: Sequence[NativeBoost],
) -> Native:
    """The documents that match just the boosts that this one does."""
    document = Native.term_query(schema, "id", searcher.doc(address)["id"][0], "basic")
    clauses = []
    for boost, _ in boosts:
        matches = count_of(searcher, intersection(document, boost))
        clauses.append((Occur.Must if matches else Occur.MustNot, boost))
    if all(occur is Occur.MustNot for occur, _ in clauses):
        clauses.append((Occur.Must, Native.all_query()))
    return Native.boolean_query(clauses)


def _by_score_and_rank(
    searcher: tantivy.Searcher, hits: Sequence[tuple[float, tantivy.DocAddress]]
) -> list[ScoredHit]:
    ranks = searcher.fast_field_values("rank", [address for _, address in hits])
    keyed = [
        (-score, int(rank or 0), address)
        for (score, address), rank in zip(hits, ranks, strict=True)
    ]
    keyed.sort(key=lambda hit: hit[:2])
    return [(round(-negated) - _BASE_SCORE, address) for negated, _, address in keyed]
