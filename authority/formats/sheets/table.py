"""A grid of text cells, and where its header is."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from authority.formats.tabular.fields import field_named

HEADER_ROWS = 30
"""How many rows with content may come before a header, the header included."""

_VAGUE_NAMES = ("name", "label", "名称")
"""Head the terms of a vocabulary, but also the first column of much else."""


@dataclass(frozen=True, slots=True)
class SheetRow:
    position: str
    cells: list[str]
    problem: str = ""
    """Why the cells cannot be trusted, if they cannot."""

    def cell(self, column: int) -> str:
        """Empty past the end of a short row."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Worksheet:
    rows: Callable[[], Iterator[SheetRow]]
    """Gives the rows that are not blank, from the top each time."""
    sheet: str = ""


def header_score(cells: Iterable[str]) -> int:
    """How much a row looks like a header: 0 is not at all, and a column of terms counts most."""
    names = [cell.strip() for cell in cells if len(cell) < 100]
    found = {field_named(name) for name in names} - {None}
    has_terms = any(
        field_named(name) == "term" and name.lower() not in _VAGUE_NAMES for name in names
    )
    if not has_terms and len(found) < 2:
        return 0
    if "term" in found:
        return 1000 + len(found)
    return len(found)


def find_header(rows: Iterable[SheetRow]) -> tuple[int, int]:
    """The index and the score of the first row that looks most like a header."""
    scores = [header_score(row.cells) for row in islice(rows, HEADER_ROWS)]
    if not scores:
        return 0, 0
    best = max(scores)
    return scores.index(best), best
