import os
import subprocess
import sys

import pytest

from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.records import Finding
from benchmarks.corpus import write_corpus, write_works
from engines.schema import Table
from indexer import workers
from indexer.workers import Workers
from tests.support.vocabularies import Library, book, broader, term


@pytest.fixture
def always_shared(monkeypatch):
    monkeypatch.setattr(workers, "MIN_SHARED_BATCHES", 1)


def with_process(batch):
    return batch, os.getpid()


def test_small_inputs_start_no_worker():
    with Workers(2) as pool:
        assert list(pool.map(with_process, [1, 2])) == [(1, os.getpid()), (2, os.getpid())]


def test_a_script_without_a_main_guard_runs_once_and_gets_its_results_in_order(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os\n"
        "from indexer.workers import Workers\n"
        "with Workers(2) as pool:\n"
        "    batches = [f'({n}, __import__(\"os\").getpid())' for n in range(20)]\n"
        "    numbers, processes = zip(*pool.map(eval, batches))\n"
        "print(*numbers, len(set(processes) - {os.getpid()}))\n",
        encoding="utf-8",
    )
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (run.stdout, run.stderr) == (" ".join(map(str, [*range(20), 2])) + "\n", "")


def test_a_tasks_error_reaches_the_caller(always_shared):
    with Workers(1) as pool, pytest.raises(ValueError, match="'two'"):
        list(pool.map(int, ["1", "two", "3"]))


def test_the_work_of_a_worker_that_dies_is_done_all_the_same(always_shared):
    fatal_elsewhere = f"__import__('os').getpid() == {os.getpid()} or __import__('os')._exit(1)"
    with Workers(2) as pool:
        batches = ["1", fatal_elsewhere, "3", "4", "5"]
        assert list(pool.map(eval, batches)) == [1, True, 3, 4, 5]


def test_work_goes_on_where_no_worker_can_start(always_shared, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with Workers(2) as pool:
        assert list(pool.map(abs, [-1, -2])) == [1, 2]


def test_answers_that_a_caller_left_unread_do_not_reach_the_next(always_shared):
    with Workers(2) as pool:
        abandoned = pool.map(abs, [-1, -2, -3, -4])
        assert next(abandoned) == 1
        assert list(pool.map(abs, [-7, -8, -9])) == [7, 8, 9]


def test_values_that_came_before_an_error_are_not_lost(always_shared):
    def cut_short():
        yield from range(-1_200, 0)
        raise OSError("cut short")

    results = []
    with Workers(2) as pool, pytest.raises(OSError, match="cut short"):
        results.extend(pool.map_each(abs, cut_short()))
    assert results == list(range(1_200, 0, -1))


def test_workers_read_marc_as_one_process_does(always_shared, tmp_path):
    corpus = write_corpus(tmp_path / "names.iso", 1_200, seed=1)
    write_works(tmp_path / "books.iso", corpus, 600)
    for file in tmp_path.iterdir():  # A damaged record, and then each record a second time.
        file.write_bytes(file.read_bytes() + b"00012broken\x1d" + file.read_bytes())

    def read(map_records):
        options = ReadOptions("names", map_records=map_records)
        return [
            *registry.read(tmp_path / "names.iso", options),
            *registry.read_works(tmp_path / "books.iso", options),
        ]

    alone = read(map)
    assert sum(isinstance(item, Finding) and item.skipped for item in alone) == 2
    with Workers(2) as pool:
        assert read(pool.map_each) == alone


def test_workers_make_the_same_index_as_one_process(library, tmp_path, monkeypatch):
    def load(target):
        target.add(*(term(f"term {n}", broader(f"term {n // 3}")) for n in range(1, 1100)))
        target.add_works(book("1", "term 7"))
        return [target.payloads(table) for table in (Table.CONCEPTS, Table.LABELS, Table.FINDINGS)]

    alone = load(library)
    monkeypatch.setattr(workers, "MIN_SHARED_BATCHES", 2)
    monkeypatch.setattr(workers, "_useful_count", lambda: 2)
    failed = []
    receive = workers._Worker.receive

    def watched(worker):
        failed.append(True)
        result = receive(worker)
        failed[-1] = False
        return result

    monkeypatch.setattr(workers._Worker, "receive", watched)
    assert load(Library(tmp_path / "shared")) == alone
    assert set(failed) == {False}
