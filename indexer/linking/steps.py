"""The steps of linking, in the order in which each feeds the next."""

from collections.abc import Iterator

from indexer.linking.clashes import find_clashes
from indexer.linking.class_numbers import LinkedSchedule
from indexer.linking.edges import resolve_links
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.linking.hierarchy import update_hierarchy
from indexer.linking.link_rows import LinkRows, enter_records, link_rows_of
from indexer.linking.referenced import supply_referenced
from indexer.linking.schedule import (
    attach_loose_classes,
    mark_works_to_explain,
    place_numbers,
    schedule_changed,
    supply_main_classes,
)
from indexer.linking.works import enter_works, link_works
from indexer.progress import Progress
from indexer.sqlite import batches
from indexer.workers import Workers


def link_records(graph: LinkGraph, workers: Workers, progress: Progress) -> None:
    """Resolve the links between concepts."""
    enter_records(graph, _row_batches(graph, workers, progress))
    enter_works(graph)
    supply_main_classes(graph)
    resolve_links(graph)
    supply_referenced(graph)


def link_all(graph: LinkGraph, workers: Workers, progress: Progress) -> None:
    """Bring every table up to date, and mark the concepts and works that are now stale."""
    link_records(graph, workers, progress)
    schedule, rescheduled = LinkedSchedule(graph.db), schedule_changed(graph)
    if rescheduled:
        attach_loose_classes(graph, schedule)
    update_hierarchy(graph)
    place_numbers(graph, schedule, again=rescheduled)
    find_clashes(graph)
    link_works(graph)
    mark_works_to_explain(graph)


def _row_batches(graph: LinkGraph, workers: Workers, progress: Progress) -> Iterator[LinkRows]:
    changed = f"FROM store.records WHERE {graph.among('id', DirtySet.CHANGED_RECORDS)}"
    done = 0
    (total,) = graph.values(f"SELECT count(*) {changed}")
    progress("linking", done, total)
    encoded = batches(graph.values(f"SELECT concept {changed} ORDER BY id"))
    for link_rows in workers.map(link_rows_of, encoded):
        yield link_rows
        done += len(link_rows.concepts)
        progress("linking", done, total)
