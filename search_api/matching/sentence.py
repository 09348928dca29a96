"""A reader's sentence as words, each of which says what is sought or only how it is asked for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

from analyzers.analyzer import Analyzer
from analyzers.folding import fold, has_hanzi, is_hanzi
from search_api.matching import stop_words

Span = tuple[int, int]

_JOINERS = frozenset(".-/'’_")
_OPERATORS = ("AND", "OR", "NOT")


@dataclass(frozen=True, slots=True)
class Token:
    start: int
    stop: int
    key: str
    """Folded, unless it is an acronym: IT is no function word."""
    content: bool = True

    @property
    def lone(self) -> bool:
        return self.stop - self.start == 1 and is_hanzi(self.key[0])

    @property
    def span(self) -> Span:
        return self.start, self.stop

    def touches(self, other: "Token") -> bool:
        return self.stop == other.start or other.stop == self.start

    def within(self, spans: Sequence[Span]) -> bool:
        return any(start <= self.start < stop for start, stop in spans)


def words_of(analyzer: Analyzer, text: str) -> list[Token]:
    """The words in order. `Node.js`, `I/O` and `TP311.13` are one each."""
    words: list[Token] = []
    for word in _cut(analyzer, text):
        words += _split_phrase(analyzer, word, words[-1].key if words else "")
    words = [replace(word, content=word.key not in stop_words.FUNCTION_WORDS) for word in words]
    frames = _matches(stop_words.FRAMES, text, words) + refusals(text, words)
    words = [
        replace(word, content=not word.within(frames) and _is_content(words, position, frames))
        for position, word in enumerate(words)
    ]
    for position, word in enumerate(words):
        if word.key in stop_words.ALSO_SUBJECTS and not word.within(frames):
            # At the start of a sentence, it is what the reader asks to be done.
            is_request = position == 0 and not all(other.content for other in words[1:])
            words[position] = replace(
                word, content=_begins_a_compound(words, position) and not is_request
            )
    return words


def _begins_a_compound(words: Sequence[Token], position: int) -> bool:
    """Whether a word opens a phrase and runs straight into a content word: 因果 of 因果网络."""
    word, following = words[position], words[position + 1 : position + 2]
    if len(word.key) < 2 or stop_words.is_pronoun(word.key):
        return False
    if not any(other.content and other.touches(word) for other in following):
        return False
    return position == 0 or words[position - 1].key in {"的", *stop_words.ABOUT}


def refusals(text: str, words: Sequence[Token]) -> list[Span]:
    """Where the reader says what they do not want."""
    return _matches(stop_words.REFUSALS, text, words)


def leftovers(words: Sequence[Token], taken: Sequence[Span]) -> list[Span]:
    """The content words that are not taken. Lone characters side by side are an unknown word."""
    kept: list[Token] = []
    follows_a_lone = False
    for position, word in enumerate(words):
        if not word.content or word.within(taken):
            continue
        is_lone = word.stop - word.start == 1
        if follows_a_lone and is_lone and word.touches(kept[-1]):
            kept[-1] = replace(kept[-1], stop=word.stop, key=kept[-1].key + word.key)
        elif (
            is_lone
            or not stop_words.is_grammatical(word.key)
            or _begins_a_compound(words, position)
        ):
            kept.append(word)
        follows_a_lone = is_lone
    return [word.span for word in kept if not (word.lone and stop_words.is_grammatical(word.key))]


def passed_over(text: str, words: Sequence[Token], used: Sequence[Span]) -> list[str]:
    """Each stretch of words that is not used."""
    runs = (
        list(run) for inside, run in groupby(words, lambda word: word.within(used)) if not inside
    )
    return [text[run[0].start : run[-1].stop] for run in runs]


def _cut(analyzer: Analyzer, text: str) -> Iterator[Token]:
    pieces = analyzer.words(text)
    spans: list[Span] = []
    for piece, stop in zip(pieces, accumulate(map(len, pieces)), strict=True):
        start = stop - len(piece)
        if not fold(piece):
            continue
        if spans and text[spans[-1][1] : start] in _JOINERS:
            joined = text[spans[-1][0] : stop]
            start = start if has_hanzi(joined) else spans.pop()[0]
        spans.append((start, stop))
    for start, stop in spans:
        written = text[start:stop]
        acronym = len(written) > 1 and written.isupper() and written not in _OPERATORS
        yield Token(start, stop, written if acronym else fold(written))


def _split_phrase(analyzer: Analyzer, word: Token, previous: str) -> list[Token]:
    """The dictionary lists some phrases as words: 猫和老鼠, and the 养猫 of 怎么养猫."""
    if previous in stop_words.HOW_TO and word.key[0] in stop_words.CRAFTS and word.key[1:]:
        middle = word.start + 1
        return [Token(word.start, middle, word.key[0]), Token(middle, word.stop, word.key[1:])]
    if len(word.key) <= 3:
        return [word]
    for position in range(1, len(word.key) - 1):
        left, link, right = word.key[:position], word.key[position], word.key[position + 1 :]
        if link not in stop_words.CONJUNCTIONS:
            continue
        # The 和 of 饱和蒸汽 belongs to its neighbour.
        if analyzer.words(left + link) + analyzer.words(link + right) == [left, link, link, right]:
            middle = word.start + position
            return [
                Token(word.start, middle, left),
                Token(middle, middle + 1, link),
                Token(middle + 1, word.stop, right),
            ]
    return [word]


def _matches(pattern: re.Pattern[str], text: str, words: Sequence[Token]) -> list[Span]:
    """Those that cut no word in two. Each character is folded alone, so that offsets hold."""
    plain = "".join(key if len(key := fold(char)) == 1 else char for char in text)
    inside = {position for word in words for position in range(word.start + 1, word.stop)}
    return [found.span() for found in pattern.finditer(plain) if inside.isdisjoint(found.span())]


def _is_content(words: Sequence[Token], position: int, frames: Sequence[Span]) -> bool:
    word = words[position]
    if word.key in stop_words.SYLLABLES:
        beside = (
            other for other in words[max(position - 1, 0) : position + 2] if other.touches(word)
        )
        sought = [other for other in beside if other.content and not other.within(frames)]
        return any(other.lone and other.key not in stop_words.DOCUMENTS for other in sought)
    if word.key not in stop_words.DOCUMENTS:
        return word.content
    later = words[position + 1 :]
    sought = [other for other in later if other.content and not other.within(frames)]
    if not sought or any(other.key in stop_words.ABOUT for other in later):
        return False
    qualified = position > 0 and words[position - 1].key in stop_words.WHICH
    return not qualified or word.touches(sought[0])
