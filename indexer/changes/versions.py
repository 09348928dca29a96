"""The two versions of each record or work that an uncommitted edit changed."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from authority.history import ChangeKind
from indexer.sqlite import scheme_of
from indexer.store.edit import NO_SCHEME, Edit
from indexer.store.store import BODY_COLUMN, RecordKind


class Versions(NamedTuple):
    """They are encoded, since most of a first load is never looked at."""

    id: str
    scheme: str
    old: bytes | None
    new: bytes | None

    @property
    def kind(self) -> ChangeKind:
        if self.old is None:
            return ChangeKind.ADDED
        if self.new is None:
            return ChangeKind.REMOVED
        return ChangeKind.UPDATED


class Turnover(NamedTuple):
    """How the size of a scheme, or of the catalogue, changes."""

    before: int
    removed: int
    after: int

    @property
    def is_whole(self) -> bool:
        """Whether it all came or went."""
        return not (self.before and self.after)


def changed_versions(edit: Edit, table: RecordKind) -> Iterator[Versions]:
    """In the order of their IDs. A record that only moved, in its file or to another, is none."""
    body = BODY_COLUMN[table]
    rows = edit.store.db.execute(
        f"""SELECT id, former.arrival, coalesce(former.{body}, present.{body}), present.{body}
        FROM former_{table} AS former LEFT JOIN {table} AS present USING (id)
        WHERE revision = ? AND CASE
            WHEN former.arrival IS NULL THEN present.arrival IS NOT NULL
            WHEN present.arrival IS NULL THEN TRUE
            ELSE former.{body} != present.{body} OR former.original != present.original END
        ORDER BY id""",
        (edit.number,),
    )
    for key, old_arrival, old, new in rows:
        scheme = scheme_of(key) if table is RecordKind.RECORDS else NO_SCHEME
        yield Versions(key, scheme, None if old_arrival is None else old, new)


def turnovers(edit: Edit) -> dict[str, Turnover]:
    """Of each scheme that the edit changed, with the works under `NO_SCHEME`."""
    counts: dict[str, Counter[ChangeKind]] = defaultdict(Counter)
    for table in BODY_COLUMN:
        for versions in changed_versions(edit, table):
            counts[versions.scheme][versions.kind] += 1
    found = {}
    for scheme, kinds in counts.items():
        if scheme == NO_SCHEME:
            after = edit.store.count(RecordKind.WORKS)
        else:
            after = edit.store.count_records(scheme)
        removed = kinds[ChangeKind.REMOVED]
        found[scheme] = Turnover(after + removed - kinds[ChangeKind.ADDED], removed, after)
    return found
