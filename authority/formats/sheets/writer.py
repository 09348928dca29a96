"""Spreadsheets that Excel opens as they are, and in which no cell is a formula."""

import codecs
import csv
from collections import Counter
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from typing import BinaryIO

from analyzers.messages import Message
from authority.errors import RequestError
from authority.formats.base import Export, Writer
from authority.formats.cells import safe_cell
from authority.formats.sheets import values
from authority.formats.tabular import fields
from authority.formats.tabular.writer import FlatRecordBuilder, flat_record_builder
from authority.model import Concept

_ALWAYS = ("term", "english", "synonyms", "broadterms", "narrowerterms", "relatedterms")
_ORDER = {field: place for place, field in enumerate(fields.NAMES)}
_SHEET_ROWS = 1_048_576
_SHEET_COLUMNS = 16_384
_CELL_LENGTH = 32_767
_COLUMN_WIDTH = 22
_TOO_LARGE = Message(
    "The vocabulary has more rows or columns than an Excel sheet holds. Export it as csv."
)


def write_csv(export: Export, out: BinaryIO) -> int:
    """In UTF-8 with a byte-order mark."""
    with flat_record_builder(export) as builder:
        widths = _widths(builder)
        rows = csv.writer(codecs.getwriter("utf-8-sig")(out))
        rows.writerow(_header(widths))
        count = 0
        for row in _rows(builder, widths):
            rows.writerow(map(safe_cell, row))
            count += 1
    return count


def write_xlsx(export: Export, out: BinaryIO) -> int:
    """With Chinese headers. Every cell is formatted as text, so 007 stays so when it is edited."""
    from xlsxwriter import Workbook

    with flat_record_builder(export) as builder, TemporaryDirectory() as folder:
        widths = _widths(builder)
        header = _header(widths)
        if len(header) > _SHEET_COLUMNS:
            raise RequestError(_TOO_LARGE)
        options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        with Workbook(out, options) as workbook:
            sheet = workbook.add_worksheet("词表")
            as_text = workbook.add_format({"num_format": "@"})
            sheet.set_column(0, len(header) - 1, _COLUMN_WIDTH, as_text)
            sheet.freeze_panes(1, 1)
            bold = workbook.add_format({"num_format": "@", "bold": True})
            for column, field in enumerate(header):
                sheet.write_string(0, column, fields.chinese_header(field), bold)
            count = 0
            for count, row in enumerate(_rows(builder, widths), 1):
                if count >= _SHEET_ROWS:
                    raise RequestError(_TOO_LARGE)
                for column, text in enumerate(row):
                    if text:
                        cell = _text_cell(fields.chinese_value(header[column], text), export.losses)
                        sheet.write_string(count, column, cell, as_text)
    return count


def _text_cell(text: str, losses: Counter[str]) -> str:
    """A text cell is never a formula, so it is escaped only where it would be read back changed."""
    if values.text_of(text) != text:
        text = safe_cell(text)
    if len(text) > _CELL_LENGTH:
        losses[Message("the ends of texts too long for a cell")] += 1
    return text[:_CELL_LENGTH]


def _widths(builder: FlatRecordBuilder) -> dict[str, int]:
    """The columns in use, in order. A field that holds text has one for each of its values."""
    widths = Counter(_ALWAYS)
    for concept in builder.concepts():
        widths |= Counter({field: len(cells) for field, cells in _cells(builder, concept).items()})
    return {field: widths[field] for field in sorted(widths, key=_rank)}


def _header(widths: dict[str, int]) -> list[str]:
    return list(Counter(widths).elements())


def _rows(builder: FlatRecordBuilder, widths: dict[str, int]) -> Iterator[list[str]]:
    for concept in builder.concepts():
        cells = _cells(builder, concept)
        row = []
        for field, width in widths.items():
            filled = cells.get(field, [])
            row += filled + [""] * (width - len(filled))
        yield row


def _cells(builder: FlatRecordBuilder, concept: Concept) -> dict[str, list[str]]:
    cells = builder.flat_record(concept, builder.link_text)
    for field, texts in cells.items():
        if field not in fields.SINGLE and not fields.is_note_field(field):
            cells[field] = values.join(texts, field)
    return cells


def _rank(field: str) -> tuple[int, str]:
    if field == "term":
        return -1, field
    base = field.partition("@")[0].partition(":")[0]
    return _ORDER.get(base, len(_ORDER)), field


WRITERS = (
    Writer("csv", ".csv", "text/csv", write_csv),
    Writer(
        "xlsx",
        ".xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        write_xlsx,
    ),
)
