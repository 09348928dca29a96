"""The direct matching rules for class numbers and IDs."""

from dataclasses import dataclass

from analyzers import keys
from analyzers.clc.notation import normalize
from engines.payloads import ConceptSummary
from engines.query import NOTHING, Query, Term, any_of
from search_api.core.hits import Match
from search_api.matching.query_text import QueryText
from search_api.matching.rules import key_query
from search_api.matching.stage import (
    EXACT,
    PREFIX,
    code_match,
)


@dataclass(frozen=True)
class NotationRule:
    """A concept's own class number, ignoring its printed marks."""

    extent: str

    def query(self, query_text: QueryText) -> Query:
        number = normalize(query_text.text)
        if not number:
            return NOTHING
        return key_query("codes", keys.key(keys.NOTATION, number), self.extent)

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        number, printed = normalize(query_text.text), concept.notation
        if normalize(printed) == number:
            return code_match(printed, "notation", EXACT)
        for stop in range(1, len(printed)):
            if normalize(printed[:stop]) == number:
                return code_match(printed, "notation", PREFIX, stop)
        return code_match(printed, "notation", PREFIX)


@dataclass(frozen=True)
class IdentifierRule:
    """A concept's ID, with its scheme or without, its URI, or an identifier such as an ISNI."""

    extent = EXACT

    def query(self, query_text: QueryText) -> Query:
        query = Term("codes", keys.key(keys.IDENTIFIER, keys.code(query_text.text)))
        if ":" in query_text.text:
            return any_of(Term("id", query_text.text), query)
        return query

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        local_id = concept.id.partition(":")[2]
        if keys.code(local_id) == keys.code(query_text.text):
            return code_match(local_id, "id", EXACT)
        return code_match(query_text.text, "id", EXACT)
