"""Chinese words, by jieba."""

import logging
import re
import warnings
from collections.abc import Iterable
from functools import lru_cache
from math import log

from analyzers.folding import fold, merged_characters

_OWN_WORD_FREQUENCY = 3_000  # as common as an ordinary word, so that it is not split


class Segmenter:
    """Cuts folded text into words. Building one reads jieba's dictionary: about a second."""

    def __init__(self, own_words: Iterable[str] = ()) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import jieba

        jieba.setLogLevel(logging.ERROR)
        self._jieba = tokenizer = jieba.Tokenizer()
        # Left to itself, jieba would trust a cache file in the shared temporary folder.
        tokenizer.FREQ, tokenizer.total = tokenizer.gen_pfdict(tokenizer.get_dict_file())
        tokenizer.initialized = True
        # Text is cut after folding, so 乾隆 and 着陆 must be known as they fold.
        for word in _words_with("".join(merged_characters().values()), tokenizer.FREQ):
            if tokenizer.FREQ[word] > tokenizer.FREQ.get(fold(word), 0):
                tokenizer.add_word(fold(word), tokenizer.FREQ[word])
        for word in own_words:
            tokenizer.add_word(word, max(_OWN_WORD_FREQUENCY, tokenizer.FREQ.get(word, 0)))
        self._frequency: dict[str, int] = tokenizer.FREQ
        self.inner_starts = lru_cache(maxsize=50_000)(self._inner_starts)

    def cut(self, run: str) -> list[str]:
        """The likeliest words of a run of hanzi."""
        if len(run) < 2:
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
            (self._weight(word[:at]) + self._weight(word[at:]), at) for at in range(1, len(word))
        ]
        _, at = max(splits)
        head, tail = word[:at], word[at:]
        if len(tail) == 1:  # a suffix, as in 计算机
            return self._inner_starts(head)
        return (*self._inner_starts(head), at, *(at + start for start in self._inner_starts(tail)))

    def _weight(self, piece: str) -> float:
        total = log(self._jieba.total)
        weight = sum(log(self._frequency.get(word) or 1) - total for word in self.cut(piece))
        # A lone character is frequent in prose, but seldom a word of a heading.
        return weight - 3 * (len(piece) == 1)


def _words_with(chars: str, words: Iterable[str]) -> list[str]:
    return list(filter(re.compile(f"[{chars}]").search, words))
