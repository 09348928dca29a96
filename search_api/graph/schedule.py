"""The CLC's schedule as an index holds it, for placing, explaining and building numbers."""

from collections.abc import Iterable, Sequence

from analyzers import keys
from analyzers.clc.explaining import explain
from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.clc.notation import AUXILIARY_TABLES, enclosing, is_clc, normalize
from analyzers.clc.rules import rules_with
from analyzers.clc.schedule import ListedClass, Spans
from authority.formats.schedule import SCHEMES, listed_ids
from engines.payloads import ConceptSummary
from engines.query import Prefix, Terms, all_of, any_of
from engines.schema import Table
from search_api.core.fetching import Memo, scan
from search_api.core.index import Index, decode_summary

_spans: Memo[None, Spans] = Memo(1)
_classes: Memo[str, tuple[ListedClass, ...]] = Memo(50_000)
"""Empty for a number that is not listed."""
_below: Memo[str, list[ListedClass]] = Memo(512)
_explanations: Memo[str, ClassNumberExplanation] = Memo(4_096)


class IndexSchedule:
    """What it fetches is kept for the generation, so one is cheap to make for each request."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self.rules = rules_with(index.manifest.number_rules)
        self.spans = _spans.get(index, None) or _spans.keep(
            index, None, Spans(index.manifest.class_spans)
        )

    def listed(self, numbers: Sequence[str]) -> dict[str, ListedClass]:
        kept = {number: _classes.get(self._index, number) for number in numbers}
        missing = [number for number in kept if kept[number] is None]
        fetched = self._index.summaries(key for number in missing for key in listed_ids(number))
        for number in missing:
            found = tuple(_listed(fetched[key]) for key in listed_ids(number) if key in fetched)
            kept[number] = _classes.keep(self._index, number, found)
        return {number: found[0] for number, found in kept.items() if found}

    def below(self, number: str) -> list[ListedClass]:
        classes = _below.get(self._index, number)
        if classes is None:
            starts_so = Prefix("codes", keys.key(keys.NOTATION, number))
            query = all_of(starts_so, Terms("scheme", tuple(SCHEMES)))
            if number in AUXILIARY_TABLES:  # An entry may be printed without its table's mark.
                query = any_of(query, Terms("broader", tuple(listed_ids(number))))
            found = map(decode_summary, scan(self._index, Table.CONCEPTS, query))
            classes = [
                listed
                for listed in map(_listed, found)
                if listed.number.startswith(number) and listed.number != number
            ]
            _below.keep(self._index, number, classes)
        return classes


def explain_numbers(index: Index, texts: Iterable[str]) -> dict[str, ClassNumberExplanation]:
    """The explanation of each text. The classes that they start with are fetched together."""
    kept = {text: _explanations.get(index, text) for text in texts}
    if not kept:
        return {}
    schedule = IndexSchedule(index)
    missing = [text for text in kept if kept[text] is None]
    schedule.listed([number for text in missing if is_clc(text) for number in enclosing(text)])
    return {
        text: explained or _explanations.keep(index, text, explain(schedule, text))
        for text, explained in kept.items()
    }


def built_numbers_in(index: Index, texts: Iterable[str]) -> dict[str, ClassNumberExplanation]:
    """The explanations of those texts that are class numbers with something added to a class."""
    unlike_words = [text for text in texts if not text.isalpha()]
    numbers = [text for text in unlike_words if is_clc(text) and not normalize(text).isalpha()]
    explained = explain_numbers(index, numbers)
    return {text: number for text, number in explained.items() if len(number.parts) > 1}


def _listed(concept: ConceptSummary) -> ListedClass:
    number = concept.id.partition(":")[2]
    return ListedClass(concept.id, number, concept.notation, concept.label)
