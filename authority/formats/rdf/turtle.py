"""Turtle and N-Triples, a statement at a time."""

import re
from collections.abc import Iterator
from itertools import accumulate

from pyoxigraph import NamedNode, Quad, RdfFormat, parse

from authority.errors import SourceError
from authority.formats.rdf.chunked_parser import (
    BASE,
    MARKER,
    MAX_NESTING,
    TOO_DEEP,
    Piece,
    Syntax,
    Window,
    end_of,
)
from authority.formats.rdf.statements import escape_iri

MAX_PREFIXES = 2_000

_OPAQUE = r"""
    "(?!"")[^"\\\n]*(?:\\.[^"\\\n]*)*"  |  <[^<>\n]*>  |  \#[^\n]*\n  |  \\.
  | '(?!'')[^'\\\n]*(?:\\.[^'\\\n]*)*'
  | \"\"\"[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*\"\"\"
  | '''[^'\\]*(?:(?:\\[\s\S]|'(?!''))[^'\\]*)*'''
"""
"""Strings, IRIs, comments and escapes, in which a full stop or a bracket means nothing."""
# The repeat is bounded because the matcher keeps memory for every turn.
_TOKENS = re.compile(rf"""(?: [^"'<\#.\\]+ | {_OPAQUE} | << | \.+(?=[\w:%\\-]) ){{0,500}}""", re.X)
_BRACKETS = re.compile(rf"(<<|[\[(])|(>>|[\])])|{_OPAQUE}", re.X)
_DIRECTIVE = re.compile(
    r"""@(?:prefix\s+[^\s:]*:|base)\s*<[^<>\n]*>\s*\.
      | (?i:prefix\s+[^\s:]*:|base)\s*<[^<>\n]*>
      | (?:@version|(?i:version))\s*["'][^"'\n]*["'](?:\s*\.)?""",
    re.X,
)
_TRIPLE_LINES = re.compile(
    r"""(?: <[^<>\n]*>\ <[^<>\n]*>\ (?: <[^<>\n]*> | "[^"\\\n]*(?:\\.[^"\\\n]*)*"
                                       (?: @[\w-]+ | \^\^<[^<>\n]*> )? )\ \.\n ){1,200}""",
    re.X,
)
"""Lines of canonical N-Triples, which are quicker to take as one piece."""
_SUBJECT = r"(?:<|\[|[^\s:\"'#<]*:|@?(?i:prefix|base)\s)"


class Turtle(Syntax):
    gap = re.compile(r"(?:[\s\ufeff\x1a]+|#[^\n]*\n){0,500}")
    interruption = re.compile(r"@|#|(?i:prefix|base|version)[\s<]")
    opening = re.compile(_SUBJECT)
    # An unindented line, unless the line before it goes on.
    restart = re.compile(rf"(?<![;,\s])\s*\n(?={_SUBJECT})")

    def __init__(self, window: Window) -> None:
        self._base = BASE
        self._prefixes: dict[str, str] = {}

    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        if (at := end_of(_TRIPLE_LINES, text, start)) > start:
            return at, ""
        while (end := end_of(_TOKENS, text, at)) > at:
            at = end
        if at + (not final) >= len(text):
            return None
        if text[at] == ".":
            return at + 1, TOO_DEEP if _is_too_deep(text, start, at) else ""
        line_end = text.find("\n", at)
        if line_end < 0 or (not final and text.startswith(text[at] * 3, at)):
            return None
        # The lenient parser would run on to the next quotation mark or bracket.
        return line_end, f"{text[at]} is not closed"

    def absorb(self, window: Window) -> bool:
        if window.text[window.at] == "#":  # A last line with no end.
            window.advance(len(window.text))
            return True
        found = _DIRECTIVE.match(window.text, window.at)
        if not found:
            return False
        parser = parse(found[0], RdfFormat.TURTLE, base_iri=self._base, lenient=True)
        try:
            list(parser)
            self._base = NamedNode(parser.base_iri or BASE).value
        except (SyntaxError, ValueError):
            return False
        for name, iri in parser.prefixes.items():
            self._prefixes[name] = f"@prefix {name}: <{escape_iri(iri)}> ."
        if len(self._prefixes) > MAX_PREFIXES:
            raise SourceError(f"{window.name} declares more than {MAX_PREFIXES:,} prefixes.")
        window.advance(found.end())
        return True

    def parse(self, pieces: list[Piece]) -> Iterator[Quad]:
        marked = [f"<{MARKER}> <{MARKER}> {_mark(piece)} .\n{piece.text}\n" for piece in pieces]
        document = "".join([*self._prefixes.values(), *marked])
        return parse(document, RdfFormat.TURTLE, base_iri=self._base, lenient=True)

    def locate(self, piece: Piece, error: SyntaxError) -> int:
        if piece.fault[1:] == " is not closed":
            return piece.line + piece.text.count("\n")
        return super().locate(piece, error)


def _mark(piece: Piece) -> int:
    return -piece.line if _TRIPLE_LINES.fullmatch(piece.text) else piece.line


def _is_too_deep(text: str, start: int, end: int) -> bool:
    if end - start <= MAX_NESTING:
        return False
    if sum(text.count(bracket, start, end) for bracket in ("[", "(", "<<")) <= MAX_NESTING:
        return False
    steps = (bool(found[1]) - bool(found[2]) for found in _BRACKETS.finditer(text, start, end))
    return max(accumulate(steps), default=0) > MAX_NESTING
