"""OpenDocument sheets. Calamine gives neither their merged cells nor their numbers as shown."""

import zipfile
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element, iterparse

from authority.formats.sheets.table import (
    MAX_CELLS,
    MergedCells,
    SheetRow,
    Worksheet,
    too_large,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_MOST_COLUMNS = 16_384


def tables(package: zipfile.ZipFile, file: str) -> Iterator[Worksheet]:
    rows: list[SheetRow] = []
    merged = MergedCells()
    name, number, width = "", 0, 0
    with package.open("content.xml") as xml:
        for event, element in iterparse(xml, ("start", "end")):
            if element.tag == f"{_TABLE}table" and event == "start":
                rows, merged = [], MergedCells()
                name, number, width = element.get(f"{_TABLE}name", ""), 0, 0
            elif element.tag == f"{_TABLE}table":
                yield Worksheet(partial(iter, rows), name, "ods")
            elif element.tag == f"{_TABLE}table-row" and event == "end":
                cells = _cells(element, number, merged)
                repeats = _count(element, "number-rows-repeated")
                width = max(width, len(cells))
                if cells and (len(rows) + repeats) * width > MAX_CELLS:
                    raise too_large(file, len(rows) + repeats, width)
                for index in range(number, number + repeats) if cells else ():
                    position = f"sheet {name}, row {index + 1}"
                    rows.append(SheetRow(position, merged.filled(index, list(cells))))
                number += repeats
                element.clear()


def _cells(row: Element, number: int, merged: MergedCells) -> list[str]:
    """Without the empty cells at the end, which are repeated to the sheet's edge."""
    cells: list[str] = []
    column = 0
    for cell in row:
        repeats = _count(cell, "number-columns-repeated")
        text = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
        if text.strip() and column < _MOST_COLUMNS:
            cells += [""] * (column - len(cells)) + [text] * min(repeats, _MOST_COLUMNS)
            merged.add(number, number + _count(cell, "number-rows-spanned") - 1, column)
        column += repeats
    return cells


def _text(element: Element) -> str:
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return _SPACES.get(element.tag, "") + (element.text or "") + inner


def _count(element: Element, attribute: str) -> int:
    return max(int(element.get(f"{_TABLE}{attribute}", "1")), 1)
