"""Prometheus metrics. No label takes its value from a request, so their number is bounded."""

import os
from collections.abc import Iterator
from datetime import datetime

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from authority.errors import EngineError
from search_api.http.live_index import LiveIndex

SHARED_FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
"""Where each of several workers keeps its counts, so that any of them can add them all up."""

_METHODS = frozenset({"GET", "HEAD", "POST", "OPTIONS"})
_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)


class Metrics:
    def __init__(self, live: LiveIndex) -> None:
        self._registry = CollectorRegistry()
        self._registry.register(_IndexCollector(live))
        shared = bool(os.environ.get(SHARED_FOLDER_VARIABLE))
        registry: CollectorRegistry | None = self._registry
        if shared:
            registry = None  # the collector below reads every worker's counts from files
            MultiProcessCollector(self._registry)  # type: ignore[no-untyped-call]
        self._requests = Counter(
            "guifan_requests",
            "Requests answered.",
            ("route", "method", "status"),
            registry=registry,
        )
        self._durations = Histogram(
            "guifan_request_duration_seconds",
            "Time from a request's arrival to the end of its answer.",
            ("route",),
            buckets=_BUCKETS,
            registry=registry,
        )
        self._series: dict[tuple[str, str, int], tuple[Counter, Histogram]] = {}

    def record(self, route: str, method: str, status: int, seconds: float) -> None:
        if method not in _METHODS:
            method = "other"
        key = (route, method, status)
        series = self._series.get(key)
        if series is None:
            series = self._series[key] = self._requests.labels(*key), self._durations.labels(route)
        requests, durations = series
        requests.inc()
        durations.observe(seconds)

    def exposition(self) -> bytes:
        return generate_latest(self._registry)


def _ready(value: int) -> Metric:
    return GaugeMetricFamily("guifan_ready", "1 if there is an index.", value)


class _IndexCollector(Collector):
    def __init__(self, live: LiveIndex) -> None:
        self._live = live

    def collect(self) -> Iterator[Metric]:
        try:
            manifest = self._live.current().manifest
        except EngineError:
            yield _ready(0)
            return
        yield _ready(1)
        built = datetime.fromisoformat(manifest.built).timestamp()
        yield GaugeMetricFamily("guifan_index_built_timestamp_seconds", "When it was built.", built)
        yield GaugeMetricFamily("guifan_works", "Bibliographic records.", manifest.works)
        concepts = GaugeMetricFamily("guifan_concepts", "Concepts.", labels=("scheme",))
        for summary in manifest.schemes:
            concepts.add_metric((summary.scheme.id,), summary.statistics.concepts)
        yield concepts
