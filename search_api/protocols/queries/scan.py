"""Scanning an index: the A–Z list as distinct terms."""

from collections import Counter
from dataclasses import dataclass

from search_api.core.index import Index
from search_api.core.parameters import Values
from search_api.operations.browse import browse
from search_api.protocols.queries.cql import Clause, ParseTree
from search_api.protocols.queries.diagnostics import Code, DiagnosticError
from search_api.protocols.queries.indexes import index_named
from search_api.protocols.queries.translation import RELATIONS, parse_term

MAX_SCAN_TERMS = 200


@dataclass(frozen=True, slots=True)
class ScannedTerms:
    counts: dict[str, int]
    """The terms in filing order, each with the number of records that have it."""
    position: int
    """Where the term that was asked for stands among them, from 1; 0 is just before them."""


def scan_terms(
    index: Index, clause: ParseTree, *, scheme: Values, count: int, position: int
) -> ScannedTerms:
    """Up to `count` terms, with the clause's own at `position` if enough come before it."""
    if not isinstance(clause, Clause):
        raise DiagnosticError(Code.SYNTAX, "A scan takes one index and one term.")
    scanned = index_named(clause.index)
    if not scanned.can_scan:
        raise DiagnosticError(Code.INDEX, clause.index)
    if clause.relation not in RELATIONS:
        raise DiagnosticError(Code.RELATION, clause.relation)
    count = min(count, MAX_SCAN_TERMS)
    if not 0 <= position <= count + 1:
        raise DiagnosticError(Code.RESPONSE_POSITION, str(position))
    before = max(position - 1, 0)
    # Homonyms make one term of several lines, so more lines are fetched than terms are wanted.
    page = browse(
        index,
        parse_term(clause.term).text,
        before=2 * before,
        scheme=scheme,
        type=scanned.types,
        limit=2 * count + 20,
    )
    labels = [line.label for line in page.items]
    anchor = len(set(labels[: page.anchor.position])) if page.anchor else 0
    start = max(anchor - before, 0)
    if not position and page.anchor and page.anchor.found:
        start += 1
    terms = list(Counter(labels).items())[start : start + count]
    return ScannedTerms(dict(terms), anchor - start + 1)
