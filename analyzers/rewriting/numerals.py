"""Numbers in Chinese, Arabic and Roman numerals, and Chinese numerals typed in pinyin."""

import re
from collections.abc import Iterator
from functools import cache

from analyzers.folding import HANZI
from analyzers.lattice import Spelling, Width, build, pinyin
from analyzers.rewriting.substitution import Substitution

BY_NUMERAL = "numeral"

_DIGITS = "〇一二三四五六七八九"
CHINESE_NUMERALS = frozenset(_DIGITS + "零两十百千")
_TO_CHINESE = str.maketrans("0123456789", _DIGITS, ".·•・")
_TO_ARABIC = str.maketrans(_DIGITS + "零两", "012345678902")
_SYLLABLES = {
    "ling": "零", "yi": "一", "er": "二", "liang": "两", "san": "三", "si": "四", "wu": "五",
    "liu": "六", "qi": "七", "ba": "八", "jiu": "九", "shi": "十", "bai": "百", "qian": "千",
}  # fmt: skip
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = {value: "X" * (value // 10) + _ROMAN_UNITS[value % 10] for value in range(1, 40)}
_ROMAN_VALUES = {numeral: value for value, numeral in _ROMAN.items()}
_MOST_DIGITS = 4

_ARABIC_NUMBER = re.compile(r"[0-9]+(?:[.·•・][0-9]+)?")
_CHINESE_NUMBER = re.compile(f"[{''.join(sorted(CHINESE_NUMERALS))}]+")
# Small letters count only beside hanzi, as `xi` and `vi` are more often the start of a word.
_ROMAN_NUMBER = re.compile(
    rf"(?<![A-Za-z])(?:[IVX]+(?![A-Za-z])|[IVX]{{2,}}(?![A-Z])|[ivx]+(?=[{HANZI}]))"
)
_ANY_NUMERAL = re.compile(f"[0-9IVX{''.join(sorted(CHINESE_NUMERALS))}]|[ivx][^a-z]")
_NUMERAL_SYLLABLE = re.compile("|".join(_SYLLABLES))
_BESIDE_HANZI = re.compile(f"[{HANZI}]")
_BEFORE_A_WORD = re.compile(f"[ -]?[{HANZI}α-ω]|[ -]?[A-Za-z]{{2}}")
_LETTERS = re.compile("[a-z]+")


def numeral_substitutions(text: str) -> Iterator[Substitution]:
    """Each number of the text in the other numerals. A number alone is left as it is."""
    if not _ANY_NUMERAL.search(text):
        return
    for start, stop, numerals in (*_arabic(text), *_chinese(text), *_roman(text)):
        if stop - start < len(text):
            for numeral in numerals:
                yield Substitution(start, stop, numeral, BY_NUMERAL)


def pinyin_numeral_substitutions(text: str) -> Iterator[Substitution]:
    """Syllables that may be a number, as digits or Roman numerals: `sanddayin` as `3ddayin`."""
    if not _NUMERAL_SYLLABLE.search(text.lower()):
        return
    pieces = _syllables(text.lower())
    for first, (start, _, _) in enumerate(pieces):
        number = ""
        for _, stop, syllable in pieces[first : first + 2 * _MOST_DIGITS]:
            if syllable not in _SYLLABLES:
                break
            number += _SYLLABLES[syllable]
            if stop - start < len(text):
                for numeral in _from_chinese(number):
                    yield Substitution(start, stop, numeral, BY_NUMERAL)


def _syllables(text: str) -> list[tuple[int, int, str]]:
    """The likeliest cut of each run of letters into syllables and lone letters, with offsets."""
    pieces = []
    for run in _LETTERS.finditer(text):
        lattices = (build(Spelling(run[0]), pinyin(width)) for width in Width)
        lattice = next(filter(None, lattices), [])
        start = 0
        while start < len(lattice):
            stop = start + lattice[start][0].length
            pieces.append((run.start() + start, run.start() + stop, run[0][start:stop]))
            start = stop
    return pieces


def _arabic(text: str) -> Iterator[tuple[int, int, list[str]]]:
    for number in _ARABIC_NUMBER.finditer(text):
        digits, before = number[0], text[: number.start()]
        one_by_one = digits.translate(_TO_CHINESE)
        # After a letter, a digit is a tone or a part of a code; `di` is the ordinal's 第.
        in_a_code = before[-1:].isascii() and before[-1:].isalpha() and not before.endswith("di")
        if in_a_code or len(one_by_one) > _MOST_DIGITS:
            continue
        numerals = []
        if _BEFORE_A_WORD.match(text, number.end()) or _BESIDE_HANZI.match(before[-1:]):
            if digits.isdigit():
                numerals.append(_in_words(int(digits)))
            numerals += [one_by_one, one_by_one.replace("〇", "零")]
            if digits == "2":
                numerals.append("两")
        if digits.isdigit() and int(digits) in _ROMAN:
            numerals.append(_ROMAN[int(digits)])
        yield *number.span(), list(dict.fromkeys(numerals))


def _chinese(text: str) -> Iterator[tuple[int, int, list[str]]]:
    for number in _CHINESE_NUMBER.finditer(text):
        yield *number.span(), _from_chinese(number[0])


def _roman(text: str) -> Iterator[tuple[int, int, list[str]]]:
    for number in _ROMAN_NUMBER.finditer(text):
        if value := _ROMAN_VALUES.get(number[0].upper()):
            yield *number.span(), [str(value), _in_words(value)]


def _from_chinese(number: str) -> list[str]:
    """Both 十九 and 一九 are 19. What is no number, as 十一五 or a lone 百, gives nothing."""
    digits = number.translate(_TO_ARABIC)
    if not digits.isascii():
        digits = _numbers_in_words().get(number.replace("两", "二"), "")
    elif len(digits) > 1:
        return [digits]
    if not digits:
        return []
    if int(digits) in _ROMAN:
        return [digits, _ROMAN[int(digits)]]
    return [digits]


@cache
def _numbers_in_words() -> dict[str, str]:
    return {_in_words(value): str(value) for value in range(10**_MOST_DIGITS)}


def _in_words(value: int) -> str:
    """A number below ten thousand as it is spoken: 十九, 一百零八."""
    words = ""
    for digit, unit in zip(f"{value:04}", ("千", "百", "十", ""), strict=True):
        if digit != "0":
            words += _DIGITS[int(digit)] + unit
        elif not words.endswith("零"):
            words += "零"
    words = words.strip("零") or "零"
    if words.startswith("一十"):
        return words[1:]
    return words
