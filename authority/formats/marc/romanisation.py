"""Whether a romanised field is the pinyin of a Chinese one, rather than another name.

`$7` cannot settle it: it is often wrong, and says "Latin" of English and Wade-Giles too.
The test is of form only, so that pinyin which the record gets wrong still counts as its reading.
"""

import re
import unicodedata

from analyzers.folding import has_hanzi, is_hanzi
from authority.formats.marc.access_points import ADDITIONS
from authority.model import Label, Part

_SYLLABLES = re.compile(
    r"(?:(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])?"
    r"(?:iang|iong|uang|ang|eng|ing|ong|iao|ian|uai|uan|[iuv]e|ai|ao|an|ei|en|er|ia|in|iu|ou"
    r"|ua|ui|un|uo|[aeiouv])){1,8}"
)
_WORD = re.compile(r"[a-z]+")
_VOWELS = re.compile(r"[aeiouv]+")
_TONES = re.compile("[\u0300-\u036f]")
_LONGEST_WORD = 24


def reading(romanised: Label, chinese: Label, *, linked: bool = False) -> str:
    """The pinyin that one label gives for the other, without dates and qualifiers; or nothing.

    Where the record has `linked` the two, lower-case syllables need not tally with the characters.
    """
    if not has_hanzi(chinese.text):
        return ""
    text = romanised.text
    if romanised.parts:
        text = " ".join(part for part in _spoken(romanised.parts) if not has_hanzi(part))
    written = "".join(_spoken(chinese.parts)) if chinese.parts else chinese.text
    fits = is_reading(text, written) or (chinese.parts and is_reading(text, chinese.text))
    if not (fits or (linked and _is_mostly_pinyin(text))):
        return ""
    if "," in written:
        return text
    return text.replace(", ", " ")


def _is_mostly_pinyin(text: str) -> bool:
    if not text.islower() or has_hanzi(text):
        return False
    words = _words(text)
    syllables = [
        word for word in words if len(word) <= _LONGEST_WORD and _SYLLABLES.fullmatch(word)
    ]
    return len(syllables) * 2 > len(words)


def _spoken(parts: tuple[Part, ...]) -> list[str]:
    return [part.text for part in parts if part.kind not in ADDITIONS]


def is_plain_reading(romanised: str, chinese: str) -> bool:
    """A word in lower case for each character."""
    words = romanised.count(" ") + 1
    return (
        words == len(chinese) and romanised.isascii() and romanised.islower() and has_hanzi(chinese)
    )


def is_reading(romanised: str, chinese: str) -> bool:
    if is_plain_reading(romanised, chinese):
        return True
    own = set(_words(chinese))
    words = [word for word in _words(romanised) if word not in own]
    hanzi = sum(map(is_hanzi, chinese))
    if not words or has_hanzi(romanised):
        return False
    odd = [word for word in words if len(word) > _LONGEST_WORD or not _SYLLABLES.fullmatch(word)]
    if odd:  # Allows a typo, if there is otherwise a syllable for each character.
        return len(words) == hanzi and (romanised.islower() or len(odd) * 3 < len(words))
    max_syllables = hanzi
    if len(words) > hanzi:
        max_syllables += 1
    return len(_VOWELS.findall(" ".join(words))) <= max_syllables


def _words(text: str) -> list[str]:
    return _WORD.findall(_TONES.sub("", unicodedata.normalize("NFD", text.lower())))
