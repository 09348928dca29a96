"""Parsing a document in pieces: Turtle statements, or the top-level nodes of XML and JSON.

Given a whole file, pyoxigraph holds JSON-LD in memory, knows no lines in RDF/XML, and may
misread all that follows an error. So it is given batches of pieces, each after a marker that
states its line. A batch that fails is retried in smaller ones until the bad piece is alone.
"""

import io
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import chain
from typing import ClassVar, NamedTuple, TextIO

from pyoxigraph import Quad

from authority.errors import SourceError
from authority.formats.rdf.statements import Statement, node_of, statement_of

MAX_PIECE = 32_000_000
"""The most characters in one statement or top-level node."""
MAX_NESTING = 200
"""How deep brackets or elements may nest."""
TOO_DEEP = f"it is nested more than {MAX_NESTING} levels deep"

BASE = "http://guifan.invalid/"
"""What relative IRIs are resolved against when the file names no base."""
MARKER = "http://line.guifan.invalid/line"
"""Its value is the next piece's line; negated, it says that the piece has a triple a line."""

_MARKER_TERM = f"<{MARKER}>"
_MARK = re.compile(r"-?[0-9]{1,15}")
_BATCH = 128 * 1024
_LOOKAHEAD = 1024 * 1024
_POSITION = re.compile(r"^Parser error [^:]*: | \(line \d+\)$")


class Run(NamedTuple):
    """Consecutive statements about one subject."""

    subject: str
    line: int
    statements: list[Statement]


class Damage(NamedTuple):
    line: int
    """Where the fault is, as nearly as is known."""
    first: int
    last: int
    """The lines that were left out."""
    cause: str
    excerpt: str = ""


class Piece(NamedTuple):
    line: int
    text: str
    fault: str = ""
    """What is wrong, if finding its end showed that already."""


class Window:
    """The unread part of a text, as far as it has been fetched."""

    def __init__(self, name: str, stream: TextIO, line: int = 1) -> None:
        self.name, self._stream = name, stream
        self._newlines = io.IncrementalNewlineDecoder(None, translate=True)
        self.text, self.at, self.line, self.ended = "", 0, line, False
        self.fill()

    def fill(self) -> None:
        if len(self.text) - self.at < _LOOKAHEAD:
            self.extend()

    def extend(self) -> bool:
        """Fetches more, unless the text has ended or is already past the limit."""
        rest = len(self.text) - self.at
        if self.ended or rest > MAX_PIECE:
            return False
        wanted = max(rest, _LOOKAHEAD)
        block = self._stream.read(wanted)
        self.ended = len(block) < wanted
        self.text, self.at = self.text[self.at :] + self._newlines.decode(block, self.ended), 0
        return True

    def advance(self, to: int) -> None:
        self.line += self.text.count("\n", self.at, to)
        self.at = to


class Syntax(ABC):
    """How one syntax is cut into pieces, and how pieces are made a document again."""

    gap: ClassVar[re.Pattern[str]]
    """What may stand between pieces. It matches everywhere, if only the empty string."""
    interruption: ClassVar[re.Pattern[str]]
    """The start of something else than a piece: a directive, or the document's closing."""
    opening: ClassVar[re.Pattern[str]]
    """The start of a sound piece, as opposed to the remains of a damaged one."""
    restart: re.Pattern[str]
    """Its matches end where a piece probably starts."""

    @abstractmethod
    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        """Where the piece at `start` ends, and any fault; `None` if it runs off the text."""

    @abstractmethod
    def absorb(self, window: Window) -> bool:
        """Consumes the interruption at the window's start, if it is sound."""

    @abstractmethod
    def parse(self, pieces: list[Piece]) -> Iterator[Quad]:
        """The statements of each piece after its marker. Raises `SyntaxError`."""

    def locate(self, piece: Piece, error: SyntaxError) -> int:
        """The line of the file that an error in a lone piece is on."""
        return piece.line + max((error.lineno or 2) - 2, 0)

    def finish(self, window: Window) -> Iterator[Run | Damage]:
        """Whatever is left to say when the text has ended."""
        yield from ()


