"""Speed over HTTP, beside stock Elasticsearch and beside an empty route, in one run.

python -m benchmarks.speed --elasticsearch http://127.0.0.1:19400 [--records N]... [--file F]
"""

import argparse
import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlsplit

from elasticsearch import Elasticsearch

from benchmarks import stock_elasticsearch as stock
from benchmarks import workload
from benchmarks.corpus import Corpus, write_corpus, write_works
from benchmarks.processes import run, run_python, serving
from benchmarks.relevance import all_summaries, targets
from benchmarks.speed_report import Report, Row
from benchmarks.updates import NEW_VARIANT, write_update
from benchmarks.wire import get, replay, throughput
from benchmarks.workload import Query
from engines.connect import open_engine
from search_api.core.index import Index

SEED = 1
_TYPED = 600
_SEARCHED = 500
_EXPANDED = 200
_TITLES = 200
_PREFIX = "bench-guifan"
_JVM_WARM_UP = 20
"""Seconds for each kind of request: a JVM needs many to compile its hot paths."""

_READ_WITH_PYMARC = """
import sys, pymarc
with open(sys.argv[1], "rb") as file:
    for record in pymarc.MARCReader(file, force_utf8=True, utf8_handling="replace"):
        pass
"""


def _suggest(text: str) -> bytes:
    return get("/api/v1/suggest", q=text)


def _search(text: str) -> bytes:
    return get("/api/v1/search", q=text)


def _search_as_peer(text: str) -> bytes:
    return get("/api/v1/search", q=text, facets=stock.FACETS)


def _expand(concept_id: str) -> bytes:
    return get("/api/v1/expand", id=concept_id, narrower="all", limit=200)


def _classify(title: str) -> bytes:
    return get("/api/v1/classify", title=title)


def _works(text: str) -> bytes:
    return get("/api/v1/works", q=text)


def _megabytes(path: Path) -> str:
    files = path.rglob("*") if path.is_dir() else [path]
    return f"{sum(file.stat().st_size for file in files) / 2**20:,.0f} MB"


def _port_of(url: str) -> int:
    return urlsplit(url).port or 9200


def _ids(answer: Any) -> list[str]:
    return [hit["id"] for hit in answer["items"]]


