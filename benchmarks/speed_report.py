"""The speed benchmark's measurements, and their ratios to a peer's in the same run."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from benchmarks import workload
from benchmarks.processes import Cost
from benchmarks.tables import markdown_table
from benchmarks.wire import Replay, replay, throughput
from benchmarks.workload import Query

_PERCENTILES = (50, 95, 99)
_TURNS = 20

RATIOS = (
    ("guifan index", "pymarc, only reading"),
    ("/suggest p50", "floor: an empty route p50"),
    ("/suggest p50", "stock suggester p50"),
    ("/suggest p95", "stock suggester p95"),
    ("/suggest, two workers, a second", "stock suggester, a second"),
    ("/suggest on Elasticsearch p50", "stock suggester p50"),
    ("/search, four facets p50", "stock match, four facets p50"),
    ("/search on Elasticsearch, four facets p50", "stock match, four facets p50"),
)
"""Each figure with the one that it is divided by. Machines differ far more than these do."""


class Row(NamedTuple):
    """One kind of request to one server."""

    name: str
    port: int
    queries: tuple[Sequence[Query], Sequence[Query]]
    request: Callable[[str], bytes]
    found: Callable[[Any], list[str]] | None = None

    @property
    def rehearsal(self) -> Sequence[Query]:
        return self.queries[0]

    @property
    def timed(self) -> Sequence[Query]:
        """These are sent only once."""
        return self.queries[1]


class Report:
    def __init__(self) -> None:
        self._requests: list[list[str]] = []
        self._facts: list[list[str]] = []
        self._figures: dict[str, float] = {}

    def time(self, *rows: Row) -> None:
        """Rehearse, then time the rows in short turns, so that a slow spell falls on all alike."""
        for row in rows:
            replay(row.port, [row.request(query.text) for query in row.rehearsal])
        results = [Replay([], []) for _ in rows]
        for turn in range(_TURNS):
            for row, result in zip(rows, results, strict=True):
                start, stop = (len(row.timed) * end // _TURNS for end in (turn, turn + 1))
                part = replay(
                    row.port, [row.request(query.text) for query in row.timed[start:stop]]
                )
                result.milliseconds.extend(part.milliseconds)
                result.answers.extend(part.answers)
        for row, result in zip(rows, results, strict=True):
            self._add(row, result)

    def _add(self, row: Row, result: Replay) -> None:
        share = ""
        if row.found:
            ids = [row.found(answer) for answer in result.answers]
            share = f"{workload.success(row.timed, ids):.1%}"
        times = {f"{row.name} p{percent}": result.percentile(percent) for percent in _PERCENTILES}
        self._figures |= times
        cells = [f"{milliseconds:.2f}" for milliseconds in times.values()]
        self._requests.append([row.name, f"{len(row.timed):,}", *cells, share])

    def cost(self, name: str, cost: Cost) -> None:
        self._figures[name] = cost.seconds
        self.fact(name, f"{cost.seconds:.1f} s, {cost.megabytes:,.0f} MB")

    def rate(self, name: str, port: int, requests: Sequence[bytes]) -> None:
        answered, failed = throughput(port, requests)
        self._figures[f"{name}, a second"] = answered
        self.fact(name, f"{answered:,.0f} a second, {failed} errors")

    def fact(self, name: str, measured: str) -> None:
        self._facts.append([name, measured])

    def __str__(self) -> str:
        figures = self._figures
        ratios = [
            [f"{ours} ÷ {theirs}", f"{figures[ours] / figures[theirs]:.1f}"]
            for ours, theirs in RATIOS
            if ours in figures and theirs in figures
        ]
        header = ["request", "timed", "p50 ms", "p95 ms", "p99 ms", "success"]
        tables = (
            markdown_table(header, self._requests),
            markdown_table(["", "measured"], self._facts),
            markdown_table(["", "ratio"], ratios),
        )
        return "\n\n".join(tables)
