"""What a search covers: the concepts that match, and those that links lead to from them."""

from collections.abc import Sequence

from engines.payloads import ConceptSummary
from engines.protocol import Search
from engines.query import EVERYTHING, Query, Terms, any_of
from engines.schema import Table, lineage_term
from search_api.core.hits import Hit, Via, hit_of, label_of
from search_api.core.index import Index, decode_summary
from search_api.core.limits import MAX_DEPTH, MAX_EXPANSION, MAX_SEARCH_SEEDS
from search_api.core.parameters import Depth, check_text, levels
from search_api.graph.paths import ancestry
from search_api.graph.traversal import Direction, Step, Traversal, descent
from search_api.matching.results import match

_ORDERED_LEVELS = 4
"""Each tier costs the engine a pass, so hits added from further away than this share one."""


class ExpandedQuery:
    """Matches come first, then narrower, broader and related concepts, each the nearest first."""

    def __init__(self, index: Index, q: str, *, narrower: Depth, broader: Depth, related: Depth):
        self._index = index
        text = check_text("q", q)
        down, up = levels("narrower", narrower), levels("broader", broader)
        across = levels("related", related)
        self._matching = None
        self.query: Query = EVERYTHING
        self.tiers: list[Query] = []
        self.exhaustive = True
        if text:
            self._matching = match(index, text, notes=True)
            self.query = self._matching.query
            self.tiers = list(self._matching.tiers)
            self.exhaustive = self._matching.exhaustive
        self._match_tiers = self._narrower_tiers = len(self.tiers)
        self._seeds: dict[str, Step] = {}
        self._traversed: dict[str, Step] = {}
        if self.tiers and (down or up or across):
            self._seeds = self._best_matches()
            self._add_narrower(down)
            self._add_traversal("broader", up)
            self._add_traversal("related", across)
            self.query = any_of(self.query, *self.tiers[self._match_tiers :])

    def _best_matches(self) -> dict[str, Step]:
        search = Search(Table.CONCEPTS, tiers=tuple(self.tiers), limit=MAX_SEARCH_SEEDS + 1)
        found = self._index.snapshot.search(search).found
        if len(found) > MAX_SEARCH_SEEDS:
            self.exhaustive = False
        concepts = (decode_summary(document.payload) for document in found[:MAX_SEARCH_SEEDS])
        return {concept.id: Step(concept) for concept in concepts}

    def _add_narrower(self, depth: int) -> None:
        """By query alone, so that a term may have any number of narrower terms."""
        parents = tuple(key for key, seed in self._seeds.items() if seed.concept.children)
        if not (parents and depth):
            return

        def descendants(*depths: int) -> Query:
            terms = [lineage_term(parent, level) for level in depths for parent in parents]
            return Terms("lineage", tuple(terms))

        self.tiers += [descendants(level) for level in range(1, min(depth, _ORDERED_LEVELS) + 1)]
        if depth >= MAX_DEPTH:
            self.tiers.append(Terms("broader", parents))
        elif depth > _ORDERED_LEVELS:
            self.tiers.append(descendants(*range(_ORDERED_LEVELS + 1, depth + 1)))
        if depth > MAX_DEPTH:
            deepest = max(summary.statistics.levels for summary in self._index.manifest.schemes)
            if deepest > MAX_DEPTH:
                self.exhaustive = False
        self._narrower_tiers = len(self.tiers)

    def _add_traversal(self, relation: Direction, depth: int) -> None:
        traversal = Traversal(self._index, relation, self._seeds.values())
        tiers: dict[int, list[str]] = {}
        room = MAX_EXPANSION
        for level in range(1, depth + 1):
            steps = traversal.advance(room)
            if not steps:
                break
            if level <= MAX_DEPTH:
                for step in steps:
                    self._traversed.setdefault(step.concept.id, step)
                    tiers.setdefault(min(level, _ORDERED_LEVELS + 1), []).append(step.concept.id)
            room -= len(steps)
            if not room or level > MAX_DEPTH:
                self.exhaustive = False
                break
        self.tiers += [Terms("id", tuple(ids)) for ids in tiers.values()]

    def hits(self, found: Sequence[tuple[ConceptSummary, int]], lang: str) -> tuple[Hit, ...]:
        """Concepts, each with the tier it was found in, as hits that say why they are there."""
        below = [
            concept for concept, tier in found if self._match_tiers <= tier < self._narrower_tiers
        ]
        above = ancestry(self._index, below, until=self._seeds)

        def hit(concept: ConceptSummary, tier: int) -> Hit:
            if self._matching is None:
                return hit_of(concept, lang)
            if tier < self._match_tiers:
                return hit_of(concept, lang, self._matching.explain(concept, tier))
            if tier < self._narrower_tiers:
                step = descent(concept, self._seeds, above)
            else:
                step = self._traversed[concept.id]
            if step is None:
                return hit_of(concept, lang)
            seed = self._seeds[step.path[0]].concept
            via = Via(step.relation, id=seed.id, label=label_of(seed, lang), depth=step.depth)
            return hit_of(concept, lang, via=via)

        return tuple(hit(concept, tier) for concept, tier in found)