class Benchmark:
    def __init__(self, source: Path, folder: Path) -> None:
        self.report = Report()
        self._source = source
        self._folder = folder
        self._data = ("--data", folder / "data")
        self._index()
        parts = (folder / "data" / name for name in ("store.sqlite", "derived.sqlite", "index"))
        sizes = "; ".join(map(_megabytes, (source, *parts)))
        self.report.fact("source; store; link tables; index", sizes)
        index = Index(open_engine(None, folder / "data").snapshot())
        self._summaries = all_summaries(index)
        sample = targets(self._summaries, "bench", 2 * (_TYPED + _SEARCHED), SEED)
        halves = sample[::2], sample[1::2]
        first, second = (workload.keystrokes(half[:_TYPED]) for half in halves)
        self._keys = first, second
        first, second = (workload.searches(half[-_SEARCHED:], index.analyzer) for half in halves)
        self._searches = first, second
        first, second = (workload.sentences(half[-_SEARCHED:], index.analyzer) for half in halves)
        self._sentences = first, second
        first, second = (workload.pinyin_searches(half[-_SEARCHED:]) for half in halves)
        self._pinyin = first, second
        broad = list(map(Query, workload.broad_concepts(self._summaries, 2 * _EXPANDED, SEED)))
        self._broad = broad[::2], broad[1::2]

    def _index(self) -> None:
        """pymarc is timed before and after, as a host's speed drifts."""
        is_marc = self._source.suffix in (".iso", ".mrc")
        read = ("-c", _READ_WITH_PYMARC, self._source)
        before = run_python(*read) if is_marc else None
        indexing = run("index", self._source, "--scheme", "bench", *self._data)
        if before:
            seconds = (before.seconds + run_python(*read).seconds) / 2
            self.report.cost("pymarc, only reading", before._replace(seconds=seconds))
        self.report.cost("guifan index", indexing)

    def requests(self, url: str | None) -> None:
        """The rows that are compared, on the embedded engine and on any cluster."""
        report = self.report
        fastest = min(run("--help").seconds for _ in range(5))
        report.fact("guifan --help", f"{fastest:.2f} s")
        with ExitStack() as stack:
            on_cluster = self._on_cluster(url, stack) if url else []
            with serving(*self._data) as (port, ready):
                first = replay(port, [_suggest("zhongguo")]).milliseconds[0]
                report.fact("server ready; first query", f"{ready:.1f} s; {first:.1f} ms")
                report.time(
                    Row("floor: an empty route", port, self._keys, lambda _: get("/healthz")),
                    Row("/suggest", port, self._keys, _suggest, _ids),
                    Row("/search, four facets", port, self._searches, _search_as_peer, _ids),
                    *on_cluster,
                )
            self._rates(url)

    def _on_cluster(self, url: str, stack: ExitStack) -> list[Row]:
        """Load the peer and guifan. The stack unloads them."""
        stack.enter_context(stock.loaded(url, self._summaries))
        indices = Elasticsearch(url).indices

        @stack.callback
        def delete_indices() -> None:
            for name in indices.get(index=f"{_PREFIX}*"):
                indices.delete(index=name)

        engine = ("--engine", url, "--es-prefix", _PREFIX)
        self.report.cost("guifan rebuild on Elasticsearch", run("rebuild", *self._data, *engine))
        port, _ = stack.enter_context(serving(*engine))
        peer = _port_of(url)
        keys, searches = self._keys, self._searches
        rows = [
            Row("stock suggester", peer, keys, stock.suggest_request, stock.suggested),
            Row("stock match, four facets", peer, searches, stock.search_request, stock.searched),
            Row("/suggest on Elasticsearch", port, keys, _suggest, _ids),
            Row("/search on Elasticsearch, four facets", port, searches, _search_as_peer, _ids),
        ]
        for row in rows:
            requests = [row.request(query.text) for query in row.rehearsal]
            throughput(row.port, requests, seconds=_JVM_WARM_UP, clients=4)
        stored = indices.stats(index=f"{_PREFIX}*")["_all"]["primaries"]["store"]
        self.report.fact("index on Elasticsearch", f"{stored['size_in_bytes'] / 2**20:,.0f} MB")
        return rows

    def _rates(self, url: str | None) -> None:
        texts = [query.text for query in self._keys[1]]
        with serving(*self._data, "--workers", 2) as (port, _):
            requests = list(map(_suggest, texts))
            throughput(port, requests, seconds=5)  # until the second worker has started too
            self.report.rate("/suggest, two workers", port, requests)
        if url:
            requests = list(map(stock.suggest_request, texts))
            self.report.rate("stock suggester", _port_of(url), requests)

    def other_requests(self) -> None:
        with serving(*self._data) as (port, _):
            self.report.time(
                Row("/search, all ten facets", port, self._searches, _search, _ids),
                Row("/search in pinyin", port, self._pinyin, _search, _ids),
                Row("/search in sentences", port, self._sentences, _search),
                Row("/expand to 200 concepts", port, self._broad, _expand),
            )

    def update(self) -> None:
        update = self._folder / "update.iso"
        write_update(update, self._source, SEED)
        with serving(*self._data) as (port, _):
            start = time.perf_counter()
            run("index", update, "--scheme", "bench", *self._data)
            for _attempt in range(600):
                (answer,) = replay(port, [_suggest(NEW_VARIANT)]).answers
                if any(hit["match"]["label"] == NEW_VARIANT for hit in answer["items"]):
                    break
                time.sleep(0.1)
            else:
                raise RuntimeError("the update never became searchable")
            seconds = time.perf_counter() - start
        self.report.fact("1,000 updates searchable", f"{seconds:.1f} s")

    def catalogue(self, corpus: Corpus, size: int) -> None:
        """As many works as records. They come last, so that no other figure includes them."""
        works = self._folder / "works.iso"
        write_works(works, corpus, size)
        self.report.cost(f"guifan works, {size:,} of them", run("works", works, *self._data))
        titles = [Query(corpus.title()) for _ in range(2 * _TITLES)]
        halves = titles[::2], titles[1::2]
        with serving(*self._data) as (port, _):
            self.report.time(
                Row("/works by a title", port, halves, _works),
                Row("/classify", port, halves, _classify),
            )


def measure(sizes: Sequence[int], file: Path | None, url: str | None) -> None:
    for size in [0] if file else sizes:
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            source = file or Path(scratch) / "corpus.iso"
            corpus = None if file else write_corpus(source, size, SEED)
            benchmark = Benchmark(source, Path(scratch))
            try:
                benchmark.other_requests()
                # Once a cluster has been built from the folder, an update would build in full.
                if corpus:
                    benchmark.update()
                benchmark.requests(url)
                if corpus:
                    benchmark.catalogue(corpus, size)
            finally:  # An hour's figures are worth having even if the last step fails.
                title = file.name if file else f"{size:,} records"
                print(f"### {title}\n\n{benchmark.report}\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, action="append", help="default: 100000 and 1000000")
    parser.add_argument("--file", type=Path, help="your own authority file instead")
    parser.add_argument("--elasticsearch", help="a server on this machine; without it, no peer")
    given = parser.parse_args()
    measure(given.records or (100_000, 1_000_000), given.file, given.elasticsearch)


if __name__ == "__main__":
    main()
