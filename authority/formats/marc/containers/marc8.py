"""MARC-8, the character set of MARC 21 before Unicode."""

import contextlib
import io
import re

from pymarc.marc8 import MARC8ToUnicode

from authority.formats.encoding import REPLACEMENT

_RUN = re.compile(rb"(\x1f.?)|([^\x1f]+)", re.DOTALL)
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")


def decode(data: bytes) -> str:
    """A whole record. A subfield with bytes that MARC-8 lacks ends in `REPLACEMENT`."""
    return resolve_references("\x1e".join(map(_field, data.split(b"\x1e"))))


def resolve_references(text: str) -> str:
    """MARC-8 spells a character outside its repertoire as `&#x20BB7;`."""
    return _REFERENCE.sub(_character, text)


def _character(match: re.Match[str]) -> str:
    point = int(match[1], 16)
    if point < 0x20 or 0xD800 <= point <= 0xDFFF:
        return match[0]
    return chr(point)


def _field(data: bytes) -> str:
    if data.isascii() and b"\x1b" not in data:
        return data.decode("ascii")
    converter = MARC8ToUnicode()  # An escape holds to the end of its field.
    return "".join(
        code.decode("ascii", "replace") or _translate(converter, text)
        for code, text in _RUN.findall(data)
    )


def _translate(converter: MARC8ToUnicode, data: bytes) -> str:
    # pymarc reports an unknown character only by printing, and gives a space for it.
    with contextlib.redirect_stderr(io.StringIO()) as complaints:
        try:
            text: str = converter.translate(data)  # type: ignore[no-untyped-call]
        except (IndexError, TypeError):
            return REPLACEMENT
    if complaints.tell():
        text += REPLACEMENT
    return text
