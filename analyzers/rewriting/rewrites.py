"""A query's rewrites: its text with one or more substitutions made."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, groupby, islice, pairwise
from typing import NamedTuple

from analyzers.analyzed_text import AnalyzedText, Span
from analyzers.folding import fold, to_simplified
from analyzers.rewriting.greek import greek_substitutions
from analyzers.rewriting.japanese import japanese_substitutions
from analyzers.rewriting.numerals import (
    CHINESE_NUMERALS,
    numeral_substitutions,
    pinyin_numeral_substitutions,
)
from analyzers.rewriting.regional import BY_REGIONAL, regional_wordings
from analyzers.rewriting.substitution import Substitution

_MOST_REWRITES = 24
_MOST_SUBSTITUTIONS = 12
_MOST_AT_ONCE = 3
_LONGEST_TEXT = 60


class Rewrite(NamedTuple):
    text: str
    by: str
    inserted: tuple[str, ...] = ()
    """What was substituted, folded."""

    def is_written_in(self, analyzed: AnalyzedText, span: Span) -> bool:
        """Whether this stretch of a label has all that was substituted, and each piece whole."""
        return all(_stands_whole(piece, analyzed, span) for piece in self.inserted)


def rewrites(text: str, *, pinyin_numerals: bool) -> list[Rewrite]:
    """With `pinyin_numerals`, syllables such as `san` are also taken for numbers."""
    if len(text) > _LONGEST_TEXT:
        return []
    text = unicodedata.normalize("NFKC", text)
    wordings = [Rewrite(wording, BY_REGIONAL) for wording in regional_wordings(text)]
    found = [*wordings, *_substituted(text, pinyin_numerals)]
    for wording in wordings:
        found += _substituted(wording.text, pinyin_numerals)
    if not found:
        return []
    distinct: dict[str, Rewrite] = {}
    for rewrite in found:
        distinct.setdefault(fold(rewrite.text), rewrite)
    distinct.pop(fold(text), None)
    return list(distinct.values())[:_MOST_REWRITES]


def _substituted(text: str, pinyin_numerals: bool) -> Iterator[Rewrite]:
    if not text.isascii():
        text = to_simplified(text)
    substitutions = list(greek_substitutions(text))
    if not text.isascii():
        substitutions += japanese_substitutions(text)
    substitutions += numeral_substitutions(text)
    if pinyin_numerals:
        substitutions += pinyin_numeral_substitutions(text)
    if not substitutions:
        return
    choices = chain(_throughout(substitutions), _compatible(substitutions[:_MOST_SUBSTITUTIONS]))
    for chosen in islice(choices, _MOST_REWRITES):
        rewritten = text
        for start, stop, replacement, _ in reversed(chosen):
            rewritten = rewritten[:start] + replacement + rewritten[stop:]
        inserted = tuple([fold(substitution.text) for substitution in chosen])
        yield Rewrite(rewritten, chosen[0].by, inserted)


def _throughout(substitutions: Sequence[Substitution]) -> Iterator[tuple[Substitution, ...]]:
    """Every place rewritten in its first way, then every place in its second, and so on."""
    by_place = groupby(substitutions, lambda substitution: (substitution.start, substitution.stop))
    places = sorted(list(ways) for _, ways in by_place)
    return filter(_are_apart, zip(*places, strict=False))


def _are_apart(chosen: Sequence[Substitution]) -> bool:
    return all(left.stop <= right.start for left, right in pairwise(chosen))


def _compatible(substitutions: Sequence[Substitution]) -> Iterator[tuple[Substitution, ...]]:
    """Each choice of substitutions that do not overlap."""
    for count in range(1, _MOST_AT_ONCE + 1):
        yield from filter(_are_apart, combinations(sorted(substitutions), count))


def _stands_whole(piece: str, analyzed: AnalyzedText, span: Span) -> bool:
    """The 2 of 第20 is no 2, nor the II of III, nor the 九 of 十九."""
    key = analyzed.key
    word_bounds = {0, *analyzed.starts, len(key)}
    for found in re.compile(re.escape(piece)).finditer(key, *span):
        start, stop = found.span()
        if piece.isascii():
            is_whole = start in word_bounds and stop in word_bounds
        elif CHINESE_NUMERALS.issuperset(piece):
            is_whole = CHINESE_NUMERALS.isdisjoint(key[:start][-1:] + key[stop : stop + 1])
        else:
            is_whole = True
        if is_whole:
            return True
    return False
