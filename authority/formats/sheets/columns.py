"""One column of a spreadsheet, or a plain list: headings to be checked against the authorities."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats import sources
from authority.formats.base import ReadOptions, Source
from authority.formats.cells import plain_cell
from authority.formats.encoding import check_option, doubts, lines, open_marked, sniff
from authority.formats.sheets import delimited
from authority.formats.sheets.header import column_index, find_header
from authority.formats.sheets.opening import packaged_tables
from authority.formats.sheets.table import HEADER_ROWS, SheetRow, Worksheet, checked
from authority.formats.sheets.term_columns import FIELDS, field_named
from authority.formats.tabular.reader import clean
from authority.records import Finding, Origin, damaged_record


def read_column(
    path: Path, column: str | None = None, *, encoding: str | None = None
) -> Iterator[str | Finding]:
    """The cells that are not blank, with a finding for each guess and each damaged row.

    `column` is a header's text or a number from 1. The default is the column of terms, or else
    the first. A workbook gives its first sheet with content.
    """
    check_option(encoding)
    options = ReadOptions("", encoding=encoding)
    with sources.opened(path) as found:
        given = list(islice(found, 2))
        if len(given) != 1:
            raise SourceError(
                Message("{path} holds no file, or several. Give one list of headings.", path=path)
            )
        (source,) = given
        if tables := packaged_tables(source, options):
            table = next((sheet for sheet in tables if any(sheet.rows())), None)
        else:
            yield from doubts(sniff(source, options), source.name)
            table = _text_table(source, options, column)
        if table is None or not any(table.rows()):
            raise SourceError(
                Message(
                    "{file} is empty. Give a list with a heading on each line.", file=source.name
                )
            )
        yield from _cells(table, column, source.name)


def _cells(table: Worksheet, column: str | None, name: str) -> Iterator[str | Finding]:
    top = list(islice(table.rows(), HEADER_ROWS))
    start, index = _locate(top, column, name)
    if not column and not start and any(any(row.cells[index + 1 :]) for row in top):
        message = Message(
            "No column is headed 主题词 or term, so the first is read, from its top row."
        )
        yield Finding("uncertain-column", message, origin=Origin(name))
    for row in islice(table.rows(), start, None):
        if row.problem:
            origin = Origin(name, row.position)
            message = Message("The row {problem}.", problem=row.problem)
            yield damaged_record(message, origin)
        elif cell := clean(plain_cell(row.cell(index).strip())):
            yield cell


def _locate(top: list[SheetRow], column: str | None, name: str) -> tuple[int, int]:
    """The index of the first row below the header, and that of the column."""
    header, score = find_header(top, FIELDS)
    names = [field_named(cell.strip()) for cell in top[header].cells]
    # Below the top of a plain list, 主题词 is a heading like any other.
    start = 0
    if score and (header == 0 or len(names) > 1):
        start = header + 1
    if not column:
        if start and "term" in names:
            return start, names.index("term")
        return 0, min(
            position for row in top for position, cell in enumerate(row.cells) if cell.strip()
        )
    for below, row in enumerate(top, 1):
        for index, cell in enumerate(row.cells):
            if cell.strip().casefold() == column.strip().casefold() and not column.isdecimal():
                return below, index
    width = max(len(row.cells) for row in top)
    if (place := column_index([""] * width, column)) is not None:
        return start, place
    shown = ", ".join(top[header].cells)[:200]
    raise SourceError(
        Message(
            "{name} has no column {column!r}. Give a number, or one of: {header}.",
            name=name,
            column=column,
            header=shown,
        )
    )


def _text_table(source: Source, options: ReadOptions, column: str | None) -> Worksheet:
    guess = sniff(source, options)
    head = delimited.head_of(source, options, guess)
    if "\0" in head:
        raise SourceError(
            Message("{file} is not text. Give a CSV, xlsx or plain text file.", file=source.name)
        )
    delimiter, _ = delimited.find_delimiter(head, FIELDS)
    is_sheet = source.name.lower().endswith((".csv", ".tsv"))
    top = list(islice(delimited.head_rows(head, delimiter), HEADER_ROWS))
    header, score = find_header(top, FIELDS)
    # In a plain list, a comma is part of a heading: Smith, John.
    if is_sheet or column or "\t" in head or (score and len(top[header].cells) > 1):
        return delimited.table(source, guess, delimiter)

    def read() -> Iterator[SheetRow]:
        with open_marked(source, guess) as text:
            for number, line in enumerate(lines(text, source.name), 1):
                if line.strip():
                    yield checked(SheetRow(f"line {number}", [line]), guess)

    return Worksheet(read)
