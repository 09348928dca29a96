"""What was last published for each record, work and finding: digests, and its statistics."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from authority.formats.schedule import SCHEMES
from authority.model import CLC, Scheme
from engines.payloads import SchemeSummary, Statistics
from indexer.flattening.documents import Counts
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.sqlite import id_range
from indexer.store.store import RecordKind

_COLUMNS = f"(record_kind, id, digests, {', '.join(Counts._fields)}, PRIMARY KEY (record_kind, id))"

_OWNERS = {
    RecordKind.RECORDS: (DirtySet.CONCEPTS, "concepts"),
    RecordKind.WORKS: (DirtySet.WORKS, "store.works"),
    RecordKind.FINDINGS: (DirtySet.CHANGED_FINDINGS, "store.findings"),
}
"""For each kind of record, the table of the stale IDs, and the table of all."""


class PublishedDigests:
    """New rows wait in a temporary table, since workers are reading the file meanwhile."""

    def __init__(self, graph: LinkGraph) -> None:
        self._graph = graph
        graph.db.execute(f"CREATE TABLE IF NOT EXISTS published_digests {_COLUMNS} WITHOUT ROWID")
        graph.db.execute("CREATE TEMP TABLE new_digests AS SELECT * FROM published_digests LIMIT 0")

    def stale(self, kind: RecordKind) -> Iterator[str]:
        return self._graph.values(f"SELECT id FROM {self._stale(kind)} ORDER BY id")

    def count_stale(self) -> int:
        counts = (f"(SELECT count(*) FROM {self._stale(kind)})" for kind in RecordKind)
        return int(next(self._graph.values(f"SELECT {' + '.join(counts)}")))

    def _stale(self, kind: RecordKind) -> str:
        return _OWNERS[kind][self._graph.fresh]

    def record(self, rows: Sequence[Sequence[object]]) -> None:
        self._graph.insert("new_digests", rows)

    def settle(self) -> None:
        for kind, (stale, _) in _OWNERS.items():
            self._graph.forget("published_digests", f"record_kind = '{kind}' AND id IN {stale}")
        self._graph.db.execute("INSERT INTO published_digests SELECT * FROM new_digests")

    def schemes(self) -> tuple[SchemeSummary, ...]:
        """Each scheme that is stored, or for which concepts were supplied."""
        stored = set(self._graph.values("SELECT id FROM store.schemes"))
        summaries = [
            SchemeSummary(_titled(scheme), self._statistics(scheme.id))
            for scheme in self._graph.schemes()
        ]
        return tuple(one for one in summaries if one.statistics.concepts or one.scheme.id in stored)

    def linked_works(self) -> int:
        query = f"""SELECT total(linked_works) FROM published_digests
            WHERE record_kind = '{RecordKind.WORKS}'"""
        return int(next(self._graph.values(query)))

    def _statistics(self, scheme: str) -> Statistics:
        names = Statistics.__struct_fields__
        totals = ", ".join(f"{'max' if name == 'levels' else 'sum'}({name})" for name in names)
        row = self._graph.db.execute(
            f"""SELECT {totals} FROM published_digests
            WHERE record_kind IN ('{RecordKind.RECORDS}', '{RecordKind.FINDINGS}')
            AND id > ? AND id < ?""",
            id_range(scheme),
        ).fetchone()
        return Statistics(*(total or 0 for total in row))


def _titled(scheme: Scheme) -> Scheme:
    if scheme.id == CLC and not scheme.title:
        return replace(scheme, title=SCHEMES[CLC].title, kind=scheme.kind or SCHEMES[CLC].kind)
    return scheme
