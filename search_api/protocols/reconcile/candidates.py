"""Answering a batch of queries."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import msgspec

from analyzers.folding import fold
from authority.errors import NotFoundError, RequestError
from authority.model import Role, Status
from search_api.core.hits import Hit
from search_api.core.index import Index
from search_api.core.limits import MAX_QUERY_LENGTH, MAX_SUGGESTIONS
from search_api.operations.resolve import HeadingStatus, Resolution, resolve
from search_api.operations.suggest import suggest
from search_api.protocols.reconcile.properties import ANY_TYPE, PROPERTIES, IdAndName, type_named, values_of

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


class _Query(msgspec.Struct):
    query: str | int | float | None = None
    type: str | _Entity | list[str | _Entity] | None = None
    limit: Annotated[int, msgspec.Meta(ge=0)] | None = None
    properties: Annotated[list[_Constraint], msgspec.Meta(max_length=MAX_PROPERTIES)] = []


@dataclass(frozen=True, slots=True)
class Feature:
    id: str
    value: bool | float


@dataclass(frozen=True, slots=True)
class Candidate:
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
            query = msgspec.convert(given, _Query, strict=False)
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


def _candidates(index: Index, query: _Query, scheme: str) -> list[Candidate]:
    text = "" if query.query is None or query.query != query.query else str(query.query).strip()
    if not text:  # An empty cell, which pandas sends as NaN.
        return []
    limit = min(query.limit or DEFAULT_LIMIT, MAX_SUGGESTIONS)
    types = _texts(query.type)
    types = [] if ANY_TYPE in types else types
    (verdict,) = resolve(index, [text], scheme=scheme, type=types).items
    matched = _matched(verdict)
    scored = [
        (hit, _MATCHED if hit.id == matched else _score(hit, verdict)) for hit in verdict.candidates
    ]
    scored += [(hit, _SUCCESSOR) for hit in verdict.use]
    if not matched and len(scored) < limit and len(text) <= MAX_QUERY_LENGTH:
        similar = suggest(index, text, limit=limit, scheme=scheme, type=types).items
        scored += [(hit, _score(hit)) for hit in similar]
    best = {hit.id: (hit, score) for hit, score in sorted(scored, key=lambda one: one[1])}
    agreements = _agreements(index, list(best), query.properties)
    candidates = [
        _candidate(*best[id], agreements.get(id, 0), is_match=id == matched)
        for id in dict.fromkeys(hit.id for hit, _ in scored)
    ]
    return sorted(candidates, key=lambda one: -one.score)[:limit]


def _matched(verdict: Resolution) -> str:
    """The one concept whose heading or variant this is: never a sound, translation or number."""
    if not verdict.id or verdict.status not in (HeadingStatus.AUTHORIZED, HeadingStatus.VARIANT):
        return ""
    match = verdict.candidates[0].match
    return verdict.id if match and match.role in (Role.PREFERRED, Role.VARIANT, Role.HIDDEN) else ""


def _score(hit: Hit, verdict: Resolution | None = None) -> float:
    if not hit.match:
        return 0
    # The candidates for a subdivided heading bear only its first part.
    extent = "prefix" if verdict and verdict.parts else hit.match.extent
    return _SCORES[extent] - _PENALTIES.get(hit.match.by, _OTHER_PENALTY)


def _candidate(hit: Hit, score: float, agreement: float, *, is_match: bool) -> Candidate:
    is_exact = bool(hit.match and (hit.match.by, hit.match.extent) == ("text", "exact"))
    features = (Feature("exact_label", is_exact), Feature("properties", agreement))
    score = min(score + _AGREEMENT * agreement, _MATCHED)
    return Candidate(
        hit.id, hit.label, describe(hit), (type_named(hit.type),), score, features, is_match
    )


def _agreements(index: Index, ids: list[str], constraints: list[_Constraint]) -> dict[str, float]:
    """For each concept, the share of the given properties in which it has a given value."""
    wanted = {
        one.pid: set(map(fold, _texts(one.v))) for one in constraints if one.pid in PROPERTIES
    }
    shares = {}
    for id, record in index.records(ids if wanted else ()).items():
        agreeing = 0
        for name, given in wanted.items():
            values = values_of(index, record, name)
            texts = [
                text
                for one in values
                for text in ((one.id, one.name) if isinstance(one, IdAndName) else (one,))
            ]
            agreeing += not given.isdisjoint(map(fold, texts))
        shares[id] = agreeing / len(wanted)
    return shares


def _texts(given: object) -> list[str]:
    values = given if isinstance(given, list) else [given]
    return [one.id if isinstance(one, _Entity) else str(one) for one in values if one]
