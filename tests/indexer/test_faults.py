"""Whatever stops a run, the last index goes on serving, the store is whole, and the next works."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest

from authority.errors import EngineError, StoreError
from authority.formats import registry
from engines.connect import open_engine
from indexer.derived import DERIVED_FILE
from indexer.export import export
from indexer.pipeline import Indexer
from indexer.status import State, status
from indexer.store.store import STORE_FILE
from tests.support.indexing import records
from tests.support.relay import relay_to
from tests.support.vocabularies import Library, broader, term

LOADED = 700

# No hanzi, so that a run need not read the dictionaries.
RUN = f"""
import sys
from pathlib import Path

from authority.errors import GuifanError
from authority.model import Concept, Label, Link, Relation
from authority.records import Original, Record
from engines.connect import open_engine
from indexer.pipeline import Indexer

data, stop_at, room = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3])

def progress(stage, done, total):
    if stage == stop_at and (done or stage == "publishing"):
        if room:
            import resource
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        else:
            print("waiting", flush=True)
            sys.stdin.read()

links = (Link(Relation.BROADER, "old"),)
records = (
    Record(Concept("t", str(n), (Label(f"term {{n}}"),), links=links), original=Original("row", ""))
    for n in range({LOADED})
)
try:
    Indexer(data, open_engine(None, data), progress).add(records)
except GuifanError as error:
    sys.exit(str(error))
"""

STAGES = ["reading", "linking", "indexing", "publishing"]


@pytest.fixture
def serving(library):
    library.add(term("old"))
    return library


@contextmanager
def paused_run(library, stage):
    """Another process, held in the middle of a stage and killed at the end of the block."""
    command = [sys.executable, "-c", RUN, library.data, stage, "0"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline().strip() == b"waiting"
            yield
        finally:
            process.kill()


def assert_recovers(library, *, stored):
    """`stored`: whether the failed run had got as far as to commit its records."""
    assert library.ids() == ["t:old"]
    with closing(sqlite3.connect(library.data / STORE_FILE)) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    found = status(library.data, library.engine)
    assert found.records == {"t": 1 + LOADED * stored}
    assert found.state is (State.BEHIND if stored else State.CURRENT)
    assert library.add(term("new", broader("old"))).concepts == 2 + LOADED * stored
    assert library.concept_summary("t:old").children == 1 + LOADED * stored
    assert status(library.data, library.engine).state is State.CURRENT


@pytest.mark.parametrize("stage", STAGES)
def test_a_run_keeps_other_writers_out_until_it_is_killed(serving, stage):
    with paused_run(serving, stage):
        with pytest.raises(StoreError, match="Another guifan command is writing"):
            serving.add(term("second"))
        assert status(serving.data, serving.engine).generation == serving.generation
    assert_recovers(serving, stored=stage != "reading")
    assert [path.name for path in (serving.data / "index").iterdir() if path.is_dir()] == [
        serving.generation
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
@pytest.mark.parametrize("stage", STAGES)
def test_a_disk_that_fills(serving, stage):
    command = [sys.executable, "-c", RUN, serving.data, stage, "20000"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (run.returncode, "Traceback" in run.stderr) == (1, False)
    assert "The last index is unchanged" in run.stderr
    assert_recovers(serving, stored=stage != "reading")


def test_a_cluster_lost_in_the_middle_of_a_load(elasticsearch_url, cluster_options, tmp_path):
    with (
        relay_to(elasticsearch_url) as relay,
        closing(open_engine(relay.url, None, cluster_options)) as engine,
        closing(open_engine(elasticsearch_url, None, cluster_options)) as direct,
    ):

        def lose_the_cluster(stage, done, total):
            if stage == "indexing" and done:
                relay.cut()

        Library(tmp_path, direct).add(term("old"))
        items = records(term(str(n), broader("old")) for n in range(LOADED))
        with pytest.raises(EngineError):
            Indexer(tmp_path, engine, lose_the_cluster).add(items)
        assert_recovers(Library(tmp_path, direct), stored=True)


@pytest.mark.parametrize("harm", ["missing", "damaged"])
def test_an_index_that_is_lost_is_made_again_by_the_next_run(serving, harm):
    serving.engine.close()
    if harm == "missing":
        shutil.rmtree(serving.data / "index")
    for path in (serving.data / "index").rglob("meta.json"):
        path.write_bytes(b"{")
    assert status(serving.data, serving.engine).state is State.NO_INDEX
    assert serving.add(term("old")).unchanged == 1
    assert serving.ids() == ["t:old"]


def test_the_store_alone_is_a_backup(serving, tmp_path):
    restored = Library(tmp_path / "restored")
    restored.data.mkdir()
    shutil.copy(serving.data / STORE_FILE, restored.data)
    restored.indexer.rebuild()
    assert restored.ids() == ["t:old"]


def test_an_index_of_another_store_is_replaced_only_by_rebuild(serving, tmp_path):
    stranger = Library(tmp_path / "elsewhere", serving.engine)
    assert status(stranger.data, stranger.engine).state is State.NO_STORE
    with pytest.raises(StoreError, match="No records are stored"):
        stranger.indexer.rebuild()
    with pytest.raises(StoreError, match=r"another data folder.*guifan rebuild"):
        stranger.add(term("new"))
    assert serving.ids() == ["t:old"]
    assert status(stranger.data, stranger.engine).state is State.FOREIGN
    stranger.indexer.rebuild()
    assert serving.ids() == ["t:new"]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRAGMA user_version = 99", "has format 99.*left untouched"),
        ("PRAGMA application_id = 7", "is not a guifan store"),
        (None, "is damaged.*backup"),
    ],
)
def test_a_store_that_this_release_cannot_read_is_refused_untouched(serving, statement, message):
    path = serving.data / STORE_FILE
    if statement:
        with closing(sqlite3.connect(path)) as db:
            db.execute(statement)
    else:
        path.write_bytes(b"not a database" * 1000)
    before = [(serving.data / name).read_bytes() for name in (STORE_FILE, DERIVED_FILE)]
    for attempt in (
        lambda: serving.add(term("new")),
        serving.indexer.rebuild,
        lambda: status(serving.data, serving.engine),
        lambda: export(serving.data, registry.writer("jsonl"), sys.stdout.buffer),
    ):
        with pytest.raises(StoreError, match=message):
            attempt()
    assert [(serving.data / name).read_bytes() for name in (STORE_FILE, DERIVED_FILE)] == before


def test_a_data_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="Cannot make the data folder"):
        Library(tmp_path / "file").add(term("new"))
