"""How often a process of guifan's own looks for cyclic garbage."""

import gc


def collect_less_often() -> None:
    """At Python's default, a third or more of the start-up goes on walking new dictionaries."""
    gc.set_threshold(50_000)
