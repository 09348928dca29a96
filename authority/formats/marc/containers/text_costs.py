"""How unlike real text a record is, when it is decoded in each encoding."""

import re
import unicodedata
from functools import cache

from analyzers.folding import is_hanzi
from authority.formats.encoding import REPLACEMENT, common_characters

_RARE, _ODD, _INVALID = 2, 3, 6
"""The costs of a rare hanzi, of a character out of place, and of bytes that do not decode."""

_CYRILLIC_WORD = re.compile("[«“]?[Ѐ-ЯҐ]?[а-џґ]*+[»”…]?|[—–№]")
_CYRILLIC_CAPITALS = re.compile("[«“]?[Ѐ-ЯҐ]++[»”]?")
_BESIDE_LATIN = re.compile(r"[A-Za-z][^\x00-\x7f]|[^\x00-\x7f][A-Za-z]")
_SIGN_IN_WORD = re.compile("[℗©ℓ♯€][A-Za-z]|[a-z][¿¡ÆĐĲŁØŒÞ]")
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
_NON_ASCII_RUN = re.compile(r"[^\x00-\x7f]+")
_TWO_BYTES = re.compile("[\x80-\u07ff]+")
_FOREIGN_AFTER_LATIN = re.compile("[A-Za-z][\u0370-\u07ff]{2}")
_UNCOMPOSED = re.compile("[\u0300-\u0360]")
_AMID_LATIN = re.compile(
    r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])"
)
_SYMBOLS = frozenset("αβγδεθλμπστφχωΔΣΩⅠⅡⅢⅣⅤ①②③④⑤")
"""At home in Chinese scientific terms and class numbers."""


def of_utf8(text: str) -> float:
    cost: float = text.count(REPLACEMENT) * _INVALID
    for run in _TWO_BYTES.findall(text):
        if len(run) > 1 and len({_script(char) for char in run} - {"COMBINING", "MODIFIER"}) > 1:
            cost += _ODD * len(run)
    return cost + _ODD * len(_FOREIGN_AFTER_LATIN.findall(text))


@cache
def _script(char: str) -> str:
    return unicodedata.name(char, "").partition(" ")[0]


def of_hanzi(text: str, encoding: str) -> float:
    common = common_characters(encoding)
    cost = _ODD * len(_AMID_LATIN.findall(text))
    for char in _NON_ASCII.findall(text):
        if char in common or char in _SYMBOLS:
            continue
        if char == REPLACEMENT:
            cost += _INVALID
        elif is_hanzi(char):
            cost += _RARE
        else:
            cost += _ODD
    return cost


def of_marc8(text: str, escapes: bool) -> float:
    """Or of ISO 5426. Real diacritics sit on letters that take them, and mostly compose."""
    cost = text.count(REPLACEMENT) * _INVALID
    if escapes:
        return cost - _INVALID
    crowded = sum(len(run) for run in _NON_ASCII_RUN.findall(text) if len(run) > 1)
    if text.isascii():  # Diacritics with no letter after them were dropped.
        cost += _INVALID
    cost += _ODD * len(_SIGN_IN_WORD.findall(text))
    return cost + crowded + _RARE * len(_UNCOMPOSED.findall(text))


def of_cyrillic(text: str) -> float:
    cost = _ODD * len(_BESIDE_LATIN.findall(text))
    for run in _NON_ASCII_RUN.findall(text):
        if not _CYRILLIC_WORD.fullmatch(run):
            cost += 1 if _CYRILLIC_CAPITALS.fullmatch(run) else _ODD * len(run)
    return cost


def of_western(text: str) -> float:
    cost = 0
    for run in _NON_ASCII_RUN.findall(text):
        if len(run) == 1 and run.isalpha():
            cost += 1
        else:
            cost += _ODD * len(run)
    return cost
