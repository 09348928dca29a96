"""The embedded engine's folders: crashes, damage, and disks that cannot be written."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from authority.errors import EngineError, NotIndexedError
from engines.connect import open_engine
from engines.embedded import snapshot as embedded_snapshot
from tests.support.documents import concept, numbered, payloads, publish

PRELUDE = """
import os, sys
from pathlib import Path
import engines.embedded.engine
from engines.connect import open_engine
from tests.support.documents import *
os.chdir(sys.argv[1])
engine = open_engine(None, Path())
"""


@pytest.fixture
def embedded(tmp_path):
    return open_engine(None, tmp_path)


def generations(data):
    return sorted(path.name for path in (data / "index").iterdir() if path.is_dir())


def in_another_process(data, code):
    command = [sys.executable, "-c", PRELUDE + code, data]
    return subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)


def test_asking_an_empty_folder_creates_nothing(embedded, tmp_path):
    with pytest.raises(NotIndexedError):
        embedded.snapshot()
    assert list(tmp_path.iterdir()) == []


def test_a_server_picks_up_what_another_engine_publishes(embedded, tmp_path):
    server = open_engine(None, tmp_path)
    for key in "abc":
        generation = publish(embedded, [concept(key)])
        assert payloads(server.snapshot()) == [key]
    assert generations(tmp_path) == [generation]


def test_a_generation_swept_while_it_is_opened_gives_way_to_the_next(
    embedded, tmp_path, monkeypatch
):
    def overtaken(folder):
        monkeypatch.undo()
        publish(embedded, [concept("new")])
        return embedded_snapshot.open_for_reading(folder)

    publish(embedded, [concept("old")])
    monkeypatch.setattr(embedded_snapshot, "open_for_reading", overtaken)
    assert payloads(open_engine(None, tmp_path).snapshot()) == ["new"]


def test_a_killed_build_changes_nothing_and_the_next_clears_it_away(embedded, tmp_path):
    first = publish(embedded, [concept("a")])
    (tmp_path / "index" / "notes").mkdir()
    killed = "with engine.build() as b: put(b, Table.CONCEPTS, numbered(9)); os._exit(9)"
    assert in_another_process(tmp_path, killed).returncode == 9
    assert len(generations(tmp_path)) == 3
    assert payloads(embedded.snapshot()) == ["a"]
    second = publish(embedded, [], base=first)
    assert generations(tmp_path) == [second, "notes"]


def test_a_second_build_is_kept_out(embedded, tmp_path):
    with embedded.build(), pytest.raises(EngineError, match="another run"):
        publish(open_engine(None, tmp_path), [])


def test_a_generation_that_cannot_be_deleted_yet_goes_next_time(embedded, tmp_path, monkeypatch):
    def in_use(*arguments, **options):
        raise PermissionError

    publish(embedded, [concept("a")])
    with monkeypatch.context() as as_on_windows:
        as_on_windows.setattr(os, "unlink", in_use)
        publish(embedded, [concept("b")])
    assert len(generations(tmp_path)) == 2
    last = publish(embedded, [concept("c")])
    assert generations(tmp_path) == [last]


@pytest.mark.parametrize("links", [True, False])
def test_a_base_is_linked_where_the_disk_allows_and_copied_elsewhere(
    embedded, tmp_path, monkeypatch, links
):
    def unsupported(*arguments):
        raise OSError

    if not links:
        monkeypatch.setattr(Path, "hardlink_to", unsupported)
    first = publish(embedded, [concept("a", 1)])
    (store,) = (tmp_path / "index" / first).rglob("*.store")
    with embedded.build(first):
        assert store.stat().st_nlink == 1 + links
    publish(embedded, [concept("b", 2)], base=first)
    assert payloads(embedded.snapshot()) == ["a", "b"]


def truncate(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])


def overwrite(path):
    content = path.read_bytes()
    path.write_bytes(b"\xff" * (len(content) // 2) + content[len(content) // 2 :])


@pytest.mark.parametrize(
    ("pattern", "harm"),
    [
        ("current", truncate),
        ("2*", shutil.rmtree),
        ("*/labels", shutil.rmtree),
        ("*/manifest.json", truncate),
        ("*/concepts/meta.json", overwrite),
        ("*/concepts/*.idx", Path.unlink),
        ("*/concepts/*.term", truncate),
        ("*/concepts/*.store", overwrite),
    ],
)
def test_a_damaged_index_says_to_rebuild_and_can_be(embedded, tmp_path, pattern, harm):
    publish(embedded, numbered(100))
    (victim,) = (tmp_path / "index").glob(pattern)
    harm(victim)
    with pytest.raises(NotIndexedError, match="guifan rebuild"):
        payloads(embedded.snapshot())
    generation = publish(embedded, [concept("a")])
    assert payloads(embedded.snapshot()) == ["a"]
    assert generations(tmp_path) == [generation]


@pytest.mark.skipif(os.name == "nt", reason="limits the size of files by a POSIX call")
def test_a_disk_that_fills_gives_a_plain_error_and_keeps_the_last_index(embedded, tmp_path):
    first = publish(embedded, [concept("a")])
    code = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
try:
    publish(engine, [concept(str(n), n, payload=os.urandom(500).hex()) for n in range(500)])
except Exception as error:
    print(repr(error))
"""
    run = in_another_process(tmp_path, code)
    assert run.stdout.startswith("EngineError")
    assert "Cannot write the index" in run.stdout
    assert "free space" in run.stdout
    assert (payloads(embedded.snapshot()), generations(tmp_path)) == (["a"], [first])


@pytest.mark.skipif(os.name == "nt", reason="makes a folder read-only by its POSIX mode")
def test_a_read_only_folder_can_be_served(embedded, tmp_path):
    publish(embedded, [concept("a")])
    paths = [tmp_path, *tmp_path.rglob("*")]
    assert all(path.stat().st_mode & 0o004 for path in paths[1:] if path.is_file())
    for path in paths:
        path.chmod(0o555 if path.is_dir() else 0o444)
    # Permissions do not bind root.
    code = """
import shutil, tempfile
from engines.embedded.engine import EmbeddedEngine
if os.getuid() == 0:
    data = tempfile.mkdtemp(dir="/tmp")
    shutil.copytree(".", data, dirs_exist_ok=True)
    os.chdir(data)
    os.seteuid(65534)
try:
    print(payloads(open_engine(None, Path()).snapshot()))
    publish(open_engine(None, Path()), [])
finally:
    if os.getuid() == 0:
        os.seteuid(0)
        shutil.rmtree(data)
"""
    run = in_another_process(tmp_path, code)
    for path in paths:
        path.chmod(0o755)
    assert run.stdout == "['a']\n", run.stderr
    assert "EngineError: Cannot write the index" in run.stderr
