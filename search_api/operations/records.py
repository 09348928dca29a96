"""Indexed concepts as the records that writers take, for SRU and linked data."""

from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from authority.model import Link
from authority.records import Record
from engines.payloads import Card, Edge, Entry
from search_api.core.index import Index
from search_api.matching.identifiers import find


def record(index: Index, id: str) -> Record:
    """The concept with this ID, URI or class number, as a writer takes it."""
    card = find(index, id)
    return records_of(index, index.entries([card.id]).values())[0]


def records_of(index: Index, entries: Iterable[Entry]) -> list[Record]:
    """Entries as `Export` describes records. Links stop at 1,000 a relation, as in the entry."""
    given = list(entries)
    targets = index.cards(edge.id for entry in given for edge in entry.edges if edge.id)
    return [
        Record(
            replace(
                entry.concept,
                links=tuple(_resolved(edge, entry.concept.scheme, targets) for edge in entry.edges),
                classes=tuple(one.number for one in entry.classes),
            ),
            entry.origin,
            entry.original,
        )
        for entry in given
    ]


def _resolved(edge: Edge, home: str, targets: Mapping[str, Card]) -> Link:
    target = targets.get(edge.id)
    if target is None:
        return Link(edge.relation, uri=edge.uri, label=edge.label, kind=edge.kind)
    scheme, _, local_id = target.id.partition(":")
    foreign = "" if scheme == home else scheme
    return Link(edge.relation, local_id, edge.uri, target.label, foreign, target.type, edge.kind)
