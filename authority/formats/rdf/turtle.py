"""Turtle, N-Triples and N-Quads.

pyoxigraph parses the whole file as one stream. It is handed a line at a time, so that the line
of each statement is known, and so that it never sees nesting past the limit. Only after an error
is a new parser started, with the prefixes of the old, at the next line that begins a statement.
"""

import re
from collections import deque
from collections.abc import Iterator
from typing import IO, TextIO, cast

import pyoxigraph
from pyoxigraph import Quad, RdfFormat

from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats.rdf.parsing import (
    BASE,
    MAX_NESTING,
    TOO_DEEP,
    CutShort,
    ParseEvent,
    SyntaxDamage,
    cause_of,
    runs_of,
    too_long,
)
from authority.formats.rdf.statements import escape_iri

MAX_STATEMENT = 32_000_000
"""The most characters in one statement, or on one line."""
MAX_TOKEN = 16 * 2**20
"""The most bytes that pyoxigraph takes in one string."""
MAX_PREFIXES = 2_000

_STRING = r'"(?!"")(?:[^"\\\n]++|\\.)*+"'
_IRI = r"<(?!<)[^<>\n]*+>"
_PLAIN_LINE = re.compile(rf"""(?:[^"'<>\#\\\[\]()]++|{_IRI}|{_STRING})*+""")
"""Most lines have no bracket, comment or long string, and need no closer look."""
_TOKEN = re.compile(
    rf"""(?P<long>\"\"\"|''') | {_STRING} | '(?:[^'\\\n]++|\\.)*+' | {_IRI} | \\.
       | (?P<comment>\#) | (?P<opening><<|[\[(]) | (?P<closing>>>|[\])]) | (?P<stray>["'<])""",
    re.VERBOSE,
)
_LONG_STRING_END = {
    mark * 3: re.compile(rf"(?:[^{mark}\\]++|\\.|{mark}(?!{mark}{mark}))*+{mark * 3}", re.DOTALL)
    for mark in "\"'"
}
_DIRECTIVE = re.compile(r"(?i:prefix|base|version)[\s<]")
_SUBJECT = re.compile(r"""<|\[|[^\s:"'#<]*+:|@?(?i:prefix|base)\s""")


def parse(name: str, text: TextIO, *, quads: bool) -> Iterator[ParseEvent]:
    rdf_format = RdfFormat.N_QUADS if quads else RdfFormat.TURTLE
    lines, prefixes, base = _Lines(name, text), "", BASE
    while True:
        feed = _Feed(lines, prefixes)
        parser = pyoxigraph.parse(cast(IO[bytes], feed), rdf_format, base_iri=base, lenient=True)
        cause = ""
        # A statement's quads are held until it has ended, since damage costs all of it.
        held: list[Quad] = []
        line = 0
        try:
            for quad in parser:
                if feed.first != line:
                    yield from runs_of(held, line)
                    held, line = [], feed.first
                held.append(quad)
        except SyntaxError as error:
            cause = cause_of(error)
        except MemoryError:
            raise too_long(name, feed.first, MAX_TOKEN) from None
        cause = feed.fault or cause
        if not cause or feed.first != line:
            yield from runs_of(held, line)
        if not cause:
            return
        yield feed.skip_statement(cause)
        prefixes, base = _declarations(name, parser.prefixes), parser.base_iri or BASE


def _declarations(name: str, prefixes: dict[str, str]) -> str:
    if len(prefixes) > MAX_PREFIXES:
        raise SourceError(
            Message(
                "{name} has a syntax error, and declares more than {limit:,} prefixes.",
                name=name,
                limit=MAX_PREFIXES,
            )
        )
    return "".join(f"@prefix {prefix}: <{escape_iri(iri)}> .\n" for prefix, iri in prefixes.items())


