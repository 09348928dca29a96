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
from engines.payloads import ConceptSummary
from engines.protocol import MAX_WINDOW
from engines.query import EVERYTHING, Not, Query, Terms, all_of, any_of
from search_api.core.fetching import best_concepts
from search_api.core.hits import Hit, Match, hit_of
from search_api.core.index import Index
from search_api.core.limits import MAX_CANDIDATES
from search_api.matching import exact_label_query
from search_api.matching.qualified import qualified_names

TERMS = Not(Terms("type", GROUPINGS))

_BREAK = re.compile(rf"[{HANZI}]\s*[-－–—―\\＼、，,；;]+\s*[{HANZI}]")
_CODE = re.compile(r"[A-Za-z]\W*\d|\d[ -]\d|://|^urn:")


class MatchPriority(IntEnum):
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
class LabelMatch:
    concept: ConceptSummary
    match: Match
    claim: MatchPriority
    favoured: bool
    """Between equal claims: a heading just as it was written, or a class of the CLC itself."""

    @property
    def standing(self) -> tuple[MatchPriority, bool]:
        return self.claim, not self.favoured


def bearer(concept: ConceptSummary, match: Match, text: str, whole: bool = True) -> LabelMatch:
    """`whole` is false when the text is only the label's core: 鲁迅 of 鲁迅 (1881-1936)."""
    deprecated = concept.status is Status.DEPRECATED
    if match.role in ("notation", "id"):
        claim = MatchPriority.NUMBER
    elif concept.type in GROUPINGS:
        claim = MatchPriority.CAPTION
    elif match.role == Role.PREFERRED and whole:
        referenced = (
            MatchPriority.REFERENCED_HEADING if concept.status is Status.REFERENCED else None
        )
        claim = (
            MatchPriority.DEPRECATED_HEADING if deprecated else referenced or MatchPriority.HEADING
        )
    elif deprecated:
        claim = MatchPriority.DEPRECATED_VARIANT
    else:
        claim = (
            MatchPriority.TRANSLATION if match.role == Role.TRANSLATION else MatchPriority.VARIANT
        )
    # Whoever types a bare name has not chosen between those who bear it, however it is written.
    literal = claim < MatchPriority.VARIANT and match.label == unicodedata.normalize("NFC", text)
    return LabelMatch(concept, match, claim, literal or concept.scheme == CLC)


def ranked(found: Iterable[LabelMatch]) -> list[LabelMatch]:
    """Each concept once, with its strongest claim; equal claims keep their order."""
    best: dict[str, LabelMatch] = {}
    for one in sorted(found, key=lambda one: one.standing):
        best.setdefault(one.concept.id, one)
    return list(best.values())


def rivals(found: Sequence[LabelMatch]) -> list[LabelMatch]:
    """Of ranked bearers, those that nothing sets apart from the first."""
    return [one for one in found if one.standing == found[0].standing]


def as_hits(found: Sequence[LabelMatch], lang: str) -> tuple[Hit, ...]:
    """As many of them as an answer lists."""
    return tuple(hit_of(one.concept, lang, one.match) for one in found[:MAX_CANDIDATES])


def bearers(
    index: Index, texts: Iterable[str], within: Query, *, captions: bool = True
) -> dict[str, list[LabelMatch]]:
    """For each text that is a label, a number, an ID or a URI, its bearers, ranked."""
    wanted = [text for text in dict.fromkeys(texts) if text]
    parsed = {text: parses(text) for text in wanted}
    concepts = _fetch(
        index, wanted, partial(_exact_query, parsed=parsed, captions=captions), within
    )
    # 1984 is a title or a year, whichever record happens to have that number.
    coded = [text for text in wanted if not text.isdecimal()]
    found: defaultdict[str, list[LabelMatch]] = defaultdict(list)
    for text, one in chain(
        _by_label(concepts, wanted),
        _by_qualified_name(concepts, parsed),
        _by_notation(concepts, wanted),
        _by_code(((concept, code) for concept in concepts for code in _ids(concept)), coded),
    ):
        found[text].append(one)

    # A card has no URI or identifiers. If a text may be one, the entries tell whose it is.
    if unexplained := [text for text in coded if text not in found and _CODE.search(text)]:
        records = index.records(concept.id for concept in concepts)
        codes = (
            (concept, code)
            for concept in concepts
            for code in _identifiers(records[concept.id].concept)
        )
        for text, one in _by_code(codes, unexplained):
            found[text].append(one)
    return {text: ranked(some) for text, some in found.items()}


