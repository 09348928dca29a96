"""Where a concept stands: the paths that lead down to it."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from authority.model import Status
from engines.payloads import ConceptSummary
from search_api.core.hits import label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH, MAX_PATHS


@dataclass(frozen=True, slots=True)
class Reference:
    """A concept, named."""

    id: str
    label: str
    notation: str
    """Its own number as printed, if it has one."""
    status: Status


ConceptPath = tuple[Reference, ...]
"""From a top concept down to the concept in question, which comes last."""


def reference_to(concept: ConceptSummary, lang: str = "") -> Reference:
    return Reference(concept.id, label_of(concept, lang), concept.notation, concept.status)


def ancestry(
    index: Index, concepts: Iterable[ConceptSummary], until: Container[str] = ()
) -> dict[str, ConceptSummary]:
    """The concepts and those above them, short of `until`, fetched a level at a time."""
    known = {concept.id: concept for concept in concepts}
    level = known
    for _ in range(MAX_DEPTH):
        parents = (up for concept in level.values() for up in concept.broader)
        level = index.summaries(up for up in parents if up not in known and up not in until)
        if not level:
            break
        known |= level
    return known


def paths_to(
    concept: ConceptSummary, known: Mapping[str, ConceptSummary], lang: str = ""
) -> tuple[tuple[ConceptPath, ...], bool]:
    """A concept's paths, the shortest first, and whether a limit cut them."""
    climbs = list(islice(_climbs([concept], known), MAX_PATHS + 1))
    cut = len(climbs) > MAX_PATHS or any(len(one) > MAX_DEPTH and one[-1].broader for one in climbs)
    paths = (
        tuple(reference_to(step, lang) for step in reversed(one)) for one in climbs[:MAX_PATHS]
    )
    return tuple(sorted(paths, key=len)), cut


def _climbs(
    trail: list[ConceptSummary], known: Mapping[str, ConceptSummary]
) -> Iterator[list[ConceptSummary]]:
    """Every way up. One that enters a cycle ends before it would repeat a concept."""
    passed = {concept.id for concept in trail}
    parents = [known[up] for up in trail[-1].broader if up in known and up not in passed]
    if not parents or len(trail) > MAX_DEPTH:
        yield trail
        return
    for parent in parents:
        yield from _climbs([*trail, parent], known)
