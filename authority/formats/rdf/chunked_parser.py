"""Parsing a document in chunks: Turtle statements, or the top-level nodes of XML and JSON.

Given a whole file, pyoxigraph holds JSON-LD in memory, knows no lines in RDF/XML, and may
misread all that follows an error. So it is given batches of chunks, each after a marker that
states its line. A batch that fails is retried in smaller ones until the bad chunk is alone.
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

MAX_CHUNK = 32_000_000
"""The most characters in one statement or top-level node."""
MAX_NESTING = 200
"""How deep brackets or elements may nest."""
TOO_DEEP = f"it is nested more than {MAX_NESTING} levels deep"

BASE = "http://guifan.invalid/"
"""What relative IRIs are resolved against when the file names no base."""
MARKER = "http://line.guifan.invalid/line"
"""Its value is the next chunk's line; negated, it says that the chunk has a triple a line."""

_MARKER_TERM = f"<{MARKER}>"
_MARK = re.compile(r"-?[0-9]{1,15}")
_BATCH = 128 * 1024
_LOOKAHEAD = 1024 * 1024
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


class Chunk(NamedTuple):
    line: int
    text: str
    fault: str = ""
    """What is wrong, if finding its end showed that already."""


class TextWindow:
    """The unread part of a text, as far as it has been fetched."""

    def __init__(self, name: str, stream: TextIO, line: int = 1) -> None:
        self.name, self._stream = name, stream
        self._newlines = io.IncrementalNewlineDecoder(None, translate=True)
        self.text, self.offset, self.line, self.ended = "", 0, line, False
        self.fill()

    def fill(self) -> None:
        if len(self.text) - self.offset < _LOOKAHEAD:
            self.extend()

    def extend(self) -> bool:
        """Fetches more, unless the text has ended or is already past the limit."""
        rest = len(self.text) - self.offset
        if self.ended or rest > MAX_CHUNK:
            return False
        wanted = max(rest, _LOOKAHEAD)
        block = self._stream.read(wanted)
        self.ended = len(block) < wanted
        self.text, self.offset = (
            self.text[self.offset :] + self._newlines.decode(block, self.ended),
            0,
        )
        return True

    def advance(self, to: int) -> None:
        self.line += self.text.count("\n", self.offset, to)
        self.offset = to


class RdfSyntax(ABC):
    """How one syntax is cut into chunks, and how chunks are made a document again."""

    gap: ClassVar[re.Pattern[str]]
    """What may stand between chunks. It matches everywhere, if only the empty string."""
    interruption: ClassVar[re.Pattern[str]]
    """The start of something else than a chunk: a directive, or the document's closing."""
    opening: ClassVar[re.Pattern[str]]
    """The start of a sound chunk, as opposed to the remains of a damaged one."""
    restart: re.Pattern[str]
    """Its matches end where a chunk probably starts."""

    @abstractmethod
    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        """Where the chunk at `start` ends, and any fault; `None` if it runs off the text."""

    @abstractmethod
    def absorb(self, window: TextWindow) -> bool:
        """Consumes the interruption at the window's start, if it is sound."""

    @abstractmethod
    def parse(self, chunks: list[Chunk]) -> Iterator[Quad]:
        """The statements of each chunk after its marker. Raises `SyntaxError`."""

    def locate(self, chunk: Chunk, error: SyntaxError) -> int:
        """The line of the file that an error in a lone chunk is on."""
        return chunk.line + max((error.lineno or 2) - 2, 0)

    def finish(self, window: TextWindow) -> Iterator[StatementRun | SyntaxDamage]:
        """Any statements and damage that show only when the text has ended."""
        yield from ()


def parse(window: TextWindow, syntax: RdfSyntax) -> Iterator[StatementRun | SyntaxDamage]:
    damaged = False
    for event in chain(_chunks(window, syntax, recover=True), syntax.finish(window)):
        is_remains = (
            damaged and type(event) is SyntaxDamage and not syntax.opening.match(event.excerpt)
        )
        damaged = type(event) is SyntaxDamage
        if not is_remains:
            yield event


def runs_of(quads: Iterator[Quad], markers: int = 0) -> list[StatementRun]:
    runs: list[StatementRun] = []
    subject, line, has_triple_per_line = "", 1, False
    statements: list[Statement] = []
    for quad in quads:
        statement = statement_of(quad)
        if statement[0] == _MARKER_TERM and _MARK.fullmatch(statement[1]):
            mark = int(statement[1])
            line = abs(mark)
            has_triple_per_line = mark < 0
            markers -= 1
            continue
        if (node := node_of(quad.subject)) != subject or not runs:
            subject, statements = node, []
            runs.append(StatementRun(subject, line, statements))
        statements.append(statement)
        if has_triple_per_line:
            line += 1
    if markers:
        raise SyntaxError("it is not closed")
    return runs


def _chunks(
    window: TextWindow, syntax: RdfSyntax, *, recover: bool
) -> Iterator[StatementRun | SyntaxDamage]:
    size = _BATCH
    while _reach_chunk(window, syntax):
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
            size = min(2 * (end - window.offset), _BATCH)
            window.advance(end)
            yield from runs


def _reach_chunk(window: TextWindow, syntax: RdfSyntax) -> bool:
    while True:
        window.fill()
        end = end_of(syntax.gap, window.text, window.offset)
        if end > window.offset:
            window.advance(end)
        elif window.offset == len(window.text):
            return False
        elif not (syntax.interruption.match(window.text, window.offset) and syntax.absorb(window)):
            return True


def _batch(window: TextWindow, syntax: RdfSyntax, size: int) -> tuple[list[Chunk], int]:
    """One chunk, and as many more sound ones as start within `size` characters."""
    while not (found := syntax.extent(window.text, window.offset, window.ended)):
        if not window.extend():
            found = len(window.text), "it is not closed"
            break
    text, start, line = window.text, window.offset, window.line
    end, fault = found
    batch = [Chunk(line, text[start:end], fault)]
    while not fault and end - window.offset < size:
        following = end_of(syntax.gap, text, end)
        if following == len(text) or syntax.interruption.match(text, following):
            break
        found = syntax.extent(text, following, window.ended)
        if not found or found[1]:
            break
        line += text.count("\n", start, following)
        start, end = following, found[0]
        batch.append(Chunk(line, text[start:end]))
    return batch, end


def _salvage(
    window: TextWindow, syntax: RdfSyntax, chunk: Chunk, error: SyntaxError, *, recover: bool
) -> Iterator[StatementRun | SyntaxDamage]:
    """A chunk that was left open swallows its neighbours, so look for them inside it."""
    text = chunk.text
    cuts = [found.end() for found in syntax.restart.finditer(text) if recover and found.end()]
    if cuts:
        for start, end in zip([0, *cuts], cuts, strict=False):
            part = TextWindow(window.name, io.StringIO(text[start:end]), window.line)
            window.advance(window.offset + end - start)
            yield from _chunks(part, syntax, recover=False)
        return
    if len(text) > MAX_CHUNK:
        raise SourceError(
            f"{window.name}, line {chunk.line}: one statement or node is longer than the limit "
            f"of {MAX_CHUNK:,} characters. Convert the file to N-Triples."
        )
    last = chunk.line + text.rstrip().count("\n")
    line = min(syntax.locate(chunk, error), last)
    window.advance(window.offset + len(text))
    cause = _POSITION.sub("", error.msg)[:200]
    yield SyntaxDamage(line=line, first=chunk.line, last=last, cause=cause, excerpt=text[:400])


def end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start
