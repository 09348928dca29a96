"""The order in which the ways of matching are tried. This is the ranking."""

import re
from collections.abc import Iterator
from functools import cache

from analyzers import keys, notation
from analyzers.folding import HANZI
from analyzers.keys import INSIDE_TRANSLATION, PREFERRED, TRANSLATION, VARIANT, WITHOUT_UMLAUT
from analyzers.lattice import UNLIKELY_READING, Spelling, Width, build, misheard
from analyzers.qualifiers import parses
from analyzers.typos import edits_between
from analyzers.wade_giles import wade_giles_lattice
from engines.payloads import Card
from engines.query import Fuzzy, Term
from search_api.core.hits import Match
from search_api.core.index import Index
from search_api.graph.classes import nearest_class
from search_api.matching.notes import notes_stage
from search_api.matching.qualified import qualified_stage
from search_api.matching.query_text import Typed
from search_api.matching.rules import (
    Characters,
    Identifier,
    Inflected,
    Initials,
    Notation,
    Rule,
    Sound,
    Text,
    Verbatim,
    direct_stage,
)
from search_api.matching.slots import lattice_stage
from search_api.matching.stage import (
    EXACT,
    INSIDE,
    PREFIX,
    Stage,
    Verdict,
    best,
    label_match,
    role_order,
)
from search_api.matching.words import with_typos, words_of, words_stage

_NAMES = (PREFERRED, VARIANT)
_MISTYPED_PINYIN_LENGTHS = range(6, 60)
_SHOWS_A_QUALIFIER = re.compile(
    rf"[)）\]］〕】]|[{HANZI}][ ,，]|(?:[{HANZI} ,，]|[a-z]{{3}})\d{{3}}"
)
"""A bracket, a break after a hanzi, or a year. Other input pays for no search by qualifiers."""

AS_WRITTEN: tuple[Rule, ...] = (*map(Verbatim, _NAMES), *(Text(tag, EXACT) for tag in _NAMES))
CODES: tuple[Rule, ...] = (Notation(EXACT), Identifier())
TRANSLATED: Rule = Text(TRANSLATION, EXACT)
SPELT_OUT: tuple[Rule, ...] = tuple(Sound(tag, EXACT) for tag in (*_NAMES, WITHOUT_UMLAUT))
IN_TRANSLATIONS: tuple[Rule, ...] = (Text(TRANSLATION, PREFIX), Text(INSIDE_TRANSLATION, INSIDE))


def direct_rules(typed: Typed) -> tuple[Rule, ...]:
    if not typed.key:
        return AS_WRITTEN[: len(_NAMES)]
    if typed.hanzi or not typed.spellings:
        return _text_rules(typed.code_like)
    return _letter_rules(bool(typed.syllables), typed.code_like, typed.class_number)


@cache
def _text_rules(code_like: bool) -> tuple[Rule, ...]:
    """For input that cannot be all pinyin."""
    return (
        *AS_WRITTEN,
        *(CODES if code_like else ()),
        TRANSLATED,
        *(Text(tag, PREFIX) for tag in (*_NAMES, TRANSLATION)),
        *((Notation(PREFIX),) if code_like else ()),
        Text(keys.INSIDE, INSIDE),
        Text(INSIDE_TRANSLATION, INSIDE),
        Characters(),
    )


@cache
def _letter_rules(syllables: bool, code_like: bool, class_number: bool) -> tuple[Rule, ...]:
    """For Latin letters. `syllables`: they read as pinyin; `code_like`: as a number or an ID."""
    all_initials = tuple(Initials(tag, EXACT) for tag in _NAMES)
    return (
        *AS_WRITTEN,
        *((*CODES, *SPELT_OUT) if code_like else (*SPELT_OUT, *CODES)),
        TRANSLATED,
        *((Notation(PREFIX),) if class_number else ()),
        # One more key narrows a prefix, but nothing can be added to a heading's initials.
        *(() if syllables else all_initials),
        *(Sound(tag, PREFIX, opening=True) for tag in _NAMES if syllables),
        *(Sound(tag, PREFIX) for tag in (*_NAMES, WITHOUT_UMLAUT)),
        *(all_initials if syllables else ()),
        Inflected(),
        *(Text(tag, PREFIX) for tag in _NAMES),
        *((Notation(PREFIX),) if code_like and not class_number else ()),
        *(Initials(tag, PREFIX) for tag in _NAMES),
        # Translations wait until the pinyin that the letters spell has had its turn.
        *(() if syllables else IN_TRANSLATIONS[:1]),
        Sound(keys.INSIDE, INSIDE),
        Text(keys.INSIDE, INSIDE),
        Initials(keys.INSIDE, INSIDE),
        *(() if syllables else IN_TRANSLATIONS[1:]),
    )


