"""Votes for a class or a subject, and how they are counted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from analyzers.clc.notation import undotted

_MOST_EVIDENCE = 5

_LEVEL_WEIGHTS = {3: 0.4, 4: 0.3, 5: 0.1}
"""By the length of a number's start: what the votes for all that start so are worth to it."""
_OWN_WEIGHT = 0.2
"""And the votes for the very number."""


@dataclass(frozen=True, slots=True)
class Evidence:
    kind: str
    """`work` for a catalogued work like this one, `caption` for a class's caption and path,
    `heading` for a heading in the text, `words` for one that shares words with the title,
    `form` for a word such as 年谱, or `built` for a number built from the words."""
    text: str
    """The work's title, the caption, the heading or the word."""
    id: str = ""
    """The work's or the concept's."""


@dataclass(frozen=True, slots=True)
class Vote:
    choice: str
    """A class number, or a concept's ID."""
    weight: float
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class Tally:
    choice: str
    score: float
    evidence: tuple[Evidence, ...]
    """The weightiest first."""


def scaled(votes: Sequence[Vote], total: float) -> list[Vote]:
    """The votes of one source, made to weigh `total` together."""
    weight = sum(vote.weight for vote in votes)
    return [replace(vote, weight=vote.weight * total / weight) for vote in votes if vote.weight]


def tally(votes: Iterable[Vote]) -> list[Tally]:
    """Each choice with the sum of its votes, the highest first."""
    by_choice = defaultdict(list)
    for vote in sorted(votes, key=lambda vote: -vote.weight):
        by_choice[vote.choice].append(vote)
    tallies = []
    for choice, own in by_choice.items():
        evidence = tuple(dict.fromkeys(vote.evidence for vote in own))
        tallies.append(Tally(choice, sum(vote.weight for vote in own), evidence[:_MOST_EVIDENCE]))
    return sorted(tallies, key=lambda counted: -counted.score)


def best_numbers(votes: Sequence[Vote], limit: int) -> list[Tally]:
    """The class numbers in order, each scored by the share of the votes that it adds.

    Votes for F129.48 and F129.49 both speak for F12 and F129, so either gains from the other's.
    Once one is listed, that support is spent, and the next field has its turn.
    """
    waiting = tally(scaled(votes, 1.0))
    starts = {counted.choice: _starts(counted.choice) for counted in waiting}
    support: defaultdict[tuple[int, str], float] = defaultdict(float)
    for counted in waiting:
        for length, start in starts[counted.choice]:
            support[length, start] += _LEVEL_WEIGHTS[length] * counted.score

    def gain(counted: Tally) -> float:
        return _OWN_WEIGHT * counted.score + sum(map(support.__getitem__, starts[counted.choice]))

    listed: list[Tally] = []
    while waiting and len(listed) < limit:
        best = max(waiting, key=gain)
        listed.append(replace(best, score=gain(best)))
        waiting.remove(best)
        support.update(dict.fromkeys(starts[best.choice], 0.0))
    return listed


def _starts(number: str) -> list[tuple[int, str]]:
    digits = undotted(number).replace("-", "")
    return [(length, digits[:length]) for length in _LEVEL_WEIGHTS]
