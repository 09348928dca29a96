"""The terms by which a concept's labels are found. Queries spell theirs with the same functions.

A key is one label, from its start or from a word inside it, behind a tag that says which.
As no key spans two labels, neither does a match. A slot says what may stand at one position
of a label; slots only propose candidates, which are then aligned with a label one by one.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from hashlib import blake2b
from itertools import accumulate, pairwise
from operator import getitem
from typing import Protocol

from analyzers.analyzed_text import AnalyzedText, Span
from analyzers.clc.notation import normalize
from analyzers.folding import HANZI, is_hanzi
from analyzers.syllables import initial_of, is_syllable, used_readings_of_unit
from analyzers.tokens import stem, text_tokens

PREFERRED = "p"
VARIANT = "v"
TRANSLATION = "t"
INSIDE = "w"
INSIDE_TRANSLATION = "x"
WITHOUT_UMLAUT = "u"
"""A reading with `lu` for `lü`, as those who find no `ü` on the keyboard type it."""
NOTATION = "n"
IDENTIFIER = "i"

ROLE_TAGS = {
    "preferred": PREFERRED,
    "variant": VARIANT,
    "hidden": VARIANT,
    "translation": TRANSLATION,
}

MIXED_SCRIPT = "&"
"""The slot of a label that has both hanzi and Latin letters."""
UNUSED_CHARACTER = "~"
"""The slot of a class that no work is in, and whose caption is one character."""

KEY_LENGTH = 200
"""Keys are cut here, and so are the queries that look for them."""
INNER_KEY_UNITS = 16
INNER_STARTS = 12
SLOTS = 8
INNER_SLOTS = 4
OPENINGS = 3
"""For how many syllables a whole-syllable prefix is told from one that ends within a syllable."""
FEW_KEYS = 2
"""So few letters say too little of a heading for their literal match to come first."""

_POSITIONS, _INNER_POSITIONS = range(SLOTS), range(SLOTS, SLOTS + INNER_SLOTS)
_ALL_HANZI = re.compile(f"[{HANZI}]+").fullmatch


class AnalyzedLabel(Protocol):
    @property
    def text(self) -> str: ...

    @property
    def role(self) -> str: ...

    @property
    def analyzed(self) -> AnalyzedText: ...


def key(tag: str, value: str) -> str:
    return tag + value[:KEY_LENGTH]


def code(text: str) -> str:
    """An ID, a URI or an identifier, as it is looked up."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())[-KEY_LENGTH:]


def verbatim(tag: str, text: str) -> str:
    """The slot of a label as written, which sets 王后 before 王後 and `I/O` before `IO`."""
    written = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return f"={tag}{blake2b(written.encode(errors='replace'), digest_size=8).hexdigest()}"


def opening(tag: str, letters: str) -> str:
    """The slot of a label whose first whole syllables spell these letters: see `_openings`."""
    return f"^{tag}{letters[:60]}"


def length_slot(units: int) -> str:
    return f"${units}"


def word_count_slot(words: int) -> str:
    return f"#{words}"


def slot(position: int, token: str, inside: bool = False) -> str:
    if inside:
        return f"+{position}{token}"
    return f"{position}{token}"


def initial_token(letters: str) -> str:
    """What a syllable that starts so has in common with that letter in a label."""
    return letters + "_"


@cache
def syllable_tokens(syllable: str) -> frozenset[str]:
    tokens = {syllable, initial_token(syllable[0]), initial_token(initial_of(syllable))}
    return frozenset(tokens | {syllable.replace("v", "u")})


@cache
def unit_tokens(unit: str, syllable: str, every_reading: bool = True) -> frozenset[str]:
    """All that may be typed for one unit of a label, which is read there as `syllable`."""
    if not is_hanzi(unit):
        return frozenset({initial_token(unit)})
    readings = {syllable}
    if every_reading:
        readings.update(used_readings_of_unit(unit))
    readings.discard(unit)
    if unit == "儿":  # as a suffix it is spelt r: huar
        readings.add("r")
    return frozenset({unit}).union(*map(syllable_tokens, readings))


@cache
def _slots(unit: str, syllable: str) -> tuple[str, ...]:
    """A unit's slots at each position of a label, and then at each position from a later word."""
    tokens = sorted(unit_tokens(unit, syllable))
    places = [slot(position, "") for position in range(SLOTS)]
    places += [slot(position, "", inside=True) for position in range(INNER_SLOTS)]
    return tuple([place + f" {place}".join(tokens) for place in places])


def latin_words(analyzed: AnalyzedText) -> list[tuple[int, str]]:
    """The words of a label that are not in hanzi, each with the unit it starts at."""
    units = analyzed.key
    if not units:
        return []
    bounds = pairwise((0, *analyzed.starts, len(units)))
    return [(start, units[start:stop]) for start, stop in bounds if not is_hanzi(units[start])]


