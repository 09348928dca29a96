"""The direct ways of matching: each is one look-up in the index, and needs no checking.

A rule gives a query, and afterwards finds the place in a label that the query must have hit.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Protocol

from analyzers import keys
from analyzers.analyzed_text import AnalyzedText
from analyzers.lattice import Spelling, Width, build, pinyin
from analyzers.notation import normalize
from analyzers.syllables import initial_of, syllables
from analyzers.tokens import inflections
from engines.payloads import ConceptSummary
from engines.query import EVERYTHING, NOTHING, Phrase, Prefix, Query, Term, Terms, all_of, any_of
from search_api.core.hits import Match
from search_api.matching.query_text import QueryText
from search_api.matching.slots import lattice_query
from search_api.matching.stage import (
    EXACT,
    INSIDE,
    PREFIX,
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
        return GradedMatch(found) if found else None

    return Stage([rule.query(query_text) for rule in rules], judge, certain=True)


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
        for start in analyzed.starts if extent == INSIDE else (0,):
            stop = locate(analyzed, start)
            if stop and (
                extent != EXACT or stop in (len(analyzed.key), analyzed.core) or stop > _UNCUT
            ):
                return label_match(label, by, [(start, stop)], extent_of(analyzed, start, stop))
    return None


# A variant's tag is also borne by the sounds of captions and of Chinese translations.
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
                return Match(label.text, label.role, "text", ((0, len(label.text)),), EXACT)
        return None


@dataclass(frozen=True)
class TextRule:
    tag: str
    extent: str

    def query(self, query_text: QueryText) -> Query:
        kind = Term if self.extent == EXACT else Prefix
        return kind("text", keys.key(self.tag, query_text.key))

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        key = query_text.key[: keys.KEY_LENGTH]
        return _explain(
            concept,
            self.tag,
            self.extent,
            "text",
            lambda analyzed, start: start + len(key) if analyzed.key.startswith(key, start) else 0,
        )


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

        return _explain(concept, "", EXACT, "words", locate)


@dataclass(frozen=True)
class CharactersRule:
    """The typed characters side by side anywhere in a label, even across two words."""

    mixed_only: bool = False
    """Whether to pass over concepts whose Latin letters are all in labels without hanzi."""
    extent = INSIDE

    def query(self, query_text: QueryText) -> Query:
        phrase = Phrase("characters", tuple(query_text.key))
        return all_of(_MIXED_SCRIPT, phrase) if self.mixed_only else phrase

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        for label in concept.labels:
            if (start := label.analyzed.key.find(query_text.key)) >= 0:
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

    def query(self, query_text: QueryText) -> Query:
        if len(query_text.spellings) == 1:
            return self._query(query_text.spellings[0])
        return any_of(*map(self._query, query_text.spellings))

    def _query(self, spelling: Spelling) -> Query:
        query: Query
        if self.opening:
            query = Term("slots", keys.opening(self.tag, spelling.units))
        else:
            kind = Term if self.extent == EXACT else Prefix
            query = kind("sound", keys.key(self.tag, spelling.units))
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

        found = _explain(concept, self.tag, self.extent, query_text.by_sound, locate)
        # The letters of a label such as SQL语言 spell themselves; that is no match by sound.
        if found and found.label[slice(*found.ranges[0])].isascii():
            return replace(found, by="text")
        return found


@dataclass(frozen=True)
class InitialsRule:
    tag: str
    extent: str

    def query(self, query_text: QueryText) -> Query:
        kind = Term if self.extent == EXACT else Prefix
        return kind("initials", keys.key(self.tag, query_text.spellings[0].units))

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        letters = query_text.spellings[0].units

        def locate(analyzed: AnalyzedText, start: int) -> int:
            for reading in analyzed.readings:
                read = reading.split()
                stop = _spells(letters, [syllable[0] for syllable in read], start)
                if stop := stop or _spells(letters, list(map(initial_of, read)), start):
                    return stop
            return 0

        return _explain(concept, self.tag, self.extent, "initials", locate)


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
    return frozenset(one[at : at + 2] for one in syllables() for at in range(len(one) - 1))


def _separated(spelling: Spelling, inside: bool) -> Query:
    """Keys run syllables together, so `xi'an` needs slots to keep 先 out; `wu li` does not."""
    if not any(spelling.units[at - 1 : at + 1] in _joined_letters() for at in spelling.breaks):
        return EVERYTHING
    lattice = build(spelling, pinyin(Width.SYLLABLES))
    # The letters of AI芯片 take a slot each, though they are typed as one syllable.
    return any_of(lattice_query(lattice, inside), _MIXED_SCRIPT) if lattice else EVERYTHING


@dataclass(frozen=True)
class NotationRule:
    extent: str

    def query(self, query_text: QueryText) -> Query:
        number = normalize(query_text.text)
        kind = Term if self.extent == EXACT else Prefix
        return kind("codes", keys.key(keys.NOTATION, number)) if number else NOTHING

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        number, printed = normalize(query_text.text), concept.notation
        stops = range(1, len(printed))
        stop = next((at for at in stops if normalize(printed[:at]) == number), len(printed))
        if normalize(printed) == number:
            return Match(printed, "notation", "notation", ((0, len(printed)),), EXACT)
        return Match(printed, "notation", "notation", ((0, stop),), PREFIX)


@dataclass(frozen=True)
class IdentifierRule:
    """A concept's ID, with its scheme or without, its URI, or an identifier such as an ISNI."""

    extent = EXACT

    def query(self, query_text: QueryText) -> Query:
        query = Term("codes", keys.key(keys.IDENTIFIER, keys.code(query_text.text)))
        return any_of(Term("id", query_text.text), query) if ":" in query_text.text else query

    def explain(self, query_text: QueryText, concept: ConceptSummary) -> Match | None:
        local_id = concept.id.partition(":")[2]
        shown = local_id if keys.code(local_id) == keys.code(query_text.text) else query_text.text
        return Match(shown, "id", "id", ((0, len(shown)),), EXACT)