def _by_label(
    concepts: Iterable[ConceptSummary], texts: Iterable[str]
) -> Iterator[tuple[str, LabelMatch]]:
    by_fold = _by(fold, texts)
    for concept in concepts:
        for label in concept.labels:
            key = label.analyzed.key
            for part in {key, key[: label.analyzed.core or None]}:
                for text in by_fold.get(part, ()):
                    # 计算机、网络 is two subjects, though it folds as 计算机网络 does.
                    if not (label.text.isalnum() and _BREAK.search(text)):
                        match = _whole(label.text, label.role, "text")
                        yield text, bearer(concept, match, text, part == key)


def _by_qualified_name(
    concepts: Iterable[ConceptSummary], parsed: Mapping[str, Sequence[Parse]]
) -> Iterator[tuple[str, LabelMatch]]:
    by_core: defaultdict[str, list[tuple[str, Parse]]] = defaultdict(list)
    for text, some in parsed.items():
        for parse in some:
            by_core[fold(parse.core)].append((text, parse))
    for concept in concepts if by_core else ():
        for label, borne in qualified_names(concept):
            for text, parse in by_core.get(label.analyzed.key[: label.analyzed.core], ()):
                if fit := parse.fit(borne):
                    match = _whole(label.text, label.role, "text")
                    yield text, bearer(concept, match, text, fit is Fit.SAME)


def _by_notation(
    concepts: Iterable[ConceptSummary], texts: Iterable[str]
) -> Iterator[tuple[str, LabelMatch]]:
    by_number = _by(normalize, texts)
    for concept in concepts:
        for text in by_number.get(normalize(concept.notation), ()):
            yield text, bearer(concept, _whole(concept.notation, "notation", "notation"), text)


def _by_code(
    codes: Iterable[tuple[ConceptSummary, str]], texts: Iterable[str]
) -> Iterator[tuple[str, LabelMatch]]:
    by_code = _by(keys.code, texts)
    for concept, code in codes:
        for text in by_code.get(keys.code(code), ()):
            yield text, bearer(concept, _whole(code, "id", "id"), text)


def _ids(concept: ConceptSummary) -> tuple[str, ...]:
    local_id = concept.id.partition(":")[2]
    return (concept.id,) if local_id == concept.label else (concept.id, local_id)


def _identifiers(concept: Concept) -> tuple[str, ...]:
    return concept.uri, *(one.value for one in concept.identifiers)


def sound_alikes(index: Index, texts: Iterable[str], within: Query) -> dict[str, list[LabelMatch]]:
    """For each text, in pinyin or in hanzi, the concepts with a label that is read just so."""

    def sound(text: str) -> str:
        readings = index.analyzer.analyze(text).readings if has_hanzi(text) else ()
        return readings[0].replace(" ", "") if readings else fold(text.replace("ü", "v"))

    by_sound = _by(sound, dict.fromkeys(texts))
    found: defaultdict[str, list[LabelMatch]] = defaultdict(list)
    for concept in _fetch(index, list(by_sound), _sound_query, within):
        for label in concept.labels:
            for syllables in map(str.split, label.analyzed.readings):
                whole = "".join(syllables)
                for part in {whole, "".join(syllables[: label.analyzed.core or None])}:
                    for text in by_sound.get(part, ()):
                        by = "correction" if has_hanzi(text) else "pinyin"
                        match = _whole(label.text, label.role, by)
                        found[text].append(bearer(concept, match, text, part == whole))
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
) -> list[ConceptSummary]:
    """All that the texts match, by rank. If they fill the window, each half is asked alone."""
    if not texts:
        return []
    concepts = best_concepts(index, all_of(query(texts), within), MAX_WINDOW)
    if len(concepts) < MAX_WINDOW or len(texts) == 1:
        return concepts
    halves = texts[: len(texts) // 2], texts[len(texts) // 2 :]
    return [concept for half in halves for concept in _fetch(index, half, query, within)]
