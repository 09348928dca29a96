"""Choosing an engine. Only the chosen one's library is imported."""

from pathlib import Path

from engines.cluster import ClusterOptions
from engines.protocol import Engine

__all__ = ["EMBEDDED", "ClusterOptions", "open_engine"]

EMBEDDED = "embedded"

_DEFAULT_OPTIONS = ClusterOptions()


def open_engine(url: str | None, data: Path, options: ClusterOptions = _DEFAULT_OPTIONS) -> Engine:
    """The embedded engine under `data`, or the cluster at `url` (nodes separated by commas).

    Nothing is created or contacted until the engine is used.
    """
    if not url or url == EMBEDDED:
        from engines.embedded.engine import EmbeddedEngine

        return EmbeddedEngine(data / "index")

    from engines.elastic.engine import ElasticEngine

    return ElasticEngine(url, options)
