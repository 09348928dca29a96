"""Which concepts bear a text as their label or number, for many texts in one engine call."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import partial
from itertools import chain

from analyzers import keys
from analyzers.folding import HANZI, fold, has_hanzi
from analyzers.notation import normalize
from analyzers.qualifiers import Fit, Parse, parses
from authority.model import CLC, GROUPINGS, Concept, Role, Status
from engines.payloads import Card
from engines.protocol import MAX_WINDOW
from engines.query import EVERYTHING, Not, Query, Terms, all_of, any_of
from search_api.core.fetching import best_cards
from search_api.core.hits import Hit, Match, hit_of
from search_api.core.index import Index
from search_api.core.limits import MAX_CANDIDATES
from search_api.matching import exact_label_query
from search_api.matching.qualified import qualified_names

TERMS = Not(Terms("type", GROUPINGS))

_BREAK = re.compile(rf"[{HANZI}]\s*[-－–—―\\＼、，,；;]+\s*[{HANZI}]")
_CODE = re.compile(r"[A-Za-z]\W*\d|\d[ -]\d|://|^urn:")


class Claim(IntEnum):
    """How strong a concept's claim to a text is, the strongest first."""

    HEADING = auto()
    REFERENCED_HEADING = auto()
    DEPRECATED_HEADING = auto()
    VARIANT = auto()
    """Also a heading less some or all of its qualifiers."""
    TRANSLATION = auto()
    DEPRECATED_VARIANT = auto()
    NUMBER = auto()
    CAPTION = auto()


@dataclass(frozen=True, slots=True)
class Bearer:
    card: Card
    match: Match
    claim: Claim
    favoured: bool
    """Between equal claims: a heading just as it was written, or a class of the CLC itself."""

    @property
    def standing(self) -> tuple[Claim, bool]:
        return self.claim, not self.favoured


def bearer(card: Card, match: Match, text: str, whole: bool = True) -> Bearer:
    """`whole` is false when the text is only the label's core: 鲁迅 of 鲁迅 (1881-1936)."""
    deprecated = card.status is Status.DEPRECATED
    if match.role in ("notation", "id"):
        claim = Claim.NUMBER
    elif card.type in GROUPINGS:
        claim = Claim.CAPTION
    elif match.role == Role.PREFERRED and whole:
        referenced = Claim.REFERENCED_HEADING if card.status is Status.REFERENCED else None
        claim = Claim.DEPRECATED_HEADING if deprecated else referenced or Claim.HEADING
    elif deprecated:
        claim = Claim.DEPRECATED_VARIANT
    else:
        claim = Claim.TRANSLATION if match.role == Role.TRANSLATION else Claim.VARIANT
    # Whoever types a bare name has not chosen between those who bear it, however it is written.
    literal = claim < Claim.VARIANT and match.label == unicodedata.normalize("NFC", text)
    return Bearer(card, match, claim, literal or card.scheme == CLC)


def ranked(found: Iterable[Bearer]) -> list[Bearer]:
    """Each concept once, with its strongest claim; equal claims keep their order."""
    best: dict[str, Bearer] = {}
    for one in sorted(found, key=lambda one: one.standing):
        best.setdefault(one.card.id, one)
    return list(best.values())


def rivals(found: Sequence[Bearer]) -> list[Bearer]:
    """Of ranked bearers, those that nothing sets apart from the first."""
    return [one for one in found if one.standing == found[0].standing]


def as_hits(found: Sequence[Bearer], lang: str) -> tuple[Hit, ...]:
    """As many of them as an answer lists."""
    return tuple(hit_of(one.card, lang, one.match) for one in found[:MAX_CANDIDATES])


def bearers(
    index: Index, texts: Iterable[str], within: Query, *, captions: bool = True
) -> dict[str, list[Bearer]]:
    """For each text that is a label, a number, an ID or a URI, its bearers, ranked."""
    wanted = [text for text in dict.fromkeys(texts) if text]
    parsed = {text: parses(text) for text in wanted}
    cards = _fetch(index, wanted, partial(_exact_query, parsed=parsed, captions=captions), within)
    # 1984 is a title or a year, whichever record happens to have that number.
    coded = [text for text in wanted if not text.isdecimal()]
    found: defaultdict[str, list[Bearer]] = defaultdict(list)
    for text, one in chain(
        _by_label(cards, wanted),
        _by_qualified_name(cards, parsed),
        _by_notation(cards, wanted),
        _by_code(((card, code) for card in cards for code in _ids(card)), coded),
    ):
        found[text].append(one)

    # A card has no URI or identifiers. If a text may be one, the entries tell whose it is.
    if unexplained := [text for text in coded if text not in found and _CODE.search(text)]:
        entries = index.entries(card.id for card in cards)
        codes = ((card, code) for card in cards for code in _identifiers(entries[card.id].concept))
        for text, one in _by_code(codes, unexplained):
            found[text].append(one)
    return {text: ranked(some) for text, some in found.items()}


