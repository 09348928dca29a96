"""The suggestions for one title: the votes of each source, weighed against each other."""

from collections.abc import Sequence
from dataclasses import dataclass

from analyzers.messages import Message
from authority.errors import RequestError
from authority.model import ConceptType, Status
from engines.query import Query
from search_api.core.hits import label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_ABSTRACT_LENGTH, MAX_HEADING_LENGTH, MAX_SUGGESTIONS
from search_api.core.parameters import Values, check_range, check_text, scope, several
from search_api.graph.schedule import explain_numbers
from search_api.matching.keywords import Keywords
from search_api.matching.ranking import Ranker
from search_api.operations.classify import neighbours, vocabulary
from search_api.operations.classify.neighbours import Neighbour
from search_api.operations.classify.votes import Evidence, Vote, best_numbers, scaled, tally

# What all the votes of one source for classes weigh together.
_CAPTIONS = 1.0
_OWN_CLASSES = 0.2
_BUILT = 0.6
_WORKS = 3.5
_FEW_WORKS = 10
"""With fewer neighbours than this, the catalogue has that much less to say."""


_SAME_WORK = 3.0
"""What the subjects of the nearest works weigh at most, where a long heading in the title is 1."""


@dataclass(frozen=True, slots=True)
class SuggestedClass:
    notation: str
    label: str
    """The captions of all its parts."""
    score: float
    """The share of the evidence that it adds to the classes before it. It is no probability."""
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True, slots=True)
class SuggestedSubject:
    id: str
    label: str
    type: ConceptType
    score: float
    """Its share of the evidence."""
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True, slots=True)
class Classification:
    classes: tuple[SuggestedClass, ...]
    subjects: tuple[SuggestedSubject, ...]


def classify(
    index: Index,
    title: str,
    *,
    abstract: str = "",
    scheme: Values = (),
    limit: int = 10,
    lang: str = "",
) -> Classification:
    """Suggest CLC numbers, and subjects from the schemes given or from all."""
    title = check_text("title", title, MAX_HEADING_LENGTH)
    abstract = check_text("abstract", abstract, MAX_ABSTRACT_LENGTH)
    check_range("limit", limit, 1, MAX_SUGGESTIONS)
    if not title:
        raise RequestError(Message("title is empty. Give the title of the book."))
    within = scope(index, scheme)
    ranker = Ranker(index, Keywords(index.analyzer, title))
    nearest = neighbours.nearest_works(index, title, abstract)
    headings = vocabulary.heading_votes(index, title, abstract, within)

    class_votes = [
        *scaled(vocabulary.caption_votes(ranker), _CAPTIONS),
        *scaled(vocabulary.own_class_votes(index, headings), _OWN_CLASSES),
        *scaled(vocabulary.built_votes(index, title) or vocabulary.form_votes(title), _BUILT),
        *scaled(neighbours.votes_for_classes(nearest), _WORKS * min(len(nearest) / _FEW_WORKS, 1)),
    ]
    subject_votes = _subject_votes(headings, ranker, nearest, within)
    return Classification(
        classes=_classes(index, class_votes, limit),
        subjects=_subjects(index, subject_votes, several("scheme", scheme), lang)[:limit],
    )


def _subject_votes(
    headings: Sequence[Vote], ranker: Ranker, nearest: Sequence[Neighbour], within: Query
) -> list[Vote]:
    likeness = nearest[0].likeness if nearest else 0
    return [
        *headings,
        *vocabulary.near_heading_votes(ranker, within),
        *scaled(neighbours.votes_for_subjects(nearest), _SAME_WORK * likeness),
    ]


def _classes(index: Index, votes: Sequence[Vote], limit: int) -> tuple[SuggestedClass, ...]:
    best = best_numbers(votes, limit)
    explained = explain_numbers(index, [counted.choice for counted in best])
    return tuple(
        SuggestedClass(
            notation=counted.choice,
            label=explained[counted.choice].caption,
            score=round(counted.score, 4),
            evidence=counted.evidence,
        )
        for counted in best
    )


def _subjects(
    index: Index, votes: Sequence[Vote], schemes: Sequence[str], lang: str
) -> tuple[SuggestedSubject, ...]:
    """A deprecated heading, which older works may bear, is not suggested."""
    tallies = tally(scaled(votes, 1.0))
    concepts = index.summaries(counted.choice for counted in tallies)
    subjects = []
    for counted in tallies:
        concept = concepts[counted.choice]
        if concept.status is Status.DEPRECATED or (schemes and concept.scheme not in schemes):
            continue
        subjects.append(
            SuggestedSubject(
                id=concept.id,
                label=label_of(concept, lang),
                type=concept.type,
                score=round(counted.score, 4),
                evidence=counted.evidence,
            )
        )
    return tuple(subjects)
