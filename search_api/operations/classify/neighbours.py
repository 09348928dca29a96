"""The catalogued works nearest to a text, and their votes."""

from collections.abc import Sequence
from dataclasses import dataclass

from analyzers.clc.notation import is_clc, normalize
from analyzers.tokens import grams
from authority.model import CLC
from engines.payloads import LinkedWork
from engines.protocol import Search
from engines.schema import Table
from search_api.core.index import Index, decode_work
from search_api.matching.keywords import GramWeights
from search_api.operations.classify.votes import Evidence, Vote

NEIGHBOURS = 80

_ABSTRACT_SHARE = 0.3
"""How much a gram of the abstract counts beside one of the title."""
_SAME_SUBJECT = 0.3
_SHARPNESS = 2
"""A work twice as like the text has four times the say."""


@dataclass(frozen=True, slots=True)
class Neighbour:
    linked: LinkedWork
    likeness: float
    """The share of the text's weight that the work has, from 0 to 1."""

    def vote(self, choice: str, share: float = 1.0) -> Vote:
        work = self.linked.work
        return Vote(
            choice, share * self.likeness**_SHARPNESS, Evidence("work", work.title, work.id)
        )


def nearest_works(index: Index, title: str, abstract: str) -> list[Neighbour]:
    """The most alike first. A gram counts twice in a work's title or subjects."""
    if not index.manifest.works:
        return []
    shares = {gram: _ABSTRACT_SHARE for gram in grams(abstract) if len(gram) > 1}
    shares |= dict.fromkeys(grams(title), 1.0)
    weights = GramWeights(index, Table.WORKS, shares)
    boosts = weights.boosts("grams") + weights.boosts("all_grams")
    search = Search(Table.WORKS, weights.any_gram_in("all_grams"), limit=NEIGHBOURS, boosts=boosts)
    return [
        Neighbour(decode_work(found.payload), found.score / (2 * weights.total))
        for found in index.snapshot.search(search).found
    ]


def votes_for_classes(neighbours: Sequence[Neighbour]) -> list[Vote]:
    votes = []
    for neighbour in neighbours:
        given = [
            number.notation for number in neighbour.linked.work.classes if number.system == CLC
        ]
        numbers = [normalize(number) for number in given if is_clc(number)]
        for position, number in enumerate(numbers, 1):
            votes.append(neighbour.vote(number, share=1 / position))
    return votes


def votes_for_subjects(neighbours: Sequence[Neighbour]) -> list[Vote]:
    """A work that shares one word with a text may share its class, but seldom its subjects."""
    votes: list[Vote] = []
    for neighbour in neighbours:
        if neighbour.likeness >= _SAME_SUBJECT:
            ids = [link.concept_id for link in neighbour.linked.links if link.by != "class"]
            votes += map(neighbour.vote, dict.fromkeys(ids))
    return votes
