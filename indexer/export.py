"""Exports the store's records through a format's writer, with their links resolved."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from msgspec import structs

from analyzers.messages import Message, short_list
from authority.errors import NotFoundError
from authority.formats.base import Export, Writer
from authority.model import ConceptType, Link, Scheme
from authority.records import Record
from indexer.linking.graph import LinkGraph
from indexer.linking.label_lookup import Provenance
from indexer.linking.linked_concepts import LinkedConcept, Neighbour, read_linked
from indexer.linking.steps import link_records
from indexer.linking.temporary import temporary_graph
from indexer.progress import silent
from indexer.sqlite import batches, id_range, plain_errors, scheme_of
from indexer.store.damage import DamagedRow, find_damage
from indexer.store.store import Store, nothing_stored, open_store
from indexer.workers import Workers


@dataclass(frozen=True, slots=True)
class Exported:
    records: int
    losses: dict[str, int]
    """What the format could not hold, in words, and how often."""
    damaged: tuple[DamagedRow, ...] = ()
    """The records that were left out because the store's copy cannot be read."""


def export(
    data: Path,
    writer: Writer,
    out: BinaryIO,
    *,
    scheme: str | None = None,
    base_uri: str | None = None,
) -> Exported:
    """Write one scheme with its parts, or all. It needs no index, and may run beside a load."""
    with plain_errors(data), open_store(data) as store:
        if not store:
            raise nothing_stored(data)
        schemes = _chosen(store, scheme)
        # Linked anew in a temporary file, since the indexer may be rewriting its own.
        damaged = find_damage(store)
        with temporary_graph(store, damaged) as graph:
            with Workers() as workers:
                link_records(graph, workers, silent)
            given = Export(schemes, _records(graph, schemes))
            if base_uri:
                given = replace(given, base_uri=base_uri)
            written = writer.write(given, out)
        ids = {chosen.id for chosen in schemes}
        left_out = [row for row in damaged if row.table == "records" and scheme_of(row.id) in ids]
        return Exported(written, dict(given.losses), tuple(left_out))


def _chosen(store: Store, scheme: str | None) -> tuple[Scheme, ...]:
    stored = store.schemes()
    if not stored:
        raise nothing_stored(store.path.parent)
    if scheme is None:
        return tuple(stored.values())
    if scheme not in stored:
        known = short_list(list(stored), 20)
        raise NotFoundError(
            Message(
                "No scheme called {scheme!r} is stored. There are: {schemes}.",
                scheme=scheme,
                schemes=known,
            )
        )
    return tuple(stored[key] for key in store.family(scheme))


def _records(graph: LinkGraph, schemes: tuple[Scheme, ...]) -> Iterator[Record]:
    """A scheme at a time: its records in the order they arrived, then its referenced terms."""
    queries = (
        "SELECT id FROM store.records WHERE id > ? AND id < ? ORDER BY arrival",
        f"""SELECT id FROM concepts WHERE id > ? AND id < ?
        AND provenance = '{Provenance.REFERENCE}' ORDER BY 1""",
    )
    for scheme in schemes:
        for query in queries:
            for ids in batches(graph.values(query, id_range(scheme.id))):
                found = read_linked(graph.db, ids)
                yield from (_record(found[key]) for key in ids)


def _record(linked: LinkedConcept) -> Record:
    links = tuple(_link(linked, end) for end in linked.neighbours)
    return Record(structs.replace(linked.concept, links=links), linked.origin, linked.original)


def _link(linked: LinkedConcept, end: Neighbour) -> Link:
    if not end.id:
        return linked.concept.links[end.position or 0]
    scheme, _, local_id = end.id.partition(":")
    if scheme == linked.concept.scheme:
        scheme = ""
    return Link(
        relation=end.relation,
        id=local_id,
        uri=end.uri,
        label=end.heading,
        scheme=scheme,
        type=ConceptType(end.type),
        kind=end.kind,
    )
