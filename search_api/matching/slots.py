"""Matching by lattice: mixed and shortened pinyin, rarer readings, other romanisations.

The slots of a concept's labels are pooled, so the query finds candidates, and each is then
aligned with its labels one at a time.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

from analyzers import keys
from analyzers.lattice import UNLIKELY_READING, Lattice, path_lengths, walk
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import NOTHING, Query, Term, Terms, all_of, any_of
from search_api.matching.stage import (
    EXACT,
    INSIDE,
    GradedMatch,
    Stage,
    best,
    extent_of,
    label_match,
    role_order,
)

_PATHS = 12
"""How many parses a query tells apart. Further ones are pooled, position by position."""
_INSIDE_TIER = 2


def lattice_query(lattice: Lattice, inside: bool = False) -> Query:
    """Selects every concept that has a label on some path of the lattice, and a few more."""
    depth = keys.INNER_SLOTS if inside else keys.SLOTS

    def paths_from(offset: int, position: int, paths: int) -> Query:
        clauses: list[Query] = []
        offsets = {offset}
        while position < depth and len(lattice) not in offsets:
            edges = [(start, edge) for start in offsets for edge in lattice[start]]
            if len(offsets) == 1 and 1 < len(edges) <= paths:
                share = paths // len(edges)
                branches = []
                for start, edge in edges:
                    rest = paths_from(start + edge.length, position + 1, share)
                    branches.append(all_of(_slot_query(position, edge.tokens, inside), rest))
                return all_of(*clauses, any_of(*branches))
            tokens: frozenset[str] = frozenset()
            offsets = set()
            for start, edge in edges:
                tokens |= edge.tokens
                offsets.add(start + edge.length)
            clauses.append(_slot_query(position, tokens, inside))
            position += 1
        return all_of(*clauses)

    if not lattice:
        return NOTHING
    return paths_from(0, 0, _PATHS)


@lru_cache(maxsize=10_000)
def _slot_query(position: int, tokens: frozenset[str], inside: bool) -> Query:
    slots = sorted(keys.slot(position, token, inside) for token in tokens)
    if len(slots) == 1:
        return Term("slots", slots[0])
    return Terms("slots", tuple(slots))


def lattice_stage(
    lattices: Sequence[Lattice], by: str, accept: Callable[[int, str], bool] | None = None
) -> Stage:
    """`accept` may turn a match down, given its cost and extent."""
    from_start = any_of(*map(lattice_query, lattices))
    lengths = sorted({length for lattice in lattices for length in path_lengths(lattice)})
    whole = all_of(from_start, Terms("slots", tuple(map(keys.length_slot, lengths))))
    inside = any_of(*(lattice_query(lattice, inside=True) for lattice in lattices))

    def judge_label(label: IndexedLabel, lattice: Lattice, start: int) -> GradedMatch | None:
        found = walk(lattice, label.analyzed, start)
        if found is None:
            return None
        cost, stop = found
        extent = extent_of(label.analyzed, start, stop)
        if accept and not accept(cost, extent):
            return None
        grade = (
            extent == INSIDE,
            cost >= UNLIKELY_READING,
            extent != EXACT,
            role_order(label),
            min(cost, 3),
        )
        return GradedMatch(label_match(label, by, [(start, stop)], extent), grade)

    def judge(concept: ConceptSummary, tier: int) -> GradedMatch | None:
        labels = [label for label in concept.labels if label.analyzed.readings]
        # The last tier has only concepts that no label's start could match.
        if tier != _INSIDE_TIER:
            graded = best(
                judge_label(label, lattice, 0) for label in labels for lattice in lattices
            )
            if graded:
                return graded
        matches = []
        for label in labels:
            for start in label.analyzed.starts:
                matches += [judge_label(label, lattice, start) for lattice in lattices]
        return best(matches)

    return Stage([whole, from_start, inside], judge)
