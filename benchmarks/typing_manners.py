"""The ways a cataloguer may type a heading. They use pypinyin and OpenCC, not guifan's analyser."""

import re
from collections.abc import Callable
from functools import cache

from opencc import OpenCC
from pypinyin import Style, lazy_pinyin

Manner = Callable[[str], str | None]
"""Gives what is typed for a label, or `None` if the manner does not apply to it."""

_ALL_HANZI = re.compile("[\u4e00-\u9fff]{2,}")


@cache
def _to_taiwan() -> Callable[[str], str]:
    convert: Callable[[str], str] = OpenCC("s2tw").convert
    return convert


def full_pinyin(label: str) -> str:
    return "".join(lazy_pinyin(label))


def initials(label: str, least: int = 4) -> str | None:
    if len(label) < least or not _ALL_HANZI.fullmatch(label):
        return None
    return "".join(syllable[0] for syllable in lazy_pinyin(label))


def shortened(label: str) -> str | None:
    """Two syllables in full and the rest as initials: `wulihx`."""
    letters = initials(label)
    if not letters:
        return None
    return "".join(lazy_pinyin(label)[:2]) + letters[2:]


def mixed(label: str) -> str | None:
    """Half committed from the IME and half still in letters: `物理huaxue`."""
    if not initials(label, 2):
        return None
    half = len(label) // 2
    return label[:half] + "".join(lazy_pinyin(label)[half:])


def toned(label: str) -> str | None:
    return " ".join(lazy_pinyin(label, Style.TONE)) if initials(label, 2) else None


def zhuyin(label: str) -> str | None:
    return "".join(lazy_pinyin(label, Style.BOPOMOFO)) if initials(label, 2) else None


MANNERS: dict[str, Manner] = {
    "simplified": lambda label: label,
    "traditional": lambda label: _to_taiwan()(label),
    "pinyin": full_pinyin,
    "pinyin, spaced with tones": toned,
    "initials, 4+ syllables": initials,
    "pinyin, then initials": shortened,
    "hanzi, then pinyin": mixed,
    "zhuyin": zhuyin,
    "without its first character": lambda label: label[1:] if initials(label) else None,
}
