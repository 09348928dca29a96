"""Matching word by word: in any order, in either number, and if need be despite typos."""

from collections.abc import Sequence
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
        tags = _TEXT_TAGS if self.unfinished else ()
        begun = (Prefix("text", keys.key(tag, self.key)) for tag in tags)
        return any_of(Term("words", stem(self.key)), *begun)

    def locate(self, analyzed: AnalyzedText) -> tuple[int, Span] | None:
        """How many edits away the nearest word of a label is, and where it lies."""
        key = self.key
        if self.phrase:
            start = analyzed.key.find(key)
            return (0, (start, start + len(key))) if start >= 0 else None
        words = keys.latin_words(analyzed)
        found = [
            (edits, (start, start + len(word)))
            for start, word in words
            if (edits := edits_between(stem(word), stem(key), self.edits)) <= self.edits
        ]
        if self.unfinished and not found:
            found = [(0, (at, at + len(key))) for at, word in words if word.startswith(key)]
        return min(found, default=None)


def words_of(query_text: QueryText, analyzer: Analyzer) -> list[QueryWord]:
    """The words that must all be found. A quoted phrase counts as one."""
    words: list[QueryWord] = []
    for position, part in enumerate(QUOTED.split(query_text.text)):
        if position % 2:
            words += [QueryWord(tuple(folded_tokens(part)), phrase=True)] if fold(part) else []
        else:
            for run in part.split():
                words += _cut(run, analyzer)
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
    for lone, pieces in groupby(map(fold, analyzer.words(run)), _is_lone):
        for piece in ["".join(pieces)] if lone else pieces:
            if has_hanzi(piece):
                words.append(QueryWord(tuple(piece), phrase=True))
            else:
                words += _cut(piece, analyzer)
    return words


def _is_lone(piece: str) -> bool:
    return len(piece) == 1 and is_hanzi(piece) and piece not in _FUNCTION_WORDS


def with_typos(words: Sequence[QueryWord]) -> list[QueryWord]:
    """The words with room for slips; none if no word is long enough to allow any."""
    loose = [one if one.phrase else one._replace(edits=allowed_edits(one.key)) for one in words]
    return loose if any(word.edits for word in loose) else []


def words_stage(words: Sequence[QueryWord], by: str = "words") -> Stage:
    """Concepts that have all the words in one label."""

    def judge_label(label: IndexedLabel) -> GradedMatch | None:
        found = [place for word in words if (place := word.locate(label.analyzed))]
        if len(found) < len(words):
            return None
        spans = merged(span for _, span in found)
        whole = spans in ([(0, len(label.analyzed.key))], [(0, label.analyzed.core)])
        grade = (sum(edits for edits, _ in found), not whole, role_order(label))
        return GradedMatch(label_match(label, by, spans, EXACT if whole else INSIDE), grade)

    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        return best(map(judge_label, concept.labels))

    every_word = all_of(*(word.query() for word in words))
    # Among thousands of labels that have the words, those that have no others must be seen.
    return Stage(
        [all_of(every_word, Term("slots", keys.word_count_slot(len(words)))), every_word], judge
    )
