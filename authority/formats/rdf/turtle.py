"""Turtle and N-Triples, a statement at a time."""

import re
from collections.abc import Iterator

from pyoxigraph import NamedNode, Quad, RdfFormat, parse

from authority.errors import SourceError
from authority.formats.rdf.chunked_parser import (
    BASE,
    MARKER,
    MAX_NESTING,
    TOO_DEEP,
    Chunk,
    RdfSyntax,
    TextWindow,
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
"""Lines of canonical N-Triples, which are quicker to take as one chunk."""
_SUBJECT = r"(?:<|\[|[^\s:\"'#<]*:|@?(?i:prefix|base)\s)"


class Turtle(RdfSyntax):
    gap = re.compile(r"(?:[\s\ufeff\x1a]+|#[^\n]*\n){0,500}")
    interruption = re.compile(r"@|#|(?i:prefix|base|version)[\s<]")
    opening = re.compile(_SUBJECT)
    # An unindented line, unless the line before it goes on.
    restart = re.compile(rf"(?<![;,\s])\s*\n(?={_SUBJECT})")

    def __init__(self, window: TextWindow) -> None:
        self._base = BASE
        self._prefixes: dict[str, str] = {}

    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        if (offset := end_of(_TRIPLE_LINES, text, start)) > start:
            return offset, ""
        while (end := end_of(_TOKENS, text, offset)) > offset:
            offset = end
        if offset >= len(text):
            return None
        if offset == len(text) - 1 and not final:  # What follows may change its meaning.
            return None
        if text[offset] == ".":
            return offset + 1, TOO_DEEP if _is_too_deep(text, start, offset) else ""
        line_end = text.find("\n", offset)
        if line_end < 0 or (not final and text.startswith(text[offset] * 3, offset)):
            return None
        # The lenient parser would run on to the next quotation mark or bracket.
        return line_end, f"{text[offset]} is not closed"

    def absorb(self, window: TextWindow) -> bool:
        if window.text[window.offset] == "#":  # A last line with no end.
            window.advance(len(window.text))
            return True
        found = _DIRECTIVE.match(window.text, window.offset)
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

    def parse(self, chunks: list[Chunk]) -> Iterator[Quad]:
        marked = [f"<{MARKER}> <{MARKER}> {_mark(chunk)} .\n{chunk.text}\n" for chunk in chunks]
        document = "".join([*self._prefixes.values(), *marked])
        return parse(document, RdfFormat.TURTLE, base_iri=self._base, lenient=True)

    def locate(self, chunk: Chunk, error: SyntaxError) -> int:
        if chunk.fault[1:] == " is not closed":
            return chunk.line + chunk.text.count("\n")
        return super().locate(chunk, error)


def _mark(chunk: Chunk) -> int:
    return -chunk.line if _TRIPLE_LINES.fullmatch(chunk.text) else chunk.line


def _is_too_deep(text: str, start: int, end: int) -> bool:
    if end - start <= MAX_NESTING:
        return False
    if sum(text.count(bracket, start, end) for bracket in ("[", "(", "<<")) <= MAX_NESTING:
        return False
    depth = 0
    for found in _BRACKETS.finditer(text, start, end):
        opening, closing = found.groups()
        if opening:
            depth += 1
        elif closing:
            depth -= 1
        if depth > MAX_NESTING:
            return True
    return False
