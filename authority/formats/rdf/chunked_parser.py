"""Parsing RDF/XML and JSON in chunks: their top-level nodes.

Given a whole file, pyoxigraph holds JSON-LD in memory, and knows no lines in RDF/XML. So it is
given batches of nodes, with a marker before each. Only a batch that it refuses is
retried in smaller ones, until the bad node is alone.
"""

import io
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import ClassVar, NamedTuple, TextIO

from pyoxigraph import Quad

from analyzers.messages import Message
from authority.formats.rdf.parsing import (
    CutShort,
    ParseEvent,
    StatementRun,
    SyntaxDamage,
    cause_of,
    runs_of,
    too_long,
)

MAX_CHUNK = 32_000_000
"""The most characters in one top-level node."""

MARKER = "http://line.guifan.invalid/line"
"""The property of the statement that parts the chunks of a batch."""
UNCLOSED = Message("it is not closed")

_BATCH = 128 * 1024
_LOOKAHEAD = 1024 * 1024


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
    is_closed: bool
    """Whether the text may end here."""
    is_sequence = False
    """Whether each chunk is a document of its own."""

    @abstractmethod
    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        """Where the chunk at `start` ends, and any fault; `None` if it runs off the text."""

    @abstractmethod
    def absorb(self, window: TextWindow) -> bool:
        """Consumes the interruption at the window's start, if it is sound."""

    @abstractmethod
    def parse(self, chunks: list[Chunk]) -> list[StatementRun]:
        """The statements of the chunks. Raises `SyntaxError`."""

    @abstractmethod
    def locate(self, chunk: Chunk) -> int:
        """The line of the file that an error in a lone chunk is on."""

    def finish(self) -> Iterator[StatementRun | SyntaxDamage]:
        """Any statements and damage that show only when the text has ended."""
        yield from ()


def parse(window: TextWindow, syntax: RdfSyntax) -> Iterator[ParseEvent]:
    damage: SyntaxDamage | None = None
    for event in _chunks(window, syntax, recover=True):
        if damage and isinstance(event, SyntaxDamage) and not syntax.opening.match(event.excerpt):
            continue  # The remains of the damaged node.
        if damage:
            yield damage
        damage = event if isinstance(event, SyntaxDamage) else None
        if not damage:
            yield event
    if not syntax.is_closed:
        yield CutShort(window.line)
    elif damage:
        yield damage
    yield from syntax.finish()


def marked_runs(quads: Iterable[Quad], chunks: list[Chunk]) -> list[StatementRun]:
    """The statements of a batch in which a marker stands before each chunk."""
    groups: list[list[Quad]] = [[]]
    for quad in quads:
        if quad.predicate.value == MARKER:
            groups.append([])
        else:
            groups[-1].append(quad)
    if len(groups) != len(chunks) + 1:
        raise SyntaxError(UNCLOSED)
    runs = []
    for chunk, group in zip(chunks, groups[1:], strict=True):
        runs += runs_of(group, chunk.line)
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
            runs = syntax.parse(batch)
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
            found = len(window.text), UNCLOSED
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
    runs_off = chunk.fault == UNCLOSED and window.offset + len(text) == len(window.text)
    if recover and runs_off and not (cuts and syntax.is_sequence):
        syntax.is_closed = False
    if cuts:
        for start, end in zip([0, *cuts], cuts, strict=False):
            part = TextWindow(window.name, io.StringIO(text[start:end]), window.line)
            window.advance(window.offset + end - start)
            yield from _chunks(part, syntax, recover=False)
        return
    if len(text) > MAX_CHUNK:
        raise too_long(window.name, chunk.line, MAX_CHUNK)
    last = chunk.line + text.rstrip().count("\n")
    line = min(syntax.locate(chunk), last)
    window.advance(window.offset + len(text))
    cause = cause_of(error)
    yield SyntaxDamage(line=line, first=chunk.line, last=last, cause=cause, excerpt=text[:400])


def end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start
