"""A grid of text cells, whichever kind of file it came from."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats.encoding import INVALID, REPLACEMENT, Guess
from authority.formats.truncation import TRUNCATED_FILE
from authority.records import Finding, Origin, Severity, damaged_record

HEADER_ROWS = 30
"""How many rows with content may come before a header, the header included."""

MAX_CELLS = 30_000_000
"""The most rows times columns in a sheet that is held in memory."""


@dataclass(frozen=True, slots=True)
class SheetRow:
    position: str
    cells: list[str]
    problem: str = ""
    """Why the cells cannot be trusted, if they cannot."""
    truncated: bool = False
    """Whether the problem is that the file ends within this row."""
    bare_numbers: frozenset[int] = frozenset()
    """The columns that hold a number which the sheet may show otherwise, as 010 for 10."""

    def cell(self, column: int) -> str:
        """Empty past the end of a short row."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Worksheet:
    rows: Callable[[], Iterator[SheetRow]]
    """Gives the rows that are not blank, from the top each time."""
    sheet: str = ""
    format: str = ""
    encoding: str = ""
    findings: tuple[Finding, ...] = ()
    """What was doubtful in opening it."""
    starts_with_header: bool = False
    """Whether the format itself says so."""


class MergedCells:
    """Makes a merged cell hold for every row that it spans. Rows and columns count from 0."""

    def __init__(self) -> None:
        self._starting: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._open: dict[int, tuple[int, str]] = {}

    def add(self, top: int, bottom: int, column: int) -> None:
        if bottom > top:
            self._starting[top].append((bottom, column))

    def filled(self, row: int, cells: list[str]) -> list[str]:
        """Takes the rows that have content, from the top down."""
        for column, (bottom, text) in list(self._open.items()):
            if bottom < row:
                del self._open[column]
            else:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cells[column] or text
        for bottom, column in self._starting.get(row, ()):
            if column < len(cells):
                self._open[column] = (bottom, cells[column])
        return cells


def checked(row: SheetRow, guess: Guess) -> SheetRow:
    """Marks a row that has invalid bytes."""
    if INVALID in "".join(row.cells):
        cells = [cell.replace(INVALID, REPLACEMENT) for cell in row.cells]
        problem = row.problem or Message(
            "has bytes that are not valid {encoding}", encoding=guess.encoding
        )
        return replace(row, cells=cells, problem=problem)
    return row


def column_number(letters: str) -> int:
    """1 for A, and 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def too_large(name: str, height: int, width: int) -> SourceError:
    return SourceError(
        Message(
            "{name} has a sheet of {height:,} rows by {width:,} columns, past the limit of "
            "{limit:,} cells. Delete stray cells far from the table, or save it as CSV.",
            name=name,
            height=height,
            width=width,
            limit=MAX_CELLS,
        )
    )


def damaged_row(row: SheetRow, problem: str, file: str) -> Finding:
    message = Message(
        "The row {problem}: {cells}", problem=problem, cells=" | ".join(row.cells)[:80]
    )
    origin = Origin(file, row.position)
    if row.truncated:
        return Finding(TRUNCATED_FILE, message, Severity.ERROR, origin=origin, skipped=True)
    return damaged_record(message, origin)
