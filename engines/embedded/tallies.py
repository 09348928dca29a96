"""Exact facet counts."""

import tantivy

from engines.protocol import Tally


def count_values(
    searcher: tantivy.Searcher, query: tantivy.Query, tallies: list[Tally]
) -> list[list[tuple[str, int]]]:
    answers = []
    for tally in tallies:
        counts = searcher.terms_with_prefix(tally.field, "", query)
        among = None if tally.among is None else set(tally.among)
        kept = [pair for pair in counts if pair[1] and (among is None or pair[0] in among)]
        answers.append(kept[: tally.limit])
    return answers
