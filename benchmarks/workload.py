"""What is asked of every contender: the same keystrokes and searches, drawn by seed."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from analyzers.analyzer import Analyzer
from benchmarks.relevance import Target
from benchmarks.typing_manners import full_pinyin, initials
from engines.payloads import ConceptSummary


class Question(NamedTuple):
    text: str
    wanted: frozenset[str] = frozenset()
    """The concepts of which a good answer holds one; none while the typing is unfinished."""


def keystrokes(sample: Sequence[Target]) -> list[Question]:
    """Each name, without its dates, typed key by key: in hanzi, in pinyin, or by its initials."""
    questions = []
    for number, (label, ids) in enumerate(sample):
        name = label.partition(" (")[0]
        typed = (name, full_pinyin(name), initials(name) or full_pinyin(name))[number % 3]
        questions += [Question(typed[:length]) for length in range(1, len(typed))]
        questions.append(Question(typed, ids))
    return questions


def searches(sample: Sequence[Target], analyzer: Analyzer) -> list[Question]:
    """Whole headings and single words of them, and the empty query one time in ten."""
    questions = []
    for number, (label, ids) in enumerate(sample):
        name = label.partition(" (")[0]
        if number % 10 == 0:
            questions.append(Question(""))
        elif number % 2:
            questions.append(Question(max(reversed(analyzer.words(name)), key=len)))
        else:
            questions.append(Question(name, ids))
    return questions


def broad_concepts(cards: Sequence[ConceptSummary], count: int, seed: int) -> list[str]:
    """Concepts with the most narrower terms, so that an expansion reaches its limit."""
    widest = sorted((card for card in cards if not card.notation), key=lambda card: -card.children)
    ids = [card.id for card in widest[:count]]
    random.Random(seed).shuffle(ids)
    return ids


def success(questions: Sequence[Question], found: Sequence[Sequence[str]]) -> float:
    pairs = zip(questions, found, strict=True)
    judged = [not one.wanted.isdisjoint(ids) for one, ids in pairs if one.wanted]
    return sum(judged) / len(judged)
