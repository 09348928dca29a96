"""The progress callback. The indexer prints nothing itself."""

from collections.abc import Callable

Progress = Callable[[str, int, int | None], None]
"""Called with the stage, how many records it has done, and how many it has, if that is known.

The stages are `reading`, `linking`, `indexing` and `publishing`, in that order. A load that
finds an older release's index reports `upgrading` before `linking`.
"""


def silent(stage: str, done: int, total: int | None) -> None:
    """Report nothing."""
