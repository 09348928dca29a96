"""The migration from format 1, and a store of format 2 that every later release must open.

That store is the one of format 1 after three model-written runs. Never write it again.
"""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from authority.errors import NotFoundError
from authority.history import HeadingState
from authority.model import Status
from indexer.status import State, status
from indexer.store.store import STORE_FILE
from search_api.core.index import Index
from search_api.operations.changes import changes
from tests.support.vocabularies import term

STORES = Path(__file__).with_name("stores")

KILLED_MIGRATION = """
import os, sys
from pathlib import Path
from indexer.store.store import writable_store

with writable_store(Path(sys.argv[1])) as store:
    store.db.execute("PRAGMA cache_size = 1")
    store.db.set_trace_callback(lambda statement: sys.argv[2] in statement and os._exit(9))
    store.begin()
    store.db.execute("COMMIT")
"""


def restore(library, version):
    library.data.mkdir()
    return shutil.copy(STORES / f"format-{version}.sqlite", library.data / STORE_FILE)


def query(path, statement):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(statement).fetchall()


def content(path):
    tables = ("schemes", "records", "works", "findings", "meta WHERE name = 'lexicon'")
    return [query(path, f"SELECT * FROM {table} ORDER BY 1") for table in tables]


def test_its_history_is_read_and_undone(library, tmp_path):
    path = restore(library, 2)
    library.indexer.rebuild()
    history = changes(Index(library.engine.snapshot()))
    assert history.history_limit == 7
    assert [load.command for load in history.items] == ["readings", "works", "index"]
    (change,) = [change for change in history.items[2].changes if change.id == "t:2"]
    assert (change.kinds, change.work_ids) == (("deprecated", "renamed", "moved"), ("B1",))
    assert change.new == HeadingState("中国化学", "", Status.DEPRECATED, ("科学",), ("化学",))
    for _ in history.items:
        library.indexer.undo()
    assert content(path) == content(shutil.copy(STORES / "format-1.sqlite", tmp_path))


def test_only_a_run_that_writes_migrates(library):
    path = restore(library, 1)
    status(library.data, library.engine)
    assert library.add(term("新词"), dry_run=True).added == 1
    with pytest.raises(NotFoundError):
        library.indexer.undo()
    assert path.read_bytes() == (STORES / "format-1.sqlite").read_bytes()
    before = content(path)
    library.add(term("新词"), replace=True)
    library.indexer.undo()
    assert (query(path, "PRAGMA user_version"), content(path)) == ([(2,)], before)


def test_an_index_outlives_the_migration_of_its_store(library):
    path = restore(library, 1)
    generation = library.indexer.rebuild().generation
    shutil.copy(STORES / "format-1.sqlite", path)
    assert status(library.data, library.engine).state is State.CURRENT
    library.indexer.set_history_limit(20)
    assert query(path, "PRAGMA user_version") == [(2,)]
    found = status(library.data, library.engine)
    assert (found.state, found.generation) == (State.CURRENT, generation)


@pytest.mark.parametrize("statement", ["former_works", "COMMIT"])
def test_a_kill_during_the_migration_leaves_format_1_whole(library, statement):
    path = restore(library, 1)
    before = query(path, "SELECT * FROM sqlite_master"), content(path)
    command = [sys.executable, "-c", KILLED_MIGRATION, library.data, statement]
    assert subprocess.run(command, check=False).returncode == 9
    assert (query(path, "SELECT * FROM sqlite_master"), content(path)) == before
    assert query(path, "PRAGMA user_version") == [(1,)]
    assert library.add(term("新词")).revision.number == 1
