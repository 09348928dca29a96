"""The labels of a built number's parts, and the names by which a part is asked for."""

import re
from functools import lru_cache

from analyzers.folding import fold

_ANY_COUNTRY = re.compile(r"^(?:世界)?各国")
_CHINA = re.compile("中国|中华|我国")
_BRACKETED = re.compile(r"[（(][^（(）)]*+[）)]|[\[\]]")
_BETWEEN_NAMES = re.compile(r"[、，,：]|(?<=..)[及与和](?=..)")
_GENERIC_ENDING = re.compile(
    r"(?<=..)(?:(?:壮族|回族|维吾尔)?自治区|省|市|地区|时代|时期|事业|概况)$|(?<=^.)[代朝]$"
)
_PERIODS_IN_THEIR_OWN_RIGHT = ("古代", "近代", "现代", "当代", "五代", "三代", "南朝", "北朝")


def without_countries(caption: str) -> str:
    """各国文学 → 文学, since the country is named next. Of 各国 alone, nothing is left."""
    return _ANY_COUNTRY.sub("", caption)


def for_abroad(caption: str) -> str:
    """A caption of a class for China, as it applies to another country; empty if it cannot."""
    general = caption.removeprefix("中国")
    if _CHINA.search(general):
        return ""
    return general


def name_key(name: str) -> str:
    """What 明, 明代 and 明朝 have in common, or 江苏 and 江苏省."""
    key = fold(name)
    if key in _PERIODS_IN_THEIR_OWN_RIGHT:
        return key
    return _GENERIC_ENDING.sub("", key)


@lru_cache(maxsize=8_192)
def names_in(caption: str) -> tuple[str, ...]:
    """The folded names that a caption lists: 散文、杂著 has two, 清代（前期） one."""
    names = _BETWEEN_NAMES.split(_BRACKETED.sub("", caption))
    return tuple(filter(None, map(fold, names)))


def bigrams(text: str) -> set[str]:
    return {text[start : start + 2] for start in range(len(text) - 1)}


def share_a_word(caption: str, other: str) -> bool:
    return not bigrams(fold(caption)).isdisjoint(bigrams(fold(other)))
