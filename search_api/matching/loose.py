"""The looser stages, which follow all that matches as written and never decide a heading."""

from collections.abc import Iterator, Sequence

from analyzers import abbreviations
from analyzers.folding import is_hanzi
from analyzers.rewriting.rewrites import Rewrite, rewrites
from engines.payloads import ConceptSummary
from search_api.core.index import Index
from search_api.matching.abbreviated import abbreviated_stage
from search_api.matching.query_text import QueryText
from search_api.matching.rewritten import rewritten_stage, rewritten_words_stage
from search_api.matching.romanized import (
    NAME_LENGTHS,
    romanized_headings_stage,
    romanized_stage,
)
from search_api.matching.stage import GradedMatch, Stage

_MOST_GUESSES = 10


def equivalent_stage(query_text: QueryText, *, whole_found: bool) -> Stage | None:
    """The same words written otherwise, if the text can be.

    `whole_found`: a whole label matched as written, so that only a few others are worth adding.
    """
    if query_text.quoted:
        return None
    stages = []
    if found := _rewrites(query_text, pinyin_numerals=not whole_found):
        stages.append(rewritten_stage(query_text, found))
    if not query_text.hanzi and (stage := romanized_stage(query_text.text)):
        stages.append(stage)
    if not stages:
        return None
    return _combined(stages)._replace(most=_MOST_GUESSES if whole_found else 0)


def guessing_stage(index: Index, query_text: QueryText) -> Stage | None:
    """What a few hanzi that are no label may stand for."""
    key = query_text.key
    is_one_word = len(key) == len(query_text.text) and all(map(is_hanzi, key))
    if not is_one_word or len(key) not in abbreviations.LENGTHS:
        return None
    stages = [abbreviated_stage(key)]
    if len(key) in NAME_LENGTHS:
        stages.insert(0, romanized_headings_stage(key, index.analyzer))
    return _combined(stages)._replace(most=_MOST_GUESSES)


def rewritten_inside_stages(index: Index, query_text: QueryText) -> Iterator[Stage]:
    """The last resort of looking for a rewrite's words anywhere in a label."""
    if not query_text.quoted and (found := _rewrites(query_text, pinyin_numerals=False)):
        yield rewritten_words_stage(found, index.analyzer)


def _rewrites(query_text: QueryText, *, pinyin_numerals: bool) -> list[Rewrite]:
    if query_text.class_number or not query_text.key:
        return []
    is_pinyin = bool(query_text.spellings) and not query_text.zhuyin
    return rewrites(query_text.text, pinyin_numerals=pinyin_numerals and is_pinyin)


def _combined(stages: Sequence[Stage]) -> Stage:
    """Judged stages as one, which costs a single call to the engine. They keep their order."""
    tiers = [tier for stage in stages for tier in stage.tiers]

    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        for order, stage in enumerate(stages):
            if graded := stage.judge(concept, 0):
                return GradedMatch(graded.match, (order, *graded.grade))
        return None

    return Stage(tiers, judge)
