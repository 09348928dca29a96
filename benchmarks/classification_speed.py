"""How long /classify takes over HTTP with a large catalogue, beside /works and an empty route.

python -m benchmarks.classification_speed --data FOLDER CATALOGUES [--works N]

FOLDER has the CLC indexed, and gains the works. They are synthetic: each joins the first half of
one real title to the second half of another, and has the class number and keywords of the first.
"""

import argparse
import random
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from msgspec.structs import replace

from authority.model import Work
from authority.records import WorkRecord
from benchmarks.catalogues import CATALOGUES, read_catalogue
from benchmarks.processes import serving
from benchmarks.tables import markdown_table
from benchmarks.wire import get, replay
from engines.connect import open_engine
from indexer.pipeline import Indexer

_TIMED = 300


def synthetic_works(real: Sequence[Work], count: int, chance: random.Random) -> Iterator[Work]:
    for number in range(count):
        first, second = chance.sample(real, 2)
        title = first.title[: len(first.title) // 2] + second.title[len(second.title) // 2 :]
        yield replace(first, id=f"synthetic-{number}", title=title, notes=())


def _with_abstract(work: Work) -> bytes:
    abstract = " ".join(note.text for note in work.notes)
    return get("/api/v1/classify", title=work.title, abstract=abstract[:1_000])


REQUESTS = {
    "floor: an empty route": lambda _: get("/healthz"),
    "/classify, a title": lambda work: get("/api/v1/classify", title=work.title),
    "/classify, with any abstract": _with_abstract,
    "/works, a title": lambda work: get("/api/v1/works", q=work.title[:200]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalogues", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--works", type=int, default=100_000, help="0 keeps those loaded")
    arguments = parser.parse_args()
    chance = random.Random(1)
    real = [
        work for file in CATALOGUES.values() for work in read_catalogue(arguments.catalogues / file)
    ]
    chance.shuffle(real)
    warm_up, timed, rest = real[:_TIMED], real[_TIMED : 2 * _TIMED], real[2 * _TIMED :]
    if arguments.works:
        with closing(open_engine(None, arguments.data)) as engine:
            records = map(WorkRecord, synthetic_works(rest, arguments.works, chance))
            Indexer(arguments.data, engine).add_works(records)
    rows = []
    with serving("--data", arguments.data) as (port, _):
        for name, request in REQUESTS.items():
            replay(port, list(map(request, warm_up)))
            result = replay(port, list(map(request, timed)))
            rows.append([name, *(f"{result.percentile(percent):.1f}" for percent in (50, 95, 99))])
    print(markdown_table(["request", "p50 ms", "p95 ms", "p99 ms"], rows))


if __name__ == "__main__":
    main()
