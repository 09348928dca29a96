"""What replaces deprecated concepts, fetched for many of them at once."""

from collections.abc import Iterable
from typing import NamedTuple

from authority.model import Status
from authority.successors import MAX_SUCCESSORS, Succession, SuccessorLinks, follow_successors
from engines.payloads import ConceptSummary, FullRecord
from search_api.core.index import Index


class Successors(NamedTuple):
    use: tuple[ConceptSummary, ...] = ()
    together: bool = False
    """Whether all are to be used, as in "use A + B", rather than one of them."""


def successions(index: Index, records: Iterable[FullRecord]) -> dict[str, Succession]:
    """The tree of successors of each concept, with one engine call for each level."""
    level = {record.concept.id: record for record in records}
    roots = list(level)
    links: dict[str, SuccessorLinks] = {}
    for _ in range(MAX_SUCCESSORS + 1):
        targets: list[str] = []
        for concept_id, record in level.items():
            found = links[concept_id] = _links_of(record)
            targets += found.alternatives + found.components
        level = index.records(target for target in targets if target not in links)
        if not level:
            break
    return {root: follow_successors(root, links.__getitem__) for root in roots}


def current_successors(index: Index, concepts: Iterable[ConceptSummary]) -> dict[str, Successors]:
    """What to use today, for those of the concepts that are deprecated."""
    records = index.records(
        concept.id for concept in concepts if concept.status is Status.DEPRECATED
    )
    trees = successions(index, records.values())
    replacements = {concept_id: tree.replacement() for concept_id, tree in trees.items()}
    targets = index.summaries(key for ids, _ in replacements.values() for key in ids)
    return {
        concept_id: Successors(tuple(targets[key] for key in ids), together)
        for concept_id, (ids, together) in replacements.items()
    }


def _links_of(record: FullRecord) -> SuccessorLinks:
    edges = ((edge.relation, edge.id) for edge in record.edges)
    return SuccessorLinks.of(edges, deprecated=record.concept.status is Status.DEPRECATED)
