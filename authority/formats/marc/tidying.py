"""Normalises a record's text and its local tags before it is read."""

import re
import unicodedata
from collections.abc import Mapping

from msgspec.structs import replace

from authority.formats.marc.record import MarcRecord

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1e\x7f-\x9f\ufeff\ufffe\uffff]|≠NS[BE]≠")
"""Among them the marks around words that filing skips."""
_BREAK = re.compile(r"(?<! ) *+[\t\n\x0b\x0c\r\u2028\u2029][\t\n\x0b\x0c\r\u2028\u2029 ]*")
_WIDE_SPACE = re.compile(r"(\x1f.)[\u3000\xa0 ]+|(?<![\u3000\xa0 ])[\u3000\xa0 ]++(?=\x1f|$)")
_UNTIDY = re.compile("[{\ufeff\ufffe\uffff≠\u3000\xa0]")
"""In the line form, where every control character is spelt in braces."""


def with_tracings(tags: Mapping[str, str]) -> dict[str, str]:
    """Extends the mapping of a local heading tag to its tracings: 103, then 403, 503 and 703."""
    implied = {}
    for local, standard in tags.items():
        if local[:1] == standard[:1] and local[:1] in ("1", "2"):
            for block in "457":
                implied[block + local[1:]] = block + standard[1:]
    return implied | dict(tags)


def tidied(record: MarcRecord, text: str, tags: Mapping[str, str]) -> MarcRecord:
    """The record with its text normalised and its local tags made standard."""
    fields = record.fields
    if _UNTIDY.search(text) or not unicodedata.is_normalized("NFC", text):
        fields = [(tag, _tidy(content)) for tag, content in fields]
    if tags:
        fields = [(tags.get(tag, tag), content) for tag, content in fields]
    return record if fields is record.fields else replace(record, fields=fields)


def _tidy(content: str) -> str:
    text = _UNPRINTABLE.sub("", _BREAK.sub(" ", content))
    if "\u3000" in text or "\xa0" in text:
        text = text[:2] + _WIDE_SPACE.sub(r"\1", text[2:])
    # A subfield's code must not take an accent that begins its value.
    head, *parts = text.split("\x1f")
    parts = [part[:1] + unicodedata.normalize("NFC", part[1:]) for part in parts]
    return "\x1f".join([unicodedata.normalize("NFC", head), *parts])
