"""Chinese abbreviations, which take characters from a label's words in order: 北大, 中科院."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from analyzers.analyzed_text import AnalyzedText

LENGTHS = range(2, 7)
"""How many characters an abbreviation may have."""
_LONGEST_LABEL = 16


class Abbreviation(NamedTuple):
    """One way to take characters from a label. The likelier sorts first."""

    skipped_words: int
    inner_characters: int
    """How many of the characters do not start a word."""
    positions: tuple[int, ...]


def most_skipped_words(characters: int) -> int:
    """How many of a label's words an abbreviation of this length may leave out."""
    return min(characters - 1, 2)


def abbreviation_of(characters: str, analyzed: AnalyzedText) -> Abbreviation | None:
    """The likeliest way in which the characters abbreviate a label's core, if they do."""
    key = analyzed.key[: analyzed.core or None]
    if len(key) > _LONGEST_LABEL or characters in key:
        return None
    starts = [0, *(start for start in analyzed.starts if start < len(key))]
    ways = (_graded(positions, starts, len(key)) for positions in _positions(characters, key, 0))
    return min(filter(None, ways), default=None)


def _positions(characters: str, key: str, start: int) -> Iterator[tuple[int, ...]]:
    if not characters:
        yield ()
        return
    for position in range(start, len(key)):
        if key[position] == characters[0]:
            for rest in _positions(characters[1:], key, position + 1):
                yield position, *rest


def _graded(positions: tuple[int, ...], starts: list[int], length: int) -> Abbreviation | None:
    taken = Counter(bisect_right(starts, position) - 1 for position in positions)
    lengths = [stop - start for start, stop in zip(starts, [*starts[1:], length], strict=True)]
    skipped = len(starts) - len(taken)
    inner = len(set(positions).difference(starts))
    if len(taken) < 2 or skipped > most_skipped_words(len(positions)):
        return None
    if skipped:
        # Words may be left out, as 世界 is from 二战, but only if the others are all shortened.
        if any(1 < count == lengths[word] for word, count in taken.items()):
            return None
        # Two characters are weak evidence: they must span the label, or start it as 轻轨 does.
        spans_label = taken[0] and taken[len(starts) - 1]
        if len(positions) == 2 and not (spans_label or (taken[0] and not inner)):
            return None
    return Abbreviation(skipped, inner, positions)
