"""Linking the works that need it to their concepts and classes."""

from collections.abc import Iterator

import msgspec

from authority.model import Relation, Status, Work
from indexer.linking.class_numbers import clc_number, clc_numbers
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.linking.label_lookup import LabelLookup
from indexer.linking.subjects import SubjectLinker, Use
from indexer.sqlite import batches
from indexer.store.store import RecordKind

decode_work = msgspec.json.Decoder(Work).decode

_WORKS = f"record_kind = '{RecordKind.WORKS}'"

# The finding on a deprecated heading names its last successors, so a change anywhere along
# the chain concerns it. Either end may state a link.
_NEWLY_REPLACED = f"""WITH RECURSIVE replaced (id) AS (
    SELECT id FROM concepts WHERE id IN {DirtySet.CONCEPTS} AND status = '{Status.DEPRECATED}'
    UNION SELECT source FROM replaced CROSS JOIN edges ON target = id
        WHERE relation IN ('{Relation.SUCCESSOR}', '{Relation.COMPONENT}')
    UNION SELECT target FROM replaced CROSS JOIN edges ON source = id
        WHERE relation IN ('{Relation.PREDECESSOR}', '{Relation.COMPOUND}') AND target != ''
) SELECT id FROM replaced"""


def enter_works(graph: LinkGraph) -> None:
    """Take in the changed works' class numbers, on which the schedule's upkeep depends."""
    graph.mark(DirtySet.WORKS, f"SELECT id FROM {DirtySet.CHANGED_WORKS}")
    graph.forget("numbers", f"{_WORKS} AND owner IN {DirtySet.CHANGED_WORKS}")
    for works in batches(_works(graph, DirtySet.CHANGED_WORKS)):
        rows = []
        for work in works:
            for number in clc_numbers(work.classes):
                rows.append((RecordKind.WORKS, work.id, number))
        graph.insert("numbers", rows)


def link_works(graph: LinkGraph) -> None:
    graph.mark(
        DirtySet.WORKS, f"SELECT owner FROM lookups WHERE key IN {DirtySet.KEYS} AND +{_WORKS}"
    )
    graph.forget("lookups", f"{_WORKS} AND owner IN {DirtySet.WORKS}")
    schemes = [scheme.id for scheme in graph.schemes()]
    linker = SubjectLinker(LabelLookup(graph.db), schemes)
    with graph.replacing("uses", f"work IN {DirtySet.WORKS}"):
        for work in _works(graph, DirtySet.WORKS):
            linker.keys.clear()
            uses = [use for subject in work.subjects for use in linker.link(subject)]
            distinct = dict.fromkeys((*uses, *_class_uses(graph, work)))
            graph.insert(
                "uses", [(work.id, position, *use) for position, use in enumerate(distinct)]
            )
            graph.insert("lookups", [(str(RecordKind.WORKS), work.id, key) for key in linker.keys])
    graph.mark(DirtySet.CONCEPTS, "SELECT concept FROM uses_changes WHERE concept != ''")
    graph.mark(DirtySet.WORKS, f"SELECT work FROM uses WHERE concept IN ({_NEWLY_REPLACED})")


def _works(graph: LinkGraph, dirty: DirtySet) -> Iterator[Work]:
    query = f"SELECT work FROM store.works WHERE {graph.among('id', dirty)} ORDER BY id"
    return map(decode_work, graph.values(query))


def _class_uses(graph: LinkGraph, work: Work) -> Iterator[Use]:
    query = "SELECT class FROM placements WHERE number = ? AND class != ''"
    for number in work.classes:
        for placed in graph.values(query, (clc_number(number),)):
            yield Use(placed, number.notation, "class")
