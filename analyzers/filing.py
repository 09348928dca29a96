"""Filing order: character by character, by syllable and then tone, as Chinese dictionaries file.

Words in alphabets are interfiled with the syllables, and numbers come first, by value. A heading
files by its core before its qualifiers, so that every 王力 comes before 王力宏.
"""

from functools import cache
from itertools import pairwise

from analyzers.analyzed_text import AnalyzedText
from analyzers.analyzer import Analyzer
from analyzers.folding import is_hanzi
from analyzers.qualifiers import follows_a_dynasty, split
from analyzers.syllables import tone_of

_FILED_UNITS = 64
_END_OF_WORD = _END_OF_CORE = "\x02"
_END_OF_SYLLABLE = "\x03"
_DIGITS = frozenset("0123456789")


def filing_key(analyzed: AnalyzedText) -> str:
    """A key that sorts by code point. None of its characters is below U+0002."""
    key = analyzed.key[:_FILED_UNITS]
    if not key:
        return ""
    syllables = analyzed.readings[0].split() if analyzed.readings else key
    bounds = (0, *(start for start in analyzed.starts if start < len(key)), len(key))
    pieces: list[str] = []
    for start, stop in pairwise(bounds):
        word = key[start:stop]
        if start and start == analyzed.core:
            pieces.append(_END_OF_CORE)
        if is_hanzi(word[0]):
            pieces += map(_character_key, word, syllables[start:stop])
        elif word[0] in _DIGITS:
            number = word.lstrip("0")
            pieces.append(f"{len(number):02}{number}{_END_OF_WORD}")
        else:
            pieces.append(word + _END_OF_WORD)
    return "".join(pieces)


@cache
def _character_key(char: str, syllable: str) -> str:
    return f"{syllable}{_END_OF_SYLLABLE}{tone_of(char, syllable)}{char}"


def anchor_key(analyzer: Analyzer, typed: str) -> str:
    """Where a heading typed so would file."""
    return filing_key(
        analyzer.analyze(typed, person=follows_a_dynasty(typed), core=split(typed).core)
    )


def opening_key(analyzed: AnalyzedText, units: int) -> str:
    """Where the headings that start as this one does, and are read so, begin."""
    starts = tuple([start for start in analyzed.starts if start < units])
    return filing_key(AnalyzedText(analyzed.key[:units], starts, analyzed.readings, analyzed.core))
