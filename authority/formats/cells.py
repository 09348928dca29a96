"""Escapes spreadsheet cells that could be taken for formulas."""

import re

# Chinese editions of Excel also start a formula at the full-width signs.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-+=@－＋＝＠])")


def safe_cell(text: str) -> str:
    """Puts an apostrophe before text that could be taken for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def plain_cell(cell: str) -> str:
    """Undoes `safe_cell`. Any other leading apostrophe is part of the text: 's-Hertogenbosch."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
