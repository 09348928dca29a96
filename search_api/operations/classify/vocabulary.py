"""The votes of the vocabularies: captions, headings in the text, and numbers built from it."""

import re
from collections.abc import Sequence

from analyzers.clc.notation import normalize, unusable
from analyzers.folding import fold, fold_spaced
from authority.model import CLC, ClassNumber
from engines.query import Query, Term, all_of
from search_api.core.index import Index
from search_api.core.parameters import TERMS
from search_api.matching.exact import best_of
from search_api.matching.number_words import numbers_for_words
from search_api.matching.ranking import Ranker
from search_api.matching.stop_words import TREATMENTS
from search_api.operations.classify.votes import Evidence, Vote
from search_api.operations.expand.query_parser import find_mentions

_SHARPNESS = 3
_TECHNICAL = re.compile(r"[AN-SU-X]|T(?!P)")
_TECHNICAL_SHARE = 0.5
"""The sciences have most of the schedule's captions, and class A captions for every subject. So a
word matches one of theirs by chance far more often than it is the subject of a book."""

_FORMS = {
    r"(?<![宣遗流相])传\b|传记|年谱|回忆录|口述史|生平|其人|一生": ("K825", "K827", "K835", "K837"),
    r"小说[集选]|长篇小说|短篇小说": ("I247", "I246"),
    r"诗[集选]": ("I227", "I222"),
    r"散文[集选]|随笔|杂文|[杂札]记": ("I267", "I266"),
    r"纪实|报告文学": ("I25",),
    r"童话|绘本": ("I287",),
}
"""Words that give a book's form, which no caption has beside its subject, and the usual classes."""

_LONG_HEADING = 5
"""In characters. Up to here, a longer heading says more about a text."""
_ABSTRACT_SHARE = 0.25
_ABSTRACT_READ = 400
"""How many characters of an abstract are looked through for headings."""
_LONGEST_IN_AN_ABSTRACT = 4
"""In words. Few headings are longer, and every run of words is a look-up."""
_NEAR_SHARE = 0.15
_LEAST_PRECISION = 0.75
"""How much of a term the title must have, for a term that does not stand in it."""


def caption_votes(ranker: Ranker) -> list[Vote]:
    """For class numbers."""
    votes = []
    for scored in ranker.best(all_of(ranker.partial_query(), Term("scheme", CLC))):
        concept = scored.concept
        if not unusable(concept.notation):
            number, weight = normalize(concept.notation), scored.score**_SHARPNESS
            if _TECHNICAL.match(number):
                weight *= _TECHNICAL_SHARE
            caption = " › ".join([*concept.path[-2:], concept.label])
            votes.append(Vote(number, weight, Evidence("caption", caption, concept.id)))
    return votes


def form_votes(title: str) -> list[Vote]:
    """For class numbers."""
    votes = []
    for pattern, numbers in _FORMS.items():
        if found := re.search(pattern, fold_spaced(title)):
            votes += [Vote(number, 1.0, Evidence("form", found[0])) for number in numbers]
    return votes


def built_votes(index: Index, title: str) -> list[Vote]:
    """For class numbers."""
    numbers = numbers_for_words(index, title, limit=3, partial=True)
    return [
        Vote(built.number, 1 / position, Evidence("built", built.caption))
        for position, built in enumerate(numbers, 1)
        if built.usable
    ]


def heading_votes(index: Index, title: str, abstract: str, within: Query) -> list[Vote]:
    """For concepts."""
    terms = all_of(within, TERMS)
    in_title = find_mentions(index, title, terms)
    in_abstract = find_mentions(
        index, abstract[:_ABSTRACT_READ], terms, most_words=_LONGEST_IN_AN_ABSTRACT
    )
    votes = []
    for mentions, share in ((in_title, 1.0), (in_abstract, _ABSTRACT_SHARE)):
        for mention in mentions:
            if fold(mention.text) in TREATMENTS:
                continue
            meant = best_of(mention.matches)
            weight = share * min(len(fold(mention.text)) / _LONG_HEADING, 1) / len(meant)
            for match in meant:
                evidence = Evidence("heading", mention.text, match.concept.id)
                votes.append(Vote(match.concept.id, weight, evidence))
    return votes


def near_heading_votes(ranker: Ranker, within: Query) -> list[Vote]:
    """For concepts whose labels the title has most of: 市镇经济 for 城镇经济."""
    votes = []
    for scored in ranker.best(all_of(ranker.partial_query(), TERMS, within)):
        if scored.precision >= _LEAST_PRECISION and scored.label.analyzed.key not in TREATMENTS:
            evidence = Evidence("words", scored.label.text, scored.concept.id)
            weight = _NEAR_SHARE * scored.score * scored.precision**2
            votes.append(Vote(scored.concept.id, weight, evidence))
    return votes


def own_class_votes(index: Index, subject_votes: Sequence[Vote]) -> list[Vote]:
    """For the class numbers that the terms voted for have in their own records."""
    records = index.records(vote.choice for vote in subject_votes)
    votes = []
    for vote in subject_votes:
        own = [assigned.number for assigned in records[vote.choice].classes]
        numbers = [number.notation for number in own if _can_go_on_a_book(number)]
        for number in numbers:
            votes.append(Vote(normalize(number), vote.weight / len(numbers), vote.evidence))
    return votes


def _can_go_on_a_book(number: ClassNumber) -> bool:
    """A bare letter only says in which volume of a thesaurus the term is."""
    is_a_letter = len(number.notation) == 1
    return number.system == CLC and not is_a_letter and not unusable(number.notation)
