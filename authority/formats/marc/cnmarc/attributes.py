"""Reads the fields that give a concept's attributes: language, country, dynasty and so on."""

from collections.abc import Callable
from functools import lru_cache

from authority.formats.marc import codes
from authority.formats.marc.cnmarc import coded_data, tables
from authority.formats.marc.record import subfields, values
from authority.model import Attribute

_SUBFIELDS: dict[str, tuple[str, Callable[[str], str]]] = {
    "101a": ("language", codes.language_tag),
    "102a": ("country", codes.country_name),
    "104a": (coded_data.DATES["a"], coded_data.read_date),
    "104b": (coded_data.DATES["b"], coded_data.read_date),
    "120a": ("gender", lambda text: tables.GENDERS.get(text[0], "")),
    "152a": ("rules", str),
    "152b": ("system", str),
    "169a": ("ethnic-group", lambda code: codes.ETHNIC_GROUPS.get(code.upper(), code)),
    "169b": ("dynasty", lambda code: codes.DYNASTIES.get(code.zfill(2), code)),
    "610a": ("keyword", str),
}
"""By tag and code: the attribute's name, and how its value is decoded."""

TAGS = frozenset(key[:3] for key in _SUBFIELDS) | {"106", "640"}


@lru_cache(maxsize=4096)
def read(tag: str, content: str) -> tuple[Attribute, ...]:
    found = []
    if tag == "640":
        name = tables.PLACES.get(content[:1], "place")
        found.append(Attribute(name, ", ".join(values(content, "abcde"))))
    for code, text in subfields(content):
        if tag + code in _SUBFIELDS:
            name, decode = _SUBFIELDS[tag + code]
            found.append(Attribute(name, decode(text)))
        elif tag == "106" and code in coded_data.SUBJECT_USE:
            name, meanings = coded_data.SUBJECT_USE[code]
            found.append(Attribute(name, meanings.get(text, "")))
    return tuple(attribute for attribute in found if attribute.value)
