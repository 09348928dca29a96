"""Loading bibliographic records."""

from collections.abc import Iterable

from authority.records import Finding, Layout, WorkDeletion, WorkItem
from indexer.store.edit import NO_SCHEME
from indexer.store.loading import ABSENT_FROM_RUN, Load
from indexer.store.store import RecordKind


class WorkLoad(Load):
    kind = RecordKind.WORKS

    def read(self, items: Iterable[WorkItem]) -> None:
        for item in items:
            if isinstance(item, Finding):
                self._report(item)
            elif isinstance(item, Layout):
                self._note_layout(item)
            elif isinstance(item, WorkDeletion):
                self._delete(item.id, item.origin)
            else:
                self._put(item.work, item.origin, item.original)

    def finish(self) -> None:
        self._flush_or_fail()
        outdated = f"scheme = '{NO_SCHEME}'"
        if self._replace:
            self.edit.delete(self.kind, ABSENT_FROM_RUN)
        else:
            outdated += f" AND {self._read_again()}"
        self.edit.put_findings(self._run_findings(), outdated)

    def _scheme_of_finding(self, finding: Finding) -> str:
        return NO_SCHEME
