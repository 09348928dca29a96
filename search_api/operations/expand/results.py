"""What an expansion answers."""

from dataclasses import dataclass
from typing import Any

from authority.model import ConceptType, Status
from search_api.core.hits import Hit
from search_api.graph.paths import Reference
from search_api.graph.traversal import Reached


@dataclass(frozen=True, slots=True)
class ExpandedConcept:
    id: str
    label: str
    type: ConceptType
    status: Status
    notation: str
    relation: Reached
    """`self` is a concept found in the text, or what replaces one."""
    kind: str
    """More about the last link: `successor`, `component`, `class`, `term` (of a class), or a
    mapping's `exact`, `close`, `broad`, `narrow` or `related`."""
    depth: int
    """How many links away it is."""
    weight: float
    """1 for `self`, and less with every link."""
    path: tuple[str, ...]
    """The IDs that led here, from the concept found in the text to this one."""
    labels: tuple[str, ...]
    """Its heading, variants and translations; for a class, its number too."""


@dataclass(frozen=True, slots=True)
class Alternative:
    """One thing to search a catalogue for."""

    text: str
    weight: float
    number: bool
    """Whether it is a class number rather than a heading."""


@dataclass(frozen=True, slots=True)
class Group:
    """One subject of the question. A record must match an alternative or a compound."""

    text: str
    """The reader's words for it; empty when the concept was reached or settled by ID."""
    id: str
    """The concept that they were taken to mean. Empty for a plain word in a compound."""
    label: str
    ambiguous: bool
    """Whether another concept matches as well. The reader can choose, and ask again by `id`."""
    homonyms: tuple[Hit, ...]
    """The other concepts that the words may mean. None of them is expanded."""
    concepts: tuple[str, ...]
    """The IDs of the concepts that give the alternatives."""
    alternatives: tuple[Alternative, ...]
    compounds: tuple[tuple["Group", ...], ...]
    """Groups that must all match: for "use A + B", or the words that name a class together."""


@dataclass(frozen=True, slots=True)
class Expansion:
    matches: tuple[Hit, ...]
    """The concept of each group, followed by any that match the same words as well."""
    concepts: tuple[ExpandedConcept, ...]
    """Each once, the nearest first."""
    groups: tuple[Group, ...]
    """A record must match all of these, and all of `words`, but for those in `either`."""
    words: tuple[str, ...]
    """The content words that name no concept; if the text has none, the text unchanged."""
    either: tuple[tuple[str, ...], ...]
    """Groups (by `id`) and words that the reader joined by "or". One of each set is enough."""
    ignored: tuple[str, ...]
    """The stretches of the text that are not searched for: ways of asking, and what was refused."""
    see_also: tuple[Reference, ...]
    """Terms that are not in the expansion, but are related to a match or add a qualifier to `q`."""
    truncated: bool
    """Whether `limit`, or the greatest depth, left concepts out."""
    query: str | dict[str, Any]
    """The whole question in `format`: an object for `elasticsearch`, otherwise text."""
    omitted_terms: int
    """How many of the furthest alternatives `query` leaves out, to stay within 1,000 terms."""
