"""A library's own words and readings."""

from msgspec import Struct


class Lexicon(Struct, frozen=True, omit_defaults=True):
    entries: tuple[tuple[str, str], ...] = ()
    """Each word, with its pinyin or an empty string."""
