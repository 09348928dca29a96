"""What each kind of rewriting proposes."""

from typing import NamedTuple


class Substitution(NamedTuple):
    """`text` may stand in place of the query's characters from `start` up to `stop`."""

    start: int
    stop: int
    text: str
    by: str
    """The value of `match.by` for a hit that it finds."""
