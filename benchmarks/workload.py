"""The seeded keystrokes and searches that are sent to each server in the speed benchmark."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from analyzers.analyzer import Analyzer
from benchmarks.relevance import Target
from benchmarks.tables import share
from benchmarks.typing_manners import full_pinyin, initials
from engines.payloads import ConceptSummary


class Query(NamedTuple):
    text: str
    wanted: frozenset[str] = frozenset()
    """A good answer holds one of these IDs. Empty while the typing is unfinished."""


def keystrokes(sample: Sequence[Target]) -> list[Query]:
    """Each name, without its dates, typed key by key: in hanzi, in pinyin, or by its initials."""
    queries = []
    for number, (label, ids) in enumerate(sample):
        name = label.partition(" (")[0]
        spellings = (name, full_pinyin(name), initials(name) or full_pinyin(name))
        typed = spellings[number % len(spellings)]
        queries += [Query(typed[:length]) for length in range(1, len(typed))]
        queries.append(Query(typed, ids))
    return queries


def searches(sample: Sequence[Target], analyzer: Analyzer) -> list[Query]:
    """Whole headings and single words of them, and the empty query one time in ten."""
    queries = []
    for number, (label, ids) in enumerate(sample):
        name = label.partition(" (")[0]
        if number % 10 == 0:
            queries.append(Query(""))
        elif number % 2 == 1:
            longest_word = max(reversed(analyzer.words(name)), key=len)
            queries.append(Query(longest_word))
        else:
            queries.append(Query(name, ids))
    return queries


def pinyin_searches(sample: Sequence[Target]) -> list[Query]:
    return [Query(full_pinyin(label.partition(" (")[0]), ids) for label, ids in sample]


def sentences(sample: Sequence[Target], analyzer: Analyzer) -> list[Query]:
    """Words of two or three headings, which no label holds together, so that hits are ranked."""
    words = [max(analyzer.words(label.partition(" (")[0]), key=len) for label, _ in sample]
    forms = ("{}的{}", "{}{}", "关于{}与{}的{}")
    queries = []
    for number in range(len(words)):
        chosen = (words[number - back] for back in range(3))
        queries.append(Query(forms[number % len(forms)].format(*chosen)))
    return queries


def broad_concepts(summaries: Sequence[ConceptSummary], count: int, seed: int) -> list[str]:
    """Concepts with the most narrower terms, so that an expansion reaches its limit."""
    terms = [summary for summary in summaries if not summary.notation]
    terms.sort(key=lambda summary: -summary.children)
    ids = [summary.id for summary in terms[:count]]
    random.Random(seed).shuffle(ids)
    return ids


def success(queries: Sequence[Query], found: Sequence[Sequence[str]]) -> float:
    pairs = zip(queries, found, strict=True)
    return share(not query.wanted.isdisjoint(ids) for query, ids in pairs if query.wanted)