def stages(index: Index, typed: Typed, *, notes: bool) -> Iterator[Stage]:
    """The ways that all count. Each is worked out only if those before it leave room."""
    yield direct_stage(typed, direct_rules(typed))
    if not typed.key:
        return
    if _SHOWS_A_QUALIFIER.search(typed.text) and not typed.quoted:
        yield qualified_stage(parses(typed.text), sounds=True)
    if lattices := typed.syllables or typed.lattices(Width.INITIALS):
        yield lattice_stage(lattices, typed.by_sound)
    yield from _wade_giles(typed)
    if typed.syllables and not typed.hanzi:
        yield direct_stage(typed, IN_TRANSLATIONS)
    words = words_of(typed, index.analyzer)
    if len(words) > 1 or (words and (not words[0].phrase or words[0].key != typed.key)):
        yield words_stage(words)
    if typed.spellings and not typed.hanzi:
        yield direct_stage(typed, (Characters(mixed_only=True),))
    if notes and words:
        yield notes_stage(index, typed, words)


def last_resorts(index: Index, typed: Typed) -> Iterator[Stage]:
    """The ways tried when nothing else matches, until one of them finds something."""
    if not typed.key:
        return
    if typed.hanzi and not typed.quoted and not _SHOWS_A_QUALIFIER.search(typed.text):
        yield qualified_stage(parses(typed.text), sounds=False)
    if typed.spellings:
        yield from _nearest_class(index, typed)
        yield lattice_stage(typed.lattices(Width.LETTERS), typed.by_sound)
        # Within a word of an alphabet, a match is nearly always chance: the art of earth.
        yield direct_stage(typed, (Characters(),))
    if typed.quoted or len(typed.key) < 2:
        return
    spellings = typed.spellings or (Spelling(typed.key),)
    if lattices := [one for spelling in spellings if (one := build(spelling, misheard))]:
        yield lattice_stage(lattices, "correction", lambda cost, _: cost < UNLIKELY_READING)
    if words := with_typos(words_of(typed, index.analyzer)):
        yield words_stage(words, "correction")
    if typed.key.isascii() and typed.key.isalpha() and len(typed.key) in _MISTYPED_PINYIN_LENGTHS:
        yield _mistyped_pinyin(typed.key)


def _wade_giles(typed: Typed) -> Iterator[Stage]:
    if typed.hanzi or typed.zhuyin or not typed.spellings:
        return
    # What is also good pinyin must look like a name, `Li Po`, and match a whole heading.
    if typed.syllables and not typed.spellings[0].breaks:
        return
    if lattice := wade_giles_lattice(typed.text):
        whole_only = bool(typed.syllables)
        yield lattice_stage(
            [lattice], "wade-giles", lambda _, extent: extent == EXACT or not whole_only
        )


def _nearest_class(index: Index, typed: Typed) -> Iterator[Stage]:
    """A built number that no schedule lists, or a number followed by its caption."""
    number = typed.text.split()[0]
    if not notation.is_clc(number) or number.isalpha():
        return
    nearest = nearest_class(index, number)
    if nearest is None or nearest.notation.isalpha():
        return

    def judge(card: Card, _: int) -> Verdict:
        whole = ((0, len(card.notation)),)
        return Verdict(Match(card.notation, "notation", "notation", whole, PREFIX))

    yield Stage([Term("id", nearest.id)], judge, certain=True)


def _mistyped_pinyin(letters: str) -> Stage:
    def judge(card: Card, _: int) -> Verdict | None:
        return best(
            Verdict(label_match(name, "correction", [(0, stop)], EXACT), (role_order(name),))
            for name in card.names
            for reading in name.form.readings
            for stop in (name.form.core or len(name.form.key),)
            if edits_between("".join(reading.split()[:stop]), letters, 1) <= 1
        )

    return Stage([Fuzzy("sound", keys.key(tag, letters), 1) for tag in _NAMES], judge)
