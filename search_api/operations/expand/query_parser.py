"""Finding the subjects in what a reader typed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from analyzers.folding import fold, has_hanzi
from engines.query import Query, all_of
from search_api.core.index import Index
from search_api.graph.classes import nearest_class
from search_api.matching import lookup
from search_api.matching.exact import (
    TERMS,
    LabelMatch,
    MatchPriority,
    bearer,
    bearers,
    ranked,
    sound_alikes,
)
from search_api.operations.expand.auxiliary import main_table_first
from search_api.operations.expand.sentence import (
    Span,
    Word,
    inner_words,
    leftovers,
    passed_over,
    refusals,
    words_of,
)
from search_api.operations.expand.stop_words import CRAFTS, EITHER

_LONGEST_SUBJECT = 12
"""In words. A longer heading is found only when it is the whole text."""

_TELLING_NUMBER = 4
"""A text that starts with a shorter class number may be a word: B2B is not in B2."""

_TELLING_CAPTION = 5
"""A caption that more classes bear, as 中国 or 其他, means nothing without the class above it."""

_BRACKETS = dict(zip("(（[〔【", ")）]〕】", strict=True))
_ENGLISH_NOUN = re.compile("[A-Za-z][a-z]{3}$")
_ENDINGS = (
    *(("ies", "y"), ("sses", "ss"), ("xes", "x"), ("ches", "ch"), ("ss", "sses"), ("s", "")),
    *(("ay", "ays"), ("ey", "eys"), ("y", "ies"), ("x", "xes"), ("ch", "ches"), ("", "s")),
)


@dataclass(frozen=True, slots=True)
class Mention:
    text: str
    bearers: Sequence[LabelMatch]
    """Ranked; never empty."""


@dataclass(frozen=True, slots=True)
class ParsedQuery:
    subjects: Sequence[Mention]
    words: Sequence[str] = ()
    either: Sequence[Sequence[Mention | str]] = ()
    """Subjects and words that the reader joined by "or"."""
    ignored: Sequence[str] = ()


def parse_query(index: Index, text: str, within: Query) -> ParsedQuery:
    """The text as one subject if it is one; otherwise the longest subjects within it."""
    if whole := _as_one(index, text, within):
        return ParsedQuery([Mention(text, main_table_first(whole))])

    words = words_of(index.analyzer, text)
    found, sounded = _candidates(index, text, words, within)
    spans = _longest(words, sounded | found)
    if sounded and any(text[start:stop].isascii() for start, stop in leftovers(words, spans)):
        spans = _longest(words, found)  # English, it seems, where `change` is not 嫦娥

    subjects: dict[str, Mention] = {}
    terms: dict[Span, Mention | str] = {
        (start, stop): text[start:stop] for start, stop in leftovers(words, spans)
    }
    for span in spans:
        named = main_table_first(found.get(span) or sounded[span])
        terms[span] = subjects.setdefault(named[0].concept.id, Mention(_written(text, span), named))
    either = [[terms[span] for span in run] for run in _alternations(text, words, sorted(terms))]
    refused = refusals(text, words)
    if not (subjects or either or (terms and refused)):
        return ParsedQuery((), [text] if refused else text.split())
    free = dict.fromkeys(term for term in terms.values() if isinstance(term, str))
    ignored = passed_over(text, words, list(terms))
    return ParsedQuery(list(subjects.values()), list(free), either, ignored)


def _written(text: str, span: Span) -> str:
    """A span runs from word to word; this takes in the other half of a pair of brackets."""
    start, stop = span
    for opening, closing in _BRACKETS.items():
        piece = text[start:stop]
        unclosed = piece.count(opening) - piece.count(closing)
        start -= unclosed < 0 and text[:start].endswith(opening)
        stop += unclosed > 0 and text[stop:].startswith(closing)
    return text[start:stop]


def _alternations(text: str, words: Sequence[Word], terms: Sequence[Span]) -> list[list[Span]]:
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


def _as_one(index: Index, text: str, within: Query) -> list[LabelMatch]:
    """By label or number, else by pinyin, else as a built number that falls in a listed class."""
    if found := bearers(index, [text], within).get(text):
        captions_only = all(one.claim is MatchPriority.CAPTION for one in found)
        return [] if captions_only and len(found) > _TELLING_CAPTION else found
    if has_hanzi(text):
        return []
    sounded = lookup(index, text, within=within, sounds=True)
    if found := ranked(
        bearer(concept, match, text) for concept, match in sounded if match.by != "id"
    ):
        return found
    concept = nearest_class(index, text)
    if concept is None or len(concept.notation) < _TELLING_NUMBER:
        return []
    return bearers(index, [concept.notation], within).get(concept.notation, [])


def _spans(index: Index, text: str, words: Sequence[Word]) -> Iterator[Span]:
    """Where a subject may lie: from a word, or a word within one, to the end of another."""
    atoms = [atom for word in words for atom in inner_words(index.analyzer, text, word)]
    for at, first in enumerate(atoms):
        content = False
        for last in atoms[at : at + _LONGEST_SUBJECT]:
            content |= last.content
            if content and not (first is last and _is_stray(atoms, at)):
                yield first.start, last.stop


def _is_stray(atoms: Sequence[Word], at: int) -> bool:
    """A lone character that touches other content is likelier a scrap of a name than a subject."""
    atom = atoms[at]
    before = [one for one in atoms[max(at - 1, 0) : at] if one.key not in CRAFTS]
    beside = [*before, *atoms[at + 1 : at + 2]]
    return atom.lone and any(one.content and one.touches(atom) for one in beside)


def _candidates(
    index: Index, text: str, words: Sequence[Word], within: Query
) -> tuple[dict[Span, list[LabelMatch]], dict[Span, list[LabelMatch]]]:
    """The spans that are labels or class numbers, and those that are the pinyin of labels."""
    texts = {span: _written(text, span) for span in _spans(index, text, words)}
    others = {piece: _other_number(piece) for piece in texts.values()}
    borne = bearers(index, [*others, *others.values()], within, captions=False)
    found = {}
    for span, piece in texts.items():
        candidates = borne.get(piece) or borne.get(others[piece], [])
        if named := [one for one in candidates if _is_named(one, piece)]:
            found[span] = named
    spelt = {span: piece for span, piece in texts.items() if not has_hanzi(piece)}
    alike = sound_alikes(index, spelt.values(), all_of(within, TERMS))
    sounded = {
        span: named
        for span, piece in spelt.items()
        if (named := [one for one in alike.get(piece, []) if len(fold(one.match.label)) > 1])
    }
    return found, sounded


def _other_number(piece: str) -> str:
    """The plural of an English phrase, or its singular: thesauri differ on which to use."""
    if not _ENGLISH_NOUN.search(piece):
        return ""
    ending, other = next(pair for pair in _ENDINGS if piece.endswith(pair[0]))
    return piece.removesuffix(ending) + other


def _is_named(found: LabelMatch, piece: str) -> bool:
    """In a sentence, a caption is only words, and neither `C` nor 2008 is a record's number."""
    if found.claim is MatchPriority.NUMBER:
        return any(map(str.isdigit, piece)) and any(map(str.isalpha, piece))
    return found.claim is not MatchPriority.CAPTION


def _longest(words: Sequence[Word], found: Mapping[Span, object]) -> list[Span]:
    """The spans that cover the most text, and then the longest. No word is left half covered."""
    following = {word.stop: after.start for word, after in pairwise(words)}
    moves: dict[int, list[tuple[int, bool]]] = {}
    for start, stop in found:
        moves.setdefault(start, []).append((stop, True))
    for word in words:
        moves.setdefault(word.start, []).append((word.stop, False))

    best: dict[int, tuple[int, int, list[Span]]] = {words[-1].stop: (0, 0, [])} if words else {}
    for start in sorted(moves, reverse=True):
        for stop, taken in moves[start]:
            if (rest := best.get(following.get(stop, stop))) is None:
                continue
            length = (stop - start) * taken
            option = rest[0] + length, rest[1] + length**2, [(start, stop)] * taken + rest[2]
            if start not in best or option[:2] > best[start][:2]:
                best[start] = option
    return best[words[0].start][2] if words else []
