"""Maintains the hierarchy: levels, cycles, and which concepts have moved."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from authority.model import Relation
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.sqlite import scheme_of

_HAS_CHILDREN = "EXISTS (SELECT 1 FROM hierarchy WHERE parent = id)"


def update_hierarchy(graph: LinkGraph) -> None:
    stale = DirtySet.CONCEPTS
    with graph.replacing("hierarchy", f"child IN {stale}"):
        graph.db.execute(
            f"""INSERT OR IGNORE INTO hierarchy SELECT source, target FROM edges
            WHERE {graph.among("source", stale)} AND relation = '{Relation.BROADER}'
            AND target != ''"""
        )
        graph.db.execute(
            f"""INSERT OR IGNORE INTO hierarchy SELECT target, source FROM edges
            WHERE {graph.among("target", stale)} AND relation = '{Relation.NARROWER}'
            AND target != ''"""
        )
    graph.index("hierarchy", "parent")
    graph.forget("branches", f"id IN {stale} AND NOT {_HAS_CHILDREN}")
    graph.mark(
        DirtySet.MOVED,
        f"""WITH RECURSIVE below (id) AS (
            SELECT child FROM hierarchy_changes
            UNION SELECT id FROM {stale} WHERE {_HAS_CHILDREN}
                AND id NOT IN (SELECT id FROM branches)
            -- Classes and works are found by the captions above them.
            UNION SELECT id FROM {DirtySet.RECAPTIONED}
            UNION SELECT child FROM below CROSS JOIN hierarchy ON parent = id
        ) SELECT id FROM below""",
    )
    graph.mark(stale, f"SELECT id FROM {DirtySet.MOVED}")
    graph.forget("branches", f"id IN {DirtySet.MOVED}")
    _survey_branches(graph)


def _survey_branches(graph: LinkGraph) -> None:
    """What has moved includes all that lies below it, so a cycle is wholly inside or outside."""
    parents: dict[str, list[str]] = {}
    levels: dict[str, int] = {}
    rows = graph.db.execute(
        f"""SELECT branch.id, h.parent, above.level
        FROM (SELECT DISTINCT parent AS id FROM hierarchy
            WHERE {graph.among("parent", DirtySet.MOVED)}) AS branch
        LEFT JOIN hierarchy h ON h.child = branch.id
        LEFT JOIN branches above ON above.id = h.parent"""
    )
    for key, parent, level in rows:
        parents.setdefault(key, [])
        if parent:
            parents[key].append(parent)
        if level:
            levels[parent] = level
    for group in cycles_from_the_top(parents):
        graph.insert("branches", list(_branches(group, parents, levels)))


def _branches(
    group: list[str], parents: Mapping[str, list[str]], levels: dict[str, int]
) -> Iterator[tuple[str, int, str, int, bool]]:
    """Rows for one concept, or for those of one cycle. Levels are counted within a scheme."""
    members: dict[str, list[str]] = defaultdict(list)
    for key in sorted(group):
        members[scheme_of(key)].append(key)
    cycle = min(group) if len(group) > 1 else ""
    for scheme, keys in members.items():
        # The members of the group have no level yet, so only the ways out of it count.
        level = 1
        for key in keys:
            for parent in parents[key]:
                if scheme_of(parent) == scheme:
                    level = max(level, levels.get(parent, 0) + 1)
        for key in keys:
            levels[key] = level
            yield key, level, cycle, len(group), level == 1 and key == keys[0]


def cycles_from_the_top(parents: Mapping[str, Sequence[str]]) -> Iterator[list[str]]:
    """Strongly connected components, each after those above it (Tarjan, without recursion)."""
    order: dict[str, int] = {}
    low: dict[str, int] = {}  # only of the nodes whose component is still open
    stack: list[str] = []
    for start in parents:
        if start in order:
            continue
        path = [(start, iter(parents[start]))]
        while path:
            node, unvisited = path[-1]
            if node not in order:
                low[node] = order[node] = len(order)
                stack.append(node)
            parent = next((key for key in unvisited if key in parents and key not in order), None)
            if parent is not None:
                path.append((parent, iter(parents[parent])))
                continue
            path.pop()
            low[node] = min(low[key] for key in (node, *parents[node]) if key in low)
            if low[node] == order[node]:
                group = [stack.pop()]
                while group[-1] != node:
                    group.append(stack.pop())
                for member in group:
                    del low[member]
                yield group
