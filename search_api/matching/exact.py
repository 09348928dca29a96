"""The concepts that a heading, a class number or an ID names, for many texts in one engine call."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from urllib.parse import unquote

from analyzers import keys
from analyzers.clc.notation import normalize
from analyzers.messages import Message
from authority.errors import NotFoundError
from authority.headings import Heading, Likeness, MatchPriority, Precedence, precedence
from authority.model import URN_PREFIX
from engines.payloads import ConceptSummary
from engines.protocol import MAX_WINDOW
from engines.query import EVERYTHING, Query, Terms, all_of, any_of
from search_api.core.abandonment import until_abandoned
from search_api.core.fetching import best_concepts
from search_api.core.hits import Hit, Match, hit_of
from search_api.core.index import Index
from search_api.core.limits import MAX_CANDIDATES, MAX_HEADING_LENGTH, MAX_QUERY_LENGTH
from search_api.core.parameters import TERMS, check_text
from search_api.graph.classes import class_ids, nearest_class

LABEL_TAGS = (keys.PREFERRED, keys.VARIANT, keys.TRANSLATION)

_MOST_CHARACTERS_A_CALL = 20_000
"""No other request is served while the embedded engine compiles a query."""

_LOOKS_LIKE_A_CODE = re.compile(r"[A-Za-z]\W*+\d|\d[ -]\d|://|^urn:")


@dataclass(frozen=True, slots=True)
class LabelMatch:
    concept: ConceptSummary
    match: Match
    precedence: Precedence

    @classmethod
    def of(
        cls, concept: ConceptSummary, text: str, *, role: str, by: str, likeness: Likeness
    ) -> "LabelMatch":
        """`text` is the concept's label, number or ID that matched."""
        match = Match(text, str(role), by, ((0, len(text)),), "exact")
        order = precedence(concept.id, concept.type, concept.status, role=role, likeness=likeness)
        return cls(concept, match, order)

    @property
    def priority(self) -> MatchPriority:
        return self.precedence.priority


def find_headings(
    index: Index, texts: Iterable[str], within: Query = EVERYTHING, *, captions: bool = True
) -> dict[str, list[LabelMatch]]:
    """The matches of each text that has any, in order of precedence."""
    headings = {text: Heading(text) for text in until_abandoned(dict.fromkeys(texts)) if text}

    def query(batch: Sequence[str]) -> Query:
        labels = _label_query([headings[text] for text in batch])
        codes = _code_query([headings[text].text for text in batch])
        return all_of(any_of(labels if captions else all_of(labels, TERMS), codes), within)

    concepts = fetch_all(index, list(headings), query)
    found: defaultdict[str, list[LabelMatch]] = defaultdict(list)
    for text, match in chain(_by_label(concepts, headings), _by_notation(concepts, headings)):
        found[text].append(match)
    # 1984 is a title or a year, whichever record happens to have that number.
    coded = [text for text in headings if not text.isdecimal()]
    for text, match in _by_code(_own_ids(concepts), coded):
        found[text].append(match)
    # A summary has no URI or identifiers, so the full records must tell whose one is.
    unexplained = [text for text in coded if text not in found and _LOOKS_LIKE_A_CODE.search(text)]
    if unexplained:
        for text, match in _by_code(_identifiers(index, concepts), unexplained):
            found[text].append(match)
    return {text: ranked(matches) for text, matches in found.items()}


def find_concept(index: Index, id: str) -> ConceptSummary:
    """The concept with this full ID, URI, or class number (`tp18`, `clc:[B813]`)."""
    text = check_text("id", id, MAX_HEADING_LENGTH)
    if text.startswith(URN_PREFIX):
        text = unquote(text.removeprefix(URN_PREFIX))
    if by_id := index.summaries(filter(None, [id, text, *class_ids(text)])):
        return next(iter(by_id.values()))
    if 0 < len(text) <= MAX_QUERY_LENGTH:
        by_code = best_concepts(index, _code_query([text]), limit=5)
        if len(by_code) == 1:
            return by_code[0]
        if by_code:
            ids = ", ".join(concept.id for concept in by_code)
            raise NotFoundError(
                Message(
                    "Several concepts have the number {text!r}. Give one ID: {ids}.",
                    text=text,
                    ids=ids,
                )
            )
    if nearest := nearest_class(index, text):
        raise NotFoundError(
            Message("{text!r} is not a listed class. It falls in {id}.", text=text, id=nearest.id)
        )
    raise NotFoundError(
        Message("No concept has the ID {text!r}. An ID is scheme:local, like clc:TP18.", text=text)
    )


def ranked(matches: Iterable[LabelMatch]) -> list[LabelMatch]:
    """Each concept once, with its best match. Equal matches keep their order."""
    best: dict[str, LabelMatch] = {}
    for match in sorted(matches, key=lambda match: match.precedence):
        best.setdefault(match.concept.id, match)
    return list(best.values())


