"""Pinyin syllables, and the characters that can be read so.

A syllable is spelt here without its tone, and with `v` for `ü` where `u` would be another
syllable: `lv`, `nv`, but `lue`, `nue`.
"""

import unicodedata
from functools import cache
from importlib.resources import files

from analyzers.dictionaries import character_readings
from analyzers.folding import fold, merged_characters
from analyzers.reading_tables import LITERARY, SURNAMES, WORDS

DIGRAPHS = ("zh", "ch", "sh")
LONGEST = len("zhuang")

# Hummed interjections. As syllables they would let nearly any letters pass for pinyin.
_HUMS = frozenset({"m", "n", "ng", "hm", "hng"})
_TONES = {"\u0304": 1, "\u0301": 2, "\u030c": 3, "\u0300": 4}
_NEUTRAL = 5


@cache
def toneless(marked: str) -> str:
    """`lüè` as `lue`, `nǚ` as `nv`."""
    letters = unicodedata.normalize("NFD", marked).replace("u\u0308", "v")
    return fold(letters).replace("ve", "ue")


_marked_readings = cache(character_readings)


def _marked(char: str) -> list[str]:
    readings = _marked_readings().get(ord(char))
    if not readings:
        return []
    return readings.split(",")


@cache
def readings_of(char: str) -> tuple[str, ...]:
    """Every reading of a character as written, the commonest first."""
    return tuple(dict.fromkeys(map(toneless, _marked(char))))


@cache
def readings_of_unit(unit: str) -> tuple[str, ...]:
    """Every reading of a folded character, whichever character it was folded from."""
    chars = unit + merged_characters().get(unit, "")
    return tuple(dict.fromkeys(reading for char in chars for reading in readings_of(char)))


@cache
def used_readings_of_unit(unit: str) -> tuple[str, ...]:
    """The readings of a folded character that someone may type: not `ning` for 冰."""
    chars = unit + merged_characters().get(unit, "")
    used = (_used_readings().get(char) or readings_of(char) for char in chars)
    return tuple(dict.fromkeys(reading for readings in used for reading in readings))


@cache
def _used_readings() -> dict[str, list[str]]:
    """For the characters that also have disused readings. Those of names count as used."""
    lines = (files("analyzers") / "used_readings.txt").read_text("utf-8").splitlines()
    used = {line[0]: line.split()[1:] for line in lines if not line.startswith("#")}
    for word, reading in (*LITERARY.items(), *SURNAMES.items(), *WORDS.items()):
        for char, syllable in zip(word, reading, strict=True):
            if char in used and syllable not in used[char]:
                used[char].append(syllable)
    return used


@cache
def tone_of(char: str, syllable: str) -> int:
    """The commonest tone of `char` when it is read as `syllable`."""
    for marked in _marked(char):
        if toneless(marked) == syllable:
            marks = unicodedata.normalize("NFD", marked)
            return next((_TONES[mark] for mark in marks if mark in _TONES), _NEUTRAL)
    return _NEUTRAL


@cache
def syllables() -> frozenset[str]:
    marked = set(",".join(_marked_readings().values()).split(","))
    return frozenset(map(toneless, marked)) - _HUMS


def is_syllable(letters: str) -> bool:
    return letters in syllables()


@cache
def completions() -> dict[str, frozenset[str]]:
    """For each beginning of a syllable, the syllables that begin so."""
    found: dict[str, set[str]] = {}
    for syllable in syllables():
        for length in range(1, len(syllable) + 1):
            found.setdefault(syllable[:length], set()).add(syllable)
    return {beginning: frozenset(whole) for beginning, whole in found.items()}


def split_syllable(syllable: str) -> tuple[str, str]:
    """Its initial consonant, if it has one, and the rest."""
    if syllable[0] in "aeo":
        return "", syllable
    initial = initial_of(syllable)
    return initial, syllable.removeprefix(initial)


@cache
def initial_of(syllable: str) -> str:
    """Its first letter, or two for zh, ch and sh."""
    if syllable.startswith(DIGRAPHS):
        return syllable[:2]
    return syllable[0]


def spell_umlaut(letters: str) -> str:
    """Letters with the other ways of typing `ü` replaced by ours."""
    for typed, ours in _UMLAUTS:
        letters = letters.replace(typed, ours)
    return letters


_UMLAUTS = (
    *((f"{initial}yu", f"{initial}v") for initial in "ln"),
    *((f"{initial}ve", f"{initial}ue") for initial in "ln"),
    *((f"{initial}v", f"{initial}u") for initial in "jqxy"),
)
