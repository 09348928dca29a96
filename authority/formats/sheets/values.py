"""Splits a cell that holds several values, and joins values into cells."""

import re
import unicodedata

from analyzers.folding import HANZI
from authority.formats.cells import plain_cell
from authority.formats.notes import wikilinks
from authority.formats.tabular.reader import clean, english_names

_CELL_LENGTH = 30_000
_PLACEHOLDERS = frozenset(
    {"无", "無", "暂无", "暫無", "n/a", "#n/a", "n.a.", "null", "none", "nan", "\\n"}
    | {"#ref!", "#value!", "#div/0!", "#name?"}
)
_SEPARATORS = ";；|\r\n"
_ESCAPED = re.compile(rf"\\([{_SEPARATORS}\\])")
_NEEDS_ESCAPE = re.compile(rf"[{_SEPARATORS}\\]")
_VALUE = re.compile(rf"(?:\\[{_SEPARATORS}\\]|[^{_SEPARATORS}])+")
_ANY_SEPARATOR = re.compile(f"[{_SEPARATORS}]")
# Commas also occur within headings: Smith, John; 1,2-二氯乙烷; 王力 (语言学家, 1900-1986).
_COMMA = re.compile(
    rf"(?:[、，]|(?<=[^\x00-\x7f]),(?!\s*[0-9])|(?<![0-9]),(?=\s?[{HANZI}]))"
    r"(?![^(（《]{0,100}[)）》])"
)
_BEFORE_NUMBER = re.compile(r"(?<![\s,，、])[\s,，、]++(?=[\[{]?[A-Z]{1,2}(?:-?[0-9]|[\s,，、]|$))")


def text_of(cell: str, *, is_name: bool = False) -> str:
    """A cell's text, or nothing if it only says that it is empty. 无 and NULL can be names."""
    cell = clean(cell)
    if is_placeholder(cell) and not (is_name and cell.isalpha()):
        return ""
    return clean(plain_cell(cell))


def is_placeholder(cell: str) -> bool:
    if len(cell) > 10:
        return False
    plain = unicodedata.normalize("NFKC", cell).casefold()
    return not plain.strip("-‐–—―−_/\\") or plain.strip("()[]<>") in _PLACEHOLDERS


def split(cell: str) -> list[str]:
    """Splits a cell at semicolons, bars and line breaks, unless a backslash comes before them."""
    if wikilinks.is_link(cell):
        return [wikilinks.target(link) for link in wikilinks.each_link(cell)]
    values = (clean(_ESCAPED.sub(r"\1", value)) for value in _VALUE.findall(cell))
    return [value for value in values if value]


def split_loosely(cell: str, field: str) -> list[str]:
    """Splits a cell at commas and 、, if it has no surer separator. The result is a guess."""
    if _ANY_SEPARATOR.search(cell) or wikilinks.is_link(cell):
        return []
    if field == "english":
        values = english_names(cell.replace("、", ";"))
    elif field == "categories":
        values = _BEFORE_NUMBER.split(cell)
    else:
        values = _COMMA.split(cell)
    values = [value for value in map(clean, values) if value]
    return values if len(values) > 1 else []


def join(values: list[str], field: str) -> list[str]:
    """Cells that are read as these values: one, unless that would be more than Excel holds."""
    groups: list[list[str]] = []
    room = 0
    for value in values:
        escaped = _NEEDS_ESCAPE.sub(r"\\\g<0>", value)
        if len(escaped) > room:
            groups.append([])
            room = _CELL_LENGTH
        groups[-1].append(escaped)
        room -= len(escaped) + 2
    # A closing semicolon keeps a comma from splitting a value, and 无 from being no value.
    cells = []
    for cell in map("; ".join, groups):
        if wikilinks.is_link(cell) or is_placeholder(cell) or split_loosely(cell, field):
            cell += ";"
        cells.append(cell)
    return cells
