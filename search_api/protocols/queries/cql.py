"""A parser of CQL 1.2 and 2.0, which refuses by diagnostic what the server cannot do."""

import re
from dataclasses import dataclass

from search_api.protocols.queries.diagnostics import Code, DiagnosticError

MAX_LENGTH = 8_000
MAX_NESTING = 32
"""How deep parentheses may nest."""
MAX_ALTERNATION = 8
"""How deep different boolean operators may nest in one another. Elasticsearch has a limit."""

DEFAULT_INDEX = "cql.serverChoice"

ESCAPED = re.compile(r"\\(.?)", re.S)

_TOKEN = re.compile(r'\s*("(?:[^"\\]|\\.)*"|==|<>|<=|>=|[()=<>/]|(?:[^\s()=<>/"\\]|\\.?)+|")', re.S)
_COMPARISONS = ("=", "==", "<>", "<", ">", "<=", ">=")
_BOOLEANS = ("and", "or", "not", "prox")
_PUNCTUATION = (*_COMPARISONS, "(", ")", "/", "")
_HARMLESS_MODIFIERS = ("word", "string", "masked", "relevant", "ignorecase", "ignoreaccents")


@dataclass(frozen=True, slots=True)
class Clause:
    term: str
    """Without its quotation marks, but with its backslashes."""
    index: str = DEFAULT_INDEX
    relation: str = "="


@dataclass(frozen=True, slots=True)
class Boolean:
    operator: str
    """`and`, `or`, or `not`: the first operand without any of the others."""
    operands: tuple["Clause | Boolean", ...]
    depth: int = 1


ParseTree = Clause | Boolean


def parse(text: str) -> ParseTree:
    parser = _Parser(tokens_of(text, _TOKEN))
    tree = parser.query(0, Clause(""))
    if rest := parser.peek():
        code = {"sortby": Code.SORT, ")": Code.PARENTHESES}.get(rest.lower(), Code.SYNTAX)
        raise DiagnosticError(code, rest)
    return tree


def tokens_of(text: str, token: re.Pattern[str]) -> list[str]:
    """From the last to the first, to be popped."""
    if len(text) > MAX_LENGTH:
        raise DiagnosticError(Code.QUERY_LENGTH, str(MAX_LENGTH))
    tokens: list[str] = token.findall(text.strip())
    if '"' in tokens:
        raise DiagnosticError(Code.QUOTES, "A quotation mark is not closed.")
    return tokens[::-1]


def unquoted(token: str) -> str:
    return token[1:-1] if token.startswith('"') else token


def unescaped(term: str) -> str:
    return ESCAPED.sub(r"\1", term)


def joined(operator: str, left: ParseTree, right: ParseTree) -> Boolean:
    """A run of one operator stays flat, however long."""
    following = (right,) if operator == "not" else _operands(operator, right)
    operands = (*_operands(operator, left), *following)
    depth = 1 + max((inner.depth for inner in operands if isinstance(inner, Boolean)), default=0)
    if depth > MAX_ALTERNATION:
        raise DiagnosticError(Code.BOOLEANS, f"Operators may nest {MAX_ALTERNATION} deep.")
    return Boolean(operator, operands, depth)


def _operands(operator: str, tree: ParseTree) -> tuple[ParseTree, ...]:
    if isinstance(tree, Boolean) and tree.operator == operator:
        return tree.operands
    return (tree,)


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens = tokens

    def peek(self, ahead: int = 0) -> str:
        return self._tokens[-1 - ahead] if ahead < len(self._tokens) else ""

    def query(self, depth: int, context: Clause) -> ParseTree:
        """A bare term takes the index and relation of `context`, as in `dc.subject=(a or b)`."""
        while self._take(">"):  # Indexes are known by their names, whatever the prefix stands for.
            self._term()
            if self._take("="):
                self._term()
        tree = self._clause(depth, context)
        while self.peek().lower() in _BOOLEANS:  # All have one precedence, from left to right.
            operator = self._tokens.pop().lower()
            if operator == "prox":
                raise DiagnosticError(Code.PROXIMITY)
            if self._take("/"):
                raise DiagnosticError(Code.BOOLEAN_MODIFIER, self.peek())
            tree = joined(operator, tree, self._clause(depth, context))
        return tree

    def _clause(self, depth: int, context: Clause) -> ParseTree:
        if self._take("("):
            if depth == MAX_NESTING:
                raise DiagnosticError(Code.PARENTHESES, f"They may nest {MAX_NESTING} deep.")
            tree = self.query(depth + 1, context)
            if not self._take(")"):
                raise DiagnosticError(Code.PARENTHESES, "A parenthesis is not closed.")
            return tree
        first = self._term()
        following = self.peek().lower()
        if following in (*_BOOLEANS, "sortby", ")", ""):
            return Clause(first, context.index, context.relation)
        if following in ("(", "/") or (following not in _COMPARISONS and not self.peek(1)):
            hint = 'Quote a term that has spaces or slashes: "wu li", "I3/7".'
            raise DiagnosticError(Code.SYNTAX, hint)
        relation = self._tokens.pop().lower().removeprefix("cql.")
        while self._take("/"):
            modifier = self._term()
            if modifier.lower().removeprefix("cql.") not in _HARMLESS_MODIFIERS:
                raise DiagnosticError(Code.RELATION_MODIFIER, modifier)
        if self.peek() == "(":
            return self._clause(depth, Clause("", first, relation))
        return Clause(self._term(), first, relation)

    def _term(self) -> str:
        if (token := self.peek()) in _PUNCTUATION:
            raise DiagnosticError(Code.SYNTAX, f"A term is missing before {token or 'the end'}.")
        return unquoted(self._tokens.pop())

    def _take(self, token: str) -> bool:
        if self.peek() != token:
            return False
        self._tokens.pop()
        return True
