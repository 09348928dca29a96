"""The terms by which a concept's labels are found. Queries spell theirs with the same functions.

A key is one label, from its start or from a word inside it, behind a tag that says which.
As no key spans two labels, neither does a match. A slot says what may stand at one position
of a label; slots only propose candidates, which are then aligned with a label one by one.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache
from hashlib import blake2b
from itertools import accumulate, pairwise
from typing import Protocol

from analyzers.folding import is_hanzi
from analyzers.forms import Form
from analyzers.notation import normalize
from analyzers.syllables import initial_of, readings_of_unit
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

KEY_LENGTH = 200
"""Keys are cut here, and so are the queries that look for them."""
INNER_KEY_UNITS = 16
INNER_STARTS = 12
SLOTS = 8
INNER_SLOTS = 4
OPENINGS = 3
"""For how many syllables a whole-syllable prefix is told from one that ends within a syllable."""


class Named(Protocol):
    @property
    def text(self) -> str: ...

    @property
    def role(self) -> str: ...

    @property
    def form(self) -> Form: ...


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
    """The slot of a label whose first whole syllables spell these letters."""
    return f"^{tag}{letters[:60]}"


def length_slot(units: int) -> str:
    return f"${units}"


def word_count_slot(words: int) -> str:
    return f"#{words}"


def slot(position: int, token: str, inside: bool = False) -> str:
    return f"{'+' * inside}{position}{token}"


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
    readings = {syllable, *(readings_of_unit(unit) if every_reading else ())} - {unit}
    if unit == "儿":  # as a suffix it is spelt r: huar
        readings.add("r")
    return frozenset({unit}).union(*map(syllable_tokens, readings))


@cache
def _slots(position: int, unit: str, syllable: str, inside: bool) -> tuple[str, ...]:
    return tuple(slot(position, token, inside) for token in unit_tokens(unit, syllable))


def latin_words(form: Form) -> list[tuple[int, str]]:
    """The words of a label that are not in hanzi, each with the unit it starts at."""
    bounds = pairwise((0, *form.starts, len(form.key))) if form.key else ()
    return [(at, form.key[at:stop]) for at, stop in bounds if not is_hanzi(form.key[at])]


def match_fields(
    names: Iterable[Named],
    *,
    notation: str = "",
    codes: Iterable[str] = (),
    notes: Iterable[str] = (),
    captions: bool = False,
) -> dict[str, str | list[str]]:
    """The matching fields of a concept's document, in an order that never varies.

    `captions`: the names are a class's, whose sounds count only as much as a variant's. Otherwise
    `dn` would offer 镀镍 and 大鲵 from the schedule before 电脑.
    """
    fields = _Fields(captions)
    texts = set()
    for name in names:
        fields.add(ROLE_TAGS[name.role], name.text, name.form)
        texts.add(name.text)
    identifiers = {key(IDENTIFIER, code(one)) for one in codes if one and one not in texts}
    if notation:
        identifiers.add(key(NOTATION, normalize(notation)))
    return {
        "text": sorted(fields.text),
        "sound": sorted(fields.sound),
        "initials": sorted(fields.initials),
        "codes": sorted(identifiers),
        "slots": " ".join(sorted(fields.slots)),
        "words": sorted(fields.words),
        "characters": sorted(fields.characters),
        "notes": [" ".join(text_tokens(note)) for note in notes],
    }


class _Fields:
    def __init__(self, captions: bool) -> None:
        self._captions = captions
        self.text: set[str] = set()
        self.sound: set[str] = set()
        self.initials: set[str] = set()
        self.slots: set[str] = set()
        self.words: set[str] = set()
        self.characters: set[str] = set()

    def add(self, tag: str, text: str, form: Form) -> None:
        if tag != TRANSLATION:
            self.slots.add(verbatim(tag, text))
        if not form.key:
            return
        self.characters.add(" ".join(form.key))
        self.text.add(key(tag, form.key))
        if form.core:
            self.text.add(key(tag, form.key[: form.core]))
        inner = INSIDE_TRANSLATION if tag == TRANSLATION and not form.readings else INSIDE
        starts = form.starts[:INNER_STARTS]
        self.text.update([inner + form.key[at : at + INNER_KEY_UNITS] for at in starts])
        words = latin_words(form)
        self.words.update([stem(word) for _, word in words])
        if form.readings and any(word.isalpha() for _, word in words):
            self.slots.add(MIXED_SCRIPT)
        self.slots.add(word_count_slot(len(form.starts) + 1))
        for reading in form.readings:
            syllables = reading.split()
            self._add_sounds(
                VARIANT if tag == TRANSLATION or self._captions else tag, form, syllables
            )
            self._add_slots(form, syllables)

    def _add_sounds(self, tag: str, form: Form, syllables: Sequence[str]) -> None:
        letters = "".join([syllable[0] for syllable in syllables])
        digraphs = list(map(initial_of, syllables))
        for stop in (len(syllables), form.core) if form.core else (len(syllables),):
            sound = "".join(syllables[:stop])
            self.sound.add(key(tag, sound))
            if "lv" in sound or "nv" in sound:
                self.sound.add(key(WITHOUT_UMLAUT, sound.replace("v", "u")))
            self.initials.update((key(tag, letters[:stop]), key(tag, "".join(digraphs[:stop]))))
        self.slots.update([opening(tag, one) for one in accumulate(syllables[:-1][:OPENINGS])])
        for at in form.starts[:INNER_STARTS]:
            if is_hanzi(form.key[at]) or is_hanzi(form.key[-1]):
                self.sound.add(INSIDE + "".join(syllables[at : at + INNER_KEY_UNITS]))
                self.initials.add(INSIDE + letters[at : at + INNER_KEY_UNITS])

    def _add_slots(self, form: Form, syllables: Sequence[str]) -> None:
        add, units = self.slots.update, form.key
        add((length_slot(len(units)), length_slot(form.core or len(units))))
        for position in range(min(SLOTS, len(units))):
            add(_slots(position, units[position], syllables[position], False))
        for start in form.starts[:INNER_STARTS]:
            for at in range(start, min(start + INNER_SLOTS, len(units))):
                add(_slots(at - start, units[at], syllables[at], True))
