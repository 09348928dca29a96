"""Tokens for running text and for words in alphabets."""

import re
from operator import add

from analyzers.folding import HANZI, fold_spaced, is_hanzi

_TOKEN = re.compile(f"[{HANZI}]|[0-9]+|[^{HANZI}0-9 ]+")
_RUN = re.compile(f"[{HANZI}]+|[0-9]+|[^{HANZI}0-9 ]+")
_LONGEST_TOKEN = 60

_IRREGULAR = {
    "analyses": "analysis",
    "children": "child",
    "criteria": "criterion",
    "feet": "foot",
    "indices": "index",
    "matrices": "matrix",
    "men": "man",
    "mice": "mouse",
    "teeth": "tooth",
    "thesauri": "thesaurus",
    "theses": "thesis",
    "women": "woman",
}
_OTHER_IRREGULAR = {plural: [singular] for plural, singular in _IRREGULAR.items()}
_OTHER_IRREGULAR |= {singular: [plural] for plural, singular in _IRREGULAR.items()}
_SHORTEST_NOUN = 3


def stem(word: str) -> str:
    """What an English word shares with its plural, and nothing more: `librari`, `box`."""
    word = _IRREGULAR.get(word, word)[:_LONGEST_TOKEN]
    if len(word) < 4 or not word.isascii():
        return word
    if word[-1] == "s" and not word.endswith(("ss", "us", "is")):
        word = word[:-1]
    if word.endswith(("ie", "se", "xe", "ze", "che", "she", "oe")):
        return word[:-1]
    if word[-1] == "y" and word[-2] not in "aeiou":
        return word[:-1] + "i"
    return word


def inflections(key: str) -> list[str]:
    """A folded English label with its last word in the other number, in each way it might be."""
    if len(key) < _SHORTEST_NOUN:
        return []
    others = [key + "s", key + "es", key[:-1] + "ies", *_OTHER_IRREGULAR.get(key, ())]
    if key.endswith("s"):
        others += [key[:-1], key[:-2], key[:-3] + "y"]
    return [other for other in others if stem(other) == stem(key)]


def folded_tokens(text: str) -> list[str]:
    """Each hanzi, number and other word of `text`. Joined, they are its fold."""
    return _TOKEN.findall(fold_spaced(text))


def text_tokens(text: str) -> list[str]:
    """Tokens for a phrase search: a hanzi each, so that no cut into words can hide a match."""
    return [stem(token) if len(token) > 1 else token for token in folded_tokens(text)]


def grams(text: str) -> list[str]:
    """The terms of ranked search: each hanzi, each two side by side, and each other word's stem."""
    found: list[str] = []
    for run in _RUN.findall(fold_spaced(text)):
        if is_hanzi(run[0]):
            found += run
            found += map(add, run, run[1:])
        else:
            found.append(stem(run))
    return list(dict.fromkeys(found))


def spanning_grams(text: str) -> list[str]:
    """The grams by which a text is taken to hold this word: its pairs of hanzi, or its stem."""
    found: list[str] = []
    for run in _RUN.findall(fold_spaced(text)):
        if is_hanzi(run[0]) and len(run) > 1:
            found += map(add, run, run[1:])
        else:
            found.append(stem(run))
    return list(dict.fromkeys(found))
