"""From the subjects of a question to the concepts around them, the nearest first."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from authority.model import Relation
from engines.payloads import FullRecord
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH
from search_api.graph.traversal import Direction, Step, Traversal

_MOST_REPLACEMENTS = 100
"""How many successors and components one question may bring in."""


@dataclass(slots=True)
class Branch:
    """The concepts that can stand for one subject."""

    first: Step
    reached: dict[str, Step] = field(default_factory=dict)
    compounds: list[list["Branch"]] = field(default_factory=list)

    def family(self) -> Iterator["Branch"]:
        yield self
        for components in self.compounds:
            for component in components:
                yield from component.family()


@dataclass(slots=True)
class _Front:
    branch: Branch
    walk: Traversal
    links_left: int


class Expander:
    """A branch for each seed. All grow together, so that a cut keeps the nearest of each."""

    def __init__(self, index: Index, seeds: Sequence[Step]) -> None:
        self._index = index
        self.records: dict[str, FullRecord] = index.records(seed.concept.id for seed in seeds)
        self.steps: dict[str, Step] = {}
        """Each concept once, as first reached."""
        self.truncated = False
        self._replacements = 0
        self.branches = [self._sprout(seed) for seed in seeds]

    def _sprout(self, first: Step) -> Branch:
        """A seed with its successors, and a branch for each component of a compound."""
        branch = Branch(first)
        waiting = [first]
        for step in waiting:
            if step.concept.id in branch.reached:
                continue
            self._take(branch, step)
            waiting += self._linked(step, Relation.SUCCESSOR)
            if components := self._linked(step, Relation.COMPONENT):
                branch.compounds.append([self._sprout(one) for one in components])
        return branch

    def _linked(self, step: Step, relation: Relation) -> list[Step]:
        edges = self.records[step.concept.id].edges
        wanted = [edge.id for edge in edges if edge.relation is relation]
        usable = [key for key in wanted if key and key not in step.path]
        # Part of a compound would be a wider subject than the whole.
        if not usable or (relation is Relation.COMPONENT and usable != wanted):
            return []
        if self._replacements + len(usable) > _MOST_REPLACEMENTS:
            self.truncated = True
            return []
        self._replacements += len(usable)
        self.records |= self._index.records(usable)
        concepts = self._index.summaries(usable).values()
        return [step.to(concept, "self", relation.value) for concept in concepts]

    def _take(self, branch: Branch, step: Step) -> None:
        branch.reached.setdefault(step.concept.id, step)
        self.steps.setdefault(step.concept.id, step)

    def grow(self, depths: Mapping[Direction, int], limit: int, related_from_all: bool) -> None:
        """Follow each kind of link to its own depth, until there are `limit` concepts."""
        fronts = [
            _Front(branch, Traversal(self._index, relation, branch.reached.values()), depth)
            for root in self.branches
            for branch in root.family()
            for relation, depth in depths.items()
            if depth
        ]
        distance = 0
        while fronts:
            distance += 1
            room = max(limit - len(self.steps), 0) if distance <= MAX_DEPTH else 0
            levels = [(front, self._advance(front, room)) for front in fronts]
            if not self._take_level(levels, room) or distance > MAX_DEPTH:
                return
            fronts = [front for front, steps in levels if steps and front.links_left]
            if related_from_all and depths["related"]:
                fronts += [
                    _Front(
                        front.branch, Traversal(self._index, "related", steps), depths["related"]
                    )
                    for front, steps in levels
                    if steps and front.walk.relation != "related"
                ]

    def _advance(self, front: _Front, room: int) -> list[Step]:
        """Enough of the next level to fill the room and to notice that there is more."""
        front.links_left -= 1
        return front.walk.advance(room + len(self.steps.keys() - front.walk.seen) + 1)

    def _take_level(self, levels: Sequence[tuple[_Front, list[Step]]], room: int) -> bool:
        """Take the weightiest, from the branches in turn. Returns whether all of them fitted."""
        offers = [
            (-step.weight, turn, front.branch, step)
            for front, steps in levels
            for turn, step in enumerate(steps)
        ]
        fitted = True
        for _, _, branch, step in sorted(offers, key=lambda offer: offer[:2]):
            is_new = step.concept.id not in self.steps
            if is_new and not room:
                fitted, self.truncated = False, True
                continue
            room -= is_new
            self._take(branch, step)
        return fitted