def parse(window: Window, syntax: Syntax) -> Iterator[Run | Damage]:
    damaged = False
    for event in chain(_pieces(window, syntax, recover=True), syntax.finish(window)):
        is_remains = damaged and type(event) is Damage and not syntax.opening.match(event.excerpt)
        damaged = type(event) is Damage
        if not is_remains:
            yield event


def runs_of(quads: Iterator[Quad], markers: int = 0) -> list[Run]:
    runs: list[Run] = []
    subject, line, step = "", 1, 0
    statements: list[Statement] = []
    for quad in quads:
        statement = statement_of(quad)
        if statement[0] == _MARKER_TERM and _MARK.fullmatch(statement[1]):
            mark = int(statement[1])
            line, step, markers = abs(mark), mark < 0, markers - 1
            continue
        if (node := node_of(quad.subject)) != subject or not runs:
            subject, statements = node, []
            runs.append(Run(subject, line, statements))
        statements.append(statement)
        line += step
    if markers:
        raise SyntaxError("it is not closed")
    return runs


def _pieces(window: Window, syntax: Syntax, *, recover: bool) -> Iterator[Run | Damage]:
    size = _BATCH
    while _reach_piece(window, syntax):
        batch, end = _batch(window, syntax, size)
        try:
            if batch[0].fault:
                raise SyntaxError(batch[0].fault)
            runs = runs_of(syntax.parse(batch), markers=len(batch))
        except SyntaxError as error:
            size = 0
            if len(batch) == 1:
                yield from _salvage(window, syntax, batch[0], error, recover=recover)
        else:
            size = min(2 * (end - window.at), _BATCH)
            window.advance(end)
            yield from runs


def _reach_piece(window: Window, syntax: Syntax) -> bool:
    while True:
        window.fill()
        end = end_of(syntax.gap, window.text, window.at)
        if end > window.at:
            window.advance(end)
        elif window.at == len(window.text):
            return False
        elif not (syntax.interruption.match(window.text, window.at) and syntax.absorb(window)):
            return True


def _batch(window: Window, syntax: Syntax, size: int) -> tuple[list[Piece], int]:
    """One piece, and as many more sound ones as start within `size` characters."""
    while not (found := syntax.extent(window.text, window.at, window.ended)):
        if not window.extend():
            found = len(window.text), "it is not closed"
            break
    text, start, line = window.text, window.at, window.line
    end, fault = found
    batch = [Piece(line, text[start:end], fault)]
    while not fault and end - window.at < size:
        following = end_of(syntax.gap, text, end)
        if following == len(text) or syntax.interruption.match(text, following):
            break
        found = syntax.extent(text, following, window.ended)
        if not found or found[1]:
            break
        line += text.count("\n", start, following)
        start, end = following, found[0]
        batch.append(Piece(line, text[start:end]))
    return batch, end


def _salvage(
    window: Window, syntax: Syntax, piece: Piece, error: SyntaxError, *, recover: bool
) -> Iterator[Run | Damage]:
    """A piece that was left open swallows its neighbours, so look for them inside it."""
    text = piece.text
    cuts = [found.end() for found in syntax.restart.finditer(text) if recover and found.end()]
    if cuts:
        for start, end in zip([0, *cuts], cuts, strict=False):
            part = Window(window.name, io.StringIO(text[start:end]), window.line)
            window.advance(window.at + end - start)
            yield from _pieces(part, syntax, recover=False)
        return
    if len(text) > MAX_PIECE:
        raise SourceError(
            f"{window.name}, line {piece.line}: one statement or node is longer than the limit "
            f"of {MAX_PIECE:,} characters. Convert the file to N-Triples."
        )
    last = piece.line + text.rstrip().count("\n")
    line = min(syntax.locate(piece, error), last)
    window.advance(window.at + len(text))
    yield Damage(line, piece.line, last, _POSITION.sub("", error.msg)[:200], text[:400])


def end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start
