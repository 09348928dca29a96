"""The hits that follow a search's tiers: classes by their paths, or else partial matches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engines.payloads import ConceptSummary
from engines.protocol import Search
from engines.query import Not, Query, Term, Terms, all_of
from engines.schema import Table
from search_api.core.hits import Hit, hit_of
from search_api.matching.ranking import Ranker, ScoredConcept
from search_api.matching.stage import GradedMatch, Stage


@dataclass
class RankedHits:
    ranker: Ranker
    query: Query
    filters: Query
    partial: bool = False

    @cached_property
    def head(self) -> list[ScoredConcept]:
        """The first hits, scored again. The others follow in the engine's order."""
        return self.ranker.best(all_of(self.query, self.filters), with_headings=self.partial)

    def as_tiers(self, listed: Sequence[ScoredConcept]) -> Stage:
        """A tier for each of a few hits, so that they can be listed among other tiers."""

        def judge(concept: ConceptSummary, tier: int) -> GradedMatch:
            return GradedMatch(self.ranker.explain(listed[tier])[0])

        return Stage([Term("id", scored.concept.id) for scored in listed], judge, certain=True)

    def tail(self, listed_before: Query) -> Search:
        head = Terms("id", tuple(scored.concept.id for scored in self.head))
        query = all_of(self.query, self.filters, Not(head), Not(listed_before))
        return Search(Table.CONCEPTS, query, boosts=self.ranker.boosts)

    def hit(self, concept: ConceptSummary, lang: str) -> Hit:
        match, missing = self.ranker.explain(self.ranker.score(concept))
        return replace(hit_of(concept, lang, match), missing=missing if self.partial else ())
