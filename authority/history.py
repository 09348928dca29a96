"""What loads did: the revisions of a store, and the changes in each.

The store keeps these as JSON by field name, under the same rules as `authority.model`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from authority.model import Status

MAX_WORK_IDS = 100
"""How many of the works that used a heading its change names."""


class ChangeKind(StrEnum):
    """In the order in which changes are listed: those that cost a catalogue most come first."""

    REMOVED = "removed"
    DEPRECATED = "deprecated"
    RENAMED = "renamed"
    MOVED = "moved"
    RESTORED = "restored"
    UPDATED = "updated"
    ADDED = "added"


class Command(StrEnum):
    INDEX = "index"
    WORKS = "works"
    REMOVE = "remove"
    TITLE = "title"
    READINGS = "readings"
    REPAIR = "repair"


@dataclass(frozen=True, slots=True)
class HeadingState:
    """A record before or after a change."""

    heading: str
    """Of a work, its title."""
    notation: str = ""
    status: Status = Status.ESTABLISHED
    broader: tuple[str, ...] = ()
    """The headings of its broader terms, if it moved."""
    successors: tuple[str, ...] = ()
    """What a deprecated record says to use instead."""


@dataclass(frozen=True, slots=True)
class Change:
    """What one load did to one record or work."""

    id: str
    scheme: str
    """Empty for a work."""
    kinds: tuple[ChangeKind, ...]
    """A heading may be deprecated, renamed and moved at once. `updated` is any other change."""
    old: HeadingState | None = None
    new: HeadingState | None = None
    fields: tuple[str, ...] = ()
    """The parts of the record that differ: `labels`, `links`, `notes` and so on."""
    works: int = 0
    """How many works used the heading when the load began."""
    work_ids: tuple[str, ...] = ()
    """The first 100 of them."""
    works_now: int | None = None
    """How many use it in the present index. A run's own summary leaves it out."""


@dataclass(frozen=True, slots=True)
class Revision:
    """One run that changed the store."""

    number: int
    """Never used twice, even after an undo."""
    time: str
    """When, in ISO 8601."""
    command: Command
    sources: tuple[str, ...]
    """The files and folders that it was given."""
    replace: bool
    counts: dict[str, dict[ChangeKind, int]]
    """How many changes of each kind it made, by scheme. Works are under the empty ID."""
    unlisted: int = 0
    """How many are only counted, because a whole scheme or catalogue came or went."""

    def totals(self, schemes: Iterable[str] = ()) -> dict[ChangeKind, int]:
        """The counts summed over these schemes, or over all."""
        chosen = [self.counts.get(scheme, {}) for scheme in tuple(schemes) or self.counts]
        totals = {kind: sum(counts.get(kind, 0) for counts in chosen) for kind in ChangeKind}
        return {kind: total for kind, total in totals.items() if total}
