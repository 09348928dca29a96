"""Garbage collector settings for the command line and the server's workers."""

import gc


def collect_less_often() -> None:
    """At Python's default, a third or more of the start-up goes on scanning new dictionaries."""
    gc.set_threshold(50_000)
