"""Matching without guesses, for expansion, verdicts on headings, and protocols."""

from collections.abc import Iterable

from analyzers import keys
from analyzers.folding import fold
from analyzers.qualifiers import parses
from engines.payloads import ConceptSummary
from engines.query import EVERYTHING, Query, Terms, any_of
from search_api.core.hits import Match
from search_api.core.index import Index
from search_api.matching.plan import (
    AS_WRITTEN,
    CODES,
    IN_TRANSLATIONS,
    SPELT_OUT,
    TRANSLATED,
    direct_rules,
)
from search_api.matching.qualified import qualified_stage
from search_api.matching.query_text import QueryText
from search_api.matching.results import judged
from search_api.matching.rules import Identifier, Notation, direct_stage
from search_api.matching.stage import EXACT, INSIDE, PREFIX

MAX_HOMONYMS = 200

_EXTENTS = (EXACT, PREFIX, INSIDE)


def lookup(
    index: Index, text: str, *, within: Query = EVERYTHING, sounds: bool = False
) -> list[tuple[ConceptSummary, Match]]:
    """The concepts that bear this very label, class number or ID, best first.

    With `sounds`, failing those, the concepts whose label it spells out in pinyin. Failing all,
    those that bear it as a name with its qualifiers in another form, or with some of them.
    """
    query_text = QueryText(text)
    attempts = [(*AS_WRITTEN, *(CODES if query_text.code_like else ()), TRANSLATED)]
    if sounds and query_text.spellings and not query_text.hanzi:
        attempts.append(SPELT_OUT)
    if not query_text.code_like:
        attempts.append(CODES)
    for rules in attempts:
        matches, _ = judged(index, direct_stage(query_text, rules), within, MAX_HOMONYMS)
        # Keys are cut at some length, so a longer label may only start as the text does.
        if whole := [(concept, one.match) for concept, one in matches if one.match.extent == EXACT]:
            return whole
    stage = qualified_stage(parses(text), sounds=sounds)
    return [(concept, one.match) for concept, one in judged(index, stage, within, MAX_HOMONYMS)[0]]


def heading_query(text: str, *, extent: str) -> Query:
    """Labels that are (`exact`), start with (`prefix`) or hold (`inside`) a text or its pinyin."""
    query_text = QueryText(text)
    widest = _EXTENTS.index(extent)
    rules = dict.fromkeys((*direct_rules(query_text), *(IN_TRANSLATIONS if query_text.key else ())))
    return any_of(
        *(
            rule.query(query_text)
            for rule in rules
            if _EXTENTS.index(rule.extent) <= widest and not isinstance(rule, Notation | Identifier)
        )
    )


def exact_label_query(texts: Iterable[str]) -> Query:
    """The concepts that bear any of these labels, in any role."""
    tags = (keys.PREFERRED, keys.VARIANT, keys.TRANSLATION)
    folded = dict.fromkeys(filter(None, map(fold, texts)))
    return Terms("text", tuple([keys.key(tag, key) for key in folded for tag in tags]))
