"""The CLC numbers that records bear, and the schedule as the link tables hold it."""

import sqlite3
from collections.abc import Iterable, Sequence
from functools import lru_cache

from analyzers.clc.notation import is_clc, normalize, span
from analyzers.clc.rules import rules_with
from analyzers.clc.schedule import ListedClass, Spans, nearest_listed
from authority.formats.schedule import listed_ids
from authority.model import CLC, ClassNumber
from indexer.sqlite import id_range


def clc_numbers(classes: Iterable[ClassNumber]) -> list[str]:
    return [number for number in map(clc_number, classes) if number]


@lru_cache(maxsize=65_536)
def clc_number(number: ClassNumber) -> str:
    """The number as it is placed; empty if it is malformed or of another system."""
    if number.system != CLC or not is_clc(number.notation):
        return ""
    first = normalize(number.notation)
    whole = f"{first}/{normalize(number.end)}"
    if span(whole):
        return whole
    return first


class LinkedSchedule:
    """The classes that the link tables hold just now. `db` has the store attached."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        own = db.execute("SELECT value FROM store.meta WHERE name = 'number_rules'").fetchone()
        self.rules = rules_with(own[0] if own else "")
        query = "SELECT id FROM concepts WHERE id > ? AND id < ? AND instr(id, '/')"
        self.spans = Spans(key.partition(":")[2] for (key,) in db.execute(query, id_range(CLC)))
        self._find = lru_cache(maxsize=100_000)(self._read)

    def listed(self, numbers: Sequence[str]) -> dict[str, ListedClass]:
        return {found.number: found for found in map(self._find, numbers) if found}

    def place(self, number: str, *, above: bool = False) -> str:
        """The ID of the nearest listed class, or of the nearest `above` the number itself."""
        nearest = nearest_listed(self, number, above=above)
        return nearest.id if nearest else ""

    def _read(self, number: str) -> ListedClass | None:
        for key in listed_ids(number):
            query = "SELECT notation, heading FROM concepts WHERE id = ?"
            if row := self._db.execute(query, (key,)).fetchone():
                return ListedClass(key, number, *row)
        return None
