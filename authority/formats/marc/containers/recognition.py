"""Tells the containers apart by the beginning of a file."""

import re

from authority.formats.encoding import peek
from authority.formats.marc.record import BLANK_MARKS

_ISO_2709 = re.compile(rb"[\w-]{3}[0-9 ]{9}\x1e")
_ISO_2709_MARK = re.compile(rb"[\x1f\x1d]")
_XML = re.compile(r"(?:<|&lt;)(?:[\w.-]++:)?(?:control|data)field\s[^<>]{0,400}tag\s*=", re.I)
_EMPTY_XML = re.compile(r"<(?:\w+:)?collection\s[^<>]*MARC21/slim|<(?:\w+:)?searchRetrieveResponse")
_JSON = re.compile(r'"fields"\s*:\s*\[\s*\{\s*"[\w-]{3}"\s*:')
_MRK = re.compile(r"(?:^|[\r\n])=(?:LDR|\d{3}) ", re.IGNORECASE)
_ALEPH_LINE = re.compile(r"(?:^|[\r\n])[\w-]{1,20} (?:LDR   [A-Z] |\d{3}.. [A-Z] \$\$)")
_GAP = rf" \t\xa0{re.escape(BLANK_MARKS)}"
_FIELD_LINE = re.compile(
    r"(?:^|[\r\n])[ \t]*\d{3}"
    rf"(?:[{_GAP}b\d|]{{0,6}}(?:\$\$|[$‡ǂ＄▼])"
    rf"|[{_GAP}][{_GAP}\d]{{1,5}}[@|^]|\d\d?[ \t\xa0]{{1,3}}[@|^](?=. )|\d[\d ]\^)[a-z\d]"
)
"""`@`, `^` and `|` need room for indicators before them: 101|apple is a row of a table."""
_LEADER_LINE = re.compile(
    r"(?:^|[\r\n])[ \t]*(?:LDR[ \t]*[\d#^-]{5}|[\d?]{5}[a-z]{2}...22)", re.IGNORECASE
)
_ANY_LINE = re.compile(r"[\r\n][ \t]*[^\s#]")


def is_iso2709(head: bytes, name: str = "") -> bool:
    directory = _ISO_2709.search(head)
    return bool(directory and _ISO_2709_MARK.search(head, directory.end()))


def is_xml(head: bytes, name: str = "") -> bool:
    text = peek(head).lstrip()
    return text.startswith("<") and bool(_XML.search(text) or _EMPTY_XML.search(text))


def is_json(head: bytes, name: str = "") -> bool:
    text = peek(head).lstrip()
    return text.startswith(("{", "[")) and bool(_JSON.search(text))


def is_mrk(head: bytes, name: str = "") -> bool:
    return len(_MRK.findall(peek(head))) > 1


def is_aleph(head: bytes, name: str = "") -> bool:
    text = peek(head)
    fields = len(_ALEPH_LINE.findall(text))
    return fields > 0 and fields * 4 >= len(_ANY_LINE.findall(text)) and text[:3] != "---"


def is_lines(head: bytes, name: str = "") -> bool:
    """A note that quotes a field or two is not a MARC file, so fields must be much of the text."""
    text = peek(head)
    fields = len(_FIELD_LINE.findall(text)) + len(_LEADER_LINE.findall(text))
    return fields > 0 and fields * 4 >= len(_ANY_LINE.findall(text)) and text[:3] != "---"
