"""Folding for matching only: script, width, case, diacritics and punctuation fall away.

Each character folds by itself, whatever stands beside it. So the fold of a substring is a
substring of the fold, and every unit of a key can be traced to its place in the text.
"""

import re
import unicodedata
from functools import cache
from typing import Protocol

from analyzers.character_variants import LETTERS, VARIANTS

HANZI = "\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003347f"
"""The body of a regular expression's character class."""

_HANZI = re.compile(f"[{HANZI}]")
_ACCENT = re.compile(
    "[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe00-\ufe2f\U000e0100-\U000e01ef"
    "\u02b9-\u02ff]"
)
_SIGNIFICANT = "+#"  # C, C++ and C# are three headings


class _Converter(Protocol):
    def convert(self, text: str) -> str: ...


@cache
def _opencc(configuration: str) -> _Converter:
    from opencc import OpenCC

    converter: _Converter = OpenCC(configuration)
    return converter


def convert(text: str, configuration: str) -> str:
    """The text as one of OpenCC's configurations converts it."""
    return _opencc(configuration).convert(text)


def to_simplified(text: str) -> str:
    return convert(text, "t2s")


def to_traditional(text: str) -> str:
    return convert(text, "s2t")


def is_hanzi(char: str) -> bool:
    # Two comparisons settle nearly every case, several times faster than the pattern.
    if char < "\u3007":
        return False
    return "\u4e00" <= char < "\ua000" or _HANZI.match(char) is not None


def has_hanzi(text: str) -> bool:
    return _HANZI.search(text) is not None


def is_everyday(char: str) -> bool:
    """Whether GB 2312, the mainland's set of common characters, has this one."""
    return bool(char.encode("gb2312", "ignore"))


def _simpler(char: str) -> str:
    if char in VARIANTS:
        return VARIANTS[char]
    # Japanese and regional forms that are also mainland characters (芸, 欠, 弁) stay themselves.
    configurations = ["t2s"]
    if not is_everyday(char):
        configurations += ["tw2t", "hk2t", "jp2t"]
    for configuration in configurations:
        converted = convert(char, configuration)
        if converted != char and len(converted) == 1:
            return converted
    return char


def _fold_hanzi(char: str) -> str:
    chain = [char]
    while (simpler := _simpler(chain[-1])) not in chain:
        chain.append(simpler)
    # The tables disagree on a few pairs and lead in a circle; any fixed member will do.
    return min(chain[chain.index(simpler) :])


def _fold_plain(char: str) -> str:
    if is_hanzi(char):
        return _fold_hanzi(char)
    if char in LETTERS:
        return LETTERS[char]
    if char in _SIGNIFICANT:
        return char
    kept = unicodedata.category(char)[0] in "LNM" or unicodedata.category(char) == "Co"
    if kept and not _ACCENT.match(char):
        return char
    return ""


class _Folds(dict[int, str]):
    """A table for `str.translate` that fills as characters are met."""

    def __missing__(self, code: int) -> str:
        plain = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", chr(code)).casefold())
        self[code] = folded = "".join(map(_fold_plain, plain))
        return folded


_FOLDS = _Folds()


def fold(text: str) -> str:
    return text.translate(_FOLDS)


@cache
def merged_characters() -> dict[str, str]:
    """The everyday characters that fold into another, such as 乾 into 干, by that other."""
    everyday = "".join(map(chr, range(0x4E00, 0xA000))).encode("gb2312", "ignore").decode("gb2312")
    converted = to_simplified(" ".join(everyday)).split()
    merged = {}
    for char, simplified in zip(everyday, converted, strict=True):
        if (char != simplified or char in VARIANTS) and fold(char) != char:
            merged[fold(char)] = char
    return merged


@cache
def merged_character_pattern() -> re.Pattern[str]:
    """Finds what folding changes in a simplified dictionary, as the 乾 of 乾隆."""
    return re.compile(f"[{''.join(merged_characters().values())}]")


def sources(text: str) -> list[int]:
    """For each unit of `fold(text)`, the offset of the character it came from."""
    return [offset for offset, char in enumerate(text) for _ in _FOLDS[ord(char)]]


class _SpacedFolds(dict[int, str]):
    def __missing__(self, code: int) -> str:
        folded = _FOLDS[code]
        if not folded and not _ACCENT.match(chr(code)):
            folded = " "
        self[code] = folded
        return folded


_SPACED_FOLDS = _SpacedFolds()


def fold_spaced(text: str) -> str:
    """The fold of `text`, but with a space for each space or mark of punctuation."""
    return text.translate(_SPACED_FOLDS)


def fold_runs(text: str) -> list[str]:
    return fold_spaced(text).split()


def text_range(text: str, start: int, stop: int) -> tuple[int, int]:
    """Where the units `start` to `stop` of `fold(text)` lie in `text`."""
    head = text[:stop]
    if len(head) == stop and head.translate(_FOLDS) == head:
        first, end = start, stop
    else:
        offsets = sources(text)
        first, end = offsets[start], offsets[stop - 1] + 1
    while end < len(text) and _ACCENT.match(text[end]):
        end += 1
    return first, end
