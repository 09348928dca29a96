"""Zhuyin (bopomofo), as typed in Taiwan, turned into pinyin."""

import re
from functools import cache
from itertools import takewhile

from analyzers.syllables import syllables

_SYLLABLE = re.compile("˙?(?=[ㄅ-ㄩ])([ㄅ-ㄙ]?[ㄧㄨㄩ]?[ㄚ-ㄦ]?)([ˉˊˇˋ˙ ]?)")


@cache
def _pinyin() -> dict[str, str]:
    from pypinyin.style.bopomofo import converter

    table = {}
    for syllable in sorted(syllables()):
        spelt = syllable.replace("lue", "lve").replace("nue", "nve")
        table[converter.to_bopomofo(spelt + "1")] = syllable
    return table


def zhuyin_to_pinyin(text: str) -> str:
    """The text with each zhuyin syllable in pinyin; one left unfinished stays unfinished."""

    def convert(found: re.Match[str]) -> str:
        signs, tone = found.groups()
        table = _pinyin()
        if signs in table and (tone or len(signs) > 1 or found.end() < len(text)):
            return table[signs] + " "
        begun = [syllable for whole, syllable in table.items() if whole.startswith(signs)]
        shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*begun, strict=False))
        return ("".join(letters[0] for letters in shared) or table.get(signs) or signs) + " "

    return _SYLLABLE.sub(convert, text)


def has_zhuyin(text: str) -> bool:
    return _SYLLABLE.search(text) is not None
