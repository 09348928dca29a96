"""The order in which the ways of matching are tried. This is the ranking."""

import re
from collections.abc import Iterator
from functools import cache

from analyzers import keys, notation
from analyzers.folding import HANZI
from analyzers.keys import INSIDE_TRANSLATION, PREFERRED, TRANSLATION, VARIANT, WITHOUT_UMLAUT
from analyzers.lattice import UNLIKELY_READING, Spelling, Width, build, misheard
from analyzers.qualifiers import parse_name
from analyzers.typos import edits_between
from analyzers.wade_giles import wade_giles_lattice
from engines.payloads import ConceptSummary
from engines.query import Fuzzy, Term
from search_api.core.hits import Match
from search_api.core.index import Index
from search_api.graph.classes import nearest_class
from search_api.matching.notes import notes_stage
from search_api.matching.qualified import qualified_stage
from search_api.matching.query_text import QueryText
from search_api.matching.rules import (
    CharactersRule,
    IdentifierRule,
    InflectedRule,
    InitialsRule,
    NotationRule,
    Rule,
    SoundRule,
    TextRule,
    VerbatimRule,
    direct_stage,
)
from search_api.matching.slots import lattice_stage
from search_api.matching.stage import (
    EXACT,
    INSIDE,
    PREFIX,
    GradedMatch,
    Stage,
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

AS_WRITTEN: tuple[Rule, ...] = (
    *map(VerbatimRule, _NAMES),
    *(TextRule(tag, EXACT) for tag in _NAMES),
)
CODES: tuple[Rule, ...] = (NotationRule(EXACT), IdentifierRule())
TRANSLATED: Rule = TextRule(TRANSLATION, EXACT)
SPELT_OUT: tuple[Rule, ...] = tuple(SoundRule(tag, EXACT) for tag in (*_NAMES, WITHOUT_UMLAUT))
IN_TRANSLATIONS: tuple[Rule, ...] = (
    TextRule(TRANSLATION, PREFIX),
    TextRule(INSIDE_TRANSLATION, INSIDE),
)


def direct_rules(query_text: QueryText) -> tuple[Rule, ...]:
    if not query_text.key:
        return AS_WRITTEN[: len(_NAMES)]
    if query_text.hanzi or not query_text.spellings:
        return _text_rules(query_text.code_like)
    return _letter_rules(bool(query_text.syllables), query_text.code_like, query_text.class_number)


@cache
def _text_rules(code_like: bool) -> tuple[Rule, ...]:
    """For input that cannot be all pinyin."""
    return (
        *AS_WRITTEN,
        *(CODES if code_like else ()),
        TRANSLATED,
        *(TextRule(tag, PREFIX) for tag in (*_NAMES, TRANSLATION)),
        *((NotationRule(PREFIX),) if code_like else ()),
        TextRule(keys.INSIDE, INSIDE),
        TextRule(INSIDE_TRANSLATION, INSIDE),
        CharactersRule(),
    )


@cache
def _letter_rules(syllables: bool, code_like: bool, class_number: bool) -> tuple[Rule, ...]:
    """For Latin letters. `syllables`: they read as pinyin; `code_like`: as a number or an ID."""
    all_initials = tuple(InitialsRule(tag, EXACT) for tag in _NAMES)
    return (
        *AS_WRITTEN,
        *((*CODES, *SPELT_OUT) if code_like else (*SPELT_OUT, *CODES)),
        TRANSLATED,
        *((NotationRule(PREFIX),) if class_number else ()),
        # One more key narrows a prefix, but nothing can be added to a heading's initials.
        *(() if syllables else all_initials),
        *(SoundRule(tag, PREFIX, opening=True) for tag in _NAMES if syllables),
        *(SoundRule(tag, PREFIX) for tag in (*_NAMES, WITHOUT_UMLAUT)),
        *(all_initials if syllables else ()),
        InflectedRule(),
        *(TextRule(tag, PREFIX) for tag in _NAMES),
        *((NotationRule(PREFIX),) if code_like and not class_number else ()),
        *(InitialsRule(tag, PREFIX) for tag in _NAMES),
        # Translations wait until the pinyin that the letters spell has had its turn.
        *(() if syllables else IN_TRANSLATIONS[:1]),
        SoundRule(keys.INSIDE, INSIDE),
        TextRule(keys.INSIDE, INSIDE),
        InitialsRule(keys.INSIDE, INSIDE),
        *(() if syllables else IN_TRANSLATIONS[1:]),
    )


def stages(index: Index, query_text: QueryText, *, notes: bool) -> Iterator[Stage]:
    """The ways that all count. Each is worked out only if those before it leave room."""
    yield direct_stage(query_text, direct_rules(query_text))
    if not query_text.key:
        return
    if _SHOWS_A_QUALIFIER.search(query_text.text) and not query_text.quoted:
        yield qualified_stage(parse_name(query_text.text), sounds=True)
    if lattices := query_text.syllables or query_text.lattices(Width.INITIALS):
        yield lattice_stage(lattices, query_text.by_sound)
    yield from _wade_giles(query_text)
    if query_text.syllables and not query_text.hanzi:
        yield direct_stage(query_text, IN_TRANSLATIONS)
    words = words_of(query_text, index.analyzer)
    if len(words) > 1 or (words and (not words[0].phrase or words[0].key != query_text.key)):
        yield words_stage(words)
    if query_text.spellings and not query_text.hanzi:
        yield direct_stage(query_text, (CharactersRule(mixed_only=True),))
    if notes and words:
        yield notes_stage(index, query_text, words)


def last_resorts(index: Index, query_text: QueryText) -> Iterator[Stage]:
    """The ways tried when nothing else matches, until one of them finds something."""
    if not query_text.key:
        return
    if (
        query_text.hanzi
        and not query_text.quoted
        and not _SHOWS_A_QUALIFIER.search(query_text.text)
    ):
        yield qualified_stage(parse_name(query_text.text), sounds=False)
    if query_text.spellings:
        yield from _nearest_class(index, query_text)
        yield lattice_stage(query_text.lattices(Width.LETTERS), query_text.by_sound)
        # Within a word of an alphabet, a match is nearly always chance: the art of earth.
        yield direct_stage(query_text, (CharactersRule(),))
    if query_text.quoted or len(query_text.key) < 2:
        return
    spellings = query_text.spellings or (Spelling(query_text.key),)
    if lattices := [one for spelling in spellings if (one := build(spelling, misheard))]:
        yield lattice_stage(lattices, "correction", lambda cost, _: cost < UNLIKELY_READING)
    if words := with_typos(words_of(query_text, index.analyzer)):
        yield words_stage(words, "correction")
    if (
        query_text.key.isascii()
        and query_text.key.isalpha()
        and len(query_text.key) in _MISTYPED_PINYIN_LENGTHS
    ):
        yield _mistyped_pinyin(query_text.key)


def _wade_giles(query_text: QueryText) -> Iterator[Stage]:
    if query_text.hanzi or query_text.zhuyin or not query_text.spellings:
        return
    # What is also good pinyin must look like a name, `Li Po`, and match a whole heading.
    if query_text.syllables and not query_text.spellings[0].breaks:
        return
    if lattice := wade_giles_lattice(query_text.text):
        whole_only = bool(query_text.syllables)
        yield lattice_stage(
            [lattice], "wade-giles", lambda _, extent: extent == EXACT or not whole_only
        )


def _nearest_class(index: Index, query_text: QueryText) -> Iterator[Stage]:
    """A built number that no schedule lists, or a number followed by its caption."""
    number = query_text.text.split()[0]
    if not notation.is_clc(number) or number.isalpha():
        return
    nearest = nearest_class(index, number)
    if nearest is None or nearest.notation.isalpha():
        return

    def judge(concept: ConceptSummary, _: int) -> GradedMatch:
        whole = ((0, len(concept.notation)),)
        return GradedMatch(Match(concept.notation, "notation", "notation", whole, PREFIX))

    yield Stage([Term("id", nearest.id)], judge, certain=True)


def _mistyped_pinyin(letters: str) -> Stage:
    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        return best(
            GradedMatch(label_match(label, "correction", [(0, stop)], EXACT), (role_order(label),))
            for label in concept.labels
            for reading in label.analyzed.readings
            for stop in (label.analyzed.core or len(label.analyzed.key),)
            if edits_between("".join(reading.split()[:stop]), letters, 1) <= 1
        )

    return Stage([Fuzzy("sound", keys.key(tag, letters), 1) for tag in _NAMES], judge)
