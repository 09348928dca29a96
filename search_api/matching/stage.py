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

_CANDIDATES_FOR_EACH_GUESS = 6
_ROLE_ORDER = {Role.PREFERRED: 0, Role.VARIANT: 1, Role.HIDDEN: 1, Role.TRANSLATION: 2}


class GradedMatch(NamedTuple):
    match: Match
    grade: tuple[int, ...] = ()
    """Orders the candidates of a stage, the lowest first."""


class Judged(NamedTuple):
    matches: list[tuple[ConceptSummary, GradedMatch]]
    """The best first."""
    others: list[str]
    """The IDs of the candidates that proved not to match."""


class Stage(NamedTuple):
    tiers: Sequence[Query]
    judge: Callable[[ConceptSummary, int], GradedMatch | None]
    """Given a concept and the number of its tier, says how it matches, if it does."""
    certain: bool = False
    """Whether the tiers select just the matches, in order, rather than candidates to judge."""
    exact_tiers: int = 0
    """How many of its leading tiers match a whole label, number or ID as it was typed."""
    most: int = 0
    """If it is not 0, the stage offers only so many of its matches, the best."""
    prefetch: Callable[[Sequence[ConceptSummary]], None] | None = None
    """Fetches in one call what `judge` would fetch for each of these concepts."""

    @property
    def guess_candidates(self) -> int:
        """From how many candidates those few are chosen."""
        return self.most * _CANDIDATES_FOR_EACH_GUESS

    def judge_all(self, candidates: Iterable[tuple[ConceptSummary, int]]) -> Judged:
        """Each candidate comes with the number of its tier."""
        matches, others = [], []
        for concept, tier in candidates:
            if graded := self.judge(concept, tier):
                matches.append((concept, graded))
            else:
                others.append(concept.id)
        if not self.certain:
            matches.sort(key=lambda found: found[1].grade)
        if self.most:
            return Judged(matches[: self.most], [])
        return Judged(matches, others)


def best(graded_matches: Iterable[GradedMatch | None]) -> GradedMatch | None:
    return min(filter(None, graded_matches), key=lambda graded: graded.grade, default=None)


def role_order(label: IndexedLabel) -> int:
    return _ROLE_ORDER[label.role]


def extent_of(analyzed: AnalyzedText, start: int, stop: int) -> str:
    if start:
        return INSIDE
    if stop in (len(analyzed.key), analyzed.core):
        return EXACT
    return PREFIX


def label_match(label: IndexedLabel, by: str, spans: Sequence[Span], extent: str) -> Match:
    if label.text == label.analyzed.key:
        ranges = tuple(spans)
    else:
        if label.analyzed.lead:
            written: list[Span] = []
            for start, stop in spans:
                written += label.analyzed.written_spans(start, stop)
            spans = merged(written)
        ranges = tuple([text_range(label.text, start, stop) for start, stop in spans])
    return Match(label=label.text, role=label.role, by=by, ranges=ranges, extent=extent)


def code_match(code: str, kind: str, extent: str, stop: int | None = None) -> Match:
    """A match in a `notation` or an `id`, from its start to `stop` or else to its end."""
    if stop is None:
        stop = len(code)
    return Match(label=code, role=kind, by=kind, ranges=((0, stop),), extent=extent)


def merged(spans: Iterable[Span]) -> list[Span]:
    """The spans in order, with those that touch or overlap joined."""
    joined: list[Span] = []
    for start, stop in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(stop, joined[-1][1]))
        else:
            joined.append((start, stop))
    return joined