def best_of(matches: Sequence[LabelMatch]) -> list[LabelMatch]:
    """Of ranked matches, the concepts meant: one, several if it is ambiguous, or none."""
    if not matches or matches[0].precedence.candidate_only:
        return []
    return [match for match in matches if match.precedence == matches[0].precedence]


def as_hits(matches: Sequence[LabelMatch], lang: str) -> tuple[Hit, ...]:
    """As many of them as an answer lists."""
    return tuple(hit_of(found.concept, lang, found.match) for found in matches[:MAX_CANDIDATES])


def fetch_all(
    index: Index, texts: Sequence[str], query: Callable[[Sequence[str]], Query]
) -> list[ConceptSummary]:
    """All that the texts match, by rank. If that is too much at once, each half is asked alone."""
    if not texts:
        return []
    if len(texts) == 1 or sum(map(len, texts)) <= _MOST_CHARACTERS_A_CALL:
        concepts = best_concepts(index, query(texts), MAX_WINDOW)
        if len(concepts) < MAX_WINDOW or len(texts) == 1:
            return concepts
    middle = len(texts) // 2
    return fetch_all(index, texts[:middle], query) + fetch_all(index, texts[middle:], query)


def _label_query(headings: Sequence[Heading]) -> Query:
    folded = dict.fromkeys(key for heading in until_abandoned(headings) for key in heading.keys)
    query: Query = Terms("text", tuple(keys.key(tag, key) for key in folded for tag in LABEL_TAGS))
    symbols = [heading.text for heading in headings if not heading.key]
    if symbols:
        verbatim = tuple(keys.verbatim(tag, text) for text in symbols for tag in LABEL_TAGS)
        query = any_of(query, Terms("slots", verbatim))
    return query


def _code_query(texts: Sequence[str]) -> Query:
    codes = [keys.key(keys.NOTATION, normalize(text)) for text in until_abandoned(texts)]
    codes += [keys.key(keys.IDENTIFIER, keys.code(text)) for text in until_abandoned(texts)]
    full_ids = tuple(text for text in texts if ":" in text)
    return any_of(Terms("codes", tuple(codes)), Terms("id", full_ids))


def _by_label(
    concepts: Iterable[ConceptSummary], headings: Mapping[str, Heading]
) -> Iterator[tuple[str, LabelMatch]]:
    texts_by_key = _grouped((key, text) for text in headings for key in headings[text].keys)
    for concept in concepts:
        for label in concept.labels:
            key, core = label.analyzed.key or label.text, label.analyzed.core
            texts = texts_by_key.get(key, []) + texts_by_key.get(key[:core], [])
            for text in dict.fromkeys(texts):
                if likeness := headings[text].compare(label.text, concept.type):
                    yield (
                        text,
                        LabelMatch.of(
                            concept, label.text, role=label.role, by="text", likeness=likeness
                        ),
                    )


def _by_notation(
    concepts: Iterable[ConceptSummary], headings: Mapping[str, Heading]
) -> Iterator[tuple[str, LabelMatch]]:
    texts_by_number = _grouped((normalize(headings[text].text), text) for text in headings)
    for concept in concepts:
        for text in texts_by_number.get(normalize(concept.notation), ()):
            yield text, _number_match(concept, concept.notation, "notation")


def _by_code(
    codes: Iterable[tuple[ConceptSummary, str]], texts: Iterable[str]
) -> Iterator[tuple[str, LabelMatch]]:
    texts_by_code = _grouped((keys.code(text), text) for text in texts)
    for concept, code in codes:
        for text in texts_by_code.get(keys.code(code), ()):
            yield text, _number_match(concept, code, "id")


def _number_match(concept: ConceptSummary, number: str, kind: str) -> LabelMatch:
    return LabelMatch.of(concept, number, role=kind, by=kind, likeness=Likeness.FOLDED)


def _own_ids(concepts: Iterable[ConceptSummary]) -> Iterator[tuple[ConceptSummary, str]]:
    for concept in concepts:
        yield concept, concept.id
        local_id = concept.id.partition(":")[2]
        if local_id != concept.label:
            yield concept, local_id


def _identifiers(
    index: Index, concepts: Sequence[ConceptSummary]
) -> Iterator[tuple[ConceptSummary, str]]:
    records = index.records(concept.id for concept in concepts)
    for concept in concepts:
        described = records[concept.id].concept
        yield concept, described.uri
        for identifier in described.identifiers:
            yield concept, identifier.value


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """The texts that have each key. An empty key is left out."""
    grouped: dict[str, list[str]] = {}
    for key, text in until_abandoned(pairs):
        if key:
            grouped.setdefault(key, []).append(text)
    return grouped
