"""The sheets of an Excel workbook, through calamine."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import IO, TYPE_CHECKING

from authority.errors import SourceError
from authority.formats.base import Source
from authority.formats.sheets.table import SheetRow, Worksheet

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

MAX_CELLS = 30_000_000
"""The most rows times columns in a sheet. Calamine makes room for all, or aborts the process."""

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)([\s/][^<>]*)?>")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)([0-9]*)""")


def is_workbook(head: bytes, name: str) -> bool:
    if head.startswith(_OLD_OFFICE):
        return name.lower().endswith((".xls", ".xlsx", ".et"))
    named = name.lower().endswith((".xlsx", ".xlsm", ".ods"))
    return head.startswith(b"PK\x03\x04") and (named or b"xl/" in head)


def tables(source: Source) -> Iterator[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with source.open() as stream:
        data = io.BytesIO(stream.read())
    with _damage_reported(source.name):
        with zipfile.ZipFile(data) as package:
            package.getinfo("xl/workbook.xml")
            for part in package.infolist():
                with package.open(part) as xml:
                    _check_extent(xml, source.name)
        data.seek(0)
        workbook = CalamineWorkbook.from_filelike(data)
    for listed in workbook.sheets_metadata:
        if listed.typ == SheetTypeEnum.WorkSheet:
            with _damage_reported(source.name):
                sheet = workbook.get_sheet_by_name(listed.name)
            yield Worksheet(partial(_rows, sheet), listed.name, "xlsx")


def _rows(sheet: "CalamineSheet") -> Iterator[SheetRow]:
    if sheet.start is None:
        return
    # Calamine gives the empty rows above the first cell, but not the columns left of it.
    margin = [""] * sheet.start[1]
    for number, values in enumerate(sheet.iter_rows(), 1):
        cells = [_text(value) for value in values]
        if "".join(cells).strip():
            yield SheetRow(f"sheet {sheet.name}, row {number}", margin + cells)


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, bool):
        return str(value).upper()
    return str(value)


def _check_extent(xml: IO[bytes], name: str) -> None:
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
                column = _column(letters[:8]) or column + 1
            if digits:
                row = int(digits[:12])
            if column and not attributes.endswith(b"/"):  # An empty cell only has a style.
                height, width = max(height, row), max(width, column)
        if height * width > MAX_CELLS:
            raise SourceError(
                f"{name} has a sheet of {height:,} rows by {width:,} columns, past the limit of "
                f"{MAX_CELLS:,} cells. Delete stray cells far from the table, or save it as CSV."
            )


@lru_cache(maxsize=1024)
def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        yield
    except (SourceError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A Rust panic is no `Exception`.
        raise SourceError(
            f"{name} cannot be read as an xlsx workbook ({error}). If it is an older kind or has "
            "a password, save it again as plain .xlsx or as CSV."
        ) from None
