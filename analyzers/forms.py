"""A label as matching sees it."""

from msgspec import Struct

Span = tuple[int, int]
"""From one unit of a label's key up to another."""


class Form(Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    key: str
    """The folded text. Each of its characters is a unit of matching."""
    starts: tuple[int, ...] = ()
    """The units, other than the first, at which a word starts."""
    readings: tuple[str, ...] = ()
    """The likeliest readings, best first; none if there is no hanzi.

    Each has one toneless syllable a unit, with spaces between; a unit that is no hanzi
    stands for itself.
    """
    core: int = 0
    """How many units come before a qualifier such as a person's dates; 0 if there is none."""
