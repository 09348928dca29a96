"""Full-text and faceted search for library authority data, Chinese first.

    with guifan.open("guifan-data") as authorities:
        authorities.index("thesaurus.mrc")
        authorities.suggest("diannao").items[0].label

The names in `__all__` are the Python API. The libraries behind them load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from guifan.shadowing import check_for_shadowing

# Before any other top-level package is imported, since a user's file may have taken its name.
check_for_shadowing()

from authority.errors import (  # noqa: E402
    EngineError,
    GuifanError,
    NotFoundError,
    NotIndexedError,
    RequestError,
    SourceError,
    StoreError,
)
from guifan.version import __version__  # noqa: E402

__all__ = [
    "Authorities",
    "Change",
    "ClassNumberExplanation",
    "Classification",
    "ClusterOptions",
    "EngineError",
    "ExpandedConcept",
    "Expansion",
    "FacetValue",
    "GuifanError",
    "History",
    "Hit",
    "Match",
    "NotFoundError",
    "NotIndexedError",
    "RequestError",
    "Resolution",
    "Resolutions",
    "Results",
    "Revision",
    "SourceError",
    "StoreError",
    "Suggestions",
    "Summary",
    "__version__",
    "open",
]

if TYPE_CHECKING:
    from analyzers.clc.explanation import ClassNumberExplanation
    from authority.history import Change, Revision
    from engines.cluster import ClusterOptions
    from guifan.authorities import Authorities, open
    from indexer.summary import Summary
    from search_api.core.hits import Hit, Match
    from search_api.operations.changes import History
    from search_api.operations.classify import Classification
    from search_api.operations.expand import ExpandedConcept, Expansion
    from search_api.operations.resolve import Resolution, Resolutions
    from search_api.operations.search import Results
    from search_api.operations.search.facets import FacetValue
    from search_api.operations.suggest import Suggestions
else:
    _HOMES = {
        "authority.history": ("Change", "Revision"),
        "search_api.operations.changes": ("History",),
        "analyzers.clc.explanation": ("ClassNumberExplanation",),
        "engines.cluster": ("ClusterOptions",),
        "guifan.authorities": ("Authorities", "open"),
        "indexer.summary": ("Summary",),
        "search_api.operations.classify": ("Classification",),
        "search_api.operations.expand": ("ExpandedConcept", "Expansion"),
        "search_api.operations.search.facets": ("FacetValue",),
        "search_api.core.hits": ("Hit", "Match"),
        "search_api.operations.resolve": ("Resolution", "Resolutions"),
        "search_api.operations.search": ("Results",),
        "search_api.operations.suggest": ("Suggestions",),
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'guifan' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
