"""The names that a class's caption gives it, in the schedule's words and in a reader's."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from analyzers.dynasties import DYNASTIES
from analyzers.folding import fold_spaced
from analyzers.tokens import grams

_BRACKETED = re.compile(r"[（(]([^（()）]*)[）)]")
_LISTING = re.compile(r"[、，,：:；;]|及其|(?<=\w\w)(?:[及与]|(?<![共饱中])和(?![平声]))(?=\w\w)")
_YEAR = re.compile(r"\d{3}")
_PERIOD = re.compile(r"[前中后]期$")
_SHOWN_CAPTIONS = 4

_IN_A_READERS_WORDS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<!历)史$", "历史"),
        (r"(?<=\w\w)(?<![科文化数医力光])学$", ""),  # 动物学 is where 动物 are.
        (r"(?<=\w\w)时期$", ""),
        (r"^古代(?=\w\w)", "古"),
        (r"纲$", "类"),
        (r"^半殖民地$", "近代"),
        ("肿瘤", "癌"),
        ("中国医学", "中医"),
        ("初等教育", "小学教育"),
        ("中等教育", "中学教育"),
        ("高等教育", "大学教育"),
    )
]


def without_brackets(caption: str) -> str:
    return _BRACKETED.sub("", caption).strip() or caption


def short_path(captions: Sequence[str]) -> str:
    """Enough of the captions above a class to tell it from the others with its caption."""
    shown = [without_brackets(caption) for caption in captions[1:] or captions]
    if len(shown) > _SHOWN_CAPTIONS:
        shown = [*shown[:2], "…", *shown[-2:]]
    return " › ".join(shown)


@lru_cache(maxsize=20_000)
def caption_names(caption: str) -> tuple[str, ...]:
    """Folded, with spaces between words: the whole caption first, then each part that it lists.

    伦理学（道德哲学） is also 道德哲学, 中国史 also 中国历史, and 明（1368~1663年） also 明代.
    """
    plain = without_brackets(caption)
    parts = _LISTING.split(plain)
    for explanation in _BRACKETED.findall(caption):
        if not _YEAR.search(explanation):
            parts += _LISTING.split(explanation)
    parts = [" ".join(fold_spaced(part).split()) for part in (plain, *parts)]
    names = list(parts)
    for part in parts:
        names += [pattern.sub(replacement, part) for pattern, replacement in _IN_A_READERS_WORDS]
        dynasty = DYNASTIES.get(_PERIOD.sub("", part))
        if dynasty and (_YEAR.search(caption) or dynasty != part):
            names += [f"{dynasty}代", f"{dynasty}朝"]
    return tuple(name for name in dict.fromkeys(names) if name)


@lru_cache(maxsize=20_000)
def caption_grams(caption: str) -> frozenset[str]:
    return frozenset(grams(" ".join([caption, *caption_names(caption)])))


def path_grams(captions: Iterable[str]) -> frozenset[str]:
    return frozenset().union(*map(caption_grams, captions))


def name_token(name: str) -> str:
    """The term under which a class is found by one of its names, whole."""
    return "=" + name.replace(" ", "")
