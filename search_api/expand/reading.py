"""Finding the subjects in what a reader typed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from analyzers.folding import fold, has_hanzi, is_hanzi
from engines.query import Query, all_of
from search_api.bearers import TERMS, Bearer, Claim, bearer, bearers, ranked, sound_alikes
from search_api.classes import nearest_class
from search_api.expand.stop_words import ABOUT, DOCUMENTS, FUNCTION_WORDS
from search_api.index import Index
from search_api.matching import lookup

_LONGEST_SUBJECT = 12
"""In words. A longer heading is found only when it is the whole text."""

_TELLING_NUMBER = 4
"""A text that starts with a shorter class number may be a word: B2B is not in B2."""

_JOINERS = frozenset(".-/'’_")
_ENGLISH_NOUN = re.compile("[A-Za-z][a-z]{3}$")
_ENDINGS = (
    *(("ies", "y"), ("sses", "ss"), ("xes", "x"), ("ches", "ch"), ("ss", "sses"), ("s", "")),
    *(("ay", "ays"), ("ey", "eys"), ("y", "ies"), ("x", "xes"), ("ch", "ches"), ("", "s")),
)

Span = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Subject:
    text: str
    bearers: Sequence[Bearer]
    """Ranked; never empty."""


@dataclass(frozen=True, slots=True)
class Reading:
    subjects: Sequence[Subject]
    words: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class _Word:
    start: int
    stop: int
    content: bool


def read(index: Index, text: str, within: Query) -> Reading:
    """The text as one subject if it is one; otherwise the longest subjects within it."""
    if whole := _as_one(index, text, within):
        return Reading([Subject(text, whole)])

    words = _words(index, text)
    found, sounded_spans = _candidates(index, text, words, within)
    spans = _longest(words, sounded_spans | found)
    if sounded_spans and any(word.isascii() for word in _leftovers(text, words, spans)):
        spans = _longest(words, found)  # English, it seems, where `change` is not 嫦娥
    subjects: dict[str, Subject] = {}
    for start, stop in spans:
        named = found.get((start, stop)) or sounded_spans[start, stop]
        subjects.setdefault(named[0].card.id, Subject(text[start:stop], named))
    if not subjects:
        return Reading((), text.split())
    return Reading(list(subjects.values()), _leftovers(text, words, spans))


def _as_one(index: Index, text: str, within: Query) -> list[Bearer]:
    """By label or number, else by pinyin, else as a built number that falls in a listed class."""
    if found := bearers(index, [text], within).get(text):
        return found
    if has_hanzi(text):
        return []
    sounded = lookup(index, text, within=within, sounds=True)
    if found := ranked(bearer(card, match, text) for card, match in sounded if match.by != "id"):
        return found
    card = nearest_class(index, text)
    if card is None or len(card.notation) < _TELLING_NUMBER:
        return []
    return bearers(index, [card.notation], within).get(card.notation, [])


def _words(index: Index, text: str) -> list[_Word]:
    """The words in order. `Node.js`, `I/O` and `TP311.13` are one each."""
    pieces = index.analyzer.words(text)
    spans: list[Span] = []
    for piece, stop in zip(pieces, accumulate(map(len, pieces)), strict=True):
        start = stop - len(piece)
        if not fold(piece):
            continue
        if spans and text[spans[-1][1] : start] in _JOINERS:
            joined = text[spans[-1][0] : stop]
            start = start if has_hanzi(joined) else spans.pop()[0]
        spans.append((start, stop))
    # An acronym such as IT is no function word.
    written = [text[start:stop] for start, stop in spans]
    folded = [
        one if len(one) > 1 and one.isupper() and one not in ("AND", "OR") else fold(one)
        for one in written
    ]

    def is_content(at: int) -> bool:
        if folded[at] not in DOCUMENTS:
            return folded[at] not in FUNCTION_WORDS
        later = folded[at + 1 :]
        return not FUNCTION_WORDS.issuperset(later) and ABOUT.isdisjoint(later)

    return [_Word(*span, is_content(at)) for at, span in enumerate(spans)]


def _spans(index: Index, text: str, words: Sequence[_Word]) -> Iterator[Span]:
    """Where a subject may lie: from a word, or a word within one, to the end of another."""
    atoms: list[_Word] = []
    for word in words:
        written = text[word.start : word.stop]
        inner = index.analyzer.form(written).starts if is_hanzi(written[0]) else ()
        bounds = [word.start, *(word.start + at for at in inner), word.stop]
        atoms += map(_Word, bounds, bounds[1:], [word.content] * len(bounds))
    for at, first in enumerate(atoms):
        content = False
        for last in atoms[at : at + _LONGEST_SUBJECT]:
            content |= last.content
            if content and not (first is last and _is_stray(text, atoms, at)):
                yield first.start, last.stop


def _is_stray(text: str, atoms: Sequence[_Word], at: int) -> bool:
    """A lone character that touches other content is likelier a scrap of a name than a subject."""
    atom = atoms[at]
    if atom.stop - atom.start > 1 or not is_hanzi(text[atom.start]):
        return False
    neighbours = atoms[max(at - 1, 0) : at + 2]
    return any(one.content and atom.start in (one.stop, one.start - 1) for one in neighbours)


def _candidates(
    index: Index, text: str, words: Sequence[_Word], within: Query
) -> tuple[dict[Span, list[Bearer]], dict[Span, list[Bearer]]]:
    """The spans that are labels or class numbers, and those that are the pinyin of labels."""
    texts = {span: text[span[0] : span[1]] for span in _spans(index, text, words)}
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


def _is_named(found: Bearer, piece: str) -> bool:
    """In a sentence, a caption is only words, and neither `C` nor 2008 is a record's number."""
    if found.claim is Claim.NUMBER:
        return any(map(str.isdigit, piece)) and any(map(str.isalpha, piece))
    return found.claim is not Claim.CAPTION


def _longest(words: Sequence[_Word], found: Mapping[Span, object]) -> list[Span]:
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


def _leftovers(text: str, words: Sequence[_Word], spans: Sequence[Span]) -> list[str]:
    """The content words outside the spans. Lone characters side by side are an unknown word."""
    kept: list[Span] = []
    lone = False
    for word in words:
        if not word.content or any(start <= word.start < stop for start, stop in spans):
            continue
        was_lone, lone = lone, word.stop - word.start == 1
        joins = was_lone and lone and kept[-1][1] == word.start
        kept.append((kept.pop()[0] if joins else word.start, word.stop))
    return list(dict.fromkeys(text[start:stop] for start, stop in kept))
