"""From a parsed CQL or PQF query to a Boolean search."""

import re
from dataclasses import replace

from analyzers.folding import has_hanzi
from search_api.core.limits import MAX_QUERY_LENGTH
from search_api.operations.boolean_search import BooleanQuery, Combination, Condition, Content
from search_api.protocols.queries.cql import ESCAPED, Clause, ParseTree, unescaped
from search_api.protocols.queries.diagnostics import Code, DiagnosticError
from search_api.protocols.queries.indexes import index_named

MAX_TERMS = 32
"""How many terms a query may have, each word of `any` and `all` being one."""
MAX_RECORDS = 200
"""A request for more gets this many, and the position of the next."""

RELATIONS = ("=", "==", "exact", "adj", "scr", "any", "all")

_MASKED = re.compile(r"(\^?)(\**+)((?:[^*^\\]|\\.?)*+)(\**+)(\^?)", re.S)
_MASKED_LETTER = re.compile(r"[^\W\d]\?++[^\W\d]")
"""Elsewhere a question mark is punctuation, as in 司马迁 (约前145-?)."""


def translate(tree: ParseTree) -> BooleanQuery:
    query = _translate(tree)
    if _count_terms(query) > MAX_TERMS:
        raise DiagnosticError(Code.BOOLEANS, f"A query may have {MAX_TERMS} terms.")
    return query


def _translate(tree: ParseTree) -> BooleanQuery:
    if isinstance(tree, Clause):
        return _translate_clause(tree)
    return Combination(tree.operator, tuple(map(_translate, tree.operands)))


def _count_terms(query: BooleanQuery) -> int:
    return 1 if isinstance(query, Condition) else sum(map(_count_terms, query.operands))


def _translate_clause(clause: Clause) -> BooleanQuery:
    index = index_named(clause.index)
    if clause.relation not in RELATIONS:
        raise DiagnosticError(Code.RELATION, clause.relation)
    if index.content is Content.ALL_RECORDS:
        return Condition("", index.content)
    if not clause.term.strip():
        raise DiagnosticError(Code.EMPTY_TERM)
    terms = clause.term.split() if clause.relation in ("any", "all") else [clause.term]
    exact = clause.relation in ("==", "exact")
    conditions = [
        replace(parse_term(term, exact=exact), content=index.content, types=index.types)
        for term in terms
    ]
    return Combination("or" if clause.relation == "any" else "and", tuple(conditions))


def parse_term(term: str, *, exact: bool = False) -> Condition:
    """A term's text, and what its masking and anchoring characters ask for."""
    bare = ESCAPED.sub(" ", term)
    if _MASKED_LETTER.search(bare):
        raise DiagnosticError(Code.MASKING, term)
    found = _MASKED.fullmatch(term.strip())
    if not found:
        has_inner_anchor = "^" in bare.strip("^")
        raise DiagnosticError(Code.ANCHORING if has_inner_anchor else Code.MASK_POSITION, term)
    start_anchor, left_mask, escaped, right_mask, end_anchor = found.groups()
    text = unescaped(escaped).strip()
    if len(text) > MAX_QUERY_LENGTH:
        raise DiagnosticError(Code.TERM_LENGTH, str(MAX_QUERY_LENGTH))
    if text and left_mask and not right_mask:
        raise DiagnosticError(Code.MASK_POSITION, term)
    if end_anchor and not (start_anchor or exact):
        raise DiagnosticError(Code.ANCHORING, term)

    truncated = bool(left_mask or right_mask)
    if (exact or end_anchor) and not truncated:
        return Condition(text, extent="exact")
    # Chinese has no spaces, so there a truncated term starts the heading rather than a word.
    anchored = exact or start_anchor or (right_mask and has_hanzi(text))
    if anchored and not left_mask:
        return Condition(text, extent="prefix", truncated=truncated)
    return Condition(text, truncated=truncated)
