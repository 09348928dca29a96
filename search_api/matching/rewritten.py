"""Matching a query's rewrites: other numerals, regional words, Greek letters and kana."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from analyzers import keys
from analyzers.analyzed_text import AnalyzedText
from analyzers.analyzer import Analyzer
from analyzers.folding import fold, has_hanzi
from analyzers.lattice import UNLIKELY_READING, Lattice, Spelling, Width, build, pinyin, walk
from analyzers.readings import mark_umlauts
from analyzers.rewriting.rewrites import Rewrite
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import NOTHING, Prefix, Query, Term, any_of
from search_api.matching.exact import LABEL_TAGS
from search_api.matching.query_text import QueryText
from search_api.matching.slots import lattice_query
from search_api.matching.stage import (
    EXACT,
    GradedMatch,
    Stage,
    best,
    extent_of,
    label_match,
    role_order,
)
from search_api.matching.words import words_of, words_stage

_MOST_BY_WORDS = 6


class _RewrittenText:
    def __init__(self, rewrite: Rewrite, *, may_be_pinyin: bool) -> None:
        self._rewrite = rewrite
        self._key = fold(rewrite.text)
        self._spelling = Spelling.of(mark_umlauts(rewrite.text)) if may_be_pinyin else None

    @cached_property
    def _lattice(self) -> Lattice:
        if self._spelling is None:
            return []
        return build(self._spelling, pinyin(Width.LETTERS))

    def index_keys(self) -> Iterator[tuple[str, str]]:
        """The fields and keys of the labels that are this text, as written or in pinyin."""
        for tag in LABEL_TAGS:
            yield "text", keys.key(tag, self._key)
        if self._spelling and not has_hanzi(self._key):
            for tag in (keys.PREFERRED, keys.VARIANT):
                yield "sound", keys.key(tag, self._spelling.units)

    def mixture_query(self) -> Query:
        """No key spells a mixture of hanzi and pinyin, such as 十九shiji."""
        return lattice_query(self._lattice) if has_hanzi(self._key) else NOTHING

    def grade(self, label: IndexedLabel) -> GradedMatch | None:
        stop = self._stop(label.analyzed)
        if not stop or not self._rewrite.is_written_in(label.analyzed, (0, stop)):
            return None
        extent = extent_of(label.analyzed, 0, stop)
        match = label_match(label, self._rewrite.by, [(0, stop)], extent)
        return GradedMatch(match, (extent != EXACT, role_order(label)))

    def _stop(self, analyzed: AnalyzedText) -> int:
        """Where the text ends in a label that starts with it, or 0."""
        if analyzed.key.startswith(self._key):
            return len(self._key)
        if self._lattice and (found := walk(self._lattice, analyzed, 0)):
            cost, stop = found
            if cost < UNLIKELY_READING:
                return stop
        return 0


def rewritten_stage(query_text: QueryText, rewrites: Sequence[Rewrite]) -> Stage:
    """Labels that are a rewrite, and then labels that start with one."""
    may_be_pinyin = bool(query_text.spellings)
    texts = [_RewrittenText(rewrite, may_be_pinyin=may_be_pinyin) for rewrite in rewrites]

    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        return best(text.grade(label) for label in concept.labels for text in texts)

    index_keys = [index_key for text in texts for index_key in text.index_keys()]
    whole = any_of(*(Term(field, key) for field, key in index_keys))
    begun = any_of(*(Prefix(field, key) for field, key in index_keys))
    mixtures = any_of(*(text.mixture_query() for text in texts))
    return Stage([whole, any_of(begun, mixtures)], judge)


def rewritten_words_stage(rewrites: Sequence[Rewrite], analyzer: Analyzer) -> Stage:
    """Labels that have all the words of a rewrite, anywhere."""
    stages = []
    for rewrite in rewrites[:_MOST_BY_WORDS]:
        if words := words_of(QueryText(rewrite.text), analyzer):
            stages.append(words_stage(words, rewrite.by, rewrite.is_written_in))

    def judge(concept: ConceptSummary, tier: int) -> GradedMatch | None:
        return best(stage.judge(concept, tier) for stage in stages)

    tiers = zip(*(stage.tiers for stage in stages), strict=True)
    return Stage([any_of(*alternatives) for alternatives in tiers], judge)
