"""Direct matching rules: each is one index look-up whose hits need no verification.

A rule gives a query, and afterwards finds the place in a label that the query must have hit.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Protocol

from analyzers import keys
from analyzers.analyzed_text import AnalyzedText
from analyzers.lattice import Spelling, Width, build, pinyin
from analyzers.syllables import initial_of, syllables
from analyzers.tokens import inflections
from engines.payloads import ConceptSummary
from engines.query import EVERYTHING, Not, Phrase, Prefix, Query, Term, Terms, all_of, any_of
from search_api.core.hits import Match
from search_api.matching.query_text import QueryText
from search_api.matching.slots import lattice_query
from search_api.matching.stage import (
    EXACT,
    INSIDE,
    GradedMatch,
    Stage,
    extent_of,
    label_match,
)


class Rule(Protocol):
    @property
    def extent(self) -> str: ...

    def query(self, query_text: QueryText) -> Query: ...

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None: ...


def direct_stage(query_text: QueryText, rules: Sequence[Rule]) -> Stage:
    def judge(concept: ConceptSummary, tier: int) -> GradedMatch | None:
        found = rules[tier].explain(query_text, concept)
        if found is None:
            return None
        return GradedMatch(found)

    return Stage([rule.query(query_text) for rule in rules], judge, certain=True)


def key_query(field: str, key: str, extent: str) -> Query:
    if extent == EXACT:
        return Term(field, key)
    return Prefix(field, key)


def _explain(
    concept: ConceptSummary,
    tag: str,
    extent: str,
    by: str,
    locate: Callable[[AnalyzedText, int], int],
) -> Match | None:
    """Find the label that a key came from. `locate` says where a match from a unit ends, or 0."""
    for label in concept.labels:
        analyzed = label.analyzed
        if label.role != _ROLES.get(tag, label.role):
            continue
        starts = analyzed.starts if extent == INSIDE else (0,)
        for start in starts:
            stop = locate(analyzed, start)
            if not stop:
                continue
            if extent != EXACT or stop in (len(analyzed.key), analyzed.core) or stop > _UNCUT:
                return label_match(label, by, [(start, stop)], extent_of(analyzed, start, stop))
    return None


# Variants are not listed: their tag also marks the pinyin of captions and Chinese translations.
_ROLES = {keys.PREFERRED: "preferred", keys.TRANSLATION: "translation"}
_MIXED_SCRIPT = Term("slots", keys.MIXED_SCRIPT)
_UNCUT = keys.KEY_LENGTH // 7  # fewer units than this spell a key too short to have been cut


@dataclass(frozen=True)
class VerbatimRule:
    """The label character for character, but for case and width."""

    tag: str
    extent = EXACT

    def query(self, query_text: QueryText) -> Query:
        return Term("slots", keys.verbatim(self.tag, query_text.text))

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        wanted = keys.verbatim(self.tag, query_text.text)
        for label in concept.labels:
            if keys.verbatim(keys.ROLE_TAGS[label.role], label.text) == wanted:
                whole = ((0, len(label.text)),)
                return Match(label.text, role=label.role, by="text", ranges=whole, extent=EXACT)
        return None


@dataclass(frozen=True)
class TextRule:
    """A label's folded text."""

    tag: str
    extent: str

    def query(self, query_text: QueryText) -> Query:
        return key_query("text", keys.key(self.tag, query_text.key), self.extent)

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        key = query_text.key[: keys.KEY_LENGTH]

        def locate(analyzed: AnalyzedText, start: int) -> int:
            if analyzed.key.startswith(key, start):
                return start + len(key)
            return 0

        return _explain(concept, self.tag, self.extent, by="text", locate=locate)


@dataclass(frozen=True)
class InflectedRule:
    """An English label but for its number: `computers` for computer."""

    extent = EXACT

    def query(self, query_text: QueryText) -> Query:
        tags = (keys.PREFERRED, keys.VARIANT, keys.TRANSLATION)
        others = inflections(query_text.key)
        return Terms("text", tuple([keys.key(tag, other) for other in others for tag in tags]))

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        others = inflections(query_text.key)

        def locate(analyzed: AnalyzedText, _: int) -> int:
            stops = (len(analyzed.key), analyzed.core)
            return next((stop for stop in stops if analyzed.key[:stop] in others), 0)

        return _explain(concept, "", EXACT, by="words", locate=locate)


