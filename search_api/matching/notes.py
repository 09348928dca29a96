"""Matching in the full text of notes."""

from collections.abc import Sequence
from itertools import accumulate

from analyzers.analyzed_text import Span
from analyzers.folding import text_range
from analyzers.tokens import folded_tokens, stem, text_tokens
from engines.payloads import ConceptSummary, FullRecord
from engines.query import Phrase, Query, all_of, any_of
from search_api.core.hits import Match
from search_api.core.index import Index
from search_api.matching.query_text import QueryText
from search_api.matching.stage import INSIDE, GradedMatch, Stage, merged
from search_api.matching.words import QueryWord

_PASSAGE = 120
_LEAD_IN = 30


def notes_stage(index: Index, query_text: QueryText, words: Sequence[QueryWord]) -> Stage:
    """First the notes that hold the query as it stands; then its words, in notes or labels."""
    whole = Phrase("notes", tuple(text_tokens(query_text.text)))
    phrases = [Phrase("notes", tuple(map(stem, word.tokens))) for word in words]
    anywhere = (any_of(phrase, word.query()) for phrase, word in zip(phrases, words, strict=True))
    tiers: list[Query] = [whole]
    if phrases != [whole]:
        tiers.append(all_of(any_of(*phrases), *anywhere))

    records: dict[str, FullRecord] = {}

    def prefetch(concepts: Sequence[ConceptSummary]) -> None:
        records.update(
            index.records(concept.id for concept in concepts if concept.id not in records)
        )

    def judge(concept: ConceptSummary, tier: int) -> GradedMatch | None:
        sought = [whole] if tier == 0 else phrases
        prefetch([concept])
        notes = records[concept.id].concept.notes
        places = [(_places(note.text, sought), note.text) for note in notes]
        ranges, text = max(places, key=lambda place: len(place[0]), default=([], ""))
        if not ranges:
            return None
        return GradedMatch(_passage(text, merged(ranges)))

    return Stage(tiers, judge, certain=True, prefetch=prefetch)


def _places(text: str, phrases: Sequence[Phrase]) -> list[Span]:
    """Where each phrase first stands in a note, if it does."""
    tokens = folded_tokens(text)
    stems = tuple(map(stem, tokens))
    units = list(accumulate(map(len, tokens), initial=0))
    places = []
    for phrase in phrases:
        size = len(phrase.tokens)
        for start in range(len(stems)):
            if stems[start : start + size] == phrase.tokens:
                places.append(text_range(text, units[start], units[start + size]))
                break
    return places


def _passage(text: str, ranges: list[Span]) -> Match:
    start = max(0, ranges[0][0] - _LEAD_IN)
    stop = max(start + _PASSAGE, ranges[0][1])
    passage = text[start:stop]
    shift = -start
    if start > 0:
        passage = "…" + passage
        shift += 1
    if stop < len(text):
        passage += "…"
    shown = tuple((begin + shift, end + shift) for begin, end in ranges if end <= stop)
    return Match(passage, role="note", by="note", ranges=shown, extent=INSIDE)
