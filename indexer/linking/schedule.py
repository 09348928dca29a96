"""Supplies missing CLC main classes, attaches loose classes, and places class numbers."""

from analyzers.clc.notation import MAIN_CLASSES, is_clc
from authority.formats.schedule import TABLES
from authority.model import CLC, Concept, ConceptType, Label, Relation
from indexer.linking.class_numbers import LinkedSchedule
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.linking.label_lookup import Provenance
from indexer.linking.link_rows import mark_neighbours, supply
from indexer.linking.resolution import MatchMethod
from indexer.sqlite import batches, id_range
from indexer.store.store import RecordKind

_IMPLIED_POSITION = -1


def _in_clc(column: str) -> str:
    low, high = id_range(CLC)
    return f"{column} > '{low}' AND {column} < '{high}'"


def supply_main_classes(graph: LinkGraph) -> None:
    """Stand in for the main classes that no record describes, while any CLC number is in use."""
    provenance = dict(
        graph.db.execute(f"SELECT id, provenance FROM concepts WHERE {_in_clc('id')}")
    )
    present = {key for key in provenance if provenance[key] == Provenance.MAIN_CLASS}
    wanted = [
        Concept(
            CLC,
            number,
            labels=(Label(caption, lang="zh"),),
            type=ConceptType.CLASS,
            notation=number,
        )
        for number, caption in MAIN_CLASSES.items()
        if provenance.get(f"{CLC}:{number}") != Provenance.RECORD
        and graph.exists("SELECT 1 FROM numbers")
    ]
    missing = [concept for concept in wanted if concept.id not in present]
    supply(graph, Provenance.MAIN_CLASS, missing, present ^ {concept.id for concept in wanted})


def schedule_changed(graph: LinkGraph) -> bool:
    return graph.fresh or graph.exists(f"SELECT 1 FROM {DirtySet.CONCEPTS} WHERE {_in_clc('id')}")


def attach_loose_classes(graph: LinkGraph, schedule: LinkedSchedule) -> None:
    """Put each class that no record gives a broader class under the one its number falls in."""
    with graph.replacing("edges", f"{_in_clc('source')} AND position = {_IMPLIED_POSITION}"):
        loose = graph.values(
            f"""SELECT id FROM concepts c WHERE {_in_clc("id")} AND type = '{ConceptType.CLASS}'
            AND NOT EXISTS (SELECT 1 FROM edges WHERE source = c.id AND target != ''
                AND relation = '{Relation.BROADER}')
            AND NOT EXISTS (SELECT 1 FROM edges WHERE target = c.id
                AND relation = '{Relation.NARROWER}')"""
        )
        rows = []
        for key in loose:
            number = key.partition(":")[2]
            if is_clc(number) and (parent := schedule.place(number, above=True)):
                rows.append(
                    (key, _IMPLIED_POSITION, Relation.BROADER, "", parent, MatchMethod.SCHEDULE, "")
                )
        graph.insert("edges", rows)
    graph.mark(DirtySet.CONCEPTS, "SELECT source FROM edges_changes")
    graph.mark(DirtySet.CONCEPTS, "SELECT target FROM edges_changes")


def place_numbers(graph: LinkGraph, schedule: LinkedSchedule, *, again: bool) -> None:
    """Place the numbers that are new or, `again`, all; and mark whatever is classed anew."""
    graph.index("numbers", "number")
    if again:
        with graph.replacing("placements", "TRUE"):
            _place(graph, schedule, "TRUE")
        _mark_reclassed(graph)
    else:
        for kind, dirty in (
            (RecordKind.RECORDS, DirtySet.CONCEPTS),
            (RecordKind.WORKS, DirtySet.WORKS),
        ):
            _place(graph, schedule, f"record_kind = '{kind}' AND owner IN {dirty}")


def mark_works_to_explain(graph: LinkGraph) -> None:
    """A work's number is explained by classes and table entries that it has no link to."""
    low, high = id_range(TABLES)
    changed = f"SELECT 1 FROM {DirtySet.CHANGED_RECORDS} WHERE"
    if graph.exists(f"{changed} {_in_clc('id')} OR (id > '{low}' AND id < '{high}')"):
        graph.mark(
            DirtySet.WORKS, f"SELECT owner FROM numbers WHERE record_kind = '{RecordKind.WORKS}'"
        )


def _place(graph: LinkGraph, schedule: LinkedSchedule, where: str) -> None:
    for batch in batches(graph.values(f"SELECT DISTINCT number FROM numbers WHERE {where}")):
        graph.insert("placements", [(number, schedule.place(number)) for number in batch])


def _mark_reclassed(graph: LinkGraph) -> None:
    """A document lists the classes above its own, so a class that moved takes its users along."""
    numbers = f"""(SELECT number FROM placements_changes
        UNION SELECT number FROM placements WHERE class IN {DirtySet.MOVED})"""

    def owners(kind: RecordKind) -> str:
        return f"SELECT owner FROM numbers WHERE number IN {numbers} AND +record_kind = '{kind}'"

    graph.mark(DirtySet.WORKS, owners(RecordKind.WORKS))
    graph.mark(DirtySet.CONCEPTS, owners(RecordKind.RECORDS))
    passing_on = (
        f"SELECT id FROM concepts WHERE id IN ({owners(RecordKind.RECORDS)}) AND numbers != ''"
    )
    mark_neighbours(graph, f"({passing_on})")
    mark_neighbours(graph, f"(SELECT id FROM {DirtySet.MOVED} WHERE {_in_clc('id')})")
