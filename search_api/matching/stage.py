"""A stage is one way of matching. The stages run in turn, the most trustworthy first."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from analyzers.analyzed_text import AnalyzedText, Span
from analyzers.folding import text_range
from authority.model import Role
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import Query
from search_api.core.hits import Match

EXACT = "exact"
PREFIX = "prefix"
INSIDE = "inside"

_ROLE_ORDER = {Role.PREFERRED: 0, Role.VARIANT: 1, Role.HIDDEN: 1, Role.TRANSLATION: 2}


class GradedMatch(NamedTuple):
    match: Match
    grade: tuple[int, ...] = ()
    """Orders the candidates of a stage, the lowest first."""


class Stage(NamedTuple):
    tiers: Sequence[Query]
    judge: Callable[[ConceptSummary, int], GradedMatch | None]
    """Says how a concept that was found in some tier matches, if it does."""
    certain: bool = False
    """Whether the tiers select just the matches, in order, rather than candidates to judge."""


def best(graded_matches: Iterable[GradedMatch | None]) -> GradedMatch | None:
    return min(filter(None, graded_matches), key=lambda graded: graded.grade, default=None)


def role_order(label: IndexedLabel) -> int:
    return _ROLE_ORDER[label.role]


def extent_of(analyzed: AnalyzedText, start: int, stop: int) -> str:
    if start:
        return INSIDE
    return EXACT if stop in (len(analyzed.key), analyzed.core) else PREFIX


def label_match(label: IndexedLabel, by: str, spans: Sequence[Span], extent: str) -> Match:
    if label.text == label.analyzed.key:
        ranges = tuple(spans)
    else:
        if label.analyzed.lead:
            spans = merged(one for span in spans for one in label.analyzed.written_spans(*span))
        ranges = tuple([text_range(label.text, start, stop) for start, stop in spans])
    return Match(label.text, label.role, by, ranges, extent)


def merged(spans: Iterable[Span]) -> list[Span]:
    """The spans in order, with those that touch or overlap joined."""
    joined: list[Span] = []
    for start, stop in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(stop, joined[-1][1]))
        else:
            joined.append((start, stop))
    return joined
