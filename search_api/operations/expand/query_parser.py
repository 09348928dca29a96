"""Finding the subjects in what a reader typed."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from analyzers.folding import fold, has_hanzi
from authority.headings import Heading, Likeness, MatchPriority
from authority.model import Role
from engines.payloads import ConceptSummary
from engines.query import Query, all_of
from search_api.core.fetching import best_concepts
from search_api.core.index import Index
from search_api.core.parameters import TERMS
from search_api.graph.classes import nearest_class
from search_api.matching.class_senses import classes_named, is_broad, named_by_path
from search_api.matching.exact import LabelMatch, best_of, find_headings
from search_api.matching.homophones import find_homophones
from search_api.matching.keywords import Keywords
from search_api.matching.ranking import Ranker
from search_api.matching.sentence import (
    Span,
    Token,
    leftovers,
    passed_over,
    refusals,
    words_of,
)
from search_api.matching.stop_words import CRAFTS, EITHER
from search_api.operations.expand.compounds import find_compounds

_LONGEST_SUBJECT = 12
"""In words. A longer heading is found only when it is the whole text."""

_TELLING_NUMBER = 4
"""A text that starts with a shorter class number may be a word: B2B is not in B2."""

_BRACKETS = dict(zip("(（[〔【", ")）]〕】", strict=True))


@dataclass(frozen=True, slots=True)
class Mention:
    """Some of the reader's words, and the concepts that they may name."""

    text: str
    matches: Sequence[LabelMatch]
    """Ranked; never empty."""
    words: Sequence[str] = ()
    """For a class that was found by its path, the words, which together can stand for it."""


@dataclass(frozen=True, slots=True)
class ParsedQuery:
    subjects: Sequence[Mention] = ()
    words: Sequence[str] = ()
    either: Sequence[Sequence[Mention | str]] = ()
    """Subjects and words that the reader joined by "or"."""
    ignored: Sequence[str] = ()
    candidates: Sequence[LabelMatch] = ()
    """Terms that add a qualifier to the text, which names no concept itself."""


def parse_query(index: Index, text: str, within: Query) -> ParsedQuery:
    """The text as one subject if it is one; otherwise the longest subjects within it."""
    text = Heading(text).text
    whole = _match_whole(index, text, within)
    if best_of(whole) and whole[0].priority is not MatchPriority.CAPTION:
        return ParsedQuery([Mention(text, whole)])
    if best_of(whole) and whole[0].match.by != "text":  # A caption in pinyin.
        text = whole[0].match.label
    candidates = [match for match in whole if match.precedence.candidate_only]

    words = words_of(index.analyzer, text)
    terms = _find_terms(index, text, words, within)
    span = _whole_span(text, words, is_a_caption=bool(best_of(whole)))
    names_no_term = span and not isinstance(terms.get(span), Mention)
    if span and names_no_term and (mention := _class_mention(index, text[slice(*span)], within)):
        return ParsedQuery([mention], ignored=passed_over(text, words, [span]))
    if best_of(whole):  # A caption that means nothing alone is one plain word.
        return ParsedQuery(words=[text])
    if not terms:
        return ParsedQuery(words=[text] if refusals(text, words) else text.split())

    subjects: dict[str, Mention] = {}
    for span, term in terms.items():
        if isinstance(term, Mention):
            terms[span] = subjects.setdefault(term.matches[0].concept.id, term)
    return ParsedQuery(
        subjects=list(subjects.values()),
        words=list(dict.fromkeys(term for term in terms.values() if isinstance(term, str))),
        either=[[terms[span] for span in run] for run in _alternations(text, words, list(terms))],
        ignored=passed_over(text, words, list(terms)),
        candidates=candidates,
    )


def find_mentions(
    index: Index, text: str, within: Query, *, most_words: int = _LONGEST_SUBJECT
) -> list[Mention]:
    """The headings that stand in a text, such as a title, the longest where they overlap."""
    words = words_of(index.analyzer, text)
    pieces = _pieces(text, words, most_words)
    written = _matches_by_label(index, pieces, within)
    return [Mention(pieces[span], written[span]) for span in _longest(words, written)]


