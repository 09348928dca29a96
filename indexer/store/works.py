"""Loading bibliographic records."""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from authority.model import Work
from authority.records import Finding, Layout, WorkDeletion, WorkItem
from authority.stored_message import encodable
from indexer.progress import Progress
from indexer.store.damage import decode_or_none
from indexer.store.edit import NO_SCHEME, Edit
from indexer.store.loading import Load
from indexer.store.store import RecordKind

_DIGEST = re.compile(r"-[0-9a-f]{12}\Z")
"""What the MARC reader adds to the number of each title but the first that shares it."""


class WorkLoad(Load):
    kind = RecordKind.WORKS

    def __init__(self, edit: Edit, progress: Progress, *, replace: bool, strict: bool) -> None:
        super().__init__(edit, progress, replace=replace, strict=strict)
        self._is_reload = edit.store.count(self.kind) > 0
        self._yielded_numbers: set[str] = set()

    def read(self, items: Iterable[WorkItem]) -> None:
        for item in items:
            if isinstance(item, Finding):
                self._report(item)
            elif isinstance(item, Layout):
                self._note_layout(item)
            elif isinstance(item, WorkDeletion):
                self._delete(item.id, item.origin)
            else:
                self._put(self._with_stored_id(item.work), item.origin, item.original)

    def finish(self) -> None:
        self._flush_or_fail()
        outdated = f"scheme = '{NO_SCHEME}'"
        if self.replace:
            self._remove_absent()
        if self.unread_files or not self.replace:
            outdated += f" AND {self._read_again()}"
        self.edit.put_findings(self._run_findings(), outdated)

    def _with_stored_id(self, work: Work) -> Work:
        """Titles that share a number keep the IDs they first got, in whatever order they come."""
        if not self._is_reload or work.id != encodable(work.id):
            return work
        number = _DIGEST.sub("", work.id)
        if number != work.id and not self._has_met(number):
            number = work.id  # it only looks like a digest, as the end of a UUID does
        query = "SELECT id, work FROM works WHERE id = ?1 OR id > ?1 || '-' AND id < ?1 || '.'"
        same_title = []
        for key, encoded in self._db.execute(query, (number,)):
            stored = decode_or_none(encoded, Work)
            if stored and stored.title == work.title and number in (key, _DIGEST.sub("", key)):
                same_title.append(key)
        if not same_title or work.id in same_title:
            return work
        self._yielded_numbers.add(number)
        for key in same_title:
            if not self._has_stored(key):
                return replace(work, id=key)
        return work

    def _has_met(self, number: str) -> bool:
        return number in self._yielded_numbers or self._has_stored(number)

    def _has_stored(self, key: str) -> bool:
        """Whether this run has."""
        seen = self._db.execute("SELECT 1 FROM seen WHERE id = ?", (key,)).fetchone()
        return key in self._pending or seen is not None

    def _name_if_unlike(self, old: bytes, new: bytes) -> str:
        earlier, later = decode_or_none(old, Work), decode_or_none(new, Work)
        if not (earlier and later) or earlier.title in later.title or later.title in earlier.title:
            return ""
        if (earlier.isbn and earlier.isbn == later.isbn) or {*earlier.creators} & {*later.creators}:
            return ""
        return earlier.title

    def _scheme_of_finding(self, finding: Finding) -> str:
        return NO_SCHEME
