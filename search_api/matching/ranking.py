"""The ranked stage of a search: concepts by how much of the query their labels and paths cover.

The engine orders candidates by the summed weights of their grams. The first of them are scored
again here, where the length of a label and the captions above a class can be weighed too.
"""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from functools import cached_property
from math import log1p

from analyzers import keys
from analyzers.clc.captions import caption_grams, caption_names, name_token, path_grams
from analyzers.clc.notation import normalize
from analyzers.folding import fold, is_hanzi
from analyzers.tokens import folded_tokens, grams, stem
from authority.model import ConceptType, Status
from engines.payloads import ConceptSummary, IndexedLabel
from engines.protocol import Boost, Search
from engines.query import Query, Term, Terms, all_of, any_of
from engines.schema import Table
from search_api.core.fetching import best_concepts
from search_api.core.hits import Match
from search_api.core.index import Index, decode_summary
from search_api.core.parameters import TERMS
from search_api.graph.classes import is_first_choice
from search_api.matching.keywords import GramWeights, Keywords
from search_api.matching.stage import INSIDE, label_match, merged

RESCORED = 100
"""How many of the engine's first candidates are scored again."""

_MOST_HEADINGS = 30
_LONGEST_PHRASE = 4
"""In words: the longest run of the query that is looked up as a whole label."""

_ANCESTOR_CREDIT = 0.9
"""For a gram that only a caption above has."""
_HEAD_CREDIT = 0.6
"""For a word whose last hanzi is the whole caption."""
_PRECISION_BONUS = 0.6
"""For a label that says nothing but what was asked."""
_HEADING_BONUS = 0.4
"""For a term that stands whole in the query."""
_UNASKED_ANCESTOR_COST = 0.04
_DIGIT_COST = 0.02
_BREADTH_BONUS = 0.05
_USE_BONUS = 0.02
_FURTHER_TERM = 0.85
_MOST_YIELDS = 3
_SECOND_CHOICE = 0.75
"""For a deprecated concept, or a class that books are not usually given."""


@dataclass(frozen=True, slots=True)
class ScoredConcept:
    concept: ConceptSummary
    label: IndexedLabel
    score: float
    precision: float
    """The share of the label, or of its best listed part, that the query has."""


