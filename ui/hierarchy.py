"""A concept's place in its tree, as shown beside its record and on the tree's page."""

from dataclasses import dataclass

from analyzers.clc.notation import AUXILIARY_TABLES
from authority.formats.schedule import TABLES
from authority.model import CLC
from search_api.core.index import Index
from search_api.graph.paths import ConceptPath
from search_api.operations.tree import TreeLevel, TreeNode, auxiliary_tables, tree

_MOST_ABOVE = 12
_MOST_SIBLINGS = 40
_TABLE_IDS = frozenset(f"{scheme}:{mark}" for scheme in (CLC, TABLES) for mark in AUXILIARY_TABLES)


@dataclass(frozen=True, slots=True)
class Place:
    current: TreeNode
    above: ConceptPath
    """The way down to it on its first path."""
    siblings: tuple[TreeNode, ...]
    """Its level, or the concept alone if that level is long."""
    unlisted: int
    """How many of its level are left out."""
    scheme: str
    """Whose tree it is in. The auxiliary tables have their own, wherever a source puts them."""


def place_of(index: Index, level: TreeLevel, lang: str) -> Place | None:
    """The place of a level's parent."""
    if level.parent is None:
        return None
    path = from_its_table(level.paths[0])
    scheme = TABLES if path[0].id in _TABLE_IDS else level.parent.scheme
    above = path[:-1]
    if above:
        beside = tree(index, parent=above[-1].id, limit=_MOST_SIBLINGS, lang=lang)
    elif scheme == TABLES:
        beside = auxiliary_tables(index, lang=lang)
    else:
        beside = tree(index, scheme=scheme, limit=_MOST_SIBLINGS, lang=lang)
    siblings = beside.items
    if beside.next or level.parent not in siblings:
        siblings = (level.parent,)
    return Place(
        current=level.parent,
        above=above[-_MOST_ABOVE:],
        siblings=siblings,
        unlisted=max(beside.total - len(siblings), 0),
        scheme=scheme,
    )


def from_its_table(path: ConceptPath) -> ConceptPath:
    """A path into an auxiliary table starts at that table."""
    for position, step in enumerate(path):
        if step.id in _TABLE_IDS:
            return path[position:]
    return path
