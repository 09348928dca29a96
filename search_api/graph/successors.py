"""What to use in place of deprecated concepts."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from authority.model import Relation, Status
from engines.payloads import ConceptSummary, FullRecord
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH


class Replacement(NamedTuple):
    use: Sequence[ConceptSummary] = ()
    together: bool = False
    """Whether all are to be used, as in "use A + B", rather than one of them."""


def replacements(index: Index, concepts: Iterable[ConceptSummary]) -> dict[str, Replacement]:
    """By ID, for those that are deprecated. A successor that was replaced in turn is passed."""
    direct: dict[str, Replacement] = {}
    level = list(concepts)
    for _ in range(MAX_DEPTH):
        deprecated = (concept.id for concept in level if concept.status is Status.DEPRECATED)
        records = index.records(key for key in deprecated if key not in direct)
        if not records:
            break
        links = {key: _targets(record) for key, record in records.items()}
        targets = index.summaries(key for ids, _ in links.values() for key in ids)
        for key, (ids, together) in links.items():
            direct[key] = Replacement([targets[one] for one in ids], together)
        level = list(targets.values())
    return {key: _last(key, direct) for key in direct}


def _targets(record: FullRecord) -> tuple[list[str], bool]:
    if successors := [e.id for e in record.edges if e.relation is Relation.SUCCESSOR and e.id]:
        return successors, False
    components = [edge.id for edge in record.edges if edge.relation is Relation.COMPONENT]
    # Part of a compound would be a wider subject than the whole.
    return (components, True) if components and all(components) else ([], False)


def _last(key: str, direct: dict[str, Replacement]) -> Replacement:
    passed, found = {key}, direct[key]
    while len(found.use) == 1:
        further = direct.get(found.use[0].id, Replacement())
        passed.add(found.use[0].id)
        if not further.use or any(concept.id in passed for concept in further.use):
            break
        found = further
    return found
