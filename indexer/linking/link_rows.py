"""Taking concepts into the link tables, and marking all that their change may affect."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import msgspec

from analyzers.qualifiers import split
from authority.model import AGENTS, Concept, ConceptType, display_label
from indexer.linking.graph import DirtySet, Graph
from indexer.linking.names import CODE, CODE_MARK, Provenance, code_key, core_key, label_key
from indexer.linking.numbers import clc_numbers
from indexer.sqlite import batches
from indexer.store.store import RecordKind

_Rows = list[tuple[Any, ...]]
_encode = msgspec.json.Encoder().encode
decode_concept = msgspec.json.Decoder(Concept).decode


class LinkRows(NamedTuple):
    """Rows for the tables of these names."""

    concepts: _Rows
    names: _Rows
    links: _Rows
    numbers: _Rows


def link_rows_of(encoded: list[bytes]) -> LinkRows:
    return _intake(map(decode_concept, encoded), Provenance.RECORD)


def enter_records(graph: Graph, intakes: Iterable[LinkRows]) -> None:
    """Replace the changed records' rows with these."""
    graph.forget(DirtySet.ENTERING)
    for marked in (DirtySet.ENTERING, DirtySet.RELINK, DirtySet.CONCEPTS):
        graph.mark(marked, f"SELECT id FROM {DirtySet.CHANGED_RECORDS}")
    _enter(graph, intakes)


def supply(graph: Graph, made: str, concepts: Iterable[Concept], instead_of: Iterable[str]) -> None:
    """Enter concepts that have no record. `instead_of` has their IDs, and any to withdraw."""
    graph.forget(DirtySet.ENTERING)
    graph.mark_ids(DirtySet.ENTERING, instead_of)
    _enter(graph, (_intake(batch, made) for batch in batches(concepts)))


def _enter(graph: Graph, intakes: Iterable[LinkRows]) -> None:
    entering = DirtySet.ENTERING
    graph.forget("links", f"source IN {entering}")
    graph.forget("numbers", f"shelf = '{RecordKind.RECORDS}' AND owner IN {entering}")
    with (
        graph.replacing("concepts", f"id IN {entering}"),
        graph.replacing("names", f"concept IN {entering}"),
    ):
        for intake in intakes:
            for table, rows in zip(LinkRows._fields, intake, strict=True):
                graph.insert(table, rows)
    graph.mark(DirtySet.CONCEPTS, "SELECT id FROM concepts_changes")
    graph.mark(DirtySet.KEYS, "SELECT key FROM names_changes")

    # Only a concept that came, went or looks different concerns its neighbours.
    altered = "(SELECT id FROM concepts_changes)"
    local_id = "substr(id, instr(id, ':') + 1)"
    graph.mark(DirtySet.KEYS, f"SELECT '{CODE_MARK}' || {local_id} FROM {altered}")
    graph.mark(DirtySet.KEYS, f"SELECT key FROM names WHERE concept IN {altered}")
    graph.mark(DirtySet.RELINK, f"SELECT source FROM edges WHERE target IN {altered}")
    mark_neighbours(graph, altered)


def mark_neighbours(graph: Graph, ids: str) -> None:
    graph.mark(DirtySet.CONCEPTS, f"SELECT source FROM edges WHERE target IN {ids}")
    graph.mark(
        DirtySet.CONCEPTS, f"SELECT target FROM edges WHERE source IN {ids} AND target != ''"
    )


def _intake(concepts: Iterable[Concept], made: str) -> LinkRows:
    # Enums are stored through `str`: sqlite3 binds a subclass several times more slowly.
    intake = LinkRows([], [], [], [])
    for concept in concepts:
        key, label = concept.id, display_label(concept.labels)
        passed_on = concept.type is ConceptType.CLASS and concept.classes
        intake.concepts.append(
            (
                key,
                label.text if label else concept.heading,
                str(concept.type),
                str(concept.status),
                concept.uri,
                concept.notation,
                label.lang if label else "",
                _encode(concept.classes).decode() if passed_on else "",
                made,
                _encode(concept).decode() if made else "",
            )
        )
        intake.names.extend(_names(key, concept))
        for position, link in enumerate(concept.links):
            stated = (link.id, link.uri, link.label, link.scheme, str(link.type or ""))
            intake.links.append((key, position, str(link.relation), link.kind, *stated))
        for number in clc_numbers(concept.classes):
            intake.numbers.append((str(RecordKind.RECORDS), key, number))
    return intake


def _names(key: str, concept: Concept) -> _Rows:
    rows = [
        (key, position, label_key(label.text), label.text, str(label.role), label.lang)
        for position, label in enumerate(concept.labels)
    ]
    if concept.type in AGENTS:
        rows += [
            (key, position, core_key(core), label.text, str(label.role), label.lang)
            for position, label in enumerate(concept.labels, len(rows))
            if (core := split(label.text).core) != label.text
        ]
    if concept.uri or concept.identifiers:
        codes = filter(None, (concept.uri, *(one.value for one in concept.identifiers)))
        rows += [(key, -at, code_key(code), "", CODE, "") for at, code in enumerate(codes, 1)]
    return rows
