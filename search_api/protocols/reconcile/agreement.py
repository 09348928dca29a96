"""How a concept compares with the property values that a query gives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from analyzers.dynasties import DYNASTIES
from analyzers.folding import fold
from analyzers.qualifiers import split
from authority.formats.marc.codes import DYNASTY_NAMES
from engines.payloads import FullRecord
from search_api.core.index import Index
from search_api.protocols.reconcile.properties import IdAndName, values_of

_SINGLE_VALUED = ("scheme", "uri")
"""Of the others a record may simply not list every value."""


@dataclass(frozen=True, slots=True)
class Agreement:
    share: float = 0
    """The share of the given properties in which the concept has a given value."""
    contradicted: bool = False


def agreement(index: Index, record: FullRecord, wanted: Mapping[str, list[str]]) -> Agreement:
    verdicts = [_agrees(index, record, name, values) for name, values in wanted.items()]
    return Agreement(verdicts.count(True) / len(verdicts), contradicted=False in verdicts)


def _agrees(index: Index, record: FullRecord, property_id: str, values: list[str]) -> bool | None:
    """None if the record neither confirms nor contradicts the values."""
    given = set(map(fold, values))
    own: set[str] = set()
    for value in values_of(index, record, property_id):
        texts = [value.id, value.name] if isinstance(value, IdAndName) else [value]
        own.update(map(fold, texts))
    if given & own:
        return True
    if property_id == "dynasty":
        in_heading = split(record.concept.heading).qualifiers.origins
        return _same_dynasty(_dynasties(given), _dynasties(own | in_heading))
    if own and property_id in _SINGLE_VALUED:
        return False
    return None


def _dynasties(names: Iterable[str]) -> set[str]:
    """The known ones in their shortest forms, less any of which a period is also named."""
    known = {DYNASTIES[name] for name in names if name in DYNASTIES}
    return known - _wholes(known)


def _wholes(periods: set[str]) -> set[str]:
    """The dynasties of which these are parts, as 西晋 is of 晋."""
    return {DYNASTY_NAMES[name] for name in periods if DYNASTY_NAMES.get(name, name) != name}


def _same_dynasty(given: set[str], own: set[str]) -> bool | None:
    if not (given and own):
        return None
    return bool(given & own or _wholes(given) & own or given & _wholes(own))
