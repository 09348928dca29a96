"""Indexed concepts as the records that writers take, for SRU and linked data."""

from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from authority.model import Link
from authority.records import Record
from engines.payloads import ConceptSummary, Edge, FullRecord
from search_api.core.index import Index
from search_api.matching.identifiers import find


def record(index: Index, id: str) -> Record:
    """The concept with this ID, URI or class number, as a writer takes it."""
    concept = find(index, id)
    return records_of(index, index.records([concept.id]).values())[0]


def records_of(index: Index, records: Iterable[FullRecord]) -> list[Record]:
    """Entries as `Export` describes records. Links stop at 1,000 a relation, as in the entry."""
    given = list(records)
    targets = index.summaries(edge.id for record in given for edge in record.edges if edge.id)
    return [
        Record(
            replace(
                record.concept,
                links=tuple(
                    _resolved(edge, record.concept.scheme, targets) for edge in record.edges
                ),
                classes=tuple(one.number for one in record.classes),
            ),
            record.origin,
            record.original,
        )
        for record in given
    ]


def _resolved(edge: Edge, home: str, targets: Mapping[str, ConceptSummary]) -> Link:
    target = targets.get(edge.id)
    if target is None:
        return Link(edge.relation, uri=edge.uri, label=edge.label, kind=edge.kind)
    scheme, _, local_id = target.id.partition(":")
    foreign = "" if scheme == home else scheme
    return Link(edge.relation, local_id, edge.uri, target.label, foreign, target.type, edge.kind)
