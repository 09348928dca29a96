"""What to use in place of deprecated concepts."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from authority.model import Relation, Status
from engines.payloads import Card, Entry
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH


class Replacement(NamedTuple):
    use: Sequence[Card] = ()
    together: bool = False
    """Whether all are to be used, as in "use A + B", rather than one of them."""


def replacements(index: Index, cards: Iterable[Card]) -> dict[str, Replacement]:
    """By ID, for those that are deprecated. A successor that was replaced in turn is passed."""
    direct: dict[str, Replacement] = {}
    level = list(cards)
    for _ in range(MAX_DEPTH):
        deprecated = (card.id for card in level if card.status is Status.DEPRECATED)
        entries = index.entries(key for key in deprecated if key not in direct)
        if not entries:
            break
        links = {key: _targets(entry) for key, entry in entries.items()}
        targets = index.cards(key for ids, _ in links.values() for key in ids)
        for key, (ids, together) in links.items():
            direct[key] = Replacement([targets[one] for one in ids], together)
        level = list(targets.values())
    return {key: _last(key, direct) for key in direct}


def _targets(entry: Entry) -> tuple[list[str], bool]:
    if successors := [e.id for e in entry.edges if e.relation is Relation.SUCCESSOR and e.id]:
        return successors, False
    components = [edge.id for edge in entry.edges if edge.relation is Relation.COMPONENT]
    # Part of a compound would be a wider subject than the whole.
    return (components, True) if components and all(components) else ([], False)


def _last(key: str, direct: dict[str, Replacement]) -> Replacement:
    passed, found = {key}, direct[key]
    while len(found.use) == 1:
        further = direct.get(found.use[0].id, Replacement())
        passed.add(found.use[0].id)
        if not further.use or any(card.id in passed for card in further.use):
            break
        found = further
    return found
