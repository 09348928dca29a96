"""The sheets of a workbook: .xlsx and .xls through calamine, and .ods."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, TYPE_CHECKING

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats.base import Source
from authority.formats.sheets import ods
from authority.formats.sheets.number_formats import CellFormats, cell_formats, shown
from authority.formats.sheets.table import (
    MAX_CELLS,
    MergedCells,
    SheetRow,
    Worksheet,
    column_number,
    too_large,
)

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)([\s/][^<>]*)?>")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)([0-9]*)""")


def is_workbook(head: bytes, name: str) -> bool:
    if head.startswith(_OLD_OFFICE):
        return name.lower().endswith((".xls", ".xlsx", ".et"))
    named = name.lower().endswith((".xlsx", ".xlsm", ".ods"))
    return head.startswith(b"PK\x03\x04") and (
        named or b"xl/" in head or b".spreadsheet" in head[:200]
    )


def tables(source: Source) -> Iterator[Worksheet]:
    with source.open() as stream:
        data = stream.read()
    with _damage_reported(source.name):
        if data.startswith(_OLD_OFFICE):
            return iter(_excel_tables(data, None))
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if "content.xml" in package.namelist():
                return iter(list(ods.tables(package, source.name)))
            package.getinfo("xl/workbook.xml")
            for part in package.infolist():
                with package.open(part) as xml:
                    _check_extent(xml, source.name)
            return iter(_excel_tables(data, package))


def _excel_tables(data: bytes, package: zipfile.ZipFile | None) -> list[Worksheet]:
    """An .xls file has no package, and no number formats that can be read."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found = []
    for listed in workbook.sheets_metadata:
        if listed.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(listed.name)
            formats = cell_formats(package, listed.name) if package else None
            rows = partial(_rows, sheet, formats)
            found.append(Worksheet(rows, listed.name, "xlsx" if package else "xls"))
    return found


def _rows(sheet: "CalamineSheet", formats: CellFormats | None) -> Iterator[SheetRow]:
    if sheet.start is None:
        return
    merged = MergedCells()
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        merged.add(top, bottom, left)
    # Calamine gives the empty rows above the first cell, but not the columns left of it.
    margin = sheet.start[1]
    for row, values in enumerate(sheet.iter_rows()):
        cells = [""] * margin
        bare_numbers = set()
        for column, value in enumerate(values, margin):
            text: str | None = _text(value)
            if isinstance(value, int | float) and not isinstance(value, bool):
                if formats is None:
                    text = None
                elif code := formats.get((row, column)):
                    text = shown(value, code)
            if text is None:
                bare_numbers.add(column)
            cells.append(text or _text(value))
        if "".join(cells).strip():
            position = f"sheet {sheet.name}, row {row + 1}"
            yield SheetRow(
                position, merged.filled(row, cells), bare_numbers=frozenset(bare_numbers)
            )


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, bool):
        return str(value).upper()
    return str(value)


def _check_extent(xml: IO[bytes], name: str) -> None:
    """Calamine makes room for all of a sheet's cells, or aborts the process."""
    row = column = height = width = 0
    rest = b""
    while block := xml.read(2**20):
        whole, bracket, rest = (rest + block).rpartition(b">")
        for tag, attributes in _ROW_OR_CELL.findall(whole + bracket):
            reference = _REFERENCE.search(attributes)
            letters, digits = reference.groups() if reference else (b"", b"")
            if tag == b"row":
                row, column = row + 1, 0
            else:
                column = column_number(letters[:8].decode()) or column + 1
            if digits:
                row = int(digits[:12])
            if column and not attributes.endswith(b"/"):  # An empty cell only has a style.
                height, width = max(height, row), max(width, column)
        if height * width > MAX_CELLS:
            raise too_large(name, height, width)


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        yield
    except (SourceError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A Rust panic is no `Exception`.
        raise SourceError(
            Message(
                "{name} cannot be read as a workbook ({cause}). If it is a very old kind or has a "
                "password, save it again as plain .xlsx or as CSV.",
                name=name,
                cause=quoted(error),
            )
        ) from None
