"""An index of another release, as commands, servers and the Python API find it."""

import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from unittest.mock import patch

import httpx
import pytest

import guifan
from authority.errors import EngineError, NotIndexedError, StoreError
from engines.connect import open_engine
from engines.elastic.mappings import table_mapping
from engines.generations import IndexVersionError
from engines.schema import SCHEMA_VERSION, Table
from guifan import upgrade
from guifan.upgrade import UpgradingEngine
from indexer.publishing import Publisher
from indexer.store.lock import sole_writer
from tests.support.commands import PROGRAM, running
from tests.support.vocabularies import Library, term

OLDER = [{"SCHEMA_VERSION": SCHEMA_VERSION - 1}, {"ANALYZER_VERSION": "0"}]
NEWER = [{"SCHEMA_VERSION": SCHEMA_VERSION + 1}, OLDER[0] | {"ANALYZER_VERSION": "1000"}]
NOTICE = "Rebuilding it from the store"


def load_as_release(data, versions=OLDER[0], engine=None):
    """A library whose index bears another release's versions."""
    library = Library(data, engine)
    library.add(term("计算机"))
    with patch.multiple("indexer.publishing", **versions), pytest.raises(IndexVersionError):
        library.indexer.rebuild()
    return library


def assert_not_rebuilt(engine):
    with pytest.raises(IndexVersionError):
        engine.snapshot()


@contextmanager
def counted_rebuilds():
    with patch.object(Publisher, "rebuild", autospec=True, side_effect=Publisher.rebuild) as spy:
        yield spy


@pytest.fixture
def older(workplace):
    return load_as_release(workplace / "guifan-data")


@pytest.mark.parametrize("versions", OLDER, ids=str)
def test_an_older_index_is_rebuilt_once(engine, tmp_path, versions, caplog):
    library = load_as_release(tmp_path, versions, engine)
    upgrading = UpgradingEngine(engine, tmp_path)
    with caplog.at_level("INFO", "guifan"):
        assert upgrading.snapshot().generation == upgrading.snapshot().generation
    assert library.ids() == ["t:计算机"]
    assert caplog.text.count(NOTICE) == 1
    assert "indexing, 0 of " in caplog.text


@pytest.mark.parametrize("versions", NEWER, ids=str)
def test_a_newer_index_is_replaced_only_on_request(engine, tmp_path, versions):
    library = load_as_release(tmp_path, versions, engine)
    with pytest.raises(NotIndexedError, match=r"newer release.*guifan rebuild"):
        UpgradingEngine(engine, tmp_path).snapshot()
    with pytest.raises(NotIndexedError, match="newer release"):
        library.add(term("化学"))
    library.indexer.rebuild()
    assert library.ids() == ["t:计算机"]


def test_without_its_own_store_it_says_what_to_run(engine, tmp_path):
    load_as_release(tmp_path / "own", engine=engine)
    Library(tmp_path / "other").add(term("化学"))
    for folder in ("absent", "other"):
        with pytest.raises(NotIndexedError, match=r"older release.*guifan rebuild"):
            UpgradingEngine(engine, tmp_path / folder).snapshot()
    with pytest.raises(StoreError, match="another data folder"):
        Library(tmp_path / "other", engine).add(term("物理"))
    assert_not_rebuilt(engine)
    assert not (tmp_path / "absent").exists()


def test_a_stale_copy_of_the_store_does_not_replace_an_elasticsearch_index(
    elasticsearch_url, cluster_options, tmp_path
):
    with closing(open_engine(elasticsearch_url, tmp_path, cluster_options)) as engine:
        Library(tmp_path / "own", engine).add(term("化学"))
        shutil.copytree(tmp_path / "own", tmp_path / "copy")
        load_as_release(tmp_path / "own", engine=engine)
        with pytest.raises(NotIndexedError, match="guifan rebuild"):
            UpgradingEngine(engine, tmp_path / "copy").snapshot()


