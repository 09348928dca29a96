"""Running the stages for all the matches, as a query that the engine can page through and count."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from engines.payloads import ConceptSummary
from engines.protocol import Search
from engines.query import EVERYTHING, NOTHING, Not, Query, Terms, all_of, any_of
from engines.schema import Table
from search_api.core.hits import Match
from search_api.core.index import Index, decode_summary
from search_api.matching.loose import equivalent_stage, guessing_stage
from search_api.matching.plan import last_resorts, stages
from search_api.matching.query_text import QueryText
from search_api.matching.stage import Stage

JUDGED_CANDIDATES = 200
"""How many candidates of a stage a search judges one by one."""


@dataclass
class Matching:
    """Everything that matches a text, as tiers for the engine to page through and count."""

    tiers: list[Query] = field(default_factory=list)
    exhaustive: bool = True
    """False if there were too many candidates to judge, so that counts are approximate."""
    exact_tiers: int = 0
    """How many leading tiers match a whole label (or its full pinyin), number or ID as typed."""
    is_guess: bool = False
    """Whether nothing matched as written, so that the tiers are looser ones or a last resort."""
    _sources: list[tuple[Stage, int]] = field(default_factory=list)
    """For each tier, the stage that it came from and its number there."""

    @property
    def query(self) -> Query:
        return any_of(*self.tiers)

    def prefetch(self, found: Iterable[tuple[ConceptSummary, int]]) -> None:
        """Prepare to explain these concepts, each of which comes with its tier."""
        wanted = defaultdict(list)
        for concept, tier in found:
            stage, _ = self._sources[tier]
            if stage.prefetch:
                wanted[stage.prefetch].append(concept)
        for prefetch, concepts in wanted.items():
            prefetch(concepts)

    def explain(self, concept: ConceptSummary, tier: int) -> Match | None:
        stage, number = self._sources[tier]
        graded = stage.judge(concept, number)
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
            self._sources.append((stage, number))

    def promote(self, stage: Stage) -> None:
        """Put a certain stage's tiers straight after the whole labels."""
        sources = [(stage, number) for number in range(len(stage.tiers))]
        self.tiers[self.exact_tiers : self.exact_tiers] = stage.tiers
        self._sources[self.exact_tiers : self.exact_tiers] = sources

    def _verified_tiers(
        self, index: Index, stage: Stage, within: Query
    ) -> Iterator[tuple[int, Query]]:
        """Judge a stage's candidates, and make a tier of the IDs of each grade."""
        if not stage.tiers:
            return
        new = all_of(within, Not(self.query))
        limit = stage.guess_candidates or JUDGED_CANDIDATES
        page = index.snapshot.search(Search(Table.CONCEPTS, new, stage.tiers, limit=limit))
        candidates = [(decode_summary(found.payload), found.tier) for found in page.found]
        matches, others = stage.judge_all(candidates)
        for _, equals in groupby(matches, lambda found: found[1].grade):
            yield 0, Terms("id", tuple([concept.id for concept, _ in equals]))
        if len(matches) + len(others) == JUDGED_CANDIDATES:
            self.exhaustive = False
            # The unjudged candidates count as matches if most of the judged ones matched.
            if len(matches) > len(others):
                yield 0, all_of(any_of(*stage.tiers), Not(Terms("id", tuple(others))))


def match(index: Index, text: str, *, within: Query = EVERYTHING, notes: bool = False) -> Matching:
    """All the matches by label and, with `notes`, in the text of notes."""
    query_text = QueryText(text)
    matching = Matching()
    for stage in stages(index, query_text, notes=notes):
        matching.add(index, stage, within)
    first_tier = _first_tier(index, matching.tiers, within)
    whole_found = first_tier is not None and first_tier < matching.exact_tiers
    if first_tier is None:
        matching = Matching(is_guess=True)
    if equivalents := equivalent_stage(query_text, whole_found=whole_found):
        matching.add(index, equivalents, within)
    is_answered = bool(matching.tiers)
    if not whole_found and (guesses := guessing_stage(index, query_text)):
        matching.add(index, guesses, within)
    if not is_answered:
        _add_last_resort(index, query_text, matching, within)
    if not matching.tiers:
        return Matching([NOTHING])
    return matching


def _add_last_resort(
    index: Index, query_text: QueryText, matching: Matching, within: Query
) -> None:
    """Add the first of the last resorts that finds anything new."""
    guesses = len(matching.tiers)
    for stage in last_resorts(index, query_text):
        if not stage.certain or _first_tier(index, stage.tiers, within) is not None:
            matching.add(index, stage, within)
        if len(matching.tiers) > guesses:
            return


def _first_tier(index: Index, tiers: Sequence[Query], within: Query) -> int | None:
    """The number of the first tier that finds anything."""
    if not tiers:
        return None
    found = index.snapshot.search(Search(Table.CONCEPTS, within, tiers, limit=1)).found
    return found[0].tier if found else None
