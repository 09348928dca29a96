"""Finds the files of a run that are one vocabulary, though their names give different schemes."""

import sqlite3
from collections import Counter
from itertools import groupby
from operator import itemgetter

# The labelled target of a mapping is another vocabulary's concept, and ties nothing together.
_DESCRIPTIONS = """
    SELECT subject, part, max(is_concept) FROM runs
    WHERE line IS NOT NULL AND (subject, file) NOT IN mapped
    GROUP BY subject, part ORDER BY subject, part
"""


def joined_parts(database: sqlite3.Connection) -> dict[int, int]:
    """For each part that belongs with an earlier one, the first of its group.

    Two belong together if they describe the same concepts: at least half of the smaller's.
    """
    sizes: Counter[int] = Counter()
    shared: Counter[tuple[int, int]] = Counter()
    for _, group in groupby(database.execute(_DESCRIPTIONS), itemgetter(0)):
        rows = list(group)
        if any(is_concept for _, _, is_concept in rows):
            first, *others = parts = [part for _, part, _ in rows]
            sizes.update(parts)
            shared.update((first, other) for other in others)
    earlier: dict[int, int] = {}

    def head(part: int) -> int:
        while part in earlier:
            part = earlier[part]
        return part

    for (first, other), count in shared.items():
        low, high = sorted((head(first), head(other)))
        if low != high and 2 * count >= min(sizes[first], sizes[other]):
            earlier[high] = low
    return {part: head(part) for part in earlier}
