"""A name's core, and the qualifiers that tell it from its namesakes.

Catalogues agree on the qualifiers but not on their place or punctuation: `(唐)李白(701-762)`,
`李白 (唐, 701-762)` and `[唐] 李白, 701～762` are one name.
"""

import re
from collections.abc import Iterator
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from analyzers.dynasties import DYNASTIES, ORIGINS
from analyzers.folding import HANZI, fold, fold_spaced

_OPENING, _CLOSING = "(（[［〔【", ")）]］〕】"
_OPEN, _CLOSE = f"[{re.escape(_OPENING)}]", f"[{re.escape(_CLOSING)}]"
_PLAIN = f"[^{re.escape(_OPENING + _CLOSING)}]"
_GROUP = f"{_OPEN}(?:{_PLAIN}|{_OPEN}{_PLAIN}*{_CLOSE})*{_CLOSE}"
_JOINERS = " \u3000,，、;；:："
_DASH = "[-－‐–—―~～〜至]{1,2}"
_YEAR = r"(?:(?:约|約|ca?\.|approximately) ?)?(?:公?元?前)?(?<!\d)\d{1,4}(?!\d)年?[?？]?"
_SPAN = rf"(?:{_YEAR}|[?？]) ?{_DASH} ?(?:{_YEAR}|[?？])?|{_DASH} ?{_YEAR}"

_LEADING = re.compile(rf"(?:{_GROUP}\s*)+")
_TRAILING = re.compile(
    rf"(?:[{_JOINERS}]*+{_GROUP}|(?:[{_JOINERS}]++|(?<=[{HANZI}]))(?=\D*\d{{3}})(?:{_SPAN}))++\.?$"
)
_MAY_END_A_QUALIFIER = frozenset(_CLOSING + "0123456789-－–—~～?？.年")
_DATES = re.compile(rf"({_SPAN})|{_YEAR}")
_NUMBER = re.compile(r"\d+")
_BETWEEN_YEARS = re.compile(_DASH)
_BREAK = re.compile(rf"[{_JOINERS}·]+|(?<=[^\W\d])(?<![前约約])(?=[约約]?前?\d)")
_SUBDIVIDING = re.compile(r"[-－–—―\\＼$]")
_LONGEST_ORIGIN = max(map(len, ORIGINS))
_LONGEST_NAME = 200
_MOST_BREAKS = 8


class Qualified(NamedTuple):
    """A heading in three pieces, each as written."""

    leading: str
    core: str
    trailing: str

    @property
    def qualifiers(self) -> "Qualifiers":
        return Qualifiers.of(f"{self.leading} {self.trailing}")


def may_be_qualified(text: str) -> bool:
    """A quick test, by its ends, that every heading with a qualifier passes."""
    return text[:1] in _OPENING or text[-1:] in _MAY_END_A_QUALIFIER


def split(text: str) -> Qualified:
    """Split a name from what stands in brackets at either end, and from a closing span of years."""
    start, stop = 0, len(text)
    if 0 < stop <= _LONGEST_NAME:
        if text[0] in _OPENING and (leading := _LEADING.match(text)):
            start = leading.end()
        if text[-1] in _MAY_END_A_QUALIFIER and (trailing := _TRAILING.search(text, start + 1)):
            stop = trailing.start()
    if stop - start < len(text) and fold(text[start:stop]):
        return Qualified(text[:start], text[start:stop], text[stop:])
    return Qualified("", text, "")


def follows_a_dynasty(text: str) -> bool:
    """Whether a heading shows itself to be a person's, whatever type its source gives it."""
    return text[:1] in _OPENING and fold(split(text).leading) in DYNASTIES


class Fit(IntEnum):
    """How well the qualifiers given with a name suit those of a heading, the best first."""

    SAME = 1
    PARTLY = 2
    """Some agree and none is contradicted, or none is given."""