class Ranker:
    def __init__(self, index: Index, keywords: Keywords) -> None:
        self._index = index
        self._keywords = keywords
        self._precisions: dict[str, float] = {}

    @cached_property
    def _weights(self) -> GramWeights:
        return GramWeights(self._index, Table.CONCEPTS, self._keywords.shares)

    def whole_query(self) -> Query:
        """The classes that have every word in their path, and some word in their own caption."""
        own = any_of(*(word.query("grams") for word in self._keywords.words))
        return all_of(self._keywords.all_in("all_grams"), own)

    def partial_query(self) -> Query:
        """The concepts with some word, and the classes that a word's head names: 稻 for 水稻."""
        named = Terms("grams", tuple(map(name_token, self._heads)))
        return any_of(self._weights.any_word_in("grams", self._keywords.words), named)

    @cached_property
    def _heads(self) -> dict[str, str]:
        """The words of two hanzi, by their last. A class called 稻 covers most of 水稻."""
        words = [fold(word.text) for word in self._keywords.words]
        return {word[1]: word for word in words if len(word) == 2 and is_hanzi(word[1])}

    @cached_property
    def boosts(self) -> list[Boost]:
        weights = self._weights
        boosts = weights.boosts("grams", share=0.5)
        for gram, weight in weights.of_gram.items():
            boosts.append(Boost(any_of(Term("grams", gram), Term("all_grams", gram)), weight))
        for phrase in self._phrases:
            boosts.append(Boost(Term("grams", name_token(phrase)), weights.of_text(phrase)))
        for head, word in self._heads.items():
            boosts.append(Boost(Term("grams", name_token(head)), weights.of_text(word)))
        return boosts

    @cached_property
    def _phrases(self) -> list[str]:
        """The runs of words, folded: what a whole label may be."""
        text, spans = self._keywords.text, self._keywords.spans
        phrases = []
        for position, (start, _) in enumerate(spans):
            ends = spans[position : position + _LONGEST_PHRASE]
            phrases += [fold(text[start:end]) for _, end in ends]
        return list(dict.fromkeys(phrases))

    def best(self, query: Query, *, with_headings: bool = False) -> list[ScoredConcept]:
        """The first matches of a query, scored. `with_headings` adds the terms in the text."""
        search = Search(Table.CONCEPTS, query, limit=RESCORED, boosts=self.boosts)
        concepts = [
            decode_summary(hit.payload) for hit in self._index.snapshot.search(search).found
        ]
        if with_headings and len(concepts) == RESCORED:
            tags = (keys.PREFERRED, keys.VARIANT)
            labels = tuple(keys.key(tag, phrase) for phrase in self._phrases for tag in tags)
            headings = all_of(query, TERMS, Terms("text", labels))
            concepts += best_concepts(self._index, headings, _MOST_HEADINGS)
        distinct = {concept.id: concept for concept in concepts}
        return _in_order(map(self.score, distinct.values()))

    def score(self, concept: ConceptSummary) -> ScoredConcept:
        """By the best of its labels."""
        above = path_grams(concept.path)
        factor = self._standing(concept)
        options: list[ScoredConcept] = []
        for label in concept.labels:
            coverage = self._coverage(_grams_of(label, concept), above)
            if not coverage and options:
                continue
            if concept.type is ConceptType.CLASS:
                precision = self._caption_precision(label.text)
                if word := self._heads.get(label.analyzed.key):
                    coverage += _HEAD_CREDIT * self._weights.of_text(word) / self._weights.total
            else:
                precision = self._precision(label.analyzed.key[: label.analyzed.core] or label.text)
            bonus = _PRECISION_BONUS * precision
            if concept.type is not ConceptType.CLASS and label.analyzed.key in self._phrases:
                bonus += _HEADING_BONUS
            options.append(
                ScoredConcept(concept, label, factor * coverage * (1 + bonus), precision)
            )
        return max(options, key=lambda scored: scored.score)

    def _coverage(self, own: Set[str], above: Set[str]) -> float:
        covered = 0.0
        for gram, weight in self._weights.of_gram.items():
            if gram in own:
                covered += weight
            elif gram in above:
                covered += weight * _ANCESTOR_CREDIT
        return covered / self._weights.total

    def _standing(self, concept: ConceptSummary) -> float:
        """What a concept gains or loses by its place, whatever its label covers."""
        factor = 1 + _USE_BONUS * log1p(concept.works)
        if concept.status is Status.DEPRECATED:
            factor *= _SECOND_CHOICE
        if concept.type is not ConceptType.CLASS:
            return factor
        if not is_first_choice(concept):
            factor *= _SECOND_CHOICE
        unasked = sum(1 - self._caption_precision(caption) for caption in concept.path)
        factor /= 1 + _UNASKED_ANCESTOR_COST * unasked
        factor /= 1 + _DIGIT_COST * len(normalize(concept.notation))
        return factor * (1 + _BREADTH_BONUS * log1p(concept.children))

    def _caption_precision(self, caption: str) -> float:
        if caption not in self._precisions:
            self._precisions[caption] = max(map(self._precision, caption_names(caption)), default=0)
        return self._precisions[caption]

    def _precision(self, name: str) -> float:
        tokens = folded_tokens(name)
        asked = [token for token in tokens if stem(token) in self._asked_tokens]
        return len(asked) / max(len(tokens), 1)

    @cached_property
    def _asked_tokens(self) -> set[str]:
        return {stem(token) for word in self._keywords.words for token in folded_tokens(word.text)}

    def explain(self, scored: ScoredConcept) -> tuple[Match, tuple[str, ...]]:
        """Where the words stand in the label, and those that neither it nor its path has."""
        label, words = scored.label, self._keywords.words
        own = _grams_of(label, scored.concept)
        missing = self._keywords.missing_from(own | path_grams(scored.concept.path))
        by_path = len(self._keywords.missing_from(own)) > len(missing)
        spans = []
        for word in words:
            key = fold(word.text)
            if (start := label.analyzed.key.find(key)) >= 0:
                spans.append((start, start + len(key)))
        return label_match(label, "path" if by_path else "words", merged(spans), INSIDE), missing


def _in_order(concepts: Iterable[ScoredConcept]) -> list[ScoredConcept]:
    """By score; but each further term yields a little, so that near-twins do not bury a class."""
    places = []
    terms_before = 0
    for scored in sorted(concepts, key=lambda scored: -scored.score):
        place = scored.score
        if scored.concept.type is not ConceptType.CLASS:
            place *= _FURTHER_TERM ** min(terms_before, _MOST_YIELDS)
            terms_before += 1
        places.append((place, scored))
    return [scored for _, scored in sorted(places, key=lambda pair: -pair[0])]


def _grams_of(label: IndexedLabel, concept: ConceptSummary) -> Set[str]:
    if concept.type is ConceptType.CLASS:
        return caption_grams(label.text)
    return set(grams(label.text))