class _Lines:
    """A file's lines, which can be put back."""

    def __init__(self, name: str, text: TextIO) -> None:
        self.name, self._text = name, text
        self._returned: deque[str] = deque()
        self.number = 0
        """Of the line last taken."""
        self._lacks_line_end = False

    @property
    def has_broken_off(self) -> bool:
        """Whether the line last taken is the file's last, and has no line end."""
        return self._lacks_line_end and not self._returned

    def take(self) -> str:
        """The next line, or nothing at the end."""
        if self._returned:
            self.number += 1
            return self._returned.popleft()
        line = self._text.readline(MAX_STATEMENT + 1)
        if not line:
            return ""
        self.number += 1
        if len(line) > MAX_STATEMENT:
            raise too_long(self.name, self.number, MAX_STATEMENT)
        self._lacks_line_end = not line.endswith(("\n", "\r"))
        return line.rstrip("\r\n\x1a").lstrip("\ufeff") + "\n"

    def put_back(self, lines: list[str]) -> None:
        self._returned.extendleft(reversed(lines))
        self.number -= len(lines)


class _Feed:
    """The stream that a parser reads. It ends early at a line that the parser must not see."""

    def __init__(self, lines: _Lines, preamble: str) -> None:
        self._lines = lines
        self._data, self._offset = preamble.encode(), 0
        self._statement: list[str] = []
        """The lines of the statement being read."""
        self._size = self._depth = 0
        self._quotes = ""
        """What closes the long string that is open."""
        self._is_complete, self._is_exhausted = True, False
        self.first = 0
        """The line on which the statement being read began."""
        self.fault = ""

    def read(self, size: int = -1) -> bytes:
        if self._offset == len(self._data):
            self._data, self._offset = self._next_lines().encode(), 0
        end = len(self._data) if size < 0 else self._offset + size
        data = self._data[self._offset : end]
        self._offset += len(data)
        return data

    def skip_statement(self, cause: str) -> SyntaxDamage | CutShort:
        """Moves on to an unindented line, unless the line before it goes on."""
        lines, line = self._lines, self._lines.number
        previous, *rest = self._statement or [""]
        is_cut = not self._is_complete and (self._is_exhausted or lines.has_broken_off)
        lines.put_back(rest)
        while following := lines.take():
            if _SUBJECT.match(following) and not previous.rstrip().endswith((";", ",")):
                lines.put_back([following])
                break
            if following.strip():
                previous = following
        if is_cut:
            return CutShort(line)
        last = lines.number
        excerpt = "".join(self._statement[:1])[:400]
        return SyntaxDamage(
            line=min(line, last), first=self.first, last=last, cause=cause, excerpt=excerpt
        )

    def _next_lines(self) -> str:
        """A line, or all the lines of a long string."""
        taken = []
        while not self.fault:
            line = self._lines.take()
            if not line:
                self._is_exhausted = True
                break
            if self._is_complete:
                if line.lstrip()[:1] in ("", "#"):
                    continue
                self._statement, self._size, self.first = [], 0, self._lines.number
            self._statement.append(line)
            self._size += len(line)
            if self._size > MAX_STATEMENT:
                raise too_long(self._lines.name, self.first, MAX_STATEMENT)
            code = line if not self._quotes and _PLAIN_LINE.fullmatch(line) else self._scan(line)
            self._is_complete = self._ends_statement(code.strip())
            taken.append(line)
            if not self._quotes:
                break
        return "" if self.fault else "".join(taken)

    def _ends_statement(self, code: str) -> bool:
        if self._quotes or self.fault:
            return False
        if code.endswith("."):
            return not code.endswith("\\.")
        # The directives that Turtle took from SPARQL have no full stop.
        return code.endswith((">", '"')) and bool(_DIRECTIVE.match(code))

    def _scan(self, line: str) -> str:
        """Follows strings and brackets. Gives the line without its comment."""
        offset = 0
        while not self.fault:
            if self._quotes:
                if not (closed := _LONG_STRING_END[self._quotes].match(line, offset)):
                    break
                offset, self._quotes = closed.end(), ""
            if not (token := _TOKEN.search(line, offset)):
                break
            offset = token.end()
            match token.lastgroup:
                case "comment":
                    return line[: token.start()]
                case "long":
                    self._quotes = token[0]
                case "opening":
                    self._depth += 1
                    if self._depth > MAX_NESTING:
                        self.fault = TOO_DEEP
                case "closing":
                    self._depth -= 1
                case "stray":  # The lenient parser would run on to the next such mark.
                    self.fault = Message("{token} is not closed", token=token[0])
        return line
