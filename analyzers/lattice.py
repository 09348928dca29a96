"""Every way to read what was typed as a sequence of characters, without listing the ways.

`xian` is 先 or 西安, and `wulihx` is four characters. A lattice has an edge for each reading
of each stretch of the input, so its size grows with the input's length, not with its parses.
"""

from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from analyzers.analyzed_text import AnalyzedText
from analyzers.folding import fold_runs, is_hanzi
from analyzers.keys import initial_token, unit_tokens
from analyzers.syllables import (
    DIGRAPHS,
    LONGEST,
    completions,
    is_syllable,
    split_syllable,
    syllables,
    used_readings_of_unit,
)

UNLIKELY_READING = 1_000
"""What it costs to read a character otherwise than its label is likeliest read."""


class Spelling(NamedTuple):
    """Folded input, and the offsets at which the typist separated it."""

    units: str
    breaks: tuple[int, ...] = ()

    @classmethod
    def of(cls, text: str) -> "Spelling":
        units, breaks = "", []
        for run in fold_runs(text):
            breaks.append(len(units))
            units += run
        return cls(units, tuple(breaks[1:]))

    @property
    def runs(self) -> list[str]:
        return [self.units[start:stop] for start, stop in pairwise((0, *self.breaks, None))]


class LatticeEdge(NamedTuple):
    """`length` units of input stand for one unit of a label that has any of `tokens`."""

    length: int
    tokens: frozenset[str]
    cost: int = 0


Lattice = list[list[LatticeEdge]]
"""The edges from each offset, longest first. Each lies on a path to the end; `[]` has no path."""

InputScheme = Callable[[str, bool], Iterable[LatticeEdge]]
"""Gives the edges that start a stretch of input, told whether the input ends with it."""


def build(spelling: Spelling, input_scheme: InputScheme) -> Lattice:
    units, breaks = spelling
    size = len(units)
    # Forwards, the edges from each offset that can be reached.
    reached: dict[int, Iterable[LatticeEdge]] = {0: ()}
    start = 0
    for stop in (*breaks, size):
        for offset in range(start, stop):
            if offset in reached:
                reach = min(stop, offset + LONGEST + 2)
                reached[offset] = edges = tuple(input_scheme(units[offset:reach], reach == size))
                for edge in edges:
                    reached.setdefault(offset + edge.length, ())
        start = stop
    if not size or size not in reached:
        return []
    # Backwards, those of them that lead to the end.
    lattice: Lattice = [[] for _ in units]
    for offset in sorted(reached, reverse=True):
        for edge in reached[offset]:
            if offset + edge.length == size or lattice[offset + edge.length]:
                lattice[offset].append(edge)
    return lattice


class Width(IntEnum):
    """How freely letters may stand for characters."""

    SYLLABLES = 0
    """Whole syllables, of which the last may be unfinished."""
    INITIALS = 1
    LETTERS = 2
    """Also i, u and v, which start no syllable but may be letters of a label."""


@cache
def pinyin(width: Width) -> InputScheme:
    beginnings = completions()

    def edges(piece: str, final: bool) -> tuple[LatticeEdge, ...]:
        if not "a" <= piece[0] <= "z":
            return (literal(piece[0]),)
        # Only the letters that can begin a syllable matter, and there are few such beginnings.
        length = 1
        while length < len(piece) and piece[: length + 1] in beginnings:
            length += 1
        return _pinyin_edges(piece[:length], final and length == len(piece), width)

    return edges


@cache
def _pinyin_edges(piece: str, final: bool, width: Width) -> tuple[LatticeEdge, ...]:
    beginnings = completions()
    edges = []
    for length in range(len(piece), 0, -1):
        letters = piece[:length]
        unfinished = final and length == len(piece) and letters in beginnings
        if length == 1 or letters in DIGRAPHS:
            allowed = Width.INITIALS if letters in beginnings else Width.LETTERS
            if unfinished or width >= allowed:
                cost = 0 if is_syllable(letters) else 1
                edges.append(LatticeEdge(length, frozenset({initial_token(letters)}), cost))
                continue
        if unfinished:
            edges.append(LatticeEdge(length, beginnings[letters]))
        elif is_syllable(letters):
            edges.append(LatticeEdge(length, frozenset({letters})))
    return tuple(edges)


def literal(unit: str) -> LatticeEdge:
    if is_hanzi(unit):
        return LatticeEdge(1, frozenset({unit}))
    return LatticeEdge(1, frozenset({initial_token(unit)}))


_CONFUSED_INITIALS = {
    "z": "zh",
    "zh": "z",
    "c": "ch",
    "ch": "c",
    "s": "sh",
    "sh": "s",
    "l": "n",
    "n": "l",
}


def misheard(piece: str, final: bool) -> Iterator[LatticeEdge]:
    """Pinyin as southern speakers confuse it, and homophones picked wrongly from an IME."""
    yield from pinyin(Width.SYLLABLES)(piece, final)
    if is_hanzi(piece[0]):
        yield LatticeEdge(1, frozenset(used_readings_of_unit(piece[0])[:2]), 1)
    elif piece[0].isascii():
        for length in range(len(piece), 1, -1):
            if meant := _confusions().get(piece[:length]):
                yield LatticeEdge(length, meant, 1)


@cache
def _confusions() -> dict[str, frozenset[str]]:
    """For each way to misspell a syllable, the syllables that may have been meant."""
    meant: dict[str, set[str]] = {}
    for syllable in syllables():
        initial, final = split_syllable(syllable)
        nasal = final.removesuffix("g")
        if final.endswith("n"):
            nasal = final + "g"
        for start in {initial, _CONFUSED_INITIALS.get(initial, initial)}:
            for spelt in {start + final, start + nasal} - {syllable}:
                meant.setdefault(spelt, set()).add(syllable)
    return {spelt: frozenset(options) for spelt, options in meant.items()}


def path_lengths(lattice: Lattice) -> range:
    """From the fewest to the most characters that the input can stand for."""
    fewest, most = {len(lattice): 0}, {len(lattice): 0}
    for offset in reversed(range(len(lattice))):
        if stops := [offset + edge.length for edge in lattice[offset]]:
            fewest[offset] = 1 + min(map(fewest.__getitem__, stops))
            most[offset] = 1 + max(map(most.__getitem__, stops))
    return range(fewest[0], most[0] + 1)


def walk(lattice: Lattice, analyzed: AnalyzedText, start: int) -> tuple[int, int] | None:
    """The least cost of reading the input from unit `start` of a label, and where that ends."""
    ends: list[tuple[int, int]] = []
    for reading in analyzed.readings:
        ends += _walks(lattice, analyzed.key, reading.split(), start)
    return min(ends) if ends else None


def _walks(lattice: Lattice, key: str, reading: list[str], start: int) -> Iterator[tuple[int, int]]:
    reached = {0: 0}
    for position in range(start, len(key)):
        unit, syllable = key[position], reading[position]
        possible = unit_tokens(unit, syllable)
        following: dict[int, int] = {}
        for offset, so_far in reached.items():
            for length, tokens, cost in lattice[offset]:
                if not tokens.isdisjoint(possible):
                    total = so_far + cost
                    if tokens.isdisjoint(unit_tokens(unit, syllable, False)):
                        total += UNLIKELY_READING
                    following[offset + length] = min(total, following.get(offset + length, total))
        if len(lattice) in following:
            yield following.pop(len(lattice)), position + 1
        if not following:
            return
        reached = following
