"""Whether the engine can answer searches."""

from dataclasses import dataclass

from engines.query import EVERYTHING
from search_api.core.fetching import best_concepts
from search_api.core.index import Index


@dataclass(frozen=True, slots=True)
class Readiness:
    status: str
    generation: str
    built: str


def check_readiness(index: Index) -> Readiness:
    """Run a search, so that an engine that cannot answer raises `EngineError`."""
    best_concepts(index, EVERYTHING, limit=1)
    return Readiness("ready", generation=index.snapshot.generation, built=index.manifest.built)
