"""Following a deprecated heading to what replaces it, through any number of changes."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from authority.model import Relation

MAX_SUCCESSORS = 100
"""Once so many concepts are found for one heading, their own successors are not followed."""


class SuccessorLinks(NamedTuple):
    """What one concept's record says of its replacement."""

    deprecated: bool = False
    alternatives: tuple[str, ...] = ()
    components: tuple[str, ...] = ()

    @classmethod
    def of(cls, links: Iterable[tuple[Relation, str]], *, deprecated: bool) -> "SuccessorLinks":
        """`links` has the ID of each target, which is empty if the target is not loaded."""
        alternatives, components = [], []
        for relation, target in links:
            if relation is Relation.SUCCESSOR and target:
                alternatives.append(target)
            elif relation is Relation.COMPONENT:
                components.append(target)
        # Part of a compound would be a wider subject than the whole.
        if not all(components):
            components = []
        return cls(deprecated, tuple(alternatives), tuple(components))


class Replacement(NamedTuple):
    ids: tuple[str, ...] = ()
    together: bool = False
    """Whether all are to be used, as in "use A + B", rather than one of them."""


@dataclass(slots=True)
class Succession:
    """A concept, with the tree of those that replace it."""

    id: str
    deprecated: bool = False
    alternatives: list["Succession"] = field(default_factory=list)
    components: list["Succession"] = field(default_factory=list)
    truncated: bool = False
    """At the root: whether `MAX_SUCCESSORS` cut the tree."""

    def replacement(self) -> Replacement:
        """What to use today. A successor stays if its own cannot be put in one flat list."""
        together = not self.alternatives
        successors = self.alternatives or self.components
        ids: list[str] = []
        for successor in successors:
            further = successor.replacement() if successor.deprecated else Replacement()
            if further.ids and len(successors) == 1:
                return further
            if len(further.ids) == 1 or (further.ids and further.together == together):
                ids += further.ids
            else:
                ids.append(successor.id)
        return Replacement(tuple(dict.fromkeys(ids)), together and bool(ids))


def follow_successors(concept_id: str, links_of: Callable[[str], SuccessorLinks]) -> Succession:
    """Breadth first. A link back to a concept on the way here is left out, so cycles end."""
    root = Succession(concept_id)
    waiting = deque([(root, frozenset([concept_id]))])
    found = 0
    while waiting:
        node, passed = waiting.popleft()
        links = links_of(node.id)
        node.deprecated = links.deprecated
        if found >= MAX_SUCCESSORS:
            root.truncated |= bool(links.alternatives or links.components)
            continue
        node.alternatives = [Succession(key) for key in links.alternatives if key not in passed]
        if passed.isdisjoint(links.components):
            node.components = [Succession(key) for key in links.components]
        for successor in node.alternatives + node.components:
            waiting.append((successor, passed | {successor.id}))
            found += 1
    return root
