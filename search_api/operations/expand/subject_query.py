"""A subject question, read and grown: what `expand` and `works` both start from."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from authority.errors import RequestError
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
from search_api.graph.traversal import Direction, Step
from search_api.matching.exact import as_hits, rivals
from search_api.matching.identifiers import find
from search_api.operations.expand.auxiliary import is_auxiliary
from search_api.operations.expand.expander import Expander
from search_api.operations.expand.query_parser import ParsedQuery, parse_query

RelatedFrom = Literal["matches", "all"]


class Depths(NamedTuple):
    narrower: Depth
    mapped: Depth
    broader: Depth
    related: Depth


@dataclass(frozen=True, slots=True)
class Interpretation:
    """What some words were taken to mean, and what else they may mean."""

    text: str
    chosen: Hit
    rivals: tuple[Hit, ...] = ()
    """Those of the homonyms that have as good a claim."""
    homonyms: tuple[Hit, ...] = ()


@dataclass(frozen=True, slots=True)
class SubjectQuery:
    interpretations: tuple[Interpretation, ...]
    """One for each branch of `expander`."""
    words: tuple[str, ...]
    expander: Expander
    either: tuple[tuple[str, ...], ...]
    """Sets of concept IDs and words, of which one is enough. None is in two sets."""
    ignored: tuple[str, ...]

    @property
    def requirements(self) -> list[tuple[str, ...]]:
        """A record must meet each of these, by any one of its concept IDs or words."""
        sets = {term: some for some in self.either for term in some}
        terms = (
            *(interpretation.chosen.id for interpretation in self.interpretations),
            *self.words,
        )
        return list(dict.fromkeys(sets.get(term, (term,)) for term in terms))

    @property
    def matches(self) -> tuple[Hit, ...]:
        return tuple(
            hit
            for interpretation in self.interpretations
            for hit in (interpretation.chosen, *interpretation.rivals)
        )


def ask(
    index: Index,
    q: str,
    ids: Values,
    depths: Depths,
    related_from: RelatedFrom,
    scheme: Values,
    limit: int,
    lang: str,
) -> SubjectQuery:
    """A concept given by ID is a subject too, or settles which homonym the text means."""
    checked = {
        relation: levels(relation, getattr(depths, relation)) for relation in get_args(Direction)
    }
    check_choice("related_from", related_from, get_args(RelatedFrom))
    within = scope(index, scheme)
    text, wanted = check_text("q", q), several("id", ids)
    _check_subjects(len(wanted))
    given = {concept.id: concept for concept in (find(index, one) for one in wanted)}
    reading = parse_query(index, text, within) if text else ParsedQuery(())

    interpretations: dict[str, tuple[Step, Interpretation]] = {}
    meant: dict[str, str] = {}
    for subject in reading.subjects:
        settled = [one for one in subject.bearers if one.concept.id in given]
        chosen = (settled or subject.bearers)[0]
        others = [one for one in subject.bearers if one is not chosen]
        equals = [] if settled else rivals(subject.bearers)[1:]
        hit = hit_of(chosen.concept, lang, chosen.match)
        # Words that had to be settled would bring the other homonyms back into the query.
        coded = chosen.match.by == "id" or (
            chosen.match.by == "notation" and is_auxiliary(chosen.concept)
        )
        own_words = "" if settled or coded else subject.text
        meant[subject.text] = hit.id
        interpretation = Interpretation(
            own_words, hit, as_hits(equals, lang), as_hits(others, lang)
        )
        interpretations[hit.id] = Step(chosen.concept), interpretation
    for concept in given.values():
        interpretations.setdefault(
            concept.id, (Step(concept), Interpretation("", hit_of(concept, lang)))
        )
    _check_subjects(len(interpretations))

    expander = Expander(index, [step for step, _ in interpretations.values()])
    expander.grow(checked, limit, related_from == "all")
    either = _merged(
        [term if isinstance(term, str) else meant[term.text] for term in some]
        for some in reading.either
    )
    found = tuple(interpretation for _, interpretation in interpretations.values())
    return SubjectQuery(found, tuple(reading.words), expander, either, tuple(reading.ignored))


def _merged(sets: Iterable[list[str]]) -> tuple[tuple[str, ...], ...]:
    """Sets that share a term become one, so that a query holds no subject twice."""
    merged: list[list[str]] = []
    for some in sets:
        sharing = [other for other in merged if not set(some).isdisjoint(other)]
        merged = [other for other in merged if other not in sharing]
        merged.append(list(dict.fromkeys(term for one in (*sharing, some) for term in one)))
    return tuple(tuple(some) for some in merged if len(some) > 1)


def _check_subjects(count: int) -> None:
    if count > MAX_SUBJECTS:
        raise RequestError(f"The question has {count} subjects; the limit is {MAX_SUBJECTS}.")
