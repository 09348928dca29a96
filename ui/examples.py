"""Searches to try, one for each way of asking, taken from the best-ranked records in the index."""

from collections.abc import Callable
from dataclasses import dataclass

from analyzers.folding import is_hanzi
from authority.model import CLC, ConceptType, Role, Status
from engines.payloads import Card
from engines.query import Term, Terms, all_of
from search_api.core.fetching import Memo, best_cards
from search_api.core.index import Index

_CANDIDATES = 200
_LONGEST = 24


@dataclass(frozen=True, slots=True)
class Example:
    way: str
    text: str


def _heading(index: Index, card: Card) -> str:
    return card.label


def _variant(index: Index, card: Card) -> str:
    variants = (name.text for name in card.names if name.role is Role.VARIANT)
    # One that shares no character with its heading makes the point best.
    return next((one for one in variants if _is_word(one) and not set(one) & set(card.label)), "")


def _syllables(card: Card) -> list[str]:
    readings = (name.form.readings for name in card.names if name.text == card.label)
    return next(iter(next(readings, ())), "").split() if _is_word(card.label) else []


def _pinyin(index: Index, card: Card) -> str:
    return "".join(_syllables(card))


def _initials(index: Index, card: Card) -> str:
    syllables = _syllables(card)
    return "".join(syllable[0] for syllable in syllables) if len(syllables) > 3 else ""


def _english(index: Index, card: Card) -> str:
    names = (name.text for name in card.names if name.role is not Role.HIDDEN and name.lang == "en")
    return next(names, "")


def _class_number(index: Index, card: Card) -> str:
    classes = index.entries([card.id])[card.id].classes
    numbers = ((one.id, one.number.notation) for one in classes)
    return next((number for listed, number in numbers if listed == f"{CLC}:{number}"), "")


def _is_word(text: str) -> bool:
    return 1 < len(text) < 6 and all(map(is_hanzi, text))


_WAYS: dict[str, Callable[[Index, Card], str]] = {
    "heading": _heading,
    "variant": _variant,
    "pinyin": _pinyin,
    "initials": _initials,
    "english": _english,
    "number": _class_number,
}

_examples: Memo[None, list[Example]] = Memo(1)


def examples(index: Index) -> list[Example]:
    known = _examples.get(index, None)
    return _examples.keep(index, None, _choose(index)) if known is None else known


def _choose(index: Index) -> list[Example]:
    established = Term("status", Status.ESTABLISHED.value)
    headings = tuple(one.value for one in ConceptType if one is not ConceptType.CLASS)
    cards = best_cards(index, all_of(established, Terms("type", headings)), _CANDIDATES)
    cards = cards or best_cards(index, established, _CANDIDATES)
    chosen = []
    for way, spell in _WAYS.items():
        for card in cards:
            if 0 < len(text := spell(index, card)) <= _LONGEST:
                chosen.append(Example(way, text))
                cards.remove(card)
                break
    return chosen