@dataclass(frozen=True)
class CharactersRule:
    """The query's characters in sequence anywhere in a label, even across two words."""

    mixed_only: bool = False
    """Whether to pass over concepts whose Latin letters are all in labels without hanzi."""
    extent = INSIDE

    def query(self, query_text: QueryText) -> Query:
        phrase = Phrase("characters", tuple(query_text.key))
        if self.mixed_only:
            return all_of(_MIXED_SCRIPT, phrase)
        return phrase

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        for label in concept.labels:
            start = label.analyzed.key.find(query_text.key)
            if start >= 0:
                span = (start, start + len(query_text.key))
                return label_match(label, "text", [span], extent_of(label.analyzed, *span))
        return None


@dataclass(frozen=True)
class SoundRule:
    """Pinyin spelt out, of a label's likeliest or supplied reading."""

    tag: str
    extent: str
    opening: bool = False
    """Whether it must end where a syllable ends, as `wuli` in 物理 but not in 无量."""
    without_unused_characters: bool = False
    """Whether to pass over one-character captions of classes that no work is in."""

    def query(self, query_text: QueryText) -> Query:
        if len(query_text.spellings) == 1:
            return self._query(query_text.spellings[0])
        return any_of(*map(self._query, query_text.spellings))

    def _query(self, spelling: Spelling) -> Query:
        query: Query
        if self.opening:
            query = Term("slots", keys.opening(self.tag, spelling.units))
        else:
            query = key_query("sound", keys.key(self.tag, spelling.units), self.extent)
        if self.without_unused_characters:
            query = all_of(query, Not(Term("slots", keys.UNUSED_CHARACTER)))
        if not spelling.breaks:
            return query
        return all_of(query, _separated(spelling, self.extent == INSIDE))

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        def locate(analyzed: AnalyzedText, start: int) -> int:
            for reading in analyzed.readings:
                if self.tag == keys.WITHOUT_UMLAUT:
                    reading = reading.replace("v", "u")
                for spelling in query_text.spellings:
                    if stop := _spells(spelling.units, reading.split(), start):
                        return stop
            return 0

        found = _explain(concept, self.tag, self.extent, by=query_text.by_sound, locate=locate)
        if found is None:
            return None
        # The letters of a label such as SQL语言 spell themselves; that is no match by sound.
        start, stop = found.ranges[0]
        if found.label[start:stop].isascii():
            return replace(found, by="text")
        return found


@dataclass(frozen=True)
class InitialsRule:
    """The initials of a label's pinyin: `zg` or `zhg` for 中国."""

    tag: str
    extent: str

    def query(self, query_text: QueryText) -> Query:
        key = keys.key(self.tag, query_text.spellings[0].units)
        return key_query("initials", key, self.extent)

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        letters = query_text.spellings[0].units

        def locate(analyzed: AnalyzedText, start: int) -> int:
            for reading in analyzed.readings:
                spelt = reading.split()
                stop = _spells(letters, [syllable[0] for syllable in spelt], start)
                if not stop:
                    stop = _spells(letters, list(map(initial_of, spelt)), start)
                if stop:
                    return stop
            return 0

        return _explain(concept, self.tag, self.extent, by="initials", locate=locate)


def _spells(letters: str, pieces: list[str], start: int) -> int:
    """Where the pieces from `start` on have spelt `letters`, or 0 if they spell other ones."""
    letters = letters[: keys.KEY_LENGTH]
    if not "".join(pieces[start:]).startswith(letters):
        return 0
    stop, left = start, len(letters)
    while left > 0:
        left -= len(pieces[stop])
        stop += 1
    return stop


@cache
def _joined_letters() -> frozenset[str]:
    """Every pair of letters that can be adjacent within a syllable."""
    pairs: set[str] = set()
    for syllable in syllables():
        pairs.update(first + second for first, second in pairwise(syllable))
    return frozenset(pairs)


def _separated(spelling: Spelling, inside: bool) -> Query:
    """Keys run syllables together, so `xi'an` needs slots to keep 先 out; `wu li` does not."""
    across_breaks = (spelling.units[offset - 1 : offset + 1] for offset in spelling.breaks)
    if _joined_letters().isdisjoint(across_breaks):
        return EVERYTHING
    lattice = build(spelling, pinyin(Width.SYLLABLES))
    if not lattice:
        return EVERYTHING
    # The letters of AI芯片 take a slot each, though they are typed as one syllable.
    return any_of(lattice_query(lattice, inside), _MIXED_SCRIPT)
