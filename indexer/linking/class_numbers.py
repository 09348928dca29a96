"""Finds the listed class of the CLC that a number falls in."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from operator import itemgetter

from analyzers.clc.notation import enclosing, is_clc, normalize, span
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


class Schedule:
    """The classes that `clc` holds just now."""

    def __init__(self, db: sqlite3.Connection) -> None:
        rows = db.execute("SELECT id FROM concepts WHERE id > ? AND id < ?", id_range(CLC))
        self._listed = {key.partition(":")[2] for (key,) in rows}
        self._spans: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        for number in sorted(listed for listed in self._listed if "/" in listed):
            if ends := span(number):
                self._spans[number[0]].append((*ends, number))

    def place(self, number: str, *, above: bool = False) -> str:
        """The ID of the nearest listed class, or of the nearest `above` the number itself."""
        excluded = number if above else ""
        for candidate in enclosing(number):
            if candidate in self._listed and candidate != excluded:
                return f"{CLC}:{candidate}"
            if found := self._narrowest_span(candidate, but=excluded):
                return f"{CLC}:{found}"
        return ""

    def _narrowest_span(self, number: str, but: str) -> str:
        low, high = span(number) or (number, number)
        covering = [
            (first, last, listed)
            for first, last, listed in self._spans.get(number[0], ())
            if first <= low and high <= last and len(low) == len(first) and listed != but
        ]
        if not covering:
            return ""
        # The latest start, and among those the earliest end.
        covering.sort(key=itemgetter(1))
        _, _, narrowest = max(covering, key=itemgetter(0))
        return narrowest
