"""Chinese word segmentation, by jieba."""

import logging
import warnings
from collections.abc import Iterable
from functools import lru_cache
from math import log

from analyzers.folding import refolded

_OWN_WORD_FREQUENCY = 3_000  # as common as an ordinary word, so that it is not split


class Segmenter:
    """Cuts folded text into words. Building one reads jieba's dictionary."""

    def __init__(self, own_words: Iterable[str] = ()) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import jieba

        jieba.setLogLevel(logging.ERROR)
        self._jieba = tokenizer = jieba.Tokenizer()
        with tokenizer.get_dict_file() as file:
            frequency = _read_dictionary(file.read().decode())
        frequency |= {word: max(_OWN_WORD_FREQUENCY, frequency.get(word, 0)) for word in own_words}
        # Left to itself, jieba would trust a cache file in the shared temporary folder.
        tokenizer.FREQ, tokenizer.total = _with_prefixes(frequency), sum(frequency.values())
        tokenizer.initialized = True
        self._frequency: dict[str, int] = tokenizer.FREQ
        self.inner_starts = lru_cache(maxsize=50_000)(self._inner_starts)

    def cut(self, run: str) -> list[str]:
        """The likeliest words of a run of hanzi."""
        if len(run) < 2 or (len(run) == 2 and self._frequency.get(run)):
            return [run]
        route: dict[int, tuple[float, int]] = {}
        self._jieba.calc(run, self._jieba.get_DAG(run), route)
        words, start = [], 0
        while start < len(run):
            stop = route[start][1] + 1
            words.append(run[start:stop])
            start = stop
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
        words = [piece] if self._frequency.get(piece) else self.cut(piece)
        weight = sum([log((self._frequency.get(word) or 1) / self._jieba.total) for word in words])
        # A lone character is frequent in prose, but seldom a word of a heading.
        if len(piece) == 1:
            weight -= 3
        return weight


def _read_dictionary(text: str) -> dict[str, int]:
    """Lines of a word, its frequency and its part of speech."""
    cells = text.split()
    frequency = dict(zip(cells[::3], map(int, cells[1::3]), strict=True))
    for word, folded in refolded(frequency):
        frequency[folded] = max(frequency[word], frequency.get(folded, 0))
    return frequency


def _with_prefixes(frequency: dict[str, int]) -> dict[str, int]:
    """jieba wants each beginning of a word listed too, with no frequency."""
    words: Iterable[str] = frequency
    while words := {word[:-1] for word in words if len(word) > 1}.difference(frequency):
        frequency.update(dict.fromkeys(words, 0))
    return frequency
