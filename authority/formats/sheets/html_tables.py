"""The tables of a web page, which many systems export under the name `.xls`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from html.parser import HTMLParser

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats.base import ReadOptions, Source
from authority.formats.encoding import doubts, open_marked, peek, sniff
from authority.formats.sheets.table import MAX_CELLS, SheetRow, Worksheet, checked, too_large

_START = re.compile(r"<(?:!doctype html|html|table|head|meta|body|style|div)\b", re.IGNORECASE)
_BREAKS = frozenset({"br", "p", "div", "li"})
_WIDEST_SPAN = 1000


def recognises(head: bytes, name: str) -> bool:
    text = peek(head).lstrip()
    if not text.startswith("<") or not _START.search(text, 0, 1000):
        return False
    return "<table" in text.lower() or name.lower().endswith((".xls", ".html", ".htm"))


def tables(source: Source, options: ReadOptions) -> Iterator[Worksheet]:
    guess = sniff(source, options)
    parser = _TableParser(source.name)
    with open_marked(source, guess) as text:
        try:
            parser.feed(text.read())
        except AssertionError as error:  # How the parser refuses a malformed declaration.
            raise SourceError(
                Message(
                    "{file} cannot be read as HTML: {cause}.", file=source.name, cause=quoted(error)
                )
            ) from None
    for number, table in enumerate(parser.tables, 1):
        sheet = str(number) if len(parser.tables) > 1 else ""
        prefix = f"table {number}, " if sheet else ""
        rows = [
            checked(SheetRow(f"{prefix}row {position}", cells), guess)
            for position, cells in enumerate(table.finished_rows(), 1)
            if "".join(cells).strip()
        ]
        if rows and not table.closed and not parser.ended:
            problem = Message(
                "is the last of a table that is never closed, so the file is cut short"
            )
            rows[-1] = replace(rows[-1], problem=problem, truncated=True)
        findings = tuple(doubts(guess, source.name))
        yield Worksheet(
            rows=partial(iter, rows),
            sheet=sheet,
            format="html",
            encoding=guess.encoding,
            findings=findings,
        )


@dataclass
class _Table:
    rows: list[dict[int, list[str]]] = field(default_factory=list)
    """Each cell's pieces of text, by column. A merged cell is in every row that it spans."""
    spanning: dict[int, tuple[int, list[str]]] = field(default_factory=dict)
    """By column, the last row of a merged cell, and that cell."""
    column: int = 0
    width: int = 0
    cell: list[str] | None = None
    closed: bool = False

    def start_row(self) -> None:
        self.spanning = {
            column: span for column, span in self.spanning.items() if span[0] >= len(self.rows)
        }
        self.rows.append({column: span[1] for column, span in self.spanning.items()})
        self.column, self.cell = 0, None

    def start_cell(self, height: int, width: int) -> None:
        if not self.rows:
            self.start_row()
        while self.column in self.rows[-1]:
            self.column += 1
        self.cell = []
        for offset in range(width):
            cell = [] if offset else self.cell
            self.rows[-1][self.column + offset] = cell
            if height > 1:
                self.spanning[self.column + offset] = (len(self.rows) + height - 2, cell)
        self.column += width
        self.width = max(self.width, self.column)

    def finished_rows(self) -> Iterator[list[str]]:
        for row in self.rows:
            yield ["".join(row.get(column, ())).strip() for column in range(self.width)]


class _TableParser(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self._open: list[_Table] = []
        self.tables: list[_Table] = []
        self.ended = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_Table())
            self._open.append(self.tables[-1])
        if not self._open:
            return
        table = self._open[-1]
        if tag == "tr":
            table.start_row()
        elif tag in ("td", "th"):
            given = dict(attrs)
            width = min(_span(given.get("colspan")), _WIDEST_SPAN)
            table.start_cell(_span(given.get("rowspan")), width)
        elif tag in _BREAKS and table.cell:
            table.cell.append("\n")
        if len(table.rows) * table.width > MAX_CELLS:
            raise too_large(self._name, len(table.rows), table.width)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("body", "html"):
            self.ended = True
        elif self._open and tag == "table":
            self._open.pop().closed = True
        elif self._open and tag in ("td", "th"):
            self._open[-1].cell = None

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].cell is not None and not self.cdata_elem:
            self._open[-1].cell.append(re.sub(r"[ \t\r\n\xa0]+", " ", data))


def _span(value: str | None) -> int:
    return max(int(value[:6]), 1) if value and value.isdecimal() else 1
