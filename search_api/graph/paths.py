"""Where a concept stands: the paths that lead down to it."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from authority.model import Status
from engines.payloads import Card
from search_api.core.hits import label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH, MAX_PATHS


@dataclass(frozen=True, slots=True)
class Reference:
    """A concept, named."""

    id: str
    label: str
    notation: str
    """Its own number as printed, if it has one."""
    status: Status


Path = tuple[Reference, ...]
"""From a top concept down to the concept in question, which comes last."""


def reference_to(card: Card, lang: str = "") -> Reference:
    return Reference(card.id, label_of(card, lang), card.notation, card.status)


def ancestry(index: Index, cards: Iterable[Card], until: Container[str] = ()) -> dict[str, Card]:
    """The concepts and those above them, short of `until`, fetched a level at a time."""
    known = {card.id: card for card in cards}
    level = known
    for _ in range(MAX_DEPTH):
        parents = (up for card in level.values() for up in card.broader)
        level = index.cards(up for up in parents if up not in known and up not in until)
        if not level:
            break
        known |= level
    return known


def paths_to(
    card: Card, known: Mapping[str, Card], lang: str = ""
) -> tuple[tuple[Path, ...], bool]:
    """A concept's paths, the shortest first, and whether a limit cut them."""
    climbs = list(islice(_climbs([card], known), MAX_PATHS + 1))
    cut = len(climbs) > MAX_PATHS or any(len(one) > MAX_DEPTH and one[-1].broader for one in climbs)
    paths = (
        tuple(reference_to(step, lang) for step in reversed(one)) for one in climbs[:MAX_PATHS]
    )
    return tuple(sorted(paths, key=len)), cut


def _climbs(trail: list[Card], known: Mapping[str, Card]) -> Iterator[list[Card]]:
    """Every way up. One that enters a cycle ends before it would repeat a concept."""
    passed = {card.id for card in trail}
    parents = [known[up] for up in trail[-1].broader if up in known and up not in passed]
    if not parents or len(trail) > MAX_DEPTH:
        yield trail
        return
    for parent in parents:
        yield from _climbs([*trail, parent], known)
