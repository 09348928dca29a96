"""A concept's ancestors, and its hierarchy paths from the top concepts down."""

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
    """A pointer to a concept, with enough to display it."""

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
        parents = (parent for concept in level.values() for parent in concept.broader)
        level = index.summaries(key for key in parents if key not in known and key not in until)
        if not level:
            break
        known |= level
    return known


def paths_to(
    concept: ConceptSummary, known: Mapping[str, ConceptSummary], lang: str = ""
) -> tuple[tuple[ConceptPath, ...], bool]:
    """A concept's paths, the shortest first, and whether a limit cut them."""
    chains = list(islice(_parent_chains([concept], known), MAX_PATHS + 1))
    too_deep = any(len(chain) > MAX_DEPTH and chain[-1].broader for chain in chains)
    paths = []
    for chain in chains[:MAX_PATHS]:
        paths.append(tuple(reference_to(step, lang) for step in reversed(chain)))
    paths.sort(key=len)
    return tuple(paths), too_deep or len(chains) > MAX_PATHS


def shortest_path(
    concept: ConceptSummary, known: Mapping[str, ConceptSummary], lang: str = ""
) -> ConceptPath:
    paths, _ = paths_to(concept, known, lang)
    return paths[0]


def _parent_chains(
    chain: list[ConceptSummary], known: Mapping[str, ConceptSummary]
) -> Iterator[list[ConceptSummary]]:
    """Every continuation of `chain` up to a top concept. In a cycle, it stops before repeating."""
    visited = {concept.id for concept in chain}
    parents = [known[key] for key in chain[-1].broader if key in known and key not in visited]
    if not parents or len(chain) > MAX_DEPTH:
        yield chain
        return
    for parent in parents:
        yield from _parent_chains([*chain, parent], known)
