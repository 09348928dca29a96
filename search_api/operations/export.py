"""A whole vocabulary, written from the index, so that it needs no data folder."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import BinaryIO

from msgspec.structs import replace

from authority.formats import registry
from authority.formats.base import Export, Writer
from authority.model import URN_PREFIX, Relation, Scheme
from authority.records import Record
from engines.payloads import ConceptSummary, Edge, FullRecord
from engines.query import Query, Term
from engines.schema import Table, lineage_term
from search_api.core.fetching import scan
from search_api.core.index import Index, decode_summary
from search_api.core.parameters import check_choice, summary_of
from search_api.operations.records import records_of

_BATCH_SIZE = 200


@dataclass(frozen=True, slots=True)
class SchemeExport:
    """A checked request, of which nothing is read until it is written."""

    index: Index
    schemes: tuple[Scheme, ...]
    writer: Writer

    def write(self, out: BinaryIO, base_uri: str = URN_PREFIX) -> dict[str, int]:
        """Returns what the format could not hold, and how often."""
        given = Export(self.schemes, self._records(), base_uri)
        self.writer.write(given, out)
        return dict(given.losses)

    def _records(self) -> Iterator[Record]:
        for scheme in self.schemes:
            ids = (summary.id for summary in _summaries(self.index, Term("scheme", scheme.id)))
            while batch := list(islice(ids, _BATCH_SIZE)):
                records = self.index.records(batch).values()
                yield from records_of(self.index, (self._whole(record) for record in records))

    def _whole(self, record: FullRecord) -> FullRecord:
        """A full record lists only so many links. A term with no record would be lost with one."""
        concept_id, edges = record.concept.id, list(record.edges)
        queries = {
            Relation.NARROWER: Term("lineage", lineage_term(concept_id, 1)),
            Relation.RELATED: Term("related", concept_id),
        }
        for relation, _ in record.totals:
            if relation in queries:
                listed = {edge.id for edge in edges if edge.relation is relation}
                for target in _summaries(self.index, queries[relation]):
                    if target.id not in listed:
                        edges.append(Edge(relation, target.id, target.label))
        return replace(record, edges=tuple(edges))


def export(index: Index, scheme: str, format: str) -> SchemeExport:
    """A scheme with its parts, in filing order. MARC cannot keep them apart, and has no parts."""
    check_choice("format", format, registry.writer_names())
    writer, schemes = registry.writer(format), _family(index, scheme)
    if writer.media_type.startswith("application/marc"):
        schemes = schemes[:1]
    return SchemeExport(index, schemes, writer)


def _family(index: Index, scheme: str) -> tuple[Scheme, ...]:
    """A scheme, its parts, and theirs."""
    found = [summary_of(index, scheme).scheme]
    for whole in found:
        for summary in index.manifest.schemes:
            if summary.scheme.part_of == whole.id and summary.scheme not in found:
                found.append(summary.scheme)
    return tuple(found)


def _summaries(index: Index, query: Query) -> Iterator[ConceptSummary]:
    return map(decode_summary, scan(index, Table.CONCEPTS, query))