def match_fields(
    labels: Iterable[AnalyzedLabel],
    *,
    notation: str = "",
    codes: Iterable[str] = (),
    notes: Iterable[str] = (),
    captions: bool = False,
    agent: bool = False,
    used: bool = False,
) -> dict[str, str | list[str]]:
    """The matching fields of a concept's document, in an order that never varies.

    `captions`: the labels are a class's, whose sounds count only as much as a variant's. Otherwise
    `dn` would offer 镀镍 and 大鲵 from the schedule before 电脑.

    `agent`: the labels are a person's or a body's, whose qualifiers are not sought by sound.
    Otherwise `chq` would offer everyone who lived in 春秋.

    `used`: the concept has works. If not, a caption such as 硒 does not come first for `xi`.
    """
    fields = _Fields(captions, agent)
    texts = set()
    for label in labels:
        fields.add(ROLE_TAGS[label.role], label.text, label.analyzed)
        texts.add(label.text)
        if captions and not used and (label.analyzed.core or len(label.analyzed.key)) == 1:
            fields.slots.append(UNUSED_CHARACTER)
    identifiers = {key(IDENTIFIER, code(value)) for value in codes if value and value not in texts}
    if notation:
        identifiers.add(key(NOTATION, normalize(notation)))
    return {
        "text": _distinct(fields.text),
        "sound": _distinct(fields.sound),
        "initials": _distinct(fields.initials),
        "codes": sorted(identifiers),
        "slots": " ".join(_distinct(fields.slots)),
        "words": _distinct(fields.words),
        "characters": _distinct(fields.characters),
        "notes": [" ".join(text_tokens(note)) for note in notes],
    }


def _distinct(values: list[str]) -> list[str]:
    return list(dict.fromkeys(values))


class _Fields:
    def __init__(self, captions: bool, agent: bool) -> None:
        self._captions = captions
        self._agent = agent
        self.text: list[str] = []
        self.sound: list[str] = []
        self.initials: list[str] = []
        self.slots: list[str] = []
        self.words: list[str] = []
        self.characters: list[str] = []

    def add(self, tag: str, text: str, analyzed: AnalyzedText) -> None:
        if tag != TRANSLATION:
            self.slots.append(verbatim(tag, text))
        units = analyzed.key
        if not units:
            return
        self.characters.append(" ".join(units))
        self.text.append(key(tag, units))
        if analyzed.core:
            self.text.append(key(tag, units[: analyzed.core]))
        self.slots.append(word_count_slot(len(analyzed.starts) + 1))
        if not _ALL_HANZI(units):
            words = [word for _, word in latin_words(analyzed)]
            self.words += map(stem, words)
            if analyzed.readings and any(map(str.isalpha, words)):
                self.slots.append(MIXED_SCRIPT)
        inner = _inner_spans(analyzed)
        inner_tag = INSIDE
        if tag == TRANSLATION and not analyzed.readings:
            inner_tag = INSIDE_TRANSLATION
        self.text += [inner_tag + units[start:stop] for start, stop in inner]
        sound_tag = tag
        if tag == TRANSLATION or self._captions:
            sound_tag = VARIANT
        if analyzed.core and self._agent:
            inner = [
                (start, min(stop, analyzed.core)) for start, stop in inner if start < analyzed.core
            ]
        for reading in analyzed.readings:
            syllables = reading.split()
            self._add_sounds(sound_tag, analyzed, syllables, inner)
            self._add_slots(analyzed, syllables, inner)

    def _add_sounds(
        self, tag: str, analyzed: AnalyzedText, syllables: list[str], inner: list[Span]
    ) -> None:
        core = syllables[: analyzed.core or len(syllables)]
        sound = "".join(core)
        self.sound.append(key(tag, sound))
        if analyzed.core:
            self.sound.append(key(tag, "".join(syllables)))
        if "lv" in sound or "nv" in sound:
            self.sound.append(key(WITHOUT_UMLAUT, sound.replace("v", "u")))
        letters = "".join([syllable[0] for syllable in syllables])
        self.initials.append(key(tag, letters[: len(core)]))
        if "h" in sound:
            self.initials.append(key(tag, "".join(map(initial_of, core))))
        self.slots += [opening(tag, letters) for letters in _openings(analyzed.key, syllables)]
        for start, stop in inner:
            self.sound.append(INSIDE + "".join(syllables[start:stop]))
            self.initials.append(INSIDE + letters[start:stop])

    def _add_slots(self, analyzed: AnalyzedText, syllables: list[str], inner: list[Span]) -> None:
        units = analyzed.key
        self.slots.append(length_slot(analyzed.core or len(units)))
        slots = list(map(_slots, units, syllables))
        self.slots += map(getitem, slots, _POSITIONS)
        for start, _ in inner:
            self.slots += map(getitem, slots[start:], _INNER_POSITIONS)


def _openings(units: str, syllables: list[str]) -> list[str]:
    """What is typed for a label's first whole syllables.

    One key, or two that are no syllable, open the labels that start with a hanzi so read, and
    not those that start with these very letters: `w` is more likely 网络 than Web服务.
    """
    openings = list(accumulate(syllables[:-1][:OPENINGS]))
    if not is_hanzi(units[0]):
        return [letters for letters in openings if len(letters) > FEW_KEYS]
    openings.append(syllables[0][0])
    if not is_syllable(syllables[0][:FEW_KEYS]):
        openings.append(syllables[0][:FEW_KEYS])
    return openings


def _inner_spans(analyzed: AnalyzedText) -> list[Span]:
    """From each later word on. Dates after a name are left to `words` and `characters`."""
    units, end = analyzed.key, len(analyzed.key)
    if analyzed.core and units[analyzed.core :].isdigit():
        end = analyzed.core
    starts = analyzed.starts[:INNER_STARTS]
    return [(start, min(end, start + INNER_KEY_UNITS)) for start in starts if start < end]
