"""What placing, explaining and building a number need of the loaded schedule."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple, Protocol

from analyzers.clc.notation import enclosing, span
from analyzers.clc.rules import Rules


class ListedClass(NamedTuple):
    """A class, a span, or an entry of an auxiliary table."""

    id: str
    number: str
    """Normalized: `B813`, `②712`."""
    printed: str
    """With its marks: `[B813]`."""
    caption: str


class Spans:
    """The spans that a schedule lists, arranged to find those that hold a number."""

    def __init__(self, numbers: Iterable[str]) -> None:
        self.numbers = tuple(sorted(number for number in numbers if span(number)))
        self._by_letter: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        for number in self.numbers:
            if ends := span(number):
                self._by_letter[number[0]].append((*ends, number))

    def narrowest(self, number: str, but: str = "") -> str:
        low, high = span(number) or (number, number)
        covering = [
            (first, last, listed)
            for first, last, listed in self._by_letter.get(number[0], ())
            if first <= low and high <= last and len(low) == len(first) and listed != but
        ]
        if not covering:
            return ""
        # The latest start, and among those the earliest end.
        covering.sort(key=itemgetter(1))
        _, _, narrowest = max(covering, key=itemgetter(0))
        return narrowest


class Schedule(Protocol):
    """The link tables give one while indexing, and the index while serving."""

    rules: Rules
    spans: Spans

    def listed(self, numbers: Sequence[str]) -> Mapping[str, ListedClass]:
        """Those of these normalized numbers that are listed."""


class BrowsableSchedule(Schedule, Protocol):
    def below(self, number: str) -> Sequence[ListedClass]:
        """The listed classes whose numbers go on from this one, in schedule order."""


def nearest_listed(schedule: Schedule, number: str, *, above: bool = False) -> ListedClass | None:
    """The listed class or span that a normalized number falls in, or the nearest `above` it."""
    excluded = number if above else ""
    candidates = []
    for shorter in enclosing(number):
        candidates += [shorter, schedule.spans.narrowest(shorter, but=excluded)]
    candidates = [candidate for candidate in candidates if candidate not in ("", excluded)]
    listed = schedule.listed(candidates)
    return next((listed[candidate] for candidate in candidates if candidate in listed), None)
