"""The number formats of an xlsx workbook, which calamine does not give: 10 shown as 010."""

import posixpath
import re
import zipfile
from decimal import ROUND_HALF_UP, Context, Decimal
from xml.etree.ElementTree import Element, fromstring, iterparse

from authority.formats.sheets.table import column_number

_BUILT_IN = {"1": "0", "2": "0.00"}
_LITERAL = r'(?:"[^"]*+"|\\.)*+'
_PLAIN = re.compile(rf"({_LITERAL})#*+(0*+)(?:\.(0*+)(#*+))?({_LITERAL})(?:_.| )*+")
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_RELATIONSHIP = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_EXACT = Context(prec=1000, rounding=ROUND_HALF_UP)

CellFormats = dict[tuple[int, int], str]
"""Format codes by row and column, from 0."""


def cell_formats(package: zipfile.ZipFile, sheet: str) -> CellFormats:
    """Those of a sheet's numeric cells that may add zeros."""
    styles = _styles(package)
    formats: CellFormats = {}
    if not styles:
        return formats
    row = column = -1
    with package.open(_part(package, sheet)) as xml:
        for event, element in iterparse(xml, ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if event == "end":
                element.clear()
            elif tag == "row":
                row, column = int(element.get("r", row + 2)) - 1, -1
            elif tag == "c":
                column += 1
                if found := _REFERENCE.fullmatch(element.get("r", "")):
                    row, column = int(found[2]) - 1, column_number(found[1]) - 1
                if element.get("t", "n") == "n" and (code := styles.get(element.get("s", "0"))):
                    formats[row, column] = code
    return formats


def shown(value: float, code: str) -> str | None:
    """A number as a format shows it, or None if the format is more than zeros and fixed text."""
    found = _PLAIN.fullmatch(code.partition(";")[0])
    if not found or not 0 <= value < 1e15 or len(code) > 100:
        return None
    before, digits, decimals, optional, after = found.groups("")
    places = Decimal(1).scaleb(-len(decimals + optional))
    rounded = Decimal(f"{value:.15g}").quantize(places, context=_EXACT)
    whole, _, fraction = f"{rounded:f}".partition(".")
    number = whole.zfill(len(digits))
    if fraction := fraction.rstrip("0").ljust(len(decimals), "0"):
        number += f".{fraction}"
    return re.sub(r'["\\]', "", before + number + after)


def _styles(package: zipfile.ZipFile) -> dict[str, str]:
    if "xl/styles.xml" not in package.namelist():
        return {}
    root = fromstring(package.read("xl/styles.xml"))
    codes = dict(_BUILT_IN)
    for custom in root.findall("{*}numFmts/{*}numFmt"):
        codes[custom.get("numFmtId", "")] = custom.get("formatCode", "")
    styles = {}
    for index, style in enumerate(root.findall("{*}cellXfs/{*}xf")):
        if "0" in (code := codes.get(style.get("numFmtId", ""), "")):
            styles[str(index)] = code
    return styles


def _part(package: zipfile.ZipFile, sheet: str) -> str:
    listed = _with(package, "xl/workbook.xml", "name", sheet)
    relationship = _with(package, "xl/_rels/workbook.xml.rels", "Id", listed.get(_RELATIONSHIP))
    return posixpath.normpath(posixpath.join("/xl", relationship.get("Target", ""))).lstrip("/")


def _with(package: zipfile.ZipFile, part: str, attribute: str, value: str | None) -> Element:
    elements = fromstring(package.read(part)).iter()
    return next(element for element in elements if element.get(attribute, "") == value)
