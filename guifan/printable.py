"""Escapes control characters in untrusted text before it reaches a terminal or a log."""

import re

# Controls, line separators, and the overrides that reorder what is shown.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """One line, with each unprintable character spelt as its escape."""
    return UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode("ascii"), text)
