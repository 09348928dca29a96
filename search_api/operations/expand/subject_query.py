"""A reader's query, parsed and expanded: what `expand` and `works` both start from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Literal, get_args

from analyzers.messages import Message
from authority.errors import RequestError
from authority.model import ConceptType
from engines.payloads import ConceptSummary
from engines.query import Query
from search_api.core.hits import Hit, hit_of
from search_api.core.index import Index
from search_api.core.limits import MAX_SUBJECTS
from search_api.core.parameters import (
    Depth,
    Values,
    check_choice,
    check_text,
    levels,
    scope,
    several,
)
from search_api.graph.classes import is_auxiliary
from search_api.graph.traversal import Direction
from search_api.matching.class_senses import classes_named
from search_api.matching.exact import LabelMatch, as_hits, best_of, find_concept
from search_api.operations.expand.expander import Expander
from search_api.operations.expand.query_parser import Mention, ParsedQuery, parse_query

RelatedFrom = Literal["matches", "all"]


@dataclass(frozen=True, slots=True)
class Interpretation:
    """What some words were taken to mean, and what else they may mean."""

    text: str
    chosen: Hit
    rivals: tuple[Hit, ...] = ()
    """Those of the homonyms that match as well as the chosen one."""
    homonyms: tuple[Hit, ...] = ()
    words: tuple[str, ...] = ()
    """For a class that was found by its path, the words, which together can stand for it."""


@dataclass(frozen=True, slots=True)
class SubjectQuery:
    interpretations: tuple[Interpretation, ...]
    """One for each branch of `expander`."""
    words: tuple[str, ...]
    expander: Expander
    either: tuple[tuple[str, ...], ...]
    """Sets of concept IDs and words, of which one is enough. None is in two sets."""
    ignored: tuple[str, ...]
    candidates: tuple[ConceptSummary, ...]
    """Terms that add a qualifier to the text."""

    @property
    def requirements(self) -> list[tuple[str, ...]]:
        """A record must meet each of these, by any one of its concept IDs or words."""
        sets = {term: choice for choice in self.either for term in choice}
        terms = [interpretation.chosen.id for interpretation in self.interpretations]
        terms += self.words
        return list(dict.fromkeys(sets.get(term, (term,)) for term in terms))

    @property
    def matches(self) -> tuple[Hit, ...]:
        hits: list[Hit] = []
        for interpretation in self.interpretations:
            hits += [interpretation.chosen, *interpretation.rivals]
        return tuple(hits)


def build_subject_query(
    index: Index,
    q: str,
    *,
    ids: Values,
    depths: Mapping[Direction, Depth],
    related_from: RelatedFrom,
    scheme: Values,
    limit: int,
    lang: str,
) -> SubjectQuery:
    """A concept given by ID is a subject too, or settles which homonym the text means."""
    link_counts = {relation: levels(relation, depths[relation]) for relation in get_args(Direction)}
    check_choice("related_from", related_from, get_args(RelatedFrom))
    within = scope(index, scheme)
    text, wanted = check_text("q", q), several("id", ids)
    _check_subjects(len(wanted))
    found_by_id = [find_concept(index, concept_id) for concept_id in wanted]
    given = {concept.id: concept for concept in found_by_id}
    parsed = parse_query(index, text, within) if text else ParsedQuery()

    seeds: dict[str, ConceptSummary] = {}
    interpretations: dict[str, Interpretation] = {}
    chosen_ids: dict[str, str] = {}
    classes = _classes_of_terms(index, parsed.subjects, given, within)
    for mention in parsed.subjects:
        concept, interpretation = _interpret(mention, given, classes, lang)
        seeds[concept.id] = concept
        interpretations[concept.id] = interpretation
        chosen_ids[mention.text] = concept.id
    for concept in given.values():
        seeds.setdefault(concept.id, concept)
        interpretations.setdefault(concept.id, Interpretation("", hit_of(concept, lang)))
    _check_subjects(len(seeds))

    expander = Expander(index, list(seeds.values()), classes)
    expander.expand(link_counts, limit, related_from_all=related_from == "all")
    either = [
        [chosen_ids[term.text] if isinstance(term, Mention) else term for term in choice]
        for choice in parsed.either
    ]
    return SubjectQuery(
        interpretations=tuple(interpretations.values()),
        words=tuple(parsed.words),
        expander=expander,
        either=_merged(either),
        ignored=tuple(parsed.ignored),
        candidates=tuple(match.concept for match in parsed.candidates),
    )


def _best_matches(mention: Mention, given: Mapping[str, ConceptSummary]) -> list[LabelMatch]:
    settled = [match for match in mention.matches if match.concept.id in given]
    return settled[:1] or best_of(mention.matches)


def _classes_of_terms(
    index: Index, mentions: Iterable[Mention], given: Mapping[str, ConceptSummary], within: Query
) -> dict[str, ConceptSummary]:
    """For each topic that is meant, the class of the same name: B84 for 心理学."""
    meant = [_best_matches(mention, given)[0].concept for mention in mentions]
    topics = [concept for concept in meant if concept.type is ConceptType.TOPIC]
    named = classes_named(index, [topic.label for topic in topics], within)
    return {topic.id: named[topic.label][0] for topic in topics if topic.label in named}


def _interpret(
    mention: Mention,
    given: Mapping[str, ConceptSummary],
    classes: Mapping[str, ConceptSummary],
    lang: str,
) -> tuple[ConceptSummary, Interpretation]:
    chosen, *rivals = _best_matches(mention, given)
    expanded = (chosen.concept, classes.get(chosen.concept.id))
    homonyms = [match for match in mention.matches if match.concept not in expanded]
    settled = chosen.concept.id in given
    is_auxiliary_number = chosen.match.by == "notation" and is_auxiliary(chosen.concept)
    # Words that had to be settled would bring the other homonyms back into the query.
    is_searchable = not (settled or is_auxiliary_number or chosen.match.by == "id")
    return chosen.concept, Interpretation(
        text=mention.text if is_searchable else "",
        chosen=hit_of(chosen.concept, lang, chosen.match),
        rivals=as_hits(rivals, lang),
        homonyms=as_hits(homonyms, lang),
        words=tuple(mention.words),
    )


def _merged(choices: Iterable[list[str]]) -> tuple[tuple[str, ...], ...]:
    """Sets that share a term become one, so that a query holds no subject twice."""
    merged: list[list[str]] = []
    for choice in choices:
        sharing = [other for other in merged if not set(choice).isdisjoint(other)]
        merged = [other for other in merged if other not in sharing]
        merged.append(list(dict.fromkeys(chain(*sharing, choice))))
    return tuple(tuple(choice) for choice in merged if len(choice) > 1)


def _check_subjects(count: int) -> None:
    if count > MAX_SUBJECTS:
        raise RequestError(
            Message(
                "The question has {count} subjects; the limit is {limit}.",
                count=count,
                limit=MAX_SUBJECTS,
            )
        )
