"""Rows of CSV and TSV, read so that a stray quotation mark costs one row."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from authority.formats.base import ColumnChoices, ReadOptions, Source
from authority.formats.encoding import (
    INVALID,
    REPLACEMENT,
    Guess,
    doubts,
    lines,
    open_marked,
    open_text,
    sniff,
)
from authority.formats.sheets.header import FieldSet, find_header
from authority.formats.sheets.table import HEADER_ROWS, SheetRow, Worksheet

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


def checked(row: SheetRow, guess: Guess) -> SheetRow:
    if INVALID in "".join(row.cells):
        cells = [cell.replace(INVALID, REPLACEMENT) for cell in row.cells]
        return replace(row, cells=cells, problem=f"has bytes that are not valid {guess.encoding}")
    return row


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
    while True:
        number += 1
        feed.taken.clear()
        problem = ""
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            line = feed.keep_first()
            cells = line.rstrip("\r\n").split(delimiter)
            # Marks that pair up within their cells are a part of the text: "红楼梦"研究.
            if len(line) > csv.field_size_limit():
                problem = f"has a cell longer than {csv.field_size_limit():,} characters"
            elif any(cell.count('"') % 2 for cell in cells):
                problem = "has a quotation mark that is not closed"
        if not _NO_CONTENT.fullmatch("".join(cells)):
            yield SheetRow(f"row {number}", cells, problem)


class _RewindableLines:
    """Lines for `csv.reader`, which can be given again when they turn out not to be one row."""

    def __init__(self, text: Iterator[str]) -> None:
        self._text = text
        self._again: deque[str] = deque()
        self.taken: list[str] = []

    def __iter__(self) -> "_RewindableLines":
        return self

    def __next__(self) -> str:
        if len(self.taken) == MAX_ROW_LINES:
            raise csv.Error
        self.taken.append(self._again.popleft() if self._again else next(self._text))
        return self.taken[-1]

    def keep_first(self) -> str:
        self._again.extendleft(reversed(self.taken[1:]))
        return self.taken[0]