class Qualifiers(NamedTuple):
    years: frozenset[str]
    first_year: str
    """The year that opens a span, such as a birth."""
    last_year: str
    origins: frozenset[str]
    """Dynasties and nationalities."""
    words: frozenset[str]
    """All else, folded: a field, a title, the name in its own script."""

    @classmethod
    def of(cls, text: str) -> "Qualifiers":
        years: list[str] = []
        first_year = last_year = ""
        for dates in _DATES.finditer(text):
            years += _years(dates[0])
            if dates[1] and not (first_year or last_year):
                ends = _BETWEEN_YEARS.split(dates[1], maxsplit=1)
                first_year, last_year = ("".join(_years(end)) for end in ends)
        words = set(fold_spaced(_DATES.sub(" ", text)).split())
        return cls(
            years=frozenset(years),
            first_year=first_year,
            last_year=last_year,
            origins=frozenset(ORIGINS[word] for word in words if word in ORIGINS),
            words=frozenset(words - ORIGINS.keys()),
        )

    @property
    def clues(self) -> frozenset[str]:
        return self.years | self.origins | self.words

    def fit(self, established: "Qualifiers") -> Fit | None:
        """None if one is contradicted, or none confirmed: 王力(1900-1986) is not 王力(医学)."""
        if self == established:
            return Fit.SAME
        contradicted = (
            self._has_other_dates(established)
            or (established.origins and self.origins - established.origins)
            or (established.words and self.words - established.words)
        )
        unconfirmed = self.clues and self.clues.isdisjoint(established.clues)
        return None if contradicted or unconfirmed else Fit.PARTLY

    def _has_other_dates(self, established: "Qualifiers") -> bool:
        if not (self.years and established.years):
            return False
        ends = [(self.first_year, established.first_year), (self.last_year, established.last_year)]
        # One side may know of a death that the other does not.
        known_to_both = [(mine, theirs) for mine, theirs in ends if mine and theirs]
        if known_to_both:
            return any(mine != theirs for mine, theirs in known_to_both)
        return (self._has_span and established._has_span) or self.years.isdisjoint(
            established.years
        )

    @property
    def _has_span(self) -> bool:
        return bool(self.first_year or self.last_year)


def _years(text: str) -> list[str]:
    return [str(int(number)) for number in _NUMBER.findall(text)]


class NameParse(NamedTuple):
    """One way to take typed text as a name with qualifiers."""

    core: str
    marked: str
    """What brackets, or being a span of years, show to be qualifiers."""
    bare: str = ""
    """What only stands beside the core, and may as well be another subject."""

    @property
    def qualifiers(self) -> Qualifiers:
        return Qualifiers.of(f"{self.marked} {self.bare}")

    def fit(self, established: Qualifiers) -> Fit | None:
        given, bare = self.qualifiers, Qualifiers.of(self.bare)
        if not given.clues or bare.words - established.words or bare.years - established.years:
            return None
        return given.fit(established)


def parse_name(text: str) -> list[NameParse]:
    """People also leave the brackets out: `唐李白`, `唐代 李白`, `王力 医学`, `Li Bai 701`."""
    if len(text) > _LONGEST_NAME:
        return []
    leading, name, trailing = split(text.strip())
    marked = f"{leading} {trailing}".strip()
    breaks = [found.span() for found in _BREAK.finditer(name)][:_MOST_BREAKS]
    after_first_word = [stop for _, stop in breaks[:1]]
    starts = dict.fromkeys([0, *after_first_word, *_after_origins(name)])
    stops = [len(name), *(start for start, _ in breaks)]
    parses = []
    for start, stop in product(starts, stops):
        core, bare = name[start:stop], f"{name[:start]} {name[stop:]}".strip()
        if (marked or bare) and fold(core) and not _SUBDIVIDING.search(_DATES.sub("", bare)):
            parses.append(NameParse(core, marked, bare))
    return parses


def _after_origins(name: str) -> Iterator[int]:
    """Where a name of two characters or more may start, if a dynasty is run into it."""
    lengths = range(1, min(_LONGEST_ORIGIN, len(name) - 2) + 1)
    return (length for length in lengths if fold(name[:length]) in ORIGINS)
