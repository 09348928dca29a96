"""Type-ahead."""

from dataclasses import dataclass

from search_api.core.hits import Hit, hit_of
from search_api.core.index import Index
from search_api.core.limits import MAX_SUGGESTIONS
from search_api.core.parameters import Values, check_range, check_text, scope
from search_api.matching.results import best_matches


@dataclass(frozen=True, slots=True)
class Suggestions:
    items: list[Hit]
    """One hit for each concept, the best first."""


def suggest(
    index: Index,
    q: str,
    *,
    limit: int = 10,
    scheme: Values = (),
    type: Values = (),
    lang: str = "",
) -> Suggestions:
    """The concepts whose labels, numbers or IDs best match what has been typed so far."""
    check_range("limit", limit, 1, MAX_SUGGESTIONS)
    text = check_text("q", q)
    within = scope(index, scheme, type)
    if not text:
        return Suggestions([])
    found = best_matches(index, text, limit, within=within)
    return Suggestions([hit_of(concept, lang, match) for concept, match in found])
