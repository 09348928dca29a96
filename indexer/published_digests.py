"""The digests and statistics of the documents last published for each record, work and finding."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from authority.formats.schedule import SCHEMES
from authority.model import CLC, Scheme
from engines.payloads import SchemeSummary, Statistics
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.sqlite import id_range
from indexer.store.store import RecordKind

_STATISTICS = Statistics.__struct_fields__
_COLUMNS = f"""(record_kind, id, digests, linked_works, {", ".join(_STATISTICS)},
    PRIMARY KEY (record_kind, id))"""

_STALE_IDS = {
    RecordKind.RECORDS: DirtySet.CONCEPTS,
    RecordKind.WORKS: DirtySet.WORKS,
    RecordKind.FINDINGS: DirtySet.CHANGED_FINDINGS,
    RecordKind.CHANGES: DirtySet.CHANGED_HISTORY,
}
_ALL_IDS = {
    RecordKind.RECORDS: "concepts",
    RecordKind.WORKS: "store.works",
    RecordKind.FINDINGS: "store.findings",
    RecordKind.CHANGES: "store.changes",
}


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
        if self._graph.fresh:
            return _ALL_IDS[kind]
        return _STALE_IDS[kind]

    def record(self, rows: Sequence[Sequence[object]]) -> None:
        self._graph.insert("new_digests", rows)

    def commit_new_rows(self) -> None:
        for kind, stale in _STALE_IDS.items():
            self._graph.forget("published_digests", f"record_kind = '{kind}' AND id IN {stale}")
        self._graph.db.execute("INSERT INTO published_digests SELECT * FROM new_digests")

    def schemes(self) -> tuple[SchemeSummary, ...]:
        """Each scheme that is stored, or for which concepts were supplied."""
        stored = set(self._graph.values("SELECT id FROM store.schemes"))
        summaries = []
        for scheme in self._graph.schemes():
            statistics = self._statistics(scheme.id)
            if statistics.concepts or scheme.id in stored:
                summaries.append(SchemeSummary(_titled(scheme), statistics))
        return tuple(summaries)

    def linked_works(self) -> int:
        query = f"""SELECT total(linked_works) FROM published_digests
            WHERE record_kind = '{RecordKind.WORKS}'"""
        return int(next(self._graph.values(query)))

    def _statistics(self, scheme: str) -> Statistics:
        aggregates = dict.fromkeys(_STATISTICS, "sum") | {"levels": "max"}
        totals = ", ".join(f"{function}({column})" for column, function in aggregates.items())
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
