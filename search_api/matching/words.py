"""Matching word by word: in any order, in either number, and if need be despite typos."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from analyzers import keys
from analyzers.analyzed_text import AnalyzedText, Span
from analyzers.analyzer import Analyzer
from analyzers.folding import fold, has_hanzi, is_hanzi
from analyzers.tokens import folded_tokens, stem
from analyzers.typos import allowed_edits, edits_between
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import Fuzzy, Phrase, Prefix, Query, Term, all_of, any_of
from search_api.matching.query_text import QUOTED, QueryText
from search_api.matching.stage import (
    EXACT,
    INSIDE,
    GradedMatch,
    Stage,
    best,
    label_match,
    merged,
    role_order,
)

_MAX_WORDS = 32
_SHORTEST_TO_CUT = 4
_FUNCTION_WORDS = {"a", "an", "and", "for", "in", "of", "on", "the", "to", *"的与和及之"}
_TEXT_TAGS = (keys.PREFERRED, keys.VARIANT, keys.TRANSLATION, keys.INSIDE, keys.INSIDE_TRANSLATION)


class QueryWord(NamedTuple):
    tokens: tuple[str, ...]
    phrase: bool
    """Matched character for character, as hanzi and quotations are."""
    unfinished: bool = False
    edits: int = 0

    @property
    def key(self) -> str:
        return "".join(self.tokens)

    def query(self) -> Query:
        if self.phrase:
            return Phrase("characters", tuple(self.key))
        if self.edits:
            return Fuzzy("words", stem(self.key), self.edits)
        alternatives: list[Query] = [Term("words", stem(self.key))]
        if self.unfinished:
            alternatives += [Prefix("text", keys.key(tag, self.key)) for tag in _TEXT_TAGS]
        return any_of(*alternatives)

    def locate(self, analyzed: AnalyzedText) -> tuple[int, Span] | None:
        """How many edits away the nearest word of a label is, and where it lies."""
        key = self.key
        if self.phrase:
            start = analyzed.key.find(key)
            if start < 0:
                return None
            return 0, (start, start + len(key))
        words = keys.latin_words(analyzed)
        found = []
        for start, word in words:
            edits = edits_between(stem(word), stem(key), self.edits)
            if edits <= self.edits:
                found.append((edits, (start, start + len(word))))
        if self.unfinished and not found:
            for start, word in words:
                if word.startswith(key):
                    found.append((0, (start, start + len(key))))
        return min(found, default=None)


def words_of(query_text: QueryText, analyzer: Analyzer) -> list[QueryWord]:
    """The words that must all be found. A quoted phrase counts as one."""
    words: list[QueryWord] = []
    for position, part in enumerate(QUOTED.split(query_text.text)):
        is_quoted = position % 2 == 1
        if not is_quoted:
            for run in part.split():
                words += _cut(run, analyzer)
        elif fold(part):
            words.append(QueryWord(tuple(folded_tokens(part)), phrase=True))
    if words and not words[-1].phrase:
        words[-1] = words[-1]._replace(unfinished=len(words) > 1)
    content = [word for word in words if word.unfinished or word.key not in _FUNCTION_WORDS]
    return list(dict.fromkeys(content or words))[:_MAX_WORDS]


def _cut(run: str, analyzer: Analyzer) -> list[QueryWord]:
    key = fold(run)
    if not has_hanzi(key):
        return [QueryWord((token,), phrase=False) for token in folded_tokens(run)]
    if len(key) < _SHORTEST_TO_CUT and key == run:
        return [QueryWord(tuple(folded_tokens(key)), phrase=True)]
    words: list[QueryWord] = []
    # Lone characters are what jieba could not read. Apart, they would match nearly anything.
    for lone, group in groupby(map(fold, analyzer.words(run)), _is_lone):
        pieces = list(group)
        if lone:
            pieces = ["".join(pieces)]
        for piece in pieces:
            if has_hanzi(piece):
                words.append(QueryWord(tuple(piece), phrase=True))
            else:
                words += _cut(piece, analyzer)
    return words


def _is_lone(piece: str) -> bool:
    return len(piece) == 1 and is_hanzi(piece) and piece not in _FUNCTION_WORDS


def with_typos(words: Sequence[QueryWord]) -> list[QueryWord]:
    """The words, each allowing some edits; an empty list if all are too short for any."""
    fuzzy = []
    for word in words:
        if not word.phrase:
            word = word._replace(edits=allowed_edits(word.key))
        fuzzy.append(word)
    if not any(word.edits for word in fuzzy):
        return []
    return fuzzy


def words_stage(
    words: Sequence[QueryWord],
    by: str = "words",
    accept: Callable[[AnalyzedText, Span], bool] | None = None,
) -> Stage:
    """Concepts that have all the words in one label. `accept` may turn down where they lie."""

    def judge_label(label: IndexedLabel) -> GradedMatch | None:
        found = []
        for word in words:
            place = word.locate(label.analyzed)
            if place is None:
                return None
            found.append(place)
        spans = merged(span for _, span in found)
        if accept and not accept(label.analyzed, (spans[0][0], spans[-1][1])):
            return None
        whole = spans in ([(0, len(label.analyzed.key))], [(0, label.analyzed.core)])
        grade = (sum(edits for edits, _ in found), not whole, role_order(label))
        return GradedMatch(label_match(label, by, spans, EXACT if whole else INSIDE), grade)

    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        return best(map(judge_label, concept.labels))

    every_word = all_of(*(word.query() for word in words))
    # Labels with no other words get a tier of their own, or thousands of others could bury them.
    no_others = Term("slots", keys.word_count_slot(len(words)))
    return Stage([all_of(every_word, no_others), every_word], judge)
