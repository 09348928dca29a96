"""Example searches, one for each kind of input, taken from the best-ranked concepts."""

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
    """One that shares no character with its heading makes the best example."""
    for label in concept.labels:
        is_unlike = set(label.text).isdisjoint(concept.label)
        if label.role is Role.VARIANT and _is_word(label.text) and is_unlike:
            return label.text
    return ""


def _syllables(concept: ConceptSummary) -> list[str]:
    if not _is_word(concept.label):
        return []
    for label in concept.labels:
        if label.text == concept.label and label.analyzed.readings:
            return label.analyzed.readings[0].split()
    return []


def _pinyin(index: Index, concept: ConceptSummary) -> str:
    return "".join(_syllables(concept))


def _initials(index: Index, concept: ConceptSummary) -> str:
    syllables = _syllables(concept)
    if len(syllables) <= 3:
        return ""
    return "".join(syllable[0] for syllable in syllables)


def _english(index: Index, concept: ConceptSummary) -> str:
    for label in concept.labels:
        if label.role is not Role.HIDDEN and label.lang == "en":
            return label.text
    return ""


def _class_number(index: Index, concept: ConceptSummary) -> str:
    """A number of the concept's that the loaded schedule lists."""
    for assignment in index.records([concept.id])[concept.id].classes:
        number = assignment.number.notation
        if assignment.id == f"{CLC}:{number}":
            return number
    return ""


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
    if known is None:
        known = _examples.keep(index, None, _choose(index))
    return known


def _choose(index: Index) -> list[Example]:
    established = Term("status", Status.ESTABLISHED.value)
    headings = tuple(kind.value for kind in ConceptType if kind is not ConceptType.CLASS)
    concepts = best_concepts(index, all_of(established, Terms("type", headings)), _CANDIDATES)
    concepts = concepts or best_concepts(index, established, _CANDIDATES)
    chosen = []
    for way, spell in _WAYS.items():
        for concept in concepts:
            text = spell(index, concept)
            if 0 < len(text) <= _LONGEST:
                chosen.append(Example(way, text))
                concepts.remove(concept)
                break
    return chosen
