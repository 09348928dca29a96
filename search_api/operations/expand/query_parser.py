"""Finding the subjects in what a reader typed."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from analyzers.folding import fold, has_hanzi
from authority.headings import Heading, MatchPriority
from engines.query import Query, all_of
from search_api.core.index import Index
from search_api.core.parameters import TERMS
from search_api.graph.classes import nearest_class
from search_api.matching.exact import LabelMatch, best_of, find_headings
from search_api.matching.homophones import find_homophones
from search_api.matching.sentence import (
    Span,
    Token,
    inner_words,
    leftovers,
    passed_over,
    refusals,
    words_of,
)
from search_api.matching.stop_words import CRAFTS, EITHER

_LONGEST_SUBJECT = 12
"""In words. A longer heading is found only when it is the whole text."""

_TELLING_NUMBER = 4
"""A text that starts with a shorter class number may be a word: B2B is not in B2."""

_TELLING_CAPTION = 5
"""A caption that more classes have, as 中国 or 其他, means nothing without the class above it."""

_BRACKETS = dict(zip("(（[〔【", ")）]〕】", strict=True))


@dataclass(frozen=True, slots=True)
class Mention:
    """Some of the reader's words, and the concepts that they may name."""

    text: str
    matches: Sequence[LabelMatch]
    """Ranked; never empty."""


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
    if best_of(whole):
        return ParsedQuery([Mention(text, whole)])

    words = words_of(index.analyzer, text)
    mentions = _find_mentions(index, text, words, within)
    terms: dict[Span, Mention | str] = {}
    for start, stop in leftovers(words, list(mentions)):
        terms[start, stop] = text[start:stop]
    free_words = list(dict.fromkeys(text[start:stop] for start, stop in terms))
    subjects: dict[str, Mention] = {}
    for span, mention in mentions.items():
        terms[span] = subjects.setdefault(mention.matches[0].concept.id, mention)

    either = [[terms[span] for span in run] for run in _alternations(text, words, sorted(terms))]
    refused = refusals(text, words)
    if not (subjects or either or (terms and refused)):
        return ParsedQuery(words=[text] if refused else text.split(), candidates=whole)
    return ParsedQuery(
        subjects=list(subjects.values()),
        words=free_words,
        either=either,
        ignored=passed_over(text, words, list(terms)),
        candidates=whole,
    )


def _find_mentions(
    index: Index, text: str, words: Sequence[Token], within: Query
) -> dict[Span, Mention]:
    written, sounded = _candidates(index, text, words, within)
    found = sounded | written
    spans = _longest(words, found)
    if sounded and any(text[start:stop].isascii() for start, stop in leftovers(words, spans)):
        spans = _longest(words, written)  # English, it seems, where `change` is not 嫦娥.
    return {span: Mention(_written(text, span), found[span]) for span in spans}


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
        captions_only = all(match.priority is MatchPriority.CAPTION for match in found)
        return [] if captions_only and len(found) > _TELLING_CAPTION else found
    if has_hanzi(text):
        return []
    if found := find_homophones(index, [text], within).get(text):
        return found
    nearest = nearest_class(index, text)
    if nearest is None or len(nearest.notation) < _TELLING_NUMBER:
        return []
    return find_headings(index, [nearest.notation], within).get(nearest.notation, [])


def _spans(index: Index, text: str, words: Sequence[Token]) -> Iterator[Span]:
    """Where a subject may lie: from a word, or a word within one, to the end of another."""
    atoms = [atom for word in words for atom in inner_words(index.analyzer, text, word)]
    for position, first in enumerate(atoms):
        has_content = False
        for last in atoms[position : position + _LONGEST_SUBJECT]:
            has_content = has_content or last.content
            if has_content and not (first is last and _is_stray(atoms, position)):
                yield first.start, last.stop


def _is_stray(atoms: Sequence[Token], position: int) -> bool:
    """A lone character that touches other content is likelier a scrap of a name than a subject."""
    atom = atoms[position]
    neighbours = list(atoms[position + 1 : position + 2])
    if position and atoms[position - 1].key not in CRAFTS:
        neighbours.append(atoms[position - 1])
    return atom.lone and any(word.content and word.touches(atom) for word in neighbours)


def _candidates(
    index: Index, text: str, words: Sequence[Token], within: Query
) -> tuple[dict[Span, list[LabelMatch]], dict[Span, list[LabelMatch]]]:
    """The spans that are labels or class numbers, and those that are the pinyin of labels."""
    pieces = {span: _written(text, span) for span in _spans(index, text, words)}
    by_label = find_headings(index, pieces.values(), within, captions=False)
    spelt = [piece for piece in pieces.values() if not has_hanzi(piece)]
    by_sound = find_homophones(index, spelt, all_of(within, TERMS))
    written, sounded = {}, {}
    for span, piece in pieces.items():
        matches = [
            match for match in by_label.get(piece, []) if _counts_in_a_sentence(match, piece)
        ]
        if best_of(matches):
            written[span] = matches
        matches = [match for match in by_sound.get(piece, []) if len(fold(match.match.label)) > 1]
        if best_of(matches):
            sounded[span] = matches
    return written, sounded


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
    for start, stop in [*found, *((word.start, word.stop) for word in words)]:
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
