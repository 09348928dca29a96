"""Matching a name whose qualifiers are typed in another place or form, or only in part."""

from collections.abc import Iterator, Sequence

from analyzers import keys
from analyzers.folding import fold, has_hanzi, text_range
from analyzers.qualifiers import Fit, Parse, Qualifiers
from authority.model import AGENTS, GROUPINGS
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import Phrase, Query, Terms, all_of, any_of
from search_api.matching.query_text import QueryText
from search_api.matching.stage import EXACT, GradedMatch, Stage, best, label_match, role_order

_TAGS = (keys.PREFERRED, keys.VARIANT, keys.TRANSLATION)


def qualified_names(concept: ConceptSummary) -> Iterator[tuple[IndexedLabel, Qualifiers]]:
    """A term's qualifier is part of the term, unless dates or a dynasty show it to be a name."""
    for label in concept.labels:
        analyzed = label.analyzed
        if analyzed.core and concept.type not in GROUPINGS:
            start, stop = text_range(label.text, analyzed.lead, analyzed.lead + analyzed.core)
            borne = Qualifiers.of(f"{label.text[:start]} {label.text[stop:]}")
            if concept.type in AGENTS or analyzed.lead or borne.first:
                yield label, borne


def qualified_stage(parses: Sequence[Parse], *, sounds: bool) -> Stage:
    """With `sounds`, the core may be in pinyin."""
    sought = [(one, fold(one.core), _sounds(one.core) if sounds else ()) for one in parses]

    def graded_matches(concept: ConceptSummary) -> Iterator[GradedMatch]:
        for label, borne in qualified_names(concept):
            analyzed = label.analyzed
            read = {"".join(reading.split()[: analyzed.core]) for reading in analyzed.readings}
            for parse, key, spelt in sought:
                written = key == analyzed.key[: analyzed.core]
                if (written or read.intersection(spelt)) and (fit := parse.fit(borne)):
                    stop = len(analyzed.key) if fit is Fit.SAME else analyzed.core
                    match = label_match(label, "text" if written else "pinyin", [(0, stop)], EXACT)
                    yield GradedMatch(match, (not written, fit, role_order(label)))

    tiers = [
        all_of(
            any_of(_bearing("text", (key,)), *((_bearing("sound", spelt),) if spelt else ())),
            any_of(*(Phrase("characters", tuple(clue)) for clue in sorted(clues))),
        )
        for parse, key, spelt in sought
        if (clues := parse.qualifiers.clues)
    ]
    return Stage(
        [any_of(*tiers)] if tiers else [], lambda concept, _: best(graded_matches(concept))
    )


def _sounds(core: str) -> tuple[str, ...]:
    return () if has_hanzi(core) else tuple([one.units for one in QueryText(core).spellings])


def _bearing(field: str, values: Sequence[str]) -> Query:
    return Terms(field, tuple([keys.key(tag, value) for value in values for tag in _TAGS]))
