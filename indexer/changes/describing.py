"""Makes an uncommitted edit a revision, with a `Change` for each record that it changed."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime

from msgspec import Struct

from authority.history import MAX_WORK_IDS, Change, ChangeKind, Command, HeadingState, Revision
from authority.model import Concept, Link, Relation, Status, Work
from indexer.changes.earlier_links import EarlierLinks
from indexer.changes.moves import Move, MoveFinder, shown_heading
from indexer.changes.versions import Turnover, Versions, changed_versions
from indexer.sqlite import is_damage
from indexer.store.damage import decode_or_none
from indexer.store.edit import Edit
from indexer.store.store import RecordKind

MAX_LISTED_OF_WHOLE = 1_000
"""When a whole scheme comes or goes, so many records are listed, and all that works use."""

_MOST_WORKS = 999_999_999
_KIND_ORDER = {kind: position for position, kind in enumerate(ChangeKind)}


def add_revision(
    edit: Edit,
    turnovers: Mapping[str, Turnover],
    *,
    command: Command,
    sources: Sequence[str],
    replace: bool,
) -> Revision:
    edit.store.db.execute("SAVEPOINT describing")
    try:
        lister = _list_changes(edit, turnovers, reuse_links=True)
    except sqlite3.DatabaseError as error:
        if not is_damage(error):
            raise
        edit.store.db.execute("ROLLBACK TO describing")
        lister = _list_changes(edit, turnovers, reuse_links=False)
    revision = Revision(
        number=edit.number,
        time=datetime.now(UTC).isoformat(timespec="seconds"),
        command=command,
        sources=tuple(sources),
        replace=replace,
        counts={scheme: dict(counts) for scheme, counts in sorted(lister.counts.items())},
        unlisted=lister.unlisted,
    )
    edit.add_revision(revision)
    return revision


def _list_changes(edit: Edit, turnovers: Mapping[str, Turnover], *, reuse_links: bool) -> "_Lister":
    with closing(EarlierLinks(edit, reuse=reuse_links)) as earlier:
        lister = _Lister(edit, turnovers, earlier)
        lister.list_records()
        lister.list_works()
    return lister


class _Lister:
    def __init__(
        self, edit: Edit, turnovers: Mapping[str, Turnover], earlier: EarlierLinks
    ) -> None:
        self.counts: dict[str, Counter[ChangeKind]] = defaultdict(Counter)
        self.unlisted = 0
        self._edit = edit
        self._earlier = earlier
        self._wholes = {scheme for scheme, turnover in turnovers.items() if turnover.is_whole}
        self._finder = MoveFinder(earlier)

    def list_records(self) -> None:
        moves = self._moves()
        for versions in changed_versions(self._edit, RecordKind.RECORDS):
            move = moves.pop(versions.id, None)
            works = self._earlier.works(versions.id)
            if works or self._has_room(versions):
                self._put(self._record_change(versions, move), works)
        # What is left was moved by the record above it.
        for concept_id, move in moves.items():
            query = "SELECT concept FROM records WHERE id = ?"
            for (encoded,) in self._edit.store.db.execute(query, (concept_id,)).fetchall():
                versions = Versions(concept_id, concept_id.partition(":")[0], encoded, encoded)
                change = replace(self._record_change(versions, move), fields=())
                self._put(change, self._earlier.works(concept_id))

    def list_works(self) -> None:
        for versions in changed_versions(self._edit, RecordKind.WORKS):
            if self._has_room(versions):
                old, new = decode_or_none(versions.old, Work), decode_or_none(versions.new, Work)
                change = Change(
                    id=versions.id,
                    scheme=versions.scheme,
                    kinds=(versions.kind,),
                    old=HeadingState(old.title) if old else None,
                    new=HeadingState(new.title) if new else None,
                    fields=_differing_fields(old, new),
                )
                self._put(change, [])

    def _moves(self) -> dict[str, Move]:
        for versions in changed_versions(self._edit, RecordKind.RECORDS):
            if versions.scheme not in self._wholes:
                old = decode_or_none(versions.old, Concept)
                self._finder.note(versions.id, old, decode_or_none(versions.new, Concept))
        return dict(self._finder.moves())

    def _has_room(self, versions: Versions) -> bool:
        """Whether the change is to be listed. If not, it is counted."""
        counts = self.counts[versions.scheme]
        if versions.scheme not in self._wholes or counts[versions.kind] < MAX_LISTED_OF_WHOLE:
            return True
        counts[versions.kind] += 1
        self.unlisted += 1
        return False

    def _record_change(self, versions: Versions, move: Move | None) -> Change:
        old, new = decode_or_none(versions.old, Concept), decode_or_none(versions.new, Concept)
        kinds: tuple[ChangeKind, ...] = (versions.kind,)
        if old and new:
            kinds = tuple(_particular_kinds(old, new, move)) or kinds
        else:
            move = None
        return Change(
            id=versions.id,
            scheme=versions.scheme,
            kinds=kinds,
            old=self._state(old, move.old if move else ()),
            new=self._state(new, move.new if move else ()),
            fields=_differing_fields(old, new),
        )

    def _state(self, concept: Concept | None, broader: tuple[str, ...]) -> HeadingState | None:
        if concept is None:
            return None
        successors = []
        for link in concept.links:
            replaces = link.relation in (Relation.SUCCESSOR, Relation.COMPONENT)
            if replaces and concept.status is Status.DEPRECATED:
                successors.append(self._target_heading(concept, link))
        return HeadingState(
            heading=shown_heading(concept),
            notation=concept.notation,
            status=concept.status,
            broader=broader,
            successors=tuple(successors),
        )

    def _target_heading(self, concept: Concept, link: Link) -> str:
        if link.label or concept.scheme in self._wholes:
            return link.label or link.id or link.uri
        return self._finder.target_heading(concept, link)

    def _put(self, change: Change, works: Sequence[str]) -> None:
        self.counts[change.scheme].update(change.kinds)
        change = replace(change, works=len(works), work_ids=tuple(works[:MAX_WORK_IDS]))
        order = f"{_KIND_ORDER[change.kinds[0]]}{_MOST_WORKS - len(works):09}"
        # The scheme is repeated because a work may have any ID, even a record's.
        self._edit.put_change(f"{order}{change.scheme}:{change.id}", change)


def _particular_kinds(old: Concept, new: Concept, move: Move | None) -> Iterator[ChangeKind]:
    was_deprecated, is_deprecated = old.status is Status.DEPRECATED, new.status is Status.DEPRECATED
    if is_deprecated and not was_deprecated:
        yield ChangeKind.DEPRECATED
    if (old.heading, shown_heading(old)) != (new.heading, shown_heading(new)):
        yield ChangeKind.RENAMED
    if move:
        yield ChangeKind.MOVED
    if was_deprecated and not is_deprecated:
        yield ChangeKind.RESTORED


def _differing_fields(old: Struct | None, new: Struct | None) -> tuple[str, ...]:
    if old is None or new is None:
        return ()
    names = [name for name in old.__struct_fields__ if getattr(old, name) != getattr(new, name)]
    return tuple(names) or ("original",)
