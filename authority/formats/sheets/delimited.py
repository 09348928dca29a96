"""Rows of CSV and TSV, read so that a stray quotation mark costs one row."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from analyzers.messages import Message
from authority.formats.base import ColumnChoices, ReadOptions, Source
from authority.formats.encoding import (
    INVALID,
    Guess,
    doubts,
    lines,
    open_marked,
    open_text,
    sniff,
)
from authority.formats.sheets.header import FieldSet, find_header
from authority.formats.sheets.table import HEADER_ROWS, SheetRow, Worksheet, checked

DELIMITERS = ",\t;|，"
MAX_ROW_LINES = 1000
"""How many lines the quoted cells of one row may run over."""

# The end-of-file mark of DOS, and the fence round a table that was pasted from Markdown.
_NO_CONTENT = re.compile(r"[\s\0\x1a\ufeff]*|```\w*")
_HEAD_LENGTH = 64 * 1024


def worksheet(source: Source, options: ReadOptions, field_set: FieldSet) -> Worksheet:
    guess = sniff(source, options)
    head = head_of(source, options, guess)
    delimiter, _ = find_delimiter(head, field_set, options.columns)
    return table(source, guess, delimiter)


def table(source: Source, guess: Guess, delimiter: str) -> Worksheet:
    def read() -> Iterator[SheetRow]:
        with open_marked(source, guess) as text:
            for row in rows(lines(text, source.name), delimiter):
                yield checked(row, guess)

    return Worksheet(
        read,
        format="tsv" if delimiter == "\t" else "csv",
        encoding=guess.encoding,
        findings=tuple(doubts(guess, source.name)),
    )


def head_of(source: Source, options: ReadOptions, guess: Guess) -> str:
    with open_text(source, options, guess) as text:
        return text.read(_HEAD_LENGTH)


def head_rows(head: str, delimiter: str) -> Iterator[SheetRow]:
    return rows(io.StringIO(head, newline=""), delimiter)


def find_delimiter(head: str, field_set: FieldSet, choices: ColumnChoices = ()) -> tuple[str, int]:
    """The delimiter that gives the best header, or else the most even rows; and the score."""
    ranks = {}
    for delimiter in DELIMITERS:
        top = list(islice(head_rows(head, delimiter), HEADER_ROWS))
        index, score = find_header(top, field_set, choices)
        width = len(top[index].cells) if top else 0
        even_rows = 0
        if not score and width > 1:
            even_rows = sum(1 for row in top if len(row.cells) == width)
        ranks[delimiter] = (score, even_rows, width)
    best = max(ranks, key=ranks.__getitem__)
    return best, ranks[best][0]


def rows(text: Iterable[str], delimiter: str) -> Iterator[SheetRow]:
    """Rows are numbered as a spreadsheet shows them, which is not by line."""
    feed = _RewindableLines(iter(text))
    reader = csv.reader(feed, delimiter=delimiter, strict=True, skipinitialspace=True)
    number = 0
    widths = _Widths()
    while True:
        number += 1
        feed.taken.clear()
        problem = cut = ""
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            cells = feed.taken[0].rstrip("\r\n").split(delimiter)
            if feed.ran_out and not _are_rows(feed.taken[1:], delimiter, widths.last):
                cut = Message("ends inside a quoted cell, so the file is cut short")
            else:
                problem = _quoting_problem(feed.keep_first(), cells)
        if _NO_CONTENT.fullmatch("".join(cells)):
            continue
        if not cut and not feed.taken[-1].endswith(("\n", "\r")):
            if feed.taken[-1].endswith(INVALID):
                cut = Message("ends inside a character, so the file is cut short")
            elif not problem and widths.lacks_cells(len(cells)):
                cut = Message(
                    "is the last, and ends before its last cells, so the file is cut short"
                )
        widths.add(len(cells))
        yield SheetRow(f"row {number}", cells, cut or problem, truncated=bool(cut))


def _quoting_problem(line: str, cells: list[str]) -> str:
    if len(line) > csv.field_size_limit():
        return Message("has a cell longer than {limit:,} characters", limit=csv.field_size_limit())
    # Marks that pair up within their cells are a part of the text: "红楼梦"研究.
    if any(cell.count('"') % 2 for cell in cells):
        return Message("has a quotation mark that is not closed")
    return ""


def _are_rows(rest: list[str], delimiter: str, width: int) -> bool:
    """Whether the lines after an open quotation mark are whole rows, and so the mark a stray."""
    filled = [line for line in rest if line.strip()]
    whole = [line for line in filled if line.count(delimiter) + 1 >= width]
    return 2 * len(whole) > len(filled)


class _Widths:
    """Notices whether a file writes every cell of every row, as a program does."""

    def __init__(self) -> None:
        self.last = 0
        self._run = 0
        self._is_ragged = False

    def add(self, width: int) -> None:
        self._is_ragged = self._is_ragged or width < self.last
        self._run = self._run + 1 if width == self.last else 1
        self.last = width

    def lacks_cells(self, width: int) -> bool:
        return width < self.last and self._run >= 3 and not self._is_ragged


class _RewindableLines:
    """Lines for `csv.reader`, which can be given again when they turn out not to be one row."""

    def __init__(self, text: Iterator[str]) -> None:
        self._text = text
        self._again: deque[str] = deque()
        self.taken: list[str] = []
        self.ran_out = False
        """Whether the last line that was asked for was past the end."""

    def __iter__(self) -> "_RewindableLines":
        return self

    def __next__(self) -> str:
        if len(self.taken) == MAX_ROW_LINES:
            raise csv.Error
        line = self._again.popleft() if self._again else next(self._text, None)
        self.ran_out = line is None
        if line is None:
            raise StopIteration
        self.taken.append(line)
        return line

    def keep_first(self) -> str:
        self._again.extendleft(reversed(self.taken[1:]))
        return self.taken[0]
