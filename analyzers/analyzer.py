"""The analysis of labels, the same when indexing and when searching."""

import re
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from string import digits

from msgspec.structs import replace

from analyzers.analyzed_text import AnalyzedText
from analyzers.folding import HANZI, fold, fold_spaced, has_hanzi, is_hanzi, sources
from analyzers.lexicon import Lexicon
from analyzers.qualifiers import follows_a_dynasty, split
from analyzers.readings import Syllables, align, read_alone, read_word, surname_of
from analyzers.rewriting.rewrites import rewrites
from analyzers.segmenter import Segmenter
from analyzers.syllables import completions, readings_of, readings_of_unit

ANALYZER_VERSION = "2"
"""Raised whenever a label would give other keys than before; an older index must be rebuilt."""

_SCRIPT_RUN = re.compile(f"([{HANZI}]+)|[0-9]+|[^{HANZI}0-9 ]+")
_WRITTEN_RUN = re.compile(f"([{HANZI}]+)|[^{HANZI}]+")
_WITH_UMLAUT = {"lv": "lü", "nv": "nü", "lue": "lüe", "nue": "nüe"}
_BETWEEN_SYLLABLES = re.compile(r"(?<=\w)\0+(?=\w)")
_LATIN_PIECE = re.compile(r"[\w+#\u0300-\u036f]+|.", re.DOTALL)


