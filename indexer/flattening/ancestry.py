"""Cached lookups of the ancestors of concepts and classes."""

import sqlite3
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import msgspec

from authority.model import CLC, ClassNumber, ConceptType, Relation
from engines.payloads import ClassAssignment
from engines.schema import MAX_ANCESTOR_DEPTH
from indexer.flattening.built_numbers import NumberExplainer
from indexer.linking.class_numbers import LinkedSchedule, clc_number
from indexer.linking.linked_concepts import LinkedConcept

MAX_ANCESTORS = 10_000
"""How many ancestors a concept's document lists, the nearest first."""

MAX_CAPTIONS = 20
"""How many of the captions above a class it is found by, the nearest first."""

IN_CLC = f"{CLC}:"

_decode_numbers = msgspec.json.Decoder(tuple[ClassNumber, ...]).decode


class Ancestors(NamedTuple):
    depths: dict[str, int]
    tops: list[str]
    """Those that have no broader term."""
    cut: bool
    """Whether a limit left some out."""
    redundant: dict[str, str]
    """Each broader term that is above another of them, with one such other."""


class Ancestry:
    """Lookups for one build, during which the link tables do not change."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self.parents = lru_cache(maxsize=100_000)(self._parents)
        self.numbers = NumberExplainer(LinkedSchedule(db))
        self._path = lru_cache(maxsize=50_000)(self._class_path)
        self._caption = lru_cache(maxsize=50_000)(self._read_caption)
        self._assignment = lru_cache(maxsize=50_000)(self._place)

    def ancestors(self, key: str, parents: Sequence[str]) -> Ancestors:
        """Breadth first, so each is at its least depth. A concept is never its own ancestor."""
        depths = dict.fromkeys(parents, 1)
        queue, tops = list(depths), []
        reached_through = {parent: parent for parent in parents}
        direct = frozenset(parents)
        redundant: dict[str, str] = {}
        cut = len(queue) > MAX_ANCESTORS
        if cut:
            return Ancestors(dict.fromkeys(queue[:MAX_ANCESTORS], 1), [], cut, {})
        for ancestor in queue:
            above = self.parents(ancestor)
            if not above:
                tops.append(ancestor)
            if not direct.isdisjoint(above):
                for parent in direct.intersection(above):
                    redundant.setdefault(parent, reached_through[ancestor])
            for parent in above:
                if parent in depths or parent == key:
                    continue
                if depths[ancestor] == MAX_ANCESTOR_DEPTH or len(queue) == MAX_ANCESTORS:
                    cut = True
                    break
                depths[parent] = depths[ancestor] + 1
                reached_through[parent] = reached_through[ancestor]
                queue.append(parent)
        return Ancestors(depths, tops, cut, redundant)

    def assignments(self, linked: LinkedConcept) -> tuple[ClassAssignment, ...]:
        """A concept's own class numbers, then those of the classes it is a member of."""
        numbers = {(number.system, number.notation): number for number in linked.concept.classes}
        for group in linked.ends(Relation.MEMBER_OF):
            for number in _decode_numbers(group.numbers or "[]"):
                numbers.setdefault((number.system, number.notation), number)
        return tuple(map(self._assignment, numbers.values()))

    def with_classes_above(self, classes: Sequence[str]) -> list[str]:
        return list(dict.fromkeys([above for key in classes for above in self._path(key)]))

    def captions_down_to(self, key: str) -> tuple[str, ...]:
        """A class's caption after those of the classes above it, by the first parent of each."""
        captions: dict[str, str] = {}
        while key not in captions and len(captions) <= MAX_CAPTIONS:
            caption = self._caption(key)
            if caption is None:
                break
            captions[key] = caption
            key = next(iter(self.parents(key)), key)
        return tuple(reversed(captions.values()))

    def _read_caption(self, key: str) -> str | None:
        query = f"SELECT heading FROM concepts WHERE id = ? AND type = '{ConceptType.CLASS}'"
        row = self._db.execute(query, (key,)).fetchone()
        return None if row is None else str(row[0])

    def cycle_of(self, key: str) -> str:
        row = self._db.execute("SELECT cycle FROM branches WHERE id = ?", (key,)).fetchone()
        if row is None:
            return ""
        return str(row[0])

    def _parents(self, key: str) -> tuple[str, ...]:
        rows = self._db.execute("SELECT parent FROM hierarchy WHERE child = ? ORDER BY 1", (key,))
        return tuple([parent for (parent,) in rows])

    def _class_path(self, key: str) -> list[str]:
        above = self.ancestors(key, self.parents(key)).depths
        return [key, *(ancestor for ancestor in above if ancestor.startswith(IN_CLC))]

    def _place(self, number: ClassNumber) -> ClassAssignment:
        query = "SELECT class FROM placements WHERE number = ?"
        row = self._db.execute(query, (clc_number(number),)).fetchone()
        if row is None:
            return ClassAssignment(number)
        return ClassAssignment(number, row[0])