def _by_label(cards: Iterable[Card], texts: Iterable[str]) -> Iterator[tuple[str, Bearer]]:
    by_fold = _by(fold, texts)
    for card in cards:
        for name in card.names:
            key = name.form.key
            for part in {key, key[: name.form.core or None]}:
                for text in by_fold.get(part, ()):
                    # 计算机、网络 is two subjects, though it folds as 计算机网络 does.
                    if not (name.text.isalnum() and _BREAK.search(text)):
                        match = _whole(name.text, name.role, "text")
                        yield text, bearer(card, match, text, part == key)


def _by_qualified_name(
    cards: Iterable[Card], parsed: Mapping[str, Sequence[Parse]]
) -> Iterator[tuple[str, Bearer]]:
    by_core: defaultdict[str, list[tuple[str, Parse]]] = defaultdict(list)
    for text, some in parsed.items():
        for parse in some:
            by_core[fold(parse.core)].append((text, parse))
    for card in cards if by_core else ():
        for name, borne in qualified_names(card):
            for text, parse in by_core.get(name.form.key[: name.form.core], ()):
                if fit := parse.fit(borne):
                    match = _whole(name.text, name.role, "text")
                    yield text, bearer(card, match, text, fit is Fit.SAME)


def _by_notation(cards: Iterable[Card], texts: Iterable[str]) -> Iterator[tuple[str, Bearer]]:
    by_number = _by(normalize, texts)
    for card in cards:
        for text in by_number.get(normalize(card.notation), ()):
            yield text, bearer(card, _whole(card.notation, "notation", "notation"), text)


def _by_code(
    codes: Iterable[tuple[Card, str]], texts: Iterable[str]
) -> Iterator[tuple[str, Bearer]]:
    by_code = _by(keys.code, texts)
    for card, code in codes:
        for text in by_code.get(keys.code(code), ()):
            yield text, bearer(card, _whole(code, "id", "id"), text)


def _ids(card: Card) -> tuple[str, ...]:
    local_id = card.id.partition(":")[2]
    return (card.id,) if local_id == card.label else (card.id, local_id)


def _identifiers(concept: Concept) -> tuple[str, ...]:
    return concept.uri, *(one.value for one in concept.identifiers)


def sound_alikes(index: Index, texts: Iterable[str], within: Query) -> dict[str, list[Bearer]]:
    """For each text, in pinyin or in hanzi, the concepts with a label that is read just so."""

    def sound(text: str) -> str:
        readings = index.analyzer.form(text).readings if has_hanzi(text) else ()
        return readings[0].replace(" ", "") if readings else fold(text.replace("ü", "v"))

    by_sound = _by(sound, dict.fromkeys(texts))
    found: defaultdict[str, list[Bearer]] = defaultdict(list)
    for card in _fetch(index, list(by_sound), _sound_query, within):
        for name in card.names:
            for syllables in map(str.split, name.form.readings):
                whole = "".join(syllables)
                for part in {whole, "".join(syllables[: name.form.core or None])}:
                    for text in by_sound.get(part, ()):
                        by = "correction" if has_hanzi(text) else "pinyin"
                        match = _whole(name.text, name.role, by)
                        found[text].append(bearer(card, match, text, part == whole))
    return {text: ranked(some) for text, some in found.items()}


def _by(key: Callable[[str], str], texts: Iterable[str]) -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for text in texts:
        if spelt := key(text):
            grouped.setdefault(spelt, []).append(text)
    return grouped


def _whole(label: str, role: str, by: str) -> Match:
    return Match(label, str(role), by, ((0, len(label)),), "exact")


def _exact_query(
    texts: Sequence[str], parsed: Mapping[str, Sequence[Parse]], captions: bool
) -> Query:
    def codes() -> Iterator[str]:
        for text in texts:
            yield keys.key(keys.NOTATION, normalize(text))
            yield keys.key(keys.IDENTIFIER, keys.code(text))

    ids = tuple(text for text in texts if ":" in text)
    cores = [parse.core for text in texts for parse in parsed[text]]
    labels = all_of(exact_label_query([*texts, *cores]), EVERYTHING if captions else TERMS)
    return any_of(labels, Terms("codes", tuple(codes())), Terms("id", ids))


def _sound_query(sounds: Sequence[str]) -> Query:
    tags = (keys.PREFERRED, keys.VARIANT)
    return Terms("sound", tuple(keys.key(tag, sound) for sound in sounds for tag in tags))


def _fetch(
    index: Index, texts: Sequence[str], query: Callable[[Sequence[str]], Query], within: Query
) -> list[Card]:
    """All that the texts match, by rank. If they fill the window, each half is asked alone."""
    if not texts:
        return []
    cards = best_cards(index, all_of(query(texts), within), MAX_WINDOW)
    if len(cards) < MAX_WINDOW or len(texts) == 1:
        return cards
    halves = texts[: len(texts) // 2], texts[len(texts) // 2 :]
    return [card for half in halves for card in _fetch(index, half, query, within)]
