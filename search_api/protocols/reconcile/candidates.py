"""Answering a batch of queries."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated

import msgspec

from authority.errors import NotFoundError, RequestError
from authority.model import Role, Status
from search_api.core.hits import Hit
from search_api.core.index import Index
from search_api.core.limits import MAX_QUERY_LENGTH, MAX_SUGGESTIONS
from search_api.operations.resolve import HeadingStatus, Resolution, resolve
from search_api.operations.suggest import suggest
from search_api.protocols.reconcile.agreement import Agreement, agreement
from search_api.protocols.reconcile.properties import (
    ANY_TYPE,
    PROPERTIES,
    IdAndName,
    type_named,
)

BATCH_SIZE = 50
"""What the manifest asks for, so that a client shows progress."""
MAX_BATCH = 1_000
MAX_PROPERTIES = 20
DEFAULT_LIMIT = 5

_MATCHED = 100
_SCORES = {"exact": 90, "prefix": 60, "inside": 45}
_PENALTIES = {"text": 0, "id": 0, "notation": 0, "correction": 35}
_OTHER_PENALTY = 20
"""For a match by sound or by loose words."""
_SUCCESSOR = 80
_AGREEMENT = 8
"""What a candidate gains if it has all the property values that the query gives."""


class _Entity(msgspec.Struct):
    id: str


_Value = str | float | bool | _Entity | None


class _Constraint(msgspec.Struct):
    pid: str
    v: _Value | list[_Value] = None


class _ReconciliationQuery(msgspec.Struct):
    query: str | int | float | None = None
    type: str | _Entity | list[str | _Entity] | None = None
    limit: Annotated[int, msgspec.Meta(ge=0)] | None = None
    properties: Annotated[list[_Constraint], msgspec.Meta(max_length=MAX_PROPERTIES)] = []


@dataclass(frozen=True, slots=True)
class Feature:
    id: str
    value: bool | float


@dataclass(frozen=True, slots=True)
class EntityCandidate:
    id: str
    name: str
    description: str
    type: tuple[IdAndName, ...]
    score: float
    features: tuple[Feature, ...]
    match: bool


def reconcile(index: Index, batch: Mapping[str, object], scheme: str) -> dict[str, object]:
    """A query that cannot be answered has an empty result and an `error`; the others stand."""
    answers: dict[str, object] = {}
    for key, given in batch.items():
        try:
            query = msgspec.convert(given, _ReconciliationQuery, strict=False)
            answers[key] = {"result": _candidates(index, query, scheme)}
        except (msgspec.ValidationError, RequestError, NotFoundError) as error:
            answers[key] = {"result": [], "error": str(error)}
    return answers


def describe(hit: Hit) -> str:
    status = "" if hit.status is Status.ESTABLISHED else hit.status
    other = hit.match.label if hit.match and hit.match.label != hit.label else ""
    return " · ".join(
        dict.fromkeys(filter(None, (other, hit.notation, hit.context, hit.scheme, status)))
    )


def _candidates(index: Index, query: _ReconciliationQuery, scheme: str) -> list[EntityCandidate]:
    text = _cell_text(query.query)
    if not text:
        return []
    limit = min(query.limit or DEFAULT_LIMIT, MAX_SUGGESTIONS)
    types = _texts(query.type)
    if ANY_TYPE in types:
        types = []
    (resolution,) = resolve(index, [text], scheme=scheme, type=types).items
    matched = _matched(resolution)
    if _agreements(index, [matched], query.properties).get(matched, Agreement()).contradicted:
        matched = ""
    scored = []
    for hit in resolution.candidates:
        score = _score(hit, first_part_only=bool(resolution.parts))
        scored.append((hit, _MATCHED if hit.id == matched else score))
    scored += [(hit, _SUCCESSOR) for hit in resolution.use]
    if not matched and len(scored) < limit and len(text) <= MAX_QUERY_LENGTH:
        similar = suggest(index, text, limit=limit, scheme=scheme, type=types).items
        scored += [(hit, _score(hit)) for hit in similar]

    best: dict[str, tuple[Hit, float]] = {}
    for hit, score in scored:
        if hit.id not in best or score >= best[hit.id][1]:
            best[hit.id] = hit, score
    agreements = _agreements(index, best, query.properties)
    candidates = [
        _candidate(
            hit, score, agreements.get(hit.id, Agreement()).share, is_match=hit.id == matched
        )
        for hit, score in best.values()
    ]
    return sorted(candidates, key=lambda candidate: -candidate.score)[:limit]


def _cell_text(cell: str | float | None) -> str:
    is_nan = isinstance(cell, float) and math.isnan(cell)  # How pandas sends an empty cell.
    return "" if cell is None or is_nan else str(cell).strip()


def _matched(resolution: Resolution) -> str:
    """The one concept whose heading or variant this is: never a sound, translation or number."""
    if not resolution.id or resolution.status is HeadingStatus.DEPRECATED:
        return ""
    if resolution.candidates[0].status is Status.REFERENCED:  # It has no record to match.
        return ""
    match = resolution.candidates[0].match
    is_label = match and match.role in (Role.PREFERRED, Role.VARIANT, Role.HIDDEN)
    return resolution.id if is_label else ""


def _score(hit: Hit, *, first_part_only: bool = False) -> float:
    if not hit.match:
        return 0
    extent = "prefix" if first_part_only else hit.match.extent
    return _SCORES[extent] - _PENALTIES.get(hit.match.by, _OTHER_PENALTY)


def _candidate(hit: Hit, score: float, share: float, *, is_match: bool) -> EntityCandidate:
    is_exact = bool(hit.match and (hit.match.by, hit.match.extent) == ("text", "exact"))
    return EntityCandidate(
        id=hit.id,
        name=hit.label,
        description=describe(hit),
        # OpenRefine preselects the commonest type, which must suit a mixed column.
        type=(type_named(ANY_TYPE), type_named(hit.type)),
        score=min(score + _AGREEMENT * share, _MATCHED),
        features=(Feature("exact_label", is_exact), Feature("properties", share)),
        match=is_match,
    )


def _agreements(
    index: Index, ids: Iterable[str], constraints: list[_Constraint]
) -> dict[str, Agreement]:
    """An unknown property and an empty cell say nothing."""
    wanted: dict[str, list[str]] = {}
    for constraint in constraints:
        values = [text for text in _texts(constraint.v) if text.strip()]
        if constraint.pid in PROPERTIES and values:
            wanted.setdefault(constraint.pid, []).extend(values)
    if not wanted:
        return {}
    return {id: agreement(index, record, wanted) for id, record in index.records(ids).items()}


def _texts(given: object) -> list[str]:
    values = given if isinstance(given, list) else [given]
    return [value.id if isinstance(value, _Entity) else str(value) for value in values if value]
