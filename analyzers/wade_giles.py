"""Wade-Giles, the romanisation of older catalogues: Mao Tse-tung, Lu Hsün, Ch'ing."""

import re
from collections.abc import Iterator
from functools import cache

from analyzers.lattice import Lattice, LatticeEdge, Spelling, build, literal
from analyzers.syllables import split_syllable, syllables

# Wade-Giles has no q, so here that letter stands for the mark of aspiration.
_ASPIRATION = re.compile("(?<=[hkpstz])['`‘’ʻʼʽ]")

_INITIALS = {
    "b": "p", "p": "pq", "d": "t", "t": "tq", "g": "k", "k": "kq", "j": "ch", "q": "chq",
    "x": "hs", "zh": "ch", "ch": "chq", "r": "j", "z": "ts", "c": "tsq",
}  # fmt: skip
_FINALS = {
    "ian": "ien", "ie": "ieh", "ue": "ueh", "ong": "ung", "iong": "iung", "v": "u",
    "uo": "o uo", "ui": "ui uei", "e": "e o",
}  # fmt: skip
_WHOLE = {
    "zhi": "chih", "chi": "chqih", "shi": "shih", "ri": "jih", "zi": "tzu", "ci": "tzqu",
    "si": "ssu szu", "er": "erh", "yi": "i yi", "ye": "yeh", "yan": "yen", "you": "yu",
    "yong": "yung",
}  # fmt: skip


def _spellings(syllable: str) -> list[str]:
    if syllable in _WHOLE:
        return _WHOLE[syllable].split()
    initial, final = split_syllable(syllable)
    return [_INITIALS.get(initial, initial) + end for end in _FINALS.get(final, final).split(" ")]


def wade_giles_spellings(syllable: str) -> list[str]:
    """A pinyin syllable in Wade-Giles, as it folds: without aspiration or umlaut."""
    return [spelling.replace("q", "") for spelling in _spellings(syllable)]


@cache
def _tables() -> tuple[dict[str, frozenset[str]], dict[str, frozenset[str]]]:
    """The syllables that a whole spelling, and that the beginning of one, can stand for."""
    whole: dict[str, set[str]] = {}
    begun: dict[str, set[str]] = {}
    for syllable in syllables():
        for spelling in _spellings(syllable):
            for spelt in {spelling, spelling.replace("q", "")}:  # the mark is often left out
                whole.setdefault(spelt, set()).add(syllable)
                for length in range(1, len(spelt) + 1):
                    begun.setdefault(spelt[:length], set()).add(syllable)
    return (
        {spelt: frozenset(meant) for spelt, meant in whole.items()},
        {spelt: frozenset(meant) for spelt, meant in begun.items()},
    )


def _edges(piece: str, final: bool) -> Iterator[LatticeEdge]:
    whole, begun = _tables()
    if not "a" <= piece[0] <= "z":
        yield literal(piece[0])
    for length in range(len(piece), 0, -1):
        letters = piece[:length]
        if letters in whole:
            yield LatticeEdge(length, whole[letters])
        if final and length == len(piece) and letters in begun:
            yield LatticeEdge(length, begun[letters], 1)


def wade_giles_lattice(text: str, *, finished: bool = False) -> Lattice:
    """Unless the text is `finished`, its last syllable may be only begun."""
    lower = text.lower()
    if "q" in lower:
        return []
    spelling = Spelling.of(_ASPIRATION.sub("q", lower))
    return build(spelling, lambda piece, final: _edges(piece, final and not finished))
