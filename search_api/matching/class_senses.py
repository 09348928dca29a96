"""Which class a librarian would take some words to mean, if they mean one by themselves."""

from collections.abc import Iterable, Sequence
from math import log2

from analyzers.clc.captions import caption_names, name_token, path_grams, without_brackets
from analyzers.folding import fold
from analyzers.tokens import spanning_grams
from engines.payloads import ConceptSummary
from engines.query import Query, Terms, all_of
from search_api.core.index import Index
from search_api.graph.classes import is_first_choice
from search_api.matching.exact import fetch_all
from search_api.matching.ranking import ScoredConcept

_BROAD_LEVELS = 3
"""A caption this near the top of the schedule means what it says."""

_PATH_LEVELS = 5
"""Further down, the captions above a class say more than a query's few words can have meant."""

_PART_COST = 1.5
"""In levels. 法律 is D9 法律, not D 政治、法律; but 电影 is J9 电影、电视艺术, not I235.1 电影."""

_MOST_RIVALS = 5
_SELF_EXPLAINING_LENGTH = 4
_WELL_USED = 3
"""Works."""


def classes_named(
    index: Index, texts: Iterable[str], within: Query
) -> dict[str, list[ConceptSummary]]:
    """For each text that names a class by its caption or a listed part: it, and any equals."""
    tokens = {text: name_token(fold(text)) for text in texts}

    def query(batch: Sequence[str]) -> Query:
        return all_of(Terms("grams", tuple(batch)), within)

    by_token: dict[str, dict[str, ConceptSummary]] = {}
    for concept in fetch_all(index, list(dict.fromkeys(tokens.values())), query):
        for label in concept.labels:
            for name in caption_names(label.text):
                by_token.setdefault(name_token(name), {})[concept.id] = concept
    named = {
        text: _choose(text, list(by_token.get(token, {}).values()))
        for text, token in tokens.items()
    }
    return {text: classes for text, classes in named.items() if classes}


def _choose(text: str, classes: list[ConceptSummary]) -> list[ConceptSummary]:
    if not classes:
        return []
    classes = [concept for concept in classes if is_first_choice(concept)] or classes
    costs = {concept.id: _cost(text, concept) for concept in classes}
    lowest = min(costs.values())
    best = [concept for concept in classes if costs[concept.id] == lowest]
    is_clear = all(cost >= lowest + 1 for key, cost in costs.items() if key != best[0].id)
    level = len(best[0].path) + 1
    if level < _BROAD_LEVELS:
        return best if len(best) <= _MOST_RIVALS else []
    if is_clear and (level == _BROAD_LEVELS or _stands_alone(text, best[0], classes)):
        return best
    return []


def _cost(text: str, concept: ConceptSummary) -> float:
    """A broad or well-used class comes before a deep one."""
    cost: float = len(concept.path) - int(log2(1 + concept.works / _WELL_USED))
    if all(fold(without_brackets(label.text)) != fold(text) for label in concept.labels):
        cost += _PART_COST
    return cost


def _stands_alone(text: str, concept: ConceptSummary, namesakes: list[ConceptSummary]) -> bool:
    """Whether a deep caption needs no context: 高血压 under 血压异常, but not 叶片 under 涡轮."""
    echoes_its_path = not path_grams(concept.path[-2:]).isdisjoint(spanning_grams(text))
    is_long = len(fold(text)) >= _SELF_EXPLAINING_LENGTH
    in_one_field = len({other.path[:1] for other in namesakes}) <= 1
    return in_one_field and (echoes_its_path or is_long or concept.works >= _WELL_USED)


def named_by_path(ranked: Sequence[ScoredConcept]) -> list[ScoredConcept]:
    """Of the classes that hold a whole query, the leading ones whose captions it accounts for."""
    named = []
    for scored in ranked:
        if scored.precision < 1:
            break
        named.append(scored)
    return named


def is_broad(concept: ConceptSummary) -> bool:
    return len(concept.path) < _PATH_LEVELS and is_first_choice(concept)