class Analyzer:
    """Dictionaries are read when first needed, or by `warm`."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._own_words = [fold(word) for word, _ in lexicon.entries]
        self._own_readings = {
            fold(word): tuple(reading.split()) for word, reading in lexicon.entries if reading
        }
        self._read_word = lru_cache(maxsize=100_000)(
            lambda word: read_word(word, self._own_readings)
        )

    @cached_property
    def _segmenter(self) -> Segmenter:
        return Segmenter(self._own_words)

    def warm(self) -> None:
        self._segmenter.warm()
        self.analyze("规范", reading="gui fan2")
        completions()
        rewrites("十九世纪", pinyin_numerals=False)

    def analyze(
        self, text: str, *, reading: str = "", person: bool = False, core: str = ""
    ) -> AnalyzedText:
        """Analyse a label. `core` is its text without dates or other qualifiers."""
        if core and not text.startswith(core) and core in text:
            return self._core_first(text, reading, person, core)
        words = self._cut(text, person)
        key = "".join(words)
        starts = self._starts(words)
        core_key = fold(core)
        core_length = 0
        if key != core_key and key.startswith(core_key):
            core_length = len(core_key)
        if not has_hanzi(key):
            return AnalyzedText(key, starts, (), core_length)
        computed = self._read(text, key, words)
        if person and words[0] not in self._own_readings and (surname := surname_of(key)):
            computed = (*surname, *computed[len(surname) :])
        readings = [computed]
        if reading and (supplied := align(key, reading, computed)) and supplied != computed:
            # The cataloguer knows best, unless the characters cannot be read so.
            if _is_possible(text, supplied):
                readings = [supplied, computed]
            else:
                readings = [computed, supplied]
        return AnalyzedText(key, starts, tuple(map(" ".join, readings)), core_length)

    def _core_first(self, text: str, reading: str, person: bool, core: str) -> AnalyzedText:
        """(宋)曾巩 is read, found and filed as 曾巩(宋)."""
        leading, _, trailing = text.partition(core)
        turned = f"{core} {leading} {trailing}"
        lead, length = len(fold(leading)), len(fold(core))
        if reading and not self.can_read(turned, reading):
            written = self.analyze(text, reading=reading).written_reading()
            reading = " ".join(written[lead : lead + length])
        return replace(self.analyze(turned, reading=reading, person=person, core=core), lead=lead)

    def pinyin(self, text: str, *, reading: str = "", person: bool = False) -> str:
        """A label's reading for display: `wu li hua xue`, `X she xian`."""
        person = person or follows_a_dynasty(text)
        core = split(text).core if person else ""
        analyzed = self.analyze(text, reading=reading, person=person, core=core)
        if not analyzed.readings:
            return ""
        pieces = list(text)
        for offset, syllable in zip(sources(text), analyzed.written_reading(), strict=True):
            if is_hanzi(text[offset]):
                pieces[offset] = f"\0{_WITH_UMLAUT.get(syllable, syllable)}\0"
        spaced = _BETWEEN_SYLLABLES.sub(" ", "".join(pieces))
        return spaced.replace("\0", "")

    def can_read(self, text: str, reading: str) -> bool:
        """Whether the characters of `text` can have this pinyin."""
        words = self._cut(text)
        key = "".join(words)
        if not has_hanzi(key):
            return True
        computed = self._read(text, key, words)
        supplied = align(key, reading, computed)
        return supplied is not None and (supplied == computed or _is_possible(text, supplied))

    def words(self, text: str) -> list[str]:
        """`text` as written, in words; each space or mark between them is a piece too."""
        pieces: list[str] = []
        for run in _WRITTEN_RUN.finditer(text):
            if run[1]:
                ends = accumulate(map(len, self._segmenter.cut(fold(run[1]))), initial=0)
                pieces += [run[1][start:stop] for start, stop in pairwise(ends)]
            else:
                pieces += _LATIN_PIECE.findall(run[0])
        return pieces

    def _cut(self, text: str, person: bool = False) -> list[str]:
        words: list[str] = []
        for run in _SCRIPT_RUN.finditer(fold_spaced(text)):
            if not run[1]:
                words.append(run[0])
            elif person and not words and run[1] not in self._own_readings:
                words += self._cut_name(run[1])
            else:
                words += self._segmenter.cut(run[1])
        return words

    def _cut_name(self, name: str) -> list[str]:
        """A surname and a given name, which no dictionary of words would part rightly."""
        length = len(surname_of(name)) or 1
        surname, rest = name[:length], name[length:]
        if not rest:
            return [surname]
        if len(rest) <= 2:
            return [surname, rest]
        if length > 1:
            return [surname, *self._segmenter.cut(rest)]
        return self._segmenter.cut(name)

    def _starts(self, words: list[str]) -> tuple[int, ...]:
        starts: list[int] = []
        offset = 0
        for word in words:
            starts.append(offset)
            if len(word) > 2 and is_hanzi(word[0]):
                starts += [offset + inner for inner in self._segmenter.inner_starts(word)]
            offset += len(word)
        return tuple(starts[1:])

    def _read(self, text: str, key: str, words: list[str]) -> Syllables:
        read: list[str | None] = []
        for word in words:
            if is_hanzi(word[0]):
                read += self._read_word(word)
            else:
                read += word
        # Only a hanzi is read by itself, and it is nearly always written as it folds.
        written = key if text.startswith(key.rstrip(digits)) else _as_written(text, key)
        return tuple([known or read_alone(char) for known, char in zip(read, written, strict=True)])


def _as_written(text: str, key: str) -> list[str]:
    """The units of `key`, each hanzi as `text` has it."""
    chars = (text[offset] for offset in sources(text))
    return [char if is_hanzi(char) else unit for char, unit in zip(chars, key, strict=True)]


def _is_possible(text: str, reading: Syllables) -> bool:
    key = fold(text)
    for char, unit, syllable in zip(_as_written(text, key), key, reading, strict=True):
        possible = readings_of(char) + readings_of_unit(unit) + surname_of(unit * 2)
        if is_hanzi(unit) and possible and syllable not in possible:
            return False
    return True


_shared = lru_cache(maxsize=2)(Analyzer)


def analyzer_for(lexicon: Lexicon | None = None) -> Analyzer:
    """The analyser of this lexicon, shared so that its dictionaries are read once."""
    return _shared(lexicon or Lexicon())
