"""From an ID, a URI or a class number, as people write them, to the concept."""

from urllib.parse import unquote

from analyzers import notation
from authority.errors import NotFoundError
from authority.model import CLC
from engines.payloads import Card
from search_api.index import Index
from search_api.limits import MAX_HEADING_LENGTH, MAX_QUERY_LENGTH
from search_api.matching import lookup
from search_api.parameters import check_text

_URN = "urn:guifan:"
"""How exports name a concept that has no URI of its own."""


def find(index: Index, id: str) -> Card:
    """The concept with this full ID, URI, or class number (`tp18`, `clc:[B813]`)."""
    text = check_text("id", id, MAX_HEADING_LENGTH)
    if text.startswith(_URN):
        text = unquote(text.removeprefix(_URN))
    classes = _class_ids(text)
    for card in index.cards(filter(None, [id, text, *classes[:1]])).values():
        return card
    if 0 < len(text) <= MAX_QUERY_LENGTH:
        bearers = [card for card, match in lookup(index, text) if match.by in ("id", "notation")]
        if len(bearers) == 1:
            return bearers[0]
        if bearers:
            ids = ", ".join(card.id for card in bearers[:5])
            raise NotFoundError(f"Several concepts have the number {text!r}. Give one ID: {ids}.")
    for card in index.cards(classes).values():
        raise NotFoundError(f"{text!r} is not a listed class. It falls in {card.id}.")
    raise NotFoundError(f"No concept has the ID {text!r}. An ID is scheme:local, like clc:TP18.")


def nearest_class(index: Index, value: str) -> Card | None:
    """The class that an ID or number names; for a built number, the nearest listed class."""
    return next(iter(index.cards([value, *_class_ids(value)]).values()), None)


def _class_ids(text: str) -> list[str]:
    """The ID of the CLC class that a text may name, then those of the classes it may fall in."""
    scheme, colon, local = text.partition(":")
    number = notation.normalize(local if colon and scheme.lower() == CLC else text)
    if len(number) > MAX_QUERY_LENGTH or not notation.is_clc(number):
        return []
    return [f"{CLC}:{one}" for one in dict.fromkeys([number, *notation.enclosing(number)])]
