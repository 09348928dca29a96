"""Type-ahead's direct rules as one unranked query, for a caller that combines it with others."""

from engines.query import Query, any_of
from search_api.matching.code_rules import IdentifierRule, NotationRule
from search_api.matching.plan import IN_TRANSLATIONS, direct_rules
from search_api.matching.query_text import QueryText
from search_api.matching.stage import EXACT, INSIDE, PREFIX

_EXTENTS = (EXACT, PREFIX, INSIDE)


def label_query(text: str, *, extent: str) -> Query:
    """Labels that are (`exact`), start with (`prefix`) or hold (`inside`) a text or its pinyin."""
    query_text = QueryText(text)
    rules = list(direct_rules(query_text))
    if query_text.key:
        rules += IN_TRANSLATIONS
    extents = _EXTENTS[: _EXTENTS.index(extent) + 1]
    queries = [
        rule.query(query_text)
        for rule in dict.fromkeys(rules)
        if rule.extent in extents and not isinstance(rule, NotationRule | IdentifierRule)
    ]
    return any_of(*queries)
