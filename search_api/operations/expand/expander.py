"""From the subjects of a query to the concepts around them, the nearest first."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from authority.model import Relation
from authority.successors import Succession
from engines.payloads import ConceptSummary
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH
from search_api.graph.successors import successions
from search_api.graph.traversal import Direction, Step, Traversal

_MOST_REPLACEMENTS = 100
"""How many successors and components one query may bring in, so that it can be rendered."""


@dataclass(slots=True)
class Branch:
    """The concepts that can stand for one subject."""

    first: Step
    reached: dict[str, Step] = field(default_factory=dict)
    compounds: list[list["Branch"]] = field(default_factory=list)

    def with_components(self) -> Iterator["Branch"]:
        yield self
        for components in self.compounds:
            for component in components:
                yield from component.with_components()


@dataclass(slots=True)
class _Frontier:
    branch: Branch
    traversal: Traversal
    links_left: int


class Expander:
    """A branch for each seed. All grow together, so that a cut keeps the nearest of each."""

    def __init__(
        self, index: Index, seeds: Sequence[ConceptSummary], classes: Mapping[str, ConceptSummary]
    ) -> None:
        """`classes` has, for some seeds, the class of the same name."""
        self._index = index
        self.records = index.records(seed.id for seed in seeds)
        """The full records of the seeds and of what replaces them."""
        self.steps: dict[str, Step] = {}
        """Each concept once, as first reached."""
        self.truncated = False
        self._replacements = 0
        self._classes = classes
        trees = successions(index, self.records.values())
        self.branches = [self._start_branch(Step(seed), trees[seed.id]) for seed in seeds]
        self.records |= index.records(key for key in self.steps if key not in self.records)

    def _start_branch(self, first: Step, succession: Succession) -> Branch:
        """A seed with its successors, and a branch for each component of a compound."""
        branch = Branch(first)
        self.truncated |= succession.truncated
        waiting = [(first, succession)]
        for step, node in waiting:
            if node.id in branch.reached:
                continue
            self._take(branch, step)
            waiting += self._steps_to(node.alternatives, step, Relation.SUCCESSOR)
            if components := self._steps_to(node.components, step, Relation.COMPONENT):
                branch.compounds.append([self._start_branch(*pair) for pair in components])
        return branch

    def _steps_to(
        self, nodes: Sequence[Succession], step: Step, relation: Relation
    ) -> list[tuple[Step, Succession]]:
        if self._replacements + len(nodes) > _MOST_REPLACEMENTS:
            self.truncated = True
            return []
        self._replacements += len(nodes)
        concepts = self._index.summaries(node.id for node in nodes)
        return [(step.to(concepts[node.id], "self", relation.value), node) for node in nodes]

    def _take(self, branch: Branch, step: Step) -> None:
        branch.reached.setdefault(step.concept.id, step)
        self.steps.setdefault(step.concept.id, step)

    def expand(
        self, depths: Mapping[Direction, int], limit: int, *, related_from_all: bool
    ) -> None:
        """Follow each kind of link to its own depth, until there are `limit` concepts."""
        frontiers = [
            _Frontier(branch, Traversal(self._index, relation, branch.reached.values()), depth)
            for root in self.branches
            for branch in root.with_components()
            for relation, depth in depths.items()
            if depth
        ]
        for branch in self.branches:
            if same_name := self._classes.get(branch.first.concept.id):
                self._take(branch, branch.first.to(same_name, "mapped", "class"))
        distance = 0
        while frontiers:
            distance += 1
            room = max(limit - len(self.steps), 0) if distance <= MAX_DEPTH else 0
            levels = [(frontier, self._advance(frontier, room)) for frontier in frontiers]
            if not self._take_level(levels, room) or distance > MAX_DEPTH:
                return
            frontiers = [frontier for frontier, steps in levels if steps and frontier.links_left]
            if related_from_all and depths["related"]:
                for frontier, steps in levels:
                    if steps and frontier.traversal.relation != "related":
                        related = Traversal(self._index, "related", steps)
                        frontiers.append(_Frontier(frontier.branch, related, depths["related"]))

    def _advance(self, frontier: _Frontier, room: int) -> list[Step]:
        """Enough of the next level to fill the room and to notice that there is more."""
        frontier.links_left -= 1
        taken_elsewhere = len(self.steps.keys() - frontier.traversal.seen)
        return frontier.traversal.advance(room + taken_elsewhere + 1)

    def _take_level(self, levels: Sequence[tuple[_Frontier, list[Step]]], room: int) -> bool:
        """Take the weightiest, from the branches in turn. Returns whether all of them fitted."""
        offers = [
            (-step.weight, turn, frontier.branch, step)
            for frontier, steps in levels
            for turn, step in enumerate(steps)
        ]
        all_fitted = True
        for _, _, branch, step in sorted(offers, key=lambda offer: offer[:2]):
            if step.concept.id not in self.steps:
                if not room:
                    all_fitted = False
                    self.truncated = True
                    continue
                room -= 1
            self._take(branch, step)
        return all_fitted
