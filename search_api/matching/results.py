"""Running the stages: for the first few matches, or for all of them as a query."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from engines.payloads import ConceptSummary
from engines.protocol import Search
from engines.query import EVERYTHING, NOTHING, Not, Query, Terms, all_of, any_of
from engines.schema import Table
from search_api.core.hits import Match
from search_api.core.index import Index, decode_summary
from search_api.matching.plan import last_resorts, stages
from search_api.matching.query_text import QueryText
from search_api.matching.stage import GradedMatch, Stage

_SPARE_CANDIDATES = 20
"""The extra candidates that type-ahead fetches for a stage, as some will prove not to match."""

JUDGED_CANDIDATES = 200
"""How many candidates of a stage a search judges one by one."""


def judged(
    index: Index, stage: Stage, within: Query, limit: int
) -> tuple[list[tuple[ConceptSummary, GradedMatch]], list[str]]:
    """Of a stage's first `limit` concepts, those that match, best first, and the others' IDs."""
    if not stage.tiers:
        return [], []
    page = index.snapshot.search(Search(Table.CONCEPTS, within, stage.tiers, limit=limit))
    matches, others = [], []
    for payload, tier in page.found:
        concept = decode_summary(payload)
        if graded := stage.judge(concept, tier):
            matches.append((concept, graded))
        else:
            others.append(concept.id)
    if not stage.certain:
        matches.sort(key=lambda found: found[1].grade)
    return matches, others


def best_matches(
    index: Index, text: str, limit: int, *, within: Query = EVERYTHING
) -> list[tuple[ConceptSummary, Match]]:
    """The first matches by label, with no more work than it takes to find that many."""
    query_text = QueryText(text)
    found: list[tuple[ConceptSummary, Match]] = []

    def extend(stage: Stage) -> None:
        room = limit - len(found)
        seen = tuple([concept.id for concept, _ in found])
        unseen = within
        if seen:
            unseen = all_of(within, Not(Terms("id", seen)))
        candidates = room
        if not stage.certain:
            candidates += _SPARE_CANDIDATES
        matches, _ = judged(index, stage, unseen, candidates)
        found.extend([(concept, graded.match) for concept, graded in matches[:room]])

    for stage in stages(index, query_text, notes=False):
        extend(stage)
        if len(found) == limit:
            return found
    if found:
        return found
    for stage in last_resorts(index, query_text):
        extend(stage)
        if found:
            break
    return found


@dataclass
class Matching:
    """Everything that matches a text, as tiers for the engine to page through and count."""

    tiers: list[Query] = field(default_factory=list)
    exhaustive: bool = True
    """False if there were too many candidates to judge, so that counts are approximate."""
    exact_tiers: int = 0
    """How many leading tiers match a whole label (or its full pinyin), number or ID as typed."""
    is_guess: bool = False
    """Whether nothing matched as written, so that the tiers are those of a last resort."""
    _judges: list[Callable[[ConceptSummary], GradedMatch | None]] = field(default_factory=list)

    @property
    def query(self) -> Query:
        return any_of(*self.tiers)

    def explain(self, concept: ConceptSummary, tier: int) -> Match | None:
        graded = self._judges[tier](concept)
        if graded is None:
            return None
        return graded.match

    def add(self, index: Index, stage: Stage, within: Query) -> None:
        if not self.tiers:
            self.exact_tiers = stage.exact_tiers
        if stage.certain:
            tiers = list(enumerate(stage.tiers))
        else:
            tiers = list(self._verified_tiers(index, stage, within))
        for number, tier in tiers:
            self.tiers.append(tier)
            self._judges.append(partial(_judge, stage, number))

    def _verified_tiers(
        self, index: Index, stage: Stage, within: Query
    ) -> Iterator[tuple[int, Query]]:
        """Judge a stage's candidates, and make a tier of the IDs of each grade."""
        new = all_of(within, Not(self.query))
        matches, others = judged(index, stage, new, JUDGED_CANDIDATES)
        for _, equals in groupby(matches, lambda found: found[1].grade):
            yield 0, Terms("id", tuple([concept.id for concept, _ in equals]))
        if len(matches) + len(others) == JUDGED_CANDIDATES:
            self.exhaustive = False
            # The unjudged candidates count as matches if most of the judged ones matched.
            if len(matches) > len(others):
                yield 0, all_of(any_of(*stage.tiers), Not(Terms("id", tuple(others))))


def _judge(stage: Stage, tier: int, concept: ConceptSummary) -> GradedMatch | None:
    return stage.judge(concept, tier)


def match(index: Index, text: str, *, within: Query = EVERYTHING, notes: bool = False) -> Matching:
    """All the matches by label and, with `notes`, in the text of notes."""
    query_text = QueryText(text)
    matching = Matching()
    for stage in stages(index, query_text, notes=notes):
        matching.add(index, stage, within)
    if _finds(index, matching, within):
        return matching
    for stage in last_resorts(index, query_text):
        matching = Matching(is_guess=True)
        matching.add(index, stage, within)
        if _finds(index, matching, within):
            return matching
    return Matching([NOTHING])


def _finds(index: Index, matching: Matching, within: Query) -> bool:
    search = Search(Table.CONCEPTS, within, matching.tiers, limit=1)
    return bool(matching.tiers and index.snapshot.search(search).found)