def test_an_elasticsearch_index_of_a_former_table_is_retired(
    elasticsearch_url, cluster_options, tmp_path
):
    with closing(open_engine(elasticsearch_url, tmp_path, cluster_options)) as engine:
        load_as_release(tmp_path, engine=engine)
        registry, client = engine.registry, engine._connection.writer
        generation = next(filter(registry.is_current, registry.indices())).generation
        former = registry.index(generation, "entries")
        aliases = {registry.current_alias("entries"): {}}
        client.indices.create(index=former, mappings=table_mapping(Table.RECORDS), aliases=aliases)
        UpgradingEngine(engine, tmp_path).snapshot()
        (alias,) = client.indices.get_alias(index=former)[former]["aliases"]
        assert "-retired-" in alias


def test_threads_that_share_the_python_api_wait_for_one_rebuild(older):
    with guifan.open() as authorities, counted_rebuilds() as spy, ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(authorities.suggest, ["jsj"] * 6))
    assert [answer.items[0].label for answer in answers] == ["计算机"] * 6
    assert spy.call_count == 1


def test_a_command_says_so_and_goes_on_but_status_only_reads(cli, older):
    assert "older release" in cli("status").out
    assert_not_rebuilt(older.engine)
    run = cli("suggest", "jsj", "--json")
    assert run.json()["items"][0]["label"] == "计算机"
    assert NOTICE in run.err
    assert "Indexing..." in run.err
    assert cli("suggest", "jsj").err == ""


def test_a_load_upgrades_too(cli, older, workplace):
    (workplace / "more.csv").write_text("term\n化学\n", encoding="utf-8")
    assert "Upgrading..." in cli("index", "more.csv").err
    assert len(older.ids()) == 2


def test_processes_wait_for_the_writer_and_only_one_rebuilds(older):
    def start():
        return subprocess.Popen(
            [*PROGRAM, "suggest", "jsj"],
            env={**os.environ, "PYTHONUTF8": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )

    with sole_writer(older.data):
        processes = [start(), start()]
        for process in processes:
            assert NOTICE in process.stderr.readline()
            assert "Waiting" in process.stderr.readline()
    outputs = [process.communicate(timeout=120) for process in processes]
    assert all("计算机" in out for out, _ in outputs)
    assert "".join(err for _, err in outputs).count("Publishing...") == 1


def test_a_server_upgrades_before_its_workers_start(older):
    with running("serve", "--workers", 2) as (process, url):
        hits = httpx.get(f"{url}/api/v1/suggest?q=jsj", timeout=60).json()["items"]
        process.terminate()
        log = process.communicate(timeout=60)[1]
    assert hits[0]["label"] == "计算机"
    assert log.count(NOTICE) == 1


def test_a_failed_rebuild_is_explained_and_retried_only_after_a_pause(older, monkeypatch):
    patient = UpgradingEngine(older.engine, older.data)
    eager = UpgradingEngine(older.engine, older.data)
    with patch.object(Publisher, "rebuild", side_effect=EngineError("The disk is full.")) as spy:
        for _ in range(2):
            with pytest.raises(NotIndexedError, match=r"disk is full.\nRun `guifan rebuild`"):
                patient.snapshot()
        assert spy.call_count == 1
        monkeypatch.setattr(upgrade, "RETRY_SECONDS", 0)
        with pytest.raises(NotIndexedError):
            eager.snapshot()
    assert eager.snapshot().generation == patient.snapshot().generation


def test_a_read_only_data_folder_is_left_as_it_is(cli, older):
    paths = [older.data, *older.data.rglob("*")]
    for path in paths:
        path.chmod(0o555)
    try:
        if os.access(older.data, os.W_OK):
            pytest.skip("this user can write to a read-only folder")
        run = cli("suggest", "jsj")
    finally:
        for path in paths:
            path.chmod(0o755)
    assert run.status == 1
    assert "guifan rebuild" in run.err
    assert_not_rebuilt(older.engine)
