"""Matching a name whose qualifiers are typed in another place or form, or only in part."""

from collections.abc import Sequence

from analyzers import keys
from analyzers.folding import fold, has_hanzi
from analyzers.qualifiers import NameParse
from authority.headings import Likeness, core_likeness
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import Phrase, Query, Terms, all_of, any_of
from search_api.matching.exact import LABEL_TAGS
from search_api.matching.query_text import QueryText
from search_api.matching.stage import EXACT, GradedMatch, Stage, best, label_match, role_order


class _TypedName:
    def __init__(self, name: NameParse, *, sounds: bool) -> None:
        self._name = name
        self._key = fold(name.core)
        self._sounds: list[str] = []
        if sounds and not has_hanzi(name.core):
            self._sounds = [spelling.units for spelling in QueryText(name.core).spellings]

    def query(self) -> Query:
        cores = [_labels_with("text", [self._key])]
        if self._sounds:
            cores.append(_labels_with("sound", self._sounds))
        clues = [Phrase("characters", tuple(clue)) for clue in sorted(self._name.qualifiers.clues)]
        return all_of(any_of(*cores), any_of(*clues))

    def grade(self, label: IndexedLabel, concept_type: str) -> GradedMatch | None:
        analyzed = label.analyzed
        if self._key == analyzed.key[: analyzed.core]:
            by, by_order = "text", 0
        elif any(
            "".join(read.split()[: analyzed.core]) in self._sounds for read in analyzed.readings
        ):
            by, by_order = "pinyin", 1
        else:
            return None
        likeness = core_likeness(label.text, concept_type, self._name)
        if likeness is None:
            return None
        stop = len(analyzed.key) if likeness is Likeness.FOLDED else analyzed.core
        match = label_match(label, by, [(0, stop)], EXACT)
        return GradedMatch(match, (by_order, likeness, role_order(label)))


def qualified_stage(parses: Sequence[NameParse], *, sounds: bool) -> Stage:
    """With `sounds`, the core may be in pinyin."""
    names = [_TypedName(parse, sounds=sounds) for parse in parses if parse.qualifiers.clues]

    def judge(concept: ConceptSummary, tier: int) -> GradedMatch | None:
        labels = [label for label in concept.labels if label.analyzed.core]
        return best(name.grade(label, concept.type) for label in labels for name in names)

    queries = [name.query() for name in names]
    return Stage([any_of(*queries)] if queries else [], judge)


def _labels_with(field: str, values: Sequence[str]) -> Query:
    return Terms(field, tuple(keys.key(tag, value) for value in values for tag in LABEL_TAGS))
