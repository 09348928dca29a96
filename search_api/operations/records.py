"""Indexed concepts as the records that writers take, for SRU and linked data."""

from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from authority.model import Link
from authority.records import Record
from engines.payloads import ConceptSummary, Edge, FullRecord
from search_api.core.index import Index
from search_api.matching.exact import find_concept


def record(index: Index, id: str) -> Record:
    """The concept with this ID, URI or class number, as a writer takes it."""
    concept = find_concept(index, id)
    return records_of(index, index.records([concept.id]).values())[0]


def records_of(index: Index, records: Iterable[FullRecord]) -> list[Record]:
    """Full records in the form that writers take. Links stop at 1,000 for each relation."""
    given = list(records)
    targets = index.summaries(edge.id for record in given for edge in record.edges if edge.id)
    converted = []
    for record in given:
        links = tuple(_resolved(edge, record.concept.scheme, targets) for edge in record.edges)
        classes = tuple(assignment.number for assignment in record.classes)
        concept = replace(record.concept, links=links, classes=classes)
        converted.append(Record(concept, record.origin, record.original))
    return converted


def _resolved(edge: Edge, home: str, targets: Mapping[str, ConceptSummary]) -> Link:
    target = targets.get(edge.id)
    if target is None:
        return Link(edge.relation, uri=edge.uri, label=edge.label, kind=edge.kind)
    scheme, _, local_id = target.id.partition(":")
    return Link(
        edge.relation,
        id=local_id,
        uri=edge.uri,
        label=target.label,
        scheme="" if scheme == home else scheme,
        type=target.type,
        kind=edge.kind,
    )
