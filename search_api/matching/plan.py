"""The query plan: the order in which rules and stages are tried, which is also the ranking."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import takewhile

from analyzers import keys
from analyzers.clc import notation
from analyzers.folding import HANZI
from analyzers.keys import INSIDE_TRANSLATION, PREFERRED, TRANSLATION, VARIANT, WITHOUT_UMLAUT
from analyzers.lattice import UNLIKELY_READING, Spelling, Width, build, misheard
from analyzers.qualifiers import parse_name
from analyzers.syllables import is_syllable
from analyzers.typos import edits_between
from analyzers.wade_giles import wade_giles_lattice
from engines.payloads import ConceptSummary
from engines.query import Fuzzy, Term
from search_api.core.index import Index
from search_api.graph.classes import nearest_class
from search_api.matching.code_rules import IdentifierRule, NotationRule
from search_api.matching.loose import rewritten_inside_stages
from search_api.matching.notes import notes_stage
from search_api.matching.qualified import qualified_stage
from search_api.matching.query_text import QueryText
from search_api.matching.rules import (
    CharactersRule,
    InflectedRule,
    InitialsRule,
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
    code_match,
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

_VERBATIM: tuple[Rule, ...] = (VerbatimRule(PREFERRED), VerbatimRule(VARIANT))
AS_WRITTEN: tuple[Rule, ...] = (*_VERBATIM, TextRule(PREFERRED, EXACT), TextRule(VARIANT, EXACT))
CODES: tuple[Rule, ...] = (NotationRule(EXACT), IdentifierRule())
TRANSLATED: Rule = TextRule(TRANSLATION, EXACT)
SPELT_OUT: tuple[Rule, ...] = tuple(SoundRule(tag, EXACT) for tag in (*_NAMES, WITHOUT_UMLAUT))
_ONE_SYLLABLE: tuple[Rule, ...] = (
    SoundRule(PREFERRED, EXACT),
    SoundRule(VARIANT, EXACT, without_unused_characters=True),
    SoundRule(WITHOUT_UMLAUT, EXACT, without_unused_characters=True),
)
_WHOLE_LABEL = frozenset({*AS_WRITTEN, *CODES, *SPELT_OUT, *_ONE_SYLLABLE, TRANSLATED})
_TRANSLATION_PREFIX = TextRule(TRANSLATION, PREFIX)
_INSIDE_TRANSLATION = TextRule(INSIDE_TRANSLATION, INSIDE)
IN_TRANSLATIONS: tuple[Rule, ...] = (_TRANSLATION_PREFIX, _INSIDE_TRANSLATION)


def direct_rules(query_text: QueryText) -> tuple[Rule, ...]:
    if not query_text.key:
        return _VERBATIM
    if query_text.hanzi or not query_text.spellings:
        return _text_rules(query_text.code_like)
    return _letter_rules(
        is_pinyin=bool(query_text.syllables),
        one_syllable=any(is_syllable(spelling.units) for spelling in query_text.spellings),
        few_capitals=len(query_text.key) <= keys.FEW_KEYS and query_text.text.isupper(),
        code_like=query_text.code_like,
        class_number=query_text.class_number,
    )


@cache
def _text_rules(code_like: bool) -> tuple[Rule, ...]:
    """The rules for input that cannot be all pinyin."""
    rules = list(AS_WRITTEN)
    if code_like:
        rules += CODES
    rules.append(TRANSLATED)
    rules += [TextRule(tag, PREFIX) for tag in _NAMES]
    rules.append(_TRANSLATION_PREFIX)
    if code_like:
        rules.append(NotationRule(PREFIX))
    rules += [TextRule(keys.INSIDE, INSIDE), _INSIDE_TRANSLATION, CharactersRule()]
    return tuple(rules)


@cache
def _letter_rules(
    *, is_pinyin: bool, one_syllable: bool, few_capitals: bool, code_like: bool, class_number: bool
) -> tuple[Rule, ...]:
    """The rules for Latin letters, which may be whole pinyin syllables, a number or an ID."""
    # Whole labels.
    rules = list(AS_WRITTEN)
    spelt_out = _ONE_SYLLABLE if one_syllable else SPELT_OUT
    if code_like:
        rules += CODES + spelt_out
    else:
        rules += spelt_out + CODES
    rules.append(TRANSLATED)

    # Prefixes.
    if class_number:
        rules.append(NotationRule(PREFIX))
    whole_initials = [InitialsRule(tag, EXACT) for tag in _NAMES]
    pinyin_prefixes = [SoundRule(tag, PREFIX) for tag in (*_NAMES, WITHOUT_UMLAUT)]
    if is_pinyin:
        if few_capitals:
            rules.append(TextRule(PREFERRED, PREFIX))
        rules.append(SoundRule(PREFERRED, PREFIX, opening=True))
        if one_syllable:
            rules.append(SoundRule(VARIANT, EXACT))
        rules.append(SoundRule(VARIANT, PREFIX, opening=True))
        rules += pinyin_prefixes
        rules += whole_initials
    else:
        # One more key narrows a prefix, but nothing can be added to a heading's initials.
        rules += whole_initials
        rules += pinyin_prefixes
    rules.append(InflectedRule())
    rules += [TextRule(tag, PREFIX) for tag in _NAMES]
    if code_like and not class_number:
        rules.append(NotationRule(PREFIX))
    rules += [InitialsRule(tag, PREFIX) for tag in _NAMES]
    # For pinyin, `stages` tries translations later, after the lattice.
    if not is_pinyin:
        rules.append(_TRANSLATION_PREFIX)

    # Inside labels.
    rules.append(SoundRule(keys.INSIDE, INSIDE))
    rules.append(TextRule(keys.INSIDE, INSIDE))
    rules.append(InitialsRule(keys.INSIDE, INSIDE))
    if not is_pinyin:
        rules.append(_INSIDE_TRANSLATION)
    return tuple(rules)


def stages(index: Index, query_text: QueryText, *, notes: bool) -> Iterator[Stage]:
    """The stages whose matches are combined. Each is built only when the caller asks for it."""
    rules = direct_rules(query_text)
    whole_labels = list(takewhile(_WHOLE_LABEL.__contains__, rules))
    yield direct_stage(query_text, rules)._replace(exact_tiers=len(whole_labels))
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
    # The direct rules have already looked for the whole text as a phrase.
    is_whole_text = len(words) == 1 and words[0].phrase and words[0].key == query_text.key
    if words and not is_whole_text:
        yield words_stage(words)
    if query_text.spellings and not query_text.hanzi:
        yield direct_stage(query_text, (CharactersRule(mixed_only=True),))
    if notes and words:
        yield notes_stage(index, query_text, words)


def last_resorts(index: Index, query_text: QueryText, *, loose: bool = True) -> Iterator[Stage]:
    """The fallback stages, tried when nothing else matches, until one of them finds something."""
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
    if loose:
        yield from rewritten_inside_stages(index, query_text)
    if query_text.spellings:
        yield lattice_stage(query_text.lattices(Width.LETTERS), query_text.by_sound)
        # Within a word of an alphabet, a match is nearly always chance: the art of earth.
        yield direct_stage(query_text, (CharactersRule(),))
    if query_text.quoted or len(query_text.key) < 2:
        return
    spellings = query_text.spellings or (Spelling(query_text.key),)
    built = (build(spelling, misheard) for spelling in spellings)
    lattices = [lattice for lattice in built if lattice]
    if lattices:
        yield lattice_stage(lattices, "correction", lambda cost, _: cost < UNLIKELY_READING)
    if words := with_typos(words_of(query_text, index.analyzer)):
        yield words_stage(words, "correction")
    key = query_text.key
    if key.isascii() and key.isalpha() and len(key) in _MISTYPED_PINYIN_LENGTHS:
        yield _mistyped_pinyin(key)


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
        return GradedMatch(code_match(concept.notation, "notation", PREFIX))

    yield Stage([Term("id", nearest.id)], judge, certain=True)


def _mistyped_pinyin(letters: str) -> Stage:
    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        matches = []
        for label in concept.labels:
            stop = label.analyzed.core or len(label.analyzed.key)
            for reading in label.analyzed.readings:
                pinyin = "".join(reading.split()[:stop])
                if edits_between(pinyin, letters, 1) <= 1:
                    match = label_match(label, "correction", [(0, stop)], EXACT)
                    matches.append(GradedMatch(match, (role_order(label),)))
        return best(matches)

    return Stage([Fuzzy("sound", keys.key(tag, letters), 1) for tag in _NAMES], judge)
