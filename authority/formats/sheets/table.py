"""A grid of text cells, whichever kind of file it came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from authority.records import Finding, Origin, Severity, damaged_record

HEADER_ROWS = 30
"""How many rows with content may come before a header, the header included."""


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


def damaged_row(row: SheetRow, problem: str, file: str) -> Finding:
    message = f"The row {problem}: {' | '.join(row.cells)[:80]}"
    origin = Origin(file, row.position)
    if row.truncated:
        return Finding("truncated-file", message, Severity.ERROR, origin=origin, skipped=True)
    return damaged_record(message, origin)
