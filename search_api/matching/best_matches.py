"""Running the stages for the first few matches, as type-ahead does."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, tee

from engines.payloads import ConceptSummary
from engines.protocol import Page, Search
from engines.query import EVERYTHING, Query
from engines.schema import Table
from search_api.core.hits import Match
from search_api.core.index import Index, decode_summary
from search_api.matching.loose import equivalent_stage, guessing_stage
from search_api.matching.plan import last_resorts, stages
from search_api.matching.query_text import QueryText
from search_api.matching.stage import Stage

_SPARE_CANDIDATES = 20
"""The extra candidates that are fetched for a stage, as some will prove not to match."""


def best_matches(
    index: Index, text: str, limit: int, *, within: Query = EVERYTHING, loose: bool = True
) -> list[tuple[ConceptSummary, Match]]:
    """The first matches by label, with no more work than it takes to find that many.

    Without `loose`, the text is not rewritten, nor taken for an abbreviation or a romanised name.
    A cluster is asked at most three times: for the first stage, which fills about half of all
    pages; for all the others; and for the last resorts.
    """
    query_text = QueryText(text)
    collector = _Collector(index, within, limit)
    plan = stages(index, query_text, notes=False)
    first = next(plan)
    page = index.snapshot.search(collector.search_for(first))
    is_answered = collector.add(first, page)
    if collector.is_full:
        return collector.matches
    if loose:
        whole_found = bool(page.found) and page.found[0].tier < first.exact_tiers
        plan = chain(plan, _loose_stages(index, query_text, whole_found=whole_found))
    for stage, page in collector.pages(plan):
        # Guesses do not stand in for corrections: 经机 abbreviates 经编机械, but may well be 经济.
        if collector.add(stage, page) and not stage.most:
            is_answered = True
        if collector.is_full:
            return collector.matches
    if not is_answered:
        for stage, page in collector.pages(last_resorts(index, query_text, loose=loose)):
            if collector.add(stage, page):
                break
    return collector.matches


def _loose_stages(index: Index, query_text: QueryText, *, whole_found: bool) -> Iterator[Stage]:
    if equivalents := equivalent_stage(query_text, whole_found=whole_found):
        yield equivalents
    if not whole_found and (guesses := guessing_stage(index, query_text)):
        yield guesses


class _Collector:
    """No stage's search depends on what those before it found, so they can be sent together."""

    def __init__(self, index: Index, within: Query, limit: int) -> None:
        self.matches: list[tuple[ConceptSummary, Match]] = []
        self._index = index
        self._within = within
        self._limit = limit

    @property
    def is_full(self) -> bool:
        return len(self.matches) == self._limit

    def search_for(self, stage: Stage) -> Search:
        """It asks for enough, however many of its hits have been found by then."""
        limit = self._limit + _further_candidates(stage)
        return Search(Table.CONCEPTS, self._within, stage.tiers, limit=limit)

    def pages(self, plan: Iterable[Stage]) -> Iterator[tuple[Stage, Page]]:
        in_turn, to_send = tee(stage for stage in plan if stage.tiers)
        pages = self._index.snapshot.search_each(map(self.search_for, to_send))
        return zip(in_turn, pages, strict=True)

    def add(self, stage: Stage, page: Page) -> bool:
        """Add a stage's new matches, and say whether it had any."""
        if not page.found:
            return False
        room = self._limit - len(self.matches)
        wanted = _further_candidates(stage)
        if not stage.most:
            wanted += room
        new = stage.judge_all(islice(self._unseen(page), wanted)).matches[:room]
        self.matches += [(concept, graded.match) for concept, graded in new]
        return bool(new)

    def _unseen(self, page: Page) -> Iterator[tuple[ConceptSummary, int]]:
        seen = {concept.id for concept, _ in self.matches}
        for payload, tier, _ in page.found:
            concept = decode_summary(payload)
            if concept.id not in seen:
                yield concept, tier


def _further_candidates(stage: Stage) -> int:
    if stage.most:
        return stage.guess_candidates
    if stage.certain:
        return 0
    return _SPARE_CANDIDATES
