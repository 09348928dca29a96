"""Writes concepts into the link tables, and marks all that their change may affect."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import msgspec

from authority.headings import core_of_name
from authority.model import Concept, ConceptType, display_label
from indexer.linking.class_numbers import clc_numbers
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.linking.label_lookup import CODE, CODE_MARK, Provenance, code_key, label_key
from indexer.sqlite import batches
from indexer.store.store import RecordKind

_Rows = list[tuple[Any, ...]]
_encode = msgspec.json.Encoder().encode
decode_concept = msgspec.json.Decoder(Concept).decode


class LinkRows(NamedTuple):
    """Rows for the tables of these names."""

    concepts: _Rows
    labels: _Rows
    links: _Rows
    numbers: _Rows


def link_rows_of(encoded: list[bytes]) -> LinkRows:
    return _link_rows(map(decode_concept, encoded), Provenance.RECORD)


def enter_records(graph: LinkGraph, row_batches: Iterable[LinkRows]) -> None:
    """Replace the changed records' rows with these."""
    graph.forget(DirtySet.ENTERING)
    for dirty in (DirtySet.ENTERING, DirtySet.RELINK, DirtySet.CONCEPTS):
        graph.mark(dirty, f"SELECT id FROM {DirtySet.CHANGED_RECORDS}")
    _enter(graph, row_batches)


def supply(
    graph: LinkGraph, provenance: str, concepts: Iterable[Concept], instead_of: Iterable[str]
) -> None:
    """Enter concepts that have no record. `instead_of` has their IDs, and any to withdraw."""
    graph.forget(DirtySet.ENTERING)
    graph.mark_ids(DirtySet.ENTERING, instead_of)
    _enter(graph, (_link_rows(batch, provenance) for batch in batches(concepts)))


def _enter(graph: LinkGraph, row_batches: Iterable[LinkRows]) -> None:
    entering = DirtySet.ENTERING
    graph.forget("links", f"source IN {entering}")
    graph.forget("numbers", f"record_kind = '{RecordKind.RECORDS}' AND owner IN {entering}")
    with (
        graph.replacing("concepts", f"id IN {entering}"),
        graph.replacing("labels", f"concept IN {entering}"),
    ):
        for link_rows in row_batches:
            for table, rows in zip(LinkRows._fields, link_rows, strict=True):
                graph.insert(table, rows)
    graph.mark(DirtySet.CONCEPTS, "SELECT id FROM concepts_changes")
    graph.mark(DirtySet.KEYS, "SELECT key FROM labels_changes")
    classes = f"SELECT id FROM concepts_changes WHERE type = '{ConceptType.CLASS}'"
    graph.mark(DirtySet.RECAPTIONED, classes)

    # Only a concept that came, went or looks different concerns its neighbours.
    altered = "(SELECT id FROM concepts_changes)"
    local_id = "substr(id, instr(id, ':') + 1)"
    graph.mark(DirtySet.KEYS, f"SELECT '{CODE_MARK}' || {local_id} FROM {altered}")
    graph.mark(DirtySet.KEYS, f"SELECT key FROM labels WHERE concept IN {altered}")
    graph.mark(DirtySet.RELINK, f"SELECT source FROM edges WHERE target IN {altered}")
    mark_neighbours(graph, altered)


def mark_neighbours(graph: LinkGraph, ids: str) -> None:
    graph.mark(DirtySet.CONCEPTS, f"SELECT source FROM edges WHERE target IN {ids}")
    graph.mark(
        DirtySet.CONCEPTS, f"SELECT target FROM edges WHERE source IN {ids} AND target != ''"
    )


def _link_rows(concepts: Iterable[Concept], provenance: str) -> LinkRows:
    # Enums are stored through `str`: sqlite3 binds a subclass several times more slowly.
    link_rows = LinkRows([], [], [], [])
    for concept in concepts:
        key, label = concept.id, display_label(concept.labels)
        if label:
            heading, lang = label.text, label.lang
        else:
            heading, lang = concept.heading, ""
        numbers = supplied = ""
        if concept.type is ConceptType.CLASS and concept.classes:
            numbers = _encode(concept.classes).decode()
        if provenance != Provenance.RECORD:
            supplied = _encode(concept).decode()
        link_rows.concepts.append(
            (
                key,
                heading,
                str(concept.type),
                str(concept.status),
                concept.uri,
                concept.notation,
                lang,
                numbers,
                provenance,
                supplied,
            )
        )
        link_rows.labels.extend(_label_rows(key, concept))
        for position, link in enumerate(concept.links):
            target = (link.id, link.uri, link.label, link.scheme, str(link.type or ""))
            link_rows.links.append((key, position, str(link.relation), link.kind, *target))
        for number in clc_numbers(concept.classes):
            link_rows.numbers.append((str(RecordKind.RECORDS), key, number))
    return link_rows


def _label_rows(concept_id: str, concept: Concept) -> _Rows:
    """A row for each label, for the core of each qualified name, and for each code."""
    keyed = [(label_key(label.text), label) for label in concept.labels]
    for label in concept.labels:
        if core := core_of_name(label.text, concept.type):
            keyed.append((label_key(core), label))
    rows = [
        (concept_id, position, key, label.text, str(label.role), label.lang)
        for position, (key, label) in enumerate(keyed)
    ]
    codes = [concept.uri, *(identifier.value for identifier in concept.identifiers)]
    for position, code in enumerate(filter(None, codes), 1):
        rows.append((concept_id, -position, code_key(code), "", CODE, ""))
    return rows
