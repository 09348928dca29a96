"""Chinese word segmentation: the likeliest path through jieba's dictionary, as jieba finds it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from math import inf, log

from analyzers.dictionaries import word_list
from analyzers.folding import fold, merged_character_pattern

_OWN_WORD_FREQUENCY = 3_000  # as common as an ordinary word, so that it is not split
_CORPUS_SIZE = 60_358_057  # the sum of the dictionary's frequencies, with folded words
_UNKNOWN_WEIGHT = log(1 / _CORPUS_SIZE)
_ONLY_A_BEGINNING = 0.0

_LINES_THAT_START_ALIKE = re.compile(r"(.).*+\n(?:\1.*+\n)*+")


class _WordWeights(dict[str, dict[str, float]]):
    """For a character, the words that start with it, each with the logarithm of its probability.

    The beginnings of words are listed too. A character's lines are parsed when it is first met.
    """

    def __init__(self, own_words: Iterable[str]) -> None:
        text = word_list()
        self._lines: defaultdict[str, str] = defaultdict(str)
        for lines in _LINES_THAT_START_ALIKE.finditer(text):
            self._lines[lines[1]] += lines[0]
        self._added: defaultdict[str, list[tuple[str, int]]] = defaultdict(list)
        for word in own_words:
            self._added[word[:1]].append((word, _OWN_WORD_FREQUENCY))
        for merged in merged_character_pattern().finditer(text):
            line_start = text.rfind("\n", 0, merged.start()) + 1
            word, frequency, _ = text[line_start : text.index("\n", line_start)].split()
            self._added[fold(word)[0]].append((fold(word), int(frequency)))

    def parse_all(self) -> None:
        for char in self._lines.keys() - self.keys():
            self.__missing__(char)

    def __missing__(self, char: str) -> dict[str, float]:
        cells = self._lines.get(char, "").split()
        frequencies = dict(zip(cells[::3], map(int, cells[1::3]), strict=True))
        for word, frequency in self._added.get(char, ()):
            frequencies[word] = max(frequency, frequencies.get(word, 0))
        weights = {}
        for word, frequency in frequencies.items():
            weights[word] = log(frequency / _CORPUS_SIZE)
            while (word := word[:-1]) and word not in weights:
                weights[word] = _ONLY_A_BEGINNING
        self[char] = weights
        return weights


class Segmenter:
    """Cuts folded text into words."""

    def __init__(self, own_words: Iterable[str] = ()) -> None:
        self._weights = _WordWeights(own_words)
        self.inner_starts = lru_cache(maxsize=50_000)(self._inner_starts)

    def warm(self) -> None:
        self._weights.parse_all()

    def cut(self, run: str) -> list[str]:
        """The likeliest words of a run of hanzi."""
        size = len(run)
        if size < 2 or (size == 2 and self._weights[run[0]].get(run)):
            return [run]
        # From each offset on: the weight of the best path, and where its first word stops.
        totals, stops = [0.0] * (size + 1), [0] * size
        for start in range(size - 1, -1, -1):
            weights = self._weights[run[start]]
            best = -inf
            for stop in range(start + 1, size + 1):
                weight = weights.get(run[start:stop])
                if weight is None:
                    break
                if weight != _ONLY_A_BEGINNING and weight + totals[stop] >= best:
                    best, stops[start] = weight + totals[stop], stop
            if not stops[start]:
                best, stops[start] = _UNKNOWN_WEIGHT + totals[start + 1], start + 1
            totals[start] = best
        words, start = [], 0
        while start < size:
            words.append(run[start : stops[start]])
            start = stops[start]
        return words

    def _inner_starts(self, word: str) -> tuple[int, ...]:
        """Where shorter words start within a word: 物理|化学, 中华|人民|共和国."""
        if len(word) < 3:
            return ()
        splits = [
            (self._weight(word[:split]) + self._weight(word[split:]), split)
            for split in range(1, len(word))
        ]
        _, split = max(splits)
        head, tail = word[:split], word[split:]
        if len(tail) == 1:  # a suffix, as in 计算机
            return self._inner_starts(head)
        return (
            *self._inner_starts(head),
            split,
            *(split + start for start in self._inner_starts(tail)),
        )

    def _weight(self, piece: str) -> float:
        weight = self._weights[piece[0]].get(piece)
        if not weight:
            weight = 0.0
            for word in self.cut(piece):
                weight += self._weights[word[0]].get(word) or _UNKNOWN_WEIGHT
        # A lone character is frequent in prose, but seldom a word of a heading.
        if len(piece) == 1:
            weight -= 3
        return weight
