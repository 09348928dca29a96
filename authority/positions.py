"""Positions in files, such as `record 12, byte 4096`, as messages.

Every record keeps its position as plain text, so the Chinese is made from that when it is shown.
"""

import re

from analyzers.messages import Message, Separator, joined

_SHEET = re.compile(r"sheet (.*?)(?:, (row \d+))?", re.DOTALL)


def position_message(position: str) -> str:
    if found := _SHEET.fullmatch(position):
        sheet = Message("sheet {name}", name=found[1])
        return joined([sheet, _part(found[2] or "")], Separator.COMMA)
    return joined(map(_part, position.split(", ")), Separator.COMMA)


def _part(text: str) -> str:
    unit, _, number = text.partition(" ")
    match unit:
        case "line":
            return Message("line {number}", number=number)
        case "row":
            return Message("row {number}", number=number)
        case "record":
            return Message("record {number}", number=number)
        case "byte":
            return Message("byte {number}", number=number)
        case "table":
            return Message("table {number}", number=number)
        case "object":
            return Message("object {number}", number=number)
    return text
