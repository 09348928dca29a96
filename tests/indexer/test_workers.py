import os
import subprocess
import sys

import pytest

from engines.schema import Table
from indexer import workers
from indexer.workers import MIN_SHARED_RECORDS, Workers
from tests.support.vocabularies import Library, book, broader, term


def with_process(batch):
    return batch, os.getpid()


def test_small_inputs_start_no_worker():
    with Workers(2) as pool:
        assert list(pool.map(with_process, [1, 2], 2)) == [(1, os.getpid()), (2, os.getpid())]


def test_a_script_without_a_main_guard_runs_once_and_gets_its_results_in_order(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os\n"
        "from indexer.workers import MIN_SHARED_RECORDS, Workers\n"
        "with Workers(2) as pool:\n"
        "    batches = [f'({n}, __import__(\"os\").getpid())' for n in range(9)]\n"
        "    numbers, processes = zip(*pool.map(eval, batches, MIN_SHARED_RECORDS))\n"
        "print(*numbers, len(set(processes) - {os.getpid()}))\n",
        encoding="utf-8",
    )
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (run.stdout, run.stderr) == ("0 1 2 3 4 5 6 7 8 2\n", "")


def test_a_tasks_error_reaches_the_caller():
    with Workers(1) as pool, pytest.raises(ValueError, match="'two'"):
        list(pool.map(int, ["1", "two", "3"], MIN_SHARED_RECORDS))


def test_the_work_of_a_worker_that_dies_is_done_all_the_same():
    fatal_elsewhere = f"__import__('os').getpid() == {os.getpid()} or __import__('os')._exit(1)"
    with Workers(2) as pool:
        batches = ["1", fatal_elsewhere, "3", "4", "5"]
        assert list(pool.map(eval, batches, MIN_SHARED_RECORDS)) == [1, True, 3, 4, 5]


def test_work_goes_on_where_no_worker_can_start(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with Workers(2) as pool:
        assert list(pool.map(abs, [-1, -2], MIN_SHARED_RECORDS)) == [1, 2]


def test_workers_make_the_same_index_as_one_process(library, tmp_path, monkeypatch):
    def load(target):
        target.add(*(term(f"term {n}", broader(f"term {n // 3}")) for n in range(1, 1100)))
        target.add_works(book("1", "term 7"))
        return [target.payloads(table) for table in (Table.CONCEPTS, Table.LABELS, Table.FINDINGS)]

    alone = load(library)
    monkeypatch.setattr(workers, "MIN_SHARED_RECORDS", 1000)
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
