"""The likeliest reading of a label, and the reading that its record supplies."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache

import msgspec

from analyzers.dictionaries import phrase_readings
from analyzers.folding import fold, fold_runs, is_everyday, is_hanzi, merged_character_pattern
from analyzers.reading_tables import ALONE, SURNAMES, WORDS
from analyzers.syllables import (
    LONGEST,
    readings_of,
    readings_of_unit,
    spell_umlaut,
    syllables,
    toneless,
)

Syllables = tuple[str, ...]

_LONGEST_PHRASE = 8
_TONE_NUMBER = re.compile(r"(?<=[aeiouvngr])[1-5]")
_UMLAUT = re.compile("u[\u0300-\u030c]?\u0308|u:")
_decode_phrase = msgspec.json.Decoder(list[list[str]]).decode


@cache
def _phrases() -> dict[str, msgspec.Raw]:
    """For each folded phrase, what `_decode_phrase` makes the readings of its characters."""
    phrases = phrase_readings()
    refolded = {
        fold(word): phrases[word] for word in filter(merged_character_pattern().search, phrases)
    }
    phrases = refolded | phrases
    for word, reading in WORDS.items():
        phrases[fold(word)] = msgspec.Raw(msgspec.json.encode([[syllable] for syllable in reading]))
    return phrases


@cache
def read_alone(char: str) -> str:
    """A character's likeliest reading; one that has none stands for its folded self."""
    # An everyday character keeps its own reading even if it folds into another, as 乾 into 干.
    usual = char if is_everyday(char) else fold(char)
    return (ALONE.get(usual) or readings_of(usual) or readings_of(char) or (fold(char),))[0]


def read_word(word: str, own: Mapping[str, Syllables]) -> tuple[str | None, ...]:
    """A folded word's syllables by its longest known phrases; `None` where there is none."""
    phrases = _phrases()
    read: list[str | None] = []
    while (start := len(read)) < len(word):
        for stop in range(min(len(word), start + _LONGEST_PHRASE), start, -1):
            piece = word[start:stop]
            if piece in own:
                read += own[piece]
                break
            if piece in phrases and len(listed := _decode_phrase(phrases[piece])) == len(piece):
                read += [toneless(choices[0]) for choices in listed]
                break
        else:
            read.append(None)
    return tuple(read)


def surname_of(key: str) -> Syllables:
    """The reading of the surname that a person's folded name starts with, if it is special."""
    if len(key) < 2:
        return ()
    surnames = _surnames()
    return surnames.get(key[:4]) or surnames.get(key[:2]) or surnames.get(key[0], ())


@cache
def _surnames() -> dict[str, Syllables]:
    return {fold(name): reading for name, reading in SURNAMES.items()}


def mark_umlauts(text: str) -> str:
    """The text with `ü` and `u:` as `v`, which folding would otherwise lose."""
    if text.isascii() and ":" not in text:
        return text
    return _UMLAUT.sub("v", unicodedata.normalize("NFKD", text).lower())


def drop_tone_numbers(text: str) -> str:
    return _TONE_NUMBER.sub(" ", text)


def align(key: str, supplied: str, computed: Syllables) -> Syllables | None:
    """A record's pinyin as one syllable for each unit of `key`, or `None` if it will not go.

    It may be spaced by syllable, by word or not at all, may leave out what is not hanzi, and
    may stop early, as before a qualifier; `computed` fills in the rest.
    """
    runs = fold_runs(mark_umlauts(supplied))
    if runs and tuple(runs) == computed[: len(runs)]:
        return computed
    toneless_runs = spell_umlaut(drop_tone_numbers(" ".join(runs))).split()
    return _align(key, runs, computed) or _align(key, toneless_runs, computed)


def _align(key: str, runs: list[str], computed: Sequence[str]) -> Syllables | None:
    letters = "".join(runs)
    run_ends: list[int] = []
    for run in runs:
        run_ends += [len(run_ends) + len(run)] * len(run)
    # For each offset reached in `letters`: how many readings were impossible, and the path.
    reached: dict[int, tuple[int, Syllables]] = {0: (0, ())}
    whole: list[tuple[int, Syllables]] = []
    for position, unit in enumerate(key):
        following: dict[int, tuple[int, Syllables]] = {}
        for offset, (faults, path) in reached.items():
            piece = letters[offset : run_ends[offset]] if offset < len(letters) else ""
            for length, syllable, fault in _choices(unit, piece):
                step = (faults + fault, (*path, syllable))
                following[offset + length] = min(step, following.get(offset + length, step))
        reached = following
        if letters and len(letters) in reached:
            faults, path = reached.pop(len(letters))
            whole.append((faults, (*path, *computed[position + 1 :])))
    if not whole:
        return None
    _, best = min(whole)
    return best


def _choices(unit: str, piece: str) -> list[tuple[int, str, int]]:
    """The ways `piece` can begin with this unit: letters used, syllable, and 1 for a fault."""
    if not is_hanzi(unit):
        if piece.startswith(unit):
            return [(1, unit, 0), (0, unit, 0)]
        return [(0, unit, 0)]
    possible = readings_of_unit(unit)
    choices = []
    for length in range(1, min(len(piece), LONGEST) + 1):
        syllable = piece[:length]
        if syllable in possible:
            choices.append((length, syllable, 0))
        elif syllable in ("lu", "nu") and syllable[0] + "v" in possible:
            choices.append((length, syllable[0] + "v", 0))
        elif syllable in syllables():
            # Any syllable will do for a character of which no reading is known.
            fault = 1 if possible else 0
            choices.append((length, syllable, fault))
    return choices
