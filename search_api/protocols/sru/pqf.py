"""YAZ's prefix queries, which zoomsh and ZOOM send instead of CQL unless told otherwise."""

import re

from search_api.protocols.sru import cql
from search_api.protocols.sru.diagnostics import Code, DiagnosticError
from search_api.protocols.sru.indexes import INDEXES

_TOKEN = re.compile(r'\s*("(?:[^"\\]|\\.)*"|[^\s"]\S*|")', re.S)
_ATTRIBUTE = re.compile(r"(\d+)=(.+)")
_MASKS = re.compile(r"\\.|([*?^])")
_USES = {str(use): index.names[0] for index in INDEXES for use in index.uses}
# The types of Bib-1's attributes.
_USE, _RELATION, _POSITION, _TRUNCATION, _COMPLETENESS = "1", "2", "3", "5", "6"


def parse(text: str) -> cql.ParseTree:
    tokens = cql.tokens_of(text, _TOKEN)
    tree = _query(tokens, {}, 0)
    if tokens:
        raise DiagnosticError(Code.SYNTAX, 'Quote a term that has spaces: "wu li".')
    return tree


def _query(tokens: list[str], attributes: dict[str, str], depth: int) -> cql.ParseTree:
    if depth > cql.MAX_NESTING:
        raise DiagnosticError(Code.BOOLEANS, f"Operators may nest {cql.MAX_NESTING} deep.")
    while (token := _next(tokens)) in ("@attr", "@attrset", "@term"):
        value = _next(tokens)
        if token == "@attr":  # The name of an attribute set may come first.
            found = _ATTRIBUTE.fullmatch(value) or _ATTRIBUTE.fullmatch(_next(tokens))
            if not found:
                raise DiagnosticError(Code.SYNTAX, value)
            attributes = attributes | {found[1]: found[2]}
    if token in ("@and", "@or", "@not"):
        left = _query(tokens, attributes, depth + 1)
        return cql.joined(token[1:], left, _query(tokens, attributes, depth + 1))
    if token.startswith("@"):
        raise DiagnosticError(Code.FEATURE, token)
    return _clause(cql.unquoted(token), attributes)


def _clause(term: str, attributes: dict[str, str]) -> cql.Clause:
    if attributes.get(_RELATION, "3") not in ("3", "102"):
        raise DiagnosticError(Code.RELATION, attributes[_RELATION])
    term = _MASKS.sub(lambda found: f"\\{found[1]}" if found[1] else found[0], term)
    truncated = {"100": term, "1": f"{term}*", "3": f"*{term}*"}
    if (truncation := attributes.get(_TRUNCATION, "100")) not in truncated:
        raise DiagnosticError(Code.MASKING, truncation)
    anchor = "^" if attributes.get(_POSITION) == "1" else ""
    use = attributes.get(_USE, cql.DEFAULT_INDEX)
    relation = "==" if attributes.get(_COMPLETENESS) in ("2", "3") else "="
    return cql.Clause(anchor + truncated[truncation], _USES.get(use, use), relation)


def _next(tokens: list[str]) -> str:
    if not tokens:
        raise DiagnosticError(Code.SYNTAX, "A term is missing before the end.")
    return tokens.pop()
