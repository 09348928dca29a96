"""What parsing gives in every syntax of RDF, and the limits that it keeps."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from pyoxigraph import Quad

from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats.rdf.statements import Statement, node_of, statement_of

MAX_NESTING = 200
"""How deep brackets or elements may nest."""
TOO_DEEP = Message("it is nested more than {limit} levels deep", limit=MAX_NESTING)

BASE = "http://guifan.invalid/"
"""What relative IRIs are resolved against when the file names no base."""

_POSITION = re.compile(r"^Parser error [^:]*: | \(line \d+\)$")


class StatementRun(NamedTuple):
    """Consecutive statements about one subject."""

    subject: str
    line: int
    statements: list[Statement]


class SyntaxDamage(NamedTuple):
    line: int
    """Where the fault is, as nearly as is known."""
    first: int
    last: int
    """The lines that were left out."""
    cause: str
    excerpt: str = ""


class CutShort(NamedTuple):
    """The file ends within a statement, or before its closing mark."""

    line: int


ParseEvent = StatementRun | SyntaxDamage | CutShort


def runs_of(quads: Iterable[Quad], line: int) -> list[StatementRun]:
    runs: list[StatementRun] = []
    subject = None
    statements: list[Statement] = []
    for quad in quads:
        if (node := node_of(quad.subject)) != subject:
            subject, statements = node, []
            runs.append(StatementRun(subject, line, statements))
        statements.append(statement_of(quad))
    return runs


def cause_of(error: SyntaxError) -> str:
    """The parser's message without its position, which counts only what the parser was given."""
    if isinstance(error.msg, Message):
        return error.msg
    return _POSITION.sub("", error.msg[:400])[:200]


def too_long(name: str, line: int, limit: int) -> SourceError:
    return SourceError(
        Message(
            "{name}, line {line}: one statement or node is longer than the limit of {limit:,} "
            "characters. Convert the file to N-Triples.",
            name=name,
            line=line,
            limit=limit,
        )
    )
