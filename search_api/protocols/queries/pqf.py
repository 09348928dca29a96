"""YAZ's prefix queries, which zoomsh and ZOOM send instead of CQL unless told otherwise."""

import re

from search_api.protocols.queries import bib1, cql
from search_api.protocols.queries.diagnostics import Code, DiagnosticError

_TOKEN = re.compile(r'\s*("(?:[^"\\]|\\.)*"|[^\s"]\S*|")', re.S)
_ATTRIBUTE = re.compile(r"(\d+)=(.+)")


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
    return bib1.clause(cql.unescaped(cql.unquoted(token)), attributes)


def _next(tokens: list[str]) -> str:
    if not tokens:
        raise DiagnosticError(Code.SYNTAX, "A term is missing before the end.")
    return tokens.pop()
