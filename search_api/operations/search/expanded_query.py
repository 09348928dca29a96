"""What a search covers: the concepts that match, and those that links lead to from them."""

from collections.abc import Sequence

from analyzers.folding import has_hanzi
from engines.payloads import ConceptSummary
from engines.protocol import Search
from engines.query import EVERYTHING, NOTHING, Query, Terms, all_of, any_of
from engines.schema import Table, lineage_term
from search_api.core.fetching import best_concepts
from search_api.core.hits import Hit, Via, hit_of, label_of
from search_api.core.index import Index, decode_summary
from search_api.core.limits import MAX_DEPTH, MAX_EXPANSION, MAX_SEARCH_SEEDS
from search_api.core.parameters import Depth, check_text, levels
from search_api.graph.paths import ancestry
from search_api.graph.traversal import Direction, Step, Traversal, descent
from search_api.matching.class_senses import classes_named, named_by_path
from search_api.matching.keywords import Keywords
from search_api.matching.query_text import QUOTED
from search_api.matching.ranking import Ranker
from search_api.matching.results import Matching, match
from search_api.operations.search.ranked_hits import RankedHits

_ORDERED_LEVELS = 4
"""Each tier costs the engine a pass, so hits added from further away than this share one."""

_MOST_PROMOTED = 3
"""How many classes that a query names outright are listed next to whole labels."""

_FEW_HITS = 5


class ExpandedQuery:
    """Matches come first; then narrower, broader and related concepts; then the ranked hits."""

    def __init__(
        self,
        index: Index,
        q: str,
        *,
        narrower: Depth,
        broader: Depth,
        related: Depth,
        filters: Query = EVERYTHING,
        partial: bool = True,
    ):
        self._index = index
        self._filters = filters
        text = check_text("q", q)
        down, up = levels("narrower", narrower), levels("broader", broader)
        across = levels("related", related)
        self._matching = None
        self.ranked: RankedHits | None = None
        self.tiers: list[Query] = []
        self.exhaustive = True
        self.partial = False
        """Whether no hit has all the words."""
        if text:
            self._matching = self._match(text, partial=partial)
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
        if text and partial and not (self.ranked and self.ranked.partial):
            self._fall_back_on_partial_hits(text)

    @property
    def query(self) -> Query:
        """Selects every hit, before filters."""
        if self._matching is None:
            return EVERYTHING
        return any_of(*self.tiers, self.ranked.query if self.ranked else NOTHING)

    def _match(self, text: str, *, partial: bool) -> Matching:
        """Match by label, and add the classes that hold the words only with the captions above."""
        matching = match(self._index, text, notes=True)
        is_found = matching.query != NOTHING and not matching.is_guess
        if QUOTED.search(text):
            return matching
        keywords = Keywords(self._index.analyzer, text)
        if not keywords.words:
            return matching
        ranker = Ranker(self._index, keywords)
        whole = RankedHits(ranker, ranker.whole_query(), self._filters)
        if is_found and len(keywords.words) == 1:
            if named := classes_named(self._index, [text], EVERYTHING).get(text):
                matching.promote(whole.as_tiers([ranker.score(named[0])]))
            return matching
        if not best_concepts(self._index, whole.query, limit=1):
            return matching
        self.ranked = whole
        promoted = named_by_path(whole.head)[:_MOST_PROMOTED]
        if not is_found:
            matching = Matching()
            # A few classes may hold the words by chance, and must not hide a better partial hit.
            # Nor must those that merely have the 基础 of 无机化学基础.
            are_few = 0 < len(whole.head) < _FEW_HITS
            if partial and (are_few or keywords.ends_with_a_treatment):
                if not keywords.ends_with_a_treatment:
                    promoted = whole.head
                query = any_of(whole.query, ranker.partial_query())
                self.ranked = RankedHits(ranker, query, self._filters, partial=True)
        matching.promote(whole.as_tiers(promoted))
        return matching

    def _fall_back_on_partial_hits(self, text: str) -> None:
        whole = self.query
        if QUOTED.search(text):
            return
        has_hits = whole != NOTHING and (
            self._filters == EVERYTHING
            or bool(best_concepts(self._index, all_of(whole, self._filters), limit=1))
        )
        if has_hits and not self._is_a_doubtful_guess(text):
            return
        ranker = Ranker(self._index, Keywords(self._index.analyzer, text))
        ranked = RankedHits(ranker, ranker.partial_query(), self._filters, partial=True)
        if ranked.head:
            self.ranked = ranked
            self.partial = not has_hits

    def _is_a_doubtful_guess(self, text: str) -> bool:
        """A real word is seldom a slip: 养猪 should not end at its homophone 杨朱."""
        is_guess = self._matching is not None and self._matching.is_guess
        return is_guess and has_hanzi(text) and self._index.analyzer.words(text) == [text]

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

    def hits(
        self, found: Sequence[tuple[ConceptSummary, int | None]], lang: str
    ) -> tuple[Hit, ...]:
        """Concepts, each with its tier or `None` if it is ranked, as explained hits."""
        narrower_tiers = range(self._match_tiers, self._narrower_tiers)
        below = [concept for concept, tier in found if tier in narrower_tiers]
        above = ancestry(self._index, below, until=self._seeds)
        if self._matching:
            self._matching.prefetch(
                (concept, tier)
                for concept, tier in found
                if tier is not None and tier < self._match_tiers
            )

        def hit(concept: ConceptSummary, tier: int | None) -> Hit:
            if tier is None and self.ranked:
                return self.ranked.hit(concept, lang)
            if tier is None or self._matching is None:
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