def _whole_span(text: str, words: Sequence[Token], *, is_a_caption: bool) -> Span | None:
    """Where the one thing that is asked for lies, if the text asks for only one."""
    if is_a_caption:
        return 0, len(text)
    content = [position for position, word in enumerate(words) if word.content]
    if not content or content[-1] - content[0] >= len(content):
        return None
    start, stop = words[content[0]].start, words[content[-1]].stop
    return (start, stop) if text[start:stop].replace(" ", "").isalnum() else None


def _class_mention(index: Index, text: str, within: Query) -> Mention | None:
    """The class that a text names: by its caption, or with the captions above it."""
    if classes := classes_named(index, [text], within).get(text):
        chosen = [_class_match(concept) for concept in classes]
        others = find_headings(index, [text], within).get(text, [])
        rest = [_demoted(match) for match in others if match.concept not in classes]
        return Mention(text, chosen + rest)
    keywords = Keywords(index.analyzer, text)
    if len(keywords.words) < 2:
        return None
    ranker = Ranker(index, keywords)
    query = all_of(ranker.whole_query(), within)
    if not best_concepts(index, query, limit=1):
        return None
    for scored in named_by_path(ranker.best(query))[:1]:
        if is_broad(scored.concept):
            match = replace(_class_match(scored.concept), match=ranker.explain(scored)[0])
            return Mention(text, [match], [word.text for word in keywords.words])
    return None


def _class_match(concept: ConceptSummary) -> LabelMatch:
    return LabelMatch.of(
        concept, concept.label, role=Role.PREFERRED, by="text", likeness=Likeness.FOLDED
    )


def _demoted(match: LabelMatch) -> LabelMatch:
    return replace(match, precedence=match.precedence._replace(candidate_only=True))


def _find_terms(
    index: Index, text: str, words: Sequence[Token], within: Query
) -> dict[Span, Mention | str]:
    """The subjects, compounds and other content words of a sentence, in their order."""
    pieces = _pieces(text, words, _LONGEST_SUBJECT)
    written = _matches_by_label(index, pieces, within)
    sounded = _matches_by_sound(index, pieces, within)
    found = sounded | written
    compounds = find_compounds(index, text, words, written)
    spans = _longest(words, {*found, *compounds})
    if sounded and any(text[start:stop].isascii() for start, stop in leftovers(words, spans)):
        spans = _longest(words, {*written, *compounds})  # English, where `change` is not 嫦娥.
    terms: dict[Span, Mention | str] = {}
    for span in sorted(spans + leftovers(words, spans)):
        if span in found and span in spans:
            terms[span] = Mention(pieces[span], found[span])
        else:
            terms[span] = text[slice(*span)]
    return terms


def _written(text: str, span: Span) -> str:
    """A span runs from word to word; this takes in the other half of a pair of brackets."""
    start, stop = span
    for opening, closing in _BRACKETS.items():
        piece = text[start:stop]
        unclosed = piece.count(opening) - piece.count(closing)
        if unclosed < 0 and text[:start].endswith(opening):
            start -= 1
        if unclosed > 0 and text[stop:].startswith(closing):
            stop += 1
    return text[start:stop]


def _alternations(text: str, words: Sequence[Token], terms: Sequence[Span]) -> list[list[Span]]:
    """Runs of terms with "or" between them. The 、 of 甲、乙或丙 is one too."""
    runs: list[list[Span]] = []
    following = None
    for left, right in reversed(list(pairwise(terms))):
        gap = left[1], right[0]
        offered = any(word.key in EITHER and word.within([gap]) for word in words)
        if right == following and (offered or text[gap[0] : gap[1]].strip() == "、"):
            runs[0].insert(0, left)
        elif offered:
            runs.insert(0, [left, right])
        else:
            continue
        following = left
    return runs


