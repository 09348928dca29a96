"""The concepts with a label that is read as a whole text is, for many texts in one engine call."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from analyzers import keys
from analyzers.folding import has_hanzi
from analyzers.lattice import Spelling
from analyzers.qualifiers import NameParse, parse_name
from authority.headings import Likeness, core_likeness
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import Query, Terms, all_of
from search_api.core.abandonment import until_abandoned
from search_api.core.index import Index
from search_api.matching.exact import LabelMatch, fetch_all, ranked
from search_api.matching.query_text import QueryText

_TAGS = (keys.PREFERRED, keys.VARIANT, keys.WITHOUT_UMLAUT)


class _Sound(NamedTuple):
    text: str
    spelling: Spelling
    by: str
    name: NameParse | None = None
    """If only the core of a name is spelt: `Li Bai` of `Li Bai 701`."""


def find_homophones(
    index: Index, texts: Iterable[str], within: Query
) -> dict[str, list[LabelMatch]]:
    """The matches of each text that has any, ranked. A text is in pinyin, zhuyin or hanzi."""
    sounds: defaultdict[str, list[_Sound]] = defaultdict(list)
    for text in until_abandoned(dict.fromkeys(texts)):
        for sound in _sounds_of(index, text):
            sounds[sound.spelling.units].append(sound)

    def query(batch: Sequence[str]) -> Query:
        spelt = tuple(keys.key(tag, letters) for letters in batch for tag in _TAGS)
        return all_of(Terms("sound", spelt), within)

    concepts = fetch_all(index, list(sounds), query)
    found: dict[str, list[LabelMatch]] = {}
    # `lu` stands for lü only where nothing is read lu.
    for umlaut in ("v", "u"):
        matches: defaultdict[str, list[LabelMatch]] = defaultdict(list)
        for concept in concepts:
            for text, match in _matches(concept, sounds, umlaut):
                matches[text].append(match)
        found = matches | found
    return {text: ranked(matches) for text, matches in found.items()}


def _sounds_of(index: Index, text: str) -> Iterator[_Sound]:
    if has_hanzi(text):
        for reading in index.analyzer.analyze(text).readings[:1]:
            yield _Sound(text, Spelling(reading.replace(" ", "")), "correction")
        return
    query_text = QueryText(text)
    for spelling in query_text.spellings:
        yield _Sound(text, spelling, query_text.by_sound)
    for name in parse_name(text):
        for spelling in QueryText(name.core).spellings:
            yield _Sound(text, spelling, query_text.by_sound, name)


def _matches(
    concept: ConceptSummary, sounds: dict[str, list[_Sound]], umlaut: str
) -> Iterator[tuple[str, LabelMatch]]:
    for label in concept.labels:
        for syllables, is_core in _readings(label, umlaut):
            for sound in sounds.get("".join(syllables), ()):
                likeness = _likeness(sound, label, concept.type, is_core=is_core)
                if likeness and _breaks_agree(sound.spelling, syllables):
                    yield (
                        sound.text,
                        LabelMatch.of(
                            concept, label.text, role=label.role, by=sound.by, likeness=likeness
                        ),
                    )


def _readings(label: IndexedLabel, umlaut: str) -> Iterator[tuple[list[str], bool]]:
    """The syllables of each reading of a label and of its core, and which of the two it is."""
    for reading in label.analyzed.readings:
        syllables = reading.replace("v", umlaut).split()
        yield syllables, False
        if label.analyzed.core:
            yield syllables[: label.analyzed.core], True


def _breaks_agree(spelling: Spelling, syllables: list[str]) -> bool:
    """`xi'an` is not 先."""
    return set(spelling.breaks) <= set(accumulate(map(len, syllables)))


def _likeness(
    sound: _Sound, label: IndexedLabel, concept_type: str, *, is_core: bool
) -> Likeness | None:
    if not is_core:
        return None if sound.name else Likeness.FOLDED
    return core_likeness(label.text, concept_type, sound.name)
