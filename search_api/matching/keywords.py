"""The words of a query for ranked search, and their weights in one table of the index."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import log

from analyzers.analyzed_text import Span
from analyzers.analyzer import Analyzer
from analyzers.folding import fold, is_hanzi
from analyzers.tokens import grams, spanning_grams
from engines.protocol import Boost
from engines.query import Query, Term, all_of, any_of
from engines.schema import Table
from search_api.core.fetching import document_frequencies
from search_api.core.index import Index
from search_api.matching.sentence import leftovers, words_of
from search_api.matching.stage import merged
from search_api.matching.stop_words import TREATMENTS

MAX_KEYWORDS = 24
MAX_GRAMS = 96
_MOST_GRAMS_OF_A_WORD = 8
"""These keep a ranked query within the 1,024 clauses that a cluster allows."""

_LONE_HANZI_SHARE = 0.4
_TREATMENT_SHARE = 0.3
_ACROSS_WORDS_SHARE = 0.3
"""How much a gram counts beside a pair of hanzi within a word."""

_WEIGHT_SCALE = 20
_HIGHEST_RARITY = 10.0

_COMMON_SHARE = 0.02
_COMMON_COUNT = 5_000
"""A word in more documents than both of these adds to a hit's score, but makes no hit alone."""


@dataclass(frozen=True, slots=True)
class Keyword:
    text: str
    """As it was typed."""
    grams: tuple[str, ...]
    """A document that has all of these holds the word."""

    @classmethod
    def of(cls, text: str) -> "Keyword":
        subject = text
        if len(text) > 2 and fold(text[-1]) == "学":  # 心理学 is also found in 社会心理.
            subject = text[:-1]
        return cls(text, tuple(spanning_grams(subject)[:_MOST_GRAMS_OF_A_WORD]))

    def query(self, field: str) -> Query:
        return all_of(*(Term(field, gram) for gram in self.grams))

    def is_in(self, document_grams: Set[str]) -> bool:
        return all(gram in document_grams for gram in self.grams)


class Keywords:
    """What a text asks for, without its function words, and with compounds taken apart."""

    def __init__(self, analyzer: Analyzer, text: str) -> None:
        tokens = words_of(analyzer, text)
        spans = leftovers(tokens, ()) or [token.span for token in tokens]
        self.spans = [inner for span in spans for inner in _inner_words(analyzer, text, span)]
        self.spans = self.spans[:MAX_KEYWORDS]
        self.text = text
        by_grams: dict[tuple[str, ...], Keyword] = {}
        for start, stop in self.spans:
            word = Keyword.of(text[start:stop])
            by_grams.setdefault(word.grams, word)
        self.words = list(by_grams.values())

    @property
    def ends_with_a_treatment(self) -> bool:
        return len(self.words) > 1 and fold(self.words[-1].text) in TREATMENTS

    @cached_property
    def shares(self) -> dict[str, float]:
        """Each gram of the text, with how much it counts for. Those that count most come first."""
        shares = {gram: 1.0 for word in self.words for gram in word.grams}
        for start, stop in merged(self.spans):
            for gram in grams(self.text[start:stop]):
                shares.setdefault(gram, _ACROSS_WORDS_SHARE)
        if self.ends_with_a_treatment:
            shares |= dict.fromkeys(self.words[-1].grams, _TREATMENT_SHARE)
        for gram in shares:
            if len(gram) == 1 and is_hanzi(gram):
                shares[gram] = _LONE_HANZI_SHARE
        return dict(sorted(shares.items(), key=lambda item: -item[1])[:MAX_GRAMS])

    def all_in(self, field: str) -> Query:
        return all_of(*(word.query(field) for word in self.words))

    def missing_from(self, document_grams: Set[str]) -> tuple[str, ...]:
        return tuple(word.text for word in self.words if not word.is_in(document_grams))


def _inner_words(analyzer: Analyzer, text: str, span: Span) -> list[Span]:
    """The shorter words that a long one is made of, or else itself."""
    start, stop = span
    word = text[start:stop]
    if not all(map(is_hanzi, word)) or len(fold(word)) != len(word):
        return [span]
    starts = list(analyzer.analyze(word).starts)
    # Captions say 电影、电视艺术史 where a reader says 电影史.
    if word.endswith("史") and fold(word[-2:]) not in ("历史", "史"):
        starts.append(len(word) - 1)
    return list(pairwise(sorted({start, stop, *(start + offset for offset in starts)})))


class GramWeights:
    """Whole-number weights by rarity, from exact counts, so that both engines agree."""

    def __init__(self, index: Index, table: Table, shares: Mapping[str, float]) -> None:
        """`shares` has how much each gram counts for. The heaviest grams are kept."""
        if table is Table.WORKS:
            field, self._documents = "all_grams", index.manifest.works
        else:
            field = "grams"
            self._documents = sum(scheme.statistics.concepts for scheme in index.manifest.schemes)
        self._frequencies = document_frequencies(index, table, field, shares)
        weights = {
            gram: max(round(_WEIGHT_SCALE * share * self._rarity(gram)), 1)
            for gram, share in shares.items()
            if self._frequencies[gram]
        }
        self.of_gram = dict(Counter(weights).most_common(MAX_GRAMS))
        self.total = max(sum(self.of_gram.values()), 1)

    def _rarity(self, gram: str) -> float:
        return min(log(1 + self._documents / (1 + self._frequencies[gram])), _HIGHEST_RARITY)

    def of_text(self, text: str) -> int:
        """The weight of a part of the query; at least 1."""
        return max(sum(self.of_gram.get(gram, 0) for gram in grams(text)), 1)

    def boosts(self, field: str, share: float = 1.0) -> list[Boost]:
        return [
            Boost(Term(field, gram), max(round(weight * share), 1))
            for gram, weight in self.of_gram.items()
        ]

    def any_gram_in(self, field: str) -> Query:
        return self.any_word_in(field, [Keyword(gram, (gram,)) for gram in self.of_gram])

    def any_word_in(self, field: str, words: Iterable[Keyword]) -> Query:
        """The documents that hold a word, not counting common words while there are others."""
        most = max(_COMMON_COUNT, _COMMON_SHARE * self._documents)
        counts = {word: self._frequency_of(word) for word in words}
        present = [word for word, count in counts.items() if count]
        rare = [word for word in present if counts[word] <= most]
        chosen = rare or sorted(present, key=counts.__getitem__)[:1]
        return any_of(*(word.query(field) for word in chosen))

    def _frequency_of(self, word: Keyword) -> int:
        """An upper bound."""
        return min(self._frequencies.get(gram, self._documents) for gram in word.grams)
