"""Following one kind of link outward from some concepts, a level at a time."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Literal

from msgspec import Struct

from authority.model import ConceptType, Relation
from engines.payloads import ConceptSummary
from engines.protocol import MAX_WINDOW, FacetRequest
from engines.query import Not, Query, Term, Terms, all_of
from engines.schema import Table, lineage_term
from search_api.core.fetching import best_concepts, count_facets
from search_api.core.index import Index
from search_api.core.parameters import TERMS

Direction = Literal["narrower", "broader", "related", "mapped"]
Reached = Literal["self", Direction]

_FALLOFF = {"self": 1.0, "narrower": 0.8, "mapped": 0.7, "broader": 0.5, "related": 0.4}
_EXACT_MAPPING = 0.9
_LEAST_WEIGHT = 0.0001


class Step(Struct, frozen=True, gc=False):
    """A concept, and how it was reached."""

    concept: ConceptSummary
    relation: Reached = "self"
    kind: str = ""
    depth: int = 0
    weight: float = 1.0
    passed: tuple[str, ...] = ()

    @property
    def path(self) -> tuple[str, ...]:
        return *self.passed, self.concept.id

    def to(self, concept: ConceptSummary, relation: Reached, kind: str = "") -> "Step":
        """One link further. What replaces a concept is `self`, and no further away."""
        factor = _EXACT_MAPPING if kind == "exact" else _FALLOFF[relation]
        weight = max(round(self.weight * factor, 4), _LEAST_WEIGHT)
        depth = self.depth
        if relation != "self":
            depth += 1
        return Step(
            concept, relation=relation, kind=kind, depth=depth, weight=weight, passed=self.path
        )


def descent(
    concept: ConceptSummary, starts: Mapping[str, Step], above: Mapping[str, ConceptSummary]
) -> Step | None:
    """The way down to a concept from the nearest of `starts`, through its ancestors `above`."""
    climbs, seen = [[concept]], {concept.id}
    for climb in climbs:
        for parent in climb[-1].broader:
            if step := starts.get(parent):
                for below in reversed(climb):
                    step = step.to(below, "narrower")
                return step
            if parent in above and parent not in seen:
                seen.add(parent)
                climbs.append([*climb, above[parent]])
    return None


Arrival = tuple[ConceptSummary, str, str]
"""A concept, the ID of the one it was reached from, and the kind of link."""


class Traversal:
    """A breadth-first traversal. It visits each concept once, at its least depth."""

    def __init__(self, index: Index, relation: Direction, seeds: Iterable[Step]) -> None:
        self._index = index
        self.relation: Direction = relation
        self._frontier = {step.concept.id: step for step in seeds}
        self.seen = set(self._frontier)

    def advance(self, limit: int) -> list[Step]:
        """The next level, or the best `limit` of it."""
        if not self._frontier:
            return []
        follow = {
            "narrower": self._narrower,
            "broader": self._broader,
            "related": self._related,
            "mapped": self._mapped,
        }[self.relation]
        level: dict[str, Step] = {}
        for concept, source_id, kind in follow(min(limit, MAX_WINDOW)):
            if concept.id not in level:
                level[concept.id] = self._frontier[source_id].to(concept, self.relation, kind)
        self._frontier = dict(islice(level.items(), limit))
        self.seen.update(self._frontier)
        return list(self._frontier.values())

    def _unseen(self, query: Query, limit: int) -> list[ConceptSummary]:
        seen = Terms("id", tuple(sorted(self.seen)))
        return best_concepts(self._index, all_of(query, Not(seen)), limit)

    def _narrower(self, limit: int) -> list[Arrival]:
        parents = [key for key, step in self._frontier.items() if step.concept.children]
        if not parents:
            return []
        query = Terms("lineage", tuple(lineage_term(parent, 1) for parent in parents))
        arrivals = []
        for concept in self._unseen(query, limit):
            arrivals += [(concept, key, "") for key in concept.broader if key in self._frontier]
        return arrivals

    def _broader(self, limit: int) -> list[Arrival]:
        links = []
        for key, step in self._frontier.items():
            links += [(parent, key, "") for parent in step.concept.broader]
        return self._fetch(links, limit)

    def _related(self, limit: int) -> list[Arrival]:
        # By query, since a full record's list of links is capped.
        concepts = self._unseen(Terms("related", tuple(self._frontier)), limit)
        return self._with_sources("related", concepts)

    def _mapped(self, limit: int) -> list[Arrival]:
        """Counterparts in other schemes, a term's classes, and a class's terms."""
        links = []
        for key, record in self._index.records(self._frontier).items():
            mappings = (edge for edge in record.edges if edge.relation is Relation.MAPPED)
            links += [(edge.id, key, edge.kind) for edge in mappings]
            links += [(assignment.id, key, "class") for assignment in record.classes]
        arrivals = self._fetch(links, limit)
        steps = self._frontier.items()
        classes = tuple(key for key, step in steps if step.concept.type is ConceptType.CLASS)
        if classes:
            terms = self._unseen(all_of(Terms("classed", classes), TERMS), limit)
            arrivals += self._with_sources("classed", terms, "term")
        return arrivals

    def _fetch(self, links: Iterable[tuple[str, str, str]], limit: int) -> list[Arrival]:
        wanted: dict[str, tuple[str, str]] = {}
        for target, source, kind in links:
            if target and target not in self.seen and len(wanted) < limit:
                wanted.setdefault(target, (source, kind))
        return [(concept, *wanted[key]) for key, concept in self._index.summaries(wanted).items()]

    def _with_sources(
        self, field: str, concepts: Sequence[ConceptSummary], kind: str = ""
    ) -> list[Arrival]:
        """Find the frontier concept that each one has in `field`, which summaries do not hold."""
        frontier = tuple(self._frontier)
        if len(frontier) == 1:
            return [(concept, frontier[0], kind) for concept in concepts]
        sources = {}
        for key, record in self._index.records(concept.id for concept in concepts).items():
            if field == "related":
                linked = [edge.id for edge in record.edges if edge.relation is Relation.RELATED]
            else:
                linked = [assignment.id for assignment in record.classes]
            sources[key] = next((other for other in linked if other in self._frontier), "")
        unlisted = [key for key, source in sources.items() if not source]
        requests = [
            FacetRequest(Table.CONCEPTS, field, Term("id", key), limit=1, among=frontier)
            for key in unlisted
        ]
        for key, counts in zip(unlisted, count_facets(self._index, requests), strict=True):
            sources[key] = counts[0][0]
        return [(concept, sources[concept.id], kind) for concept in concepts]
