"""Boolean search over headings, class numbers and IDs, as library protocols ask it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal

from analyzers import keys
from analyzers.clc.notation import normalize
from analyzers.folding import has_hanzi
from authority.headings import MatchPriority
from authority.model import CLC
from authority.records import Record
from engines.protocol import Search
from engines.query import EVERYTHING, NOTHING, Not, Prefix, Query, Term, Terms, all_of, any_of
from engines.schema import Table
from search_api.core.index import Index, decode_summary
from search_api.core.parameters import TERMS, Values, one_of, scope
from search_api.matching.exact import LabelMatch, best_of, find_headings
from search_api.matching.homophones import find_homophones
from search_api.matching.label_query import label_query
from search_api.operations.records import records_of

_RANKING_TEXTS = 4
"""How many of a query's texts decide the order of its hits."""

_Matches = Mapping[str, list[LabelMatch]]


class Content(Enum):
    """What a condition looks in."""

    ANYTHING = auto()
    """Labels, and a concept's own number or ID."""
    LABELS = auto()
    CLASSES = auto()
    IDS = auto()
    ALL_RECORDS = auto()


@dataclass(frozen=True, slots=True)
class Condition:
    text: str
    content: Content = Content.ANYTHING
    types: tuple[str, ...] = ()
    extent: Literal["exact", "prefix", "inside"] = "inside"
    """How much of a label the text must be."""
    truncated: bool = False
    """Whether a class number or an ID may go on after the text."""


@dataclass(frozen=True, slots=True)
class Combination:
    operator: str
    """`and`, `or`, or `not`: the first operand without any of the others."""
    operands: tuple["Condition | Combination", ...]


BooleanQuery = Condition | Combination


@dataclass(frozen=True, slots=True)
class RecordPage:
    total: int
    records: list[Record]


def boolean_search(
    index: Index, query: BooleanQuery, *, scheme: Values = (), offset: int = 0, limit: int = 10
) -> RecordPage:
    """The records that match, those that a text names first."""
    within = scope(index, scheme)
    texts = [condition.text for condition in _conditions(query, excluded_too=True)]
    found = find_headings(index, texts, within)
    homophones = find_homophones(index, [text for text in texts if not has_hanzi(text)], within)
    sought = [condition.text for condition in _conditions(query, excluded_too=False)]
    search = Search(
        Table.CONCEPTS,
        all_of(within, _compile(query, found, homophones)),
        tiers=_tiers(sought[:_RANKING_TEXTS], found) if limit else (),
        offset=offset if limit else 0,
        limit=limit,
        count=True,
    )
    page = index.snapshot.search(search)
    records = index.records(decode_summary(hit.payload).id for hit in page.found)
    return RecordPage(page.total or 0, records_of(index, records.values()))


def _conditions(query: BooleanQuery, *, excluded_too: bool) -> Iterator[Condition]:
    if isinstance(query, Condition):
        if query.text:
            yield query
        return
    operands = query.operands
    if query.operator == "not" and not excluded_too:
        operands = operands[:1]
    for operand in operands:
        yield from _conditions(operand, excluded_too=excluded_too)


def _tiers(texts: Sequence[str], found: _Matches) -> list[Query]:
    """What the texts name, in order of precedence; then whole labels in pinyin, and beginnings."""
    if not texts:
        return []
    best = _ids([match for text in texts for match in best_of(found.get(text, ()))])
    named = _ids([match for text in texts for match in found.get(text, ())])
    numbered = any_of(*map(_identified, texts))
    whole = any_of(*(label_query(text, extent="exact") for text in texts))
    begun = any_of(*(label_query(text, extent="prefix") for text in texts))
    return [best, all_of(named, TERMS), any_of(named, numbered), whole, begun, EVERYTHING]


def _compile(query: BooleanQuery, found: _Matches, homophones: _Matches) -> Query:
    if isinstance(query, Condition):
        matches = found.get(query.text, []) + homophones.get(query.text, [])
        return all_of(one_of("type", query.types), _select(query, matches))
    first, *others = [_compile(operand, found, homophones) for operand in query.operands]
    if query.operator == "not":
        return all_of(first, *map(Not, others))
    return all_of(first, *others) if query.operator == "and" else any_of(first, *others)


def _select(condition: Condition, matches: Sequence[LabelMatch]) -> Query:
    text = condition.text
    if condition.content is Content.ALL_RECORDS:
        return EVERYTHING
    if not text:
        return EVERYTHING if condition.truncated else NOTHING
    if condition.content is Content.CLASSES:
        class_id = f"{CLC}:{normalize(text)}"
        if condition.truncated:
            return any_of(_numbered(text, Prefix), Term("class", class_id))
        return any_of(_numbered(text), Term("classed", class_id))
    if condition.content is Content.IDS:
        return _identified(text, Prefix if condition.truncated else Term)
    by_label = [
        match
        for match in matches
        if match.priority is not MatchPriority.NUMBER and not match.precedence.candidate_only
    ]
    selected = [_ids(by_label)]
    if condition.extent != "exact":
        selected.append(label_query(text, extent=condition.extent))
    if condition.content is Content.ANYTHING:
        selected += [_numbered(text), _identified(text)]
    return any_of(*selected)


def _ids(matches: Sequence[LabelMatch]) -> Query:
    return Terms("id", tuple(dict.fromkeys(match.concept.id for match in matches)))


def _numbered(text: str, kind: type[Term | Prefix] = Term) -> Query:
    number = normalize(text)
    return kind("codes", keys.key(keys.NOTATION, number)) if number else NOTHING


def _identified(text: str, kind: type[Term | Prefix] = Term) -> Query:
    return any_of(Term("id", text), kind("codes", keys.key(keys.IDENTIFIER, keys.code(text))))
