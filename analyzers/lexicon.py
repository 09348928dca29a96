"""A library's own words and readings."""

import re

from msgspec import Struct

from analyzers.folding import fold, is_hanzi
from analyzers.messages import Message
from analyzers.readings import align

_SEPARATOR = re.compile(r"[\s,，:：=]+")


class Lexicon(Struct, frozen=True, omit_defaults=True):
    entries: tuple[tuple[str, str], ...] = ()
    """Each word, with its pinyin or an empty string."""


def parse_lexicon(text: str) -> Lexicon:
    """Read lines of a word and, if wanted, its pinyin. `#` starts a comment.

    Lines of a jieba user dictionary (word, frequency, part of speech) are taken as words.
    Raises `ValueError`, naming the line.
    """
    entries: dict[str, str] = {}
    for number, line in enumerate(text.splitlines(), 1):
        word, *rest = _SEPARATOR.split(line.partition("#")[0].strip(), maxsplit=1)
        if not word:
            continue
        key, reading = fold(word), "".join(rest)
        if not key or not all(map(is_hanzi, key)):
            raise ValueError(
                Message(
                    "line {number}: {word!r} is not a word in Chinese characters",
                    number=number,
                    word=word,
                )
            )
        if not reading or reading[0].isdigit():
            entries.setdefault(word, "")
            continue
        syllables = align(key, reading, ("",) * len(key))
        if not syllables or not all(syllables):
            raise ValueError(
                Message(
                    "line {number}: {reading!r} is not a pinyin syllable for each character of "
                    "{word}",
                    number=number,
                    reading=reading,
                    word=word,
                )
            )
        entries[word] = " ".join(syllables)
    return Lexicon(tuple(entries.items()))
