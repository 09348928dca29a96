"""Searches to try, one for each way of asking, taken from the best-ranked records in the index."""

from collections.abc import Callable
from dataclasses import dataclass

from analyzers.folding import is_hanzi
from authority.model import CLC, ConceptType, Role, Status
from engines.payloads import ConceptSummary
from engines.query import Term, Terms, all_of
from search_api.core.fetching import Memo, best_concepts
from search_api.core.index import Index

_CANDIDATES = 200
_LONGEST = 24


@dataclass(frozen=True, slots=True)
class Example:
    way: str
    text: str


def _heading(index: Index, concept: ConceptSummary) -> str:
    return concept.label


def _variant(index: Index, concept: ConceptSummary) -> str:
    variants = (name.text for name in concept.labels if name.role is Role.VARIANT)
    # One that shares no character with its heading makes the point best.
    return next(
        (one for one in variants if _is_word(one) and not set(one) & set(concept.label)), ""
    )


def _syllables(concept: ConceptSummary) -> list[str]:
    readings = (name.analyzed.readings for name in concept.labels if name.text == concept.label)
    return next(iter(next(readings, ())), "").split() if _is_word(concept.label) else []


def _pinyin(index: Index, concept: ConceptSummary) -> str:
    return "".join(_syllables(concept))


def _initials(index: Index, concept: ConceptSummary) -> str:
    syllables = _syllables(concept)
    return "".join(syllable[0] for syllable in syllables) if len(syllables) > 3 else ""


def _english(index: Index, concept: ConceptSummary) -> str:
    names = (
        name.text for name in concept.labels if name.role is not Role.HIDDEN and name.lang == "en"
    )
    return next(names, "")


def _class_number(index: Index, concept: ConceptSummary) -> str:
    classes = index.records([concept.id])[concept.id].classes
    numbers = ((one.id, one.number.notation) for one in classes)
    return next((number for listed, number in numbers if listed == f"{CLC}:{number}"), "")


def _is_word(text: str) -> bool:
    return 1 < len(text) < 6 and all(map(is_hanzi, text))


_WAYS: dict[str, Callable[[Index, ConceptSummary], str]] = {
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
    concepts = best_concepts(index, all_of(established, Terms("type", headings)), _CANDIDATES)
    concepts = concepts or best_concepts(index, established, _CANDIDATES)
    chosen = []
    for way, spell in _WAYS.items():
        for concept in concepts:
            if 0 < len(text := spell(index, concept)) <= _LONGEST:
                chosen.append(Example(way, text))
                concepts.remove(concept)
                break
    return chosen
