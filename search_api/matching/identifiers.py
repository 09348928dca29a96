"""From an ID, a URI or a class number, as people write them, to the concept."""

from urllib.parse import unquote

from authority.errors import NotFoundError
from authority.model import URN_PREFIX
from engines.payloads import ConceptSummary
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADING_LENGTH, MAX_QUERY_LENGTH
from search_api.core.parameters import check_text
from search_api.graph.classes import class_ids, nearest_class
from search_api.matching import lookup


def find(index: Index, id: str) -> ConceptSummary:
    """The concept with this full ID, URI, or class number (`tp18`, `clc:[B813]`)."""
    text = check_text("id", id, MAX_HEADING_LENGTH)
    if text.startswith(URN_PREFIX):
        text = unquote(text.removeprefix(URN_PREFIX))
    if named := index.summaries(filter(None, [id, text, *class_ids(text)[:1]])):
        return next(iter(named.values()))
    if 0 < len(text) <= MAX_QUERY_LENGTH:
        bearers = [
            concept for concept, match in lookup(index, text) if match.by in ("id", "notation")
        ]
        if len(bearers) == 1:
            return bearers[0]
        if bearers:
            ids = ", ".join(concept.id for concept in bearers[:5])
            raise NotFoundError(f"Several concepts have the number {text!r}. Give one ID: {ids}.")
    if concept := nearest_class(index, text):
        raise NotFoundError(f"{text!r} is not a listed class. It falls in {concept.id}.")
    raise NotFoundError(f"No concept has the ID {text!r}. An ID is scheme:local, like clc:TP18.")
