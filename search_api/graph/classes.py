"""The loaded schedule of the CLC: its levels, and where a number falls."""

from analyzers import notation
from authority.model import CLC
from engines.payloads import Card
from engines.query import Term
from engines.schema import Table, lineage_term
from search_api.core.fetching import Memo, scan
from search_api.core.index import Index, decode_card
from search_api.core.limits import MAX_QUERY_LENGTH

_levels: Memo[str, list[Card]] = Memo(512)


def classes_below(index: Index, parent: str) -> list[Card]:
    """The classes directly below one, in schedule order; with no parent, the main classes."""
    level = _levels.get(index, parent)
    if level is None:
        query = Term("lineage", lineage_term(parent, 1)) if parent else Term("root", CLC)
        found = scan(index, Table.CONCEPTS, query)
        level = _levels.keep(index, parent, [decode_card(payload) for payload in found])
    return level


def class_ids(text: str) -> list[str]:
    """The ID of the class that a text may name, then those of the classes it may fall in."""
    scheme, colon, local = text.partition(":")
    number = notation.normalize(local if colon and scheme.lower() == CLC else text)
    if len(number) > MAX_QUERY_LENGTH or not notation.is_clc(number):
        return []
    return [f"{CLC}:{one}" for one in notation.enclosing(number)]


def nearest_class(index: Index, text: str) -> Card | None:
    """The class that an ID or number names; for a built number, the nearest listed class."""
    ids = class_ids(text)
    card = next(iter(index.cards([text, *ids]).values()), None)
    if card is None or card.id not in ids[1:]:
        return card
    # The tree is not its prefixes: I712 lies under the span I3/7, which lies under I.
    numbers = [key.partition(":")[2] for key in ids[: ids.index(card.id)]]
    passed = {card.id}
    while spans := [one for one in classes_below(index, card.id) if _covers(one, numbers)]:
        if spans[0].id in passed:
            break
        card = spans[0]
        passed.add(card.id)
    return card


def _covers(card: Card, numbers: list[str]) -> bool:
    ends = notation.span(card.notation)
    if ends is None:
        return False
    first, last = ends
    return any(len(number) == len(first) and first <= number <= last for number in numbers)
