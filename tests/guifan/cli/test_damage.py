"""Data folders that are damaged, read-only, full, or oddly named."""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

from indexer.store.store import STORE_FILE

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")


@pytest.fixture
def data(cli, workplace):
    (workplace / "t.csv").write_text("term\nPhysics\nChemistry\n", encoding="utf-8")
    assert cli("index", "t.csv").status == 0
    return workplace / "guifan-data"


@pytest.mark.parametrize(
    "target",
    ["guifan-data/store.sqlite", "./guifan-data/index/../store.sqlite-wal", "guifan-data/index/x"],
)
@pytest.mark.parametrize("command", [("export", "--format", "csv"), ("check",), ("changes",)])
def test_output_never_takes_the_place_of_the_data(cli, data, command, target):
    run = cli(*command, "-o", target)
    assert (run.status, "belongs to the data folder" in run.err) == (1, True)
    assert cli("status", "--json").json()["state"] == "current"


def test_nor_of_another_store(cli, data):
    shutil.copy(data / STORE_FILE, "backup")
    assert "is the store of" in cli("export", "--format", "csv", "-o", "backup").err
    assert cli("export", "--format", "csv", "-o", data / "terms.csv").status == 0


@pytest.mark.parametrize("suffix", ["store", "idx", "term", "fast"])
def test_zeroes_in_an_index_file_are_seen_and_mended(cli, data, suffix):
    with next(data.glob(f"index/*/concepts/*.{suffix}")).open("r+b") as file:
        file.write(bytes(16))
    assert "is damaged" in cli("status").out
    assert cli("index", "t.csv", "--json").json()["unchanged"] == 2
    assert "up to date" in cli("status").out


@pytest.mark.parametrize(
    ("way_out", "left"), [(("index", "t.csv"), 2), (("rebuild", "--drop-damaged"), 1)]
)
def test_a_damaged_record_is_named_and_costs_only_itself(cli, data, way_out, left):
    store = data / STORE_FILE
    store.write_bytes(store.read_bytes().replace(b'"text":"Physics"', b'"text":' + bytes(8) + b'"'))
    failed = cli("rebuild")
    assert failed.status == 1
    assert "t:Physics in records, read from t.csv" in failed.err
    partial = cli("export", "--format", "csv")
    assert ("Chemistry" in partial.out, "t:Physics is damaged" in partial.err) == (True, True)
    assert cli(*way_out, "--json").json()["concepts"] == left


# The limits are set after the imports, which another user may not be allowed to read.
RESTRICTED = """
import io, os, resource, sys
from pathlib import Path
from authority.formats import registry
from engines.embedded.engine import EmbeddedEngine
from indexer.export import export
from indexer.status import status

data, writer = Path(sys.argv[1]), registry.writer("jsonl")
if sys.argv[2] == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
elif os.getuid() == 0:
    os.setuid(65534)
found = status(data, EmbeddedEngine(data / "index"))
print(found.state, found.records["t"], export(data, writer, io.BytesIO(), scheme="t").records)
"""


def read_restricted(source, restriction):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(source, folder, dirs_exist_ok=True)
        if restriction == "read-only":
            for path in (*Path(folder).rglob("*"), Path(folder)):
                path.chmod(0o555 if path.is_dir() else 0o444)
        command = [sys.executable, "-c", RESTRICTED, folder, restriction]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert not run.stderr
    return run.stdout.split()


@posix_only
@pytest.mark.parametrize("restriction", ["read-only", "full"])
def test_status_and_export_only_read(data, restriction):
    assert read_restricted(data, restriction) == ["current", "2", "2"]


@posix_only
def test_a_read_only_store_of_format_1_is_read_with_its_log(tmp_path):
    live, copy = tmp_path / "live", tmp_path / "copy"
    live.mkdir()
    shutil.copy(Path(__file__).parents[2] / "indexer/stores/format-1.sqlite", live / STORE_FILE)
    state, stored, _ = read_restricted(live, "read-only")
    with closing(sqlite3.connect(live / STORE_FILE, isolation_level=None)) as db:
        db.execute("DELETE FROM records WHERE id = 't:2'")
        shutil.copytree(live, copy, ignore=shutil.ignore_patterns("*-shm"))
    assert read_restricted(copy, "read-only")[:2] == [state, str(int(stored) - 1)]


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not UTF-8")
def test_a_data_folder_named_in_gbk(cli, data):
    folder = os.fsdecode("规范数据 100%?".encode("gbk"))
    for _ in range(2):
        assert cli("index", "t.csv", "--data", folder).status == 0
        Path("t.csv").write_text("term\nBiology\n", encoding="utf-8")
    assert "Biology" in cli("suggest", "bio", "--data", folder).out
    assert cli("status", "--json", "--data", folder).json()["state"] == "current"
    assert "Physics" in cli("export", "--format", "csv", "--data", folder).out
