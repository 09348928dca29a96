"""Matching hanzi that abbreviate a label."""

from analyzers import keys
from analyzers.abbreviations import abbreviation_of, most_skipped_words
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import Not, Phrase, Query, Term, Terms, all_of
from search_api.matching.stage import (
    EXACT,
    GradedMatch,
    Stage,
    best,
    label_match,
    merged,
    role_order,
)

BY_ABBREVIATION = "abbreviation"


def abbreviated_stage(characters: str) -> Stage:
    def judge_label(label: IndexedLabel) -> GradedMatch | None:
        found = abbreviation_of(characters, label.analyzed)
        if found is None:
            return None
        spans = merged((position, position + 1) for position in found.positions)
        grade = (found.skipped_words, found.inner_characters, role_order(label))
        return GradedMatch(label_match(label, BY_ABBREVIATION, spans, EXACT), grade)

    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        return best(map(judge_label, concept.labels))

    first, others = characters[0], characters[1:]
    apart = all_of(
        *(Term("characters", character) for character in dict.fromkeys(characters)),
        Not(Phrase("characters", tuple(characters))),
    )
    opens_label = Term("slots", keys.slot(0, first))
    open_words = [Term("slots", keys.slot(0, character, inside=True)) for character in others]
    last_in_a_later_word = Terms(
        "slots",
        tuple([keys.slot(place, others[-1], inside=True) for place in range(keys.INNER_SLOTS)]),
    )
    length = len(characters)
    most_words = length + most_skipped_words(length)
    tiers = [
        all_of(apart, opens_label, *open_words, _has_words(length, length)),
        all_of(apart, opens_label, last_in_a_later_word, _has_words(2, length)),
        all_of(apart, opens_label, last_in_a_later_word, _has_words(2, most_words)),
        all_of(apart, last_in_a_later_word, _has_words(2, most_words)),
    ]
    return Stage(tiers, judge)


def _has_words(fewest: int, most: int) -> Query:
    return Terms("slots", tuple(map(keys.word_count_slot, range(fewest, most + 1))))