def _match_whole(index: Index, text: str, within: Query) -> list[LabelMatch]:
    """By label or number, else by pinyin, else as a built number that falls in a listed class."""
    if found := find_headings(index, [text], within).get(text):
        return found
    if has_hanzi(text):
        return []
    if found := find_homophones(index, [text], within).get(text):
        return found
    nearest = nearest_class(index, text)
    if nearest is None or len(nearest.notation) < _TELLING_NUMBER:
        return []
    return find_headings(index, [nearest.notation], within).get(nearest.notation, [])


def _spans(words: Sequence[Token], most_words: int) -> Iterator[Span]:
    """Where a subject may lie: from the start of a word to the end of another."""
    for position, first in enumerate(words):
        has_content = False
        for last in words[position : position + most_words]:
            has_content = has_content or last.content
            if has_content and not (first is last and _is_stray(words, position)):
                yield first.start, last.stop


def _is_stray(words: Sequence[Token], position: int) -> bool:
    """A lone character that touches other content is likelier a scrap of a name than a subject."""
    word = words[position]
    neighbours = list(words[position + 1 : position + 2])
    if position and words[position - 1].key not in CRAFTS:
        neighbours.append(words[position - 1])
    return word.lone and any(other.content and other.touches(word) for other in neighbours)


def _pieces(text: str, words: Sequence[Token], most_words: int) -> dict[Span, str]:
    return {span: _written(text, span) for span in _spans(words, most_words)}


def _matches_by_label(
    index: Index, pieces: Mapping[Span, str], within: Query
) -> dict[Span, list[LabelMatch]]:
    """The pieces that are labels or class numbers."""
    by_label = find_headings(index, pieces.values(), within, captions=False)
    written = {}
    for span, piece in pieces.items():
        matches = [
            match for match in by_label.get(piece, []) if _counts_in_a_sentence(match, piece)
        ]
        if best_of(matches):
            written[span] = matches
    return written


def _matches_by_sound(
    index: Index, pieces: Mapping[Span, str], within: Query
) -> dict[Span, list[LabelMatch]]:
    """The pieces that are the pinyin of labels."""
    spelt = [piece for piece in pieces.values() if not has_hanzi(piece)]
    by_sound = find_homophones(index, spelt, all_of(within, TERMS))
    sounded = {}
    for span, piece in pieces.items():
        matches = [match for match in by_sound.get(piece, []) if len(fold(match.match.label)) > 1]
        if best_of(matches):
            sounded[span] = matches
    return sounded


def _counts_in_a_sentence(match: LabelMatch, piece: str) -> bool:
    """In a sentence, a caption is only words, and neither `C` nor 2008 is a record's number."""
    if match.priority is MatchPriority.NUMBER:
        return any(map(str.isdigit, piece)) and any(map(str.isalpha, piece))
    return match.priority is not MatchPriority.CAPTION


class _Cover(NamedTuple):
    """A choice of spans in the rest of the text."""

    length: int = 0
    squared_lengths: int = 0
    spans: tuple[Span, ...] = ()

    def after(self, span: Span) -> "_Cover":
        length = span[1] - span[0]
        return _Cover(self.length + length, self.squared_lengths + length**2, (span, *self.spans))


def _longest(words: Sequence[Token], found: Collection[Span]) -> list[Span]:
    """The spans that cover the most text, and then the longest. No word is left half covered."""
    if not words:
        return []
    next_start = {word.stop: following.start for word, following in pairwise(words)}
    stops: defaultdict[int, list[int]] = defaultdict(list)
    for start, stop in [*sorted(found), *((word.start, word.stop) for word in words)]:
        stops[start].append(stop)
    best = {words[-1].stop: _Cover()}
    for start in sorted(stops, reverse=True):
        covers = []
        for stop in stops[start]:
            rest = best.get(next_start.get(stop, stop))
            if rest is not None:
                covers.append(rest.after((start, stop)) if (start, stop) in found else rest)
        if covers:
            best[start] = max(covers, key=lambda cover: (cover.length, cover.squared_lengths))
    return list(best[words[0].start].spans)
