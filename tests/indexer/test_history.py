"""Revisions: what they say changed, and that an undo gives back exactly what was there."""

import io
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from authority.errors import NotFoundError, RequestError, StoreError
from authority.formats import registry
from authority.model import Note, Scheme, Status
from authority.records import Deletion, Origin, Original, Record
from engines.schema import Table
from indexer.changes import describing
from indexer.derived import DERIVED_FILE
from indexer.export import export
from indexer.pipeline import Indexer
from indexer.run import DeclinedError
from indexer.store.store import STORE_FILE
from search_api.core.index import Index
from search_api.operations.changes import all_changes, changes
from tests.support.random_loads import Changes, Notebook
from tests.support.vocabularies import Library, book, broader, narrower, successor, term


@pytest.fixture
def noted(tmp_path):
    return Library(tmp_path / "data", Notebook())


def rows(library, query):
    with closing(sqlite3.connect(library.data / STORE_FILE)) as db:
        return db.execute(query).fetchall()


def exported(library):
    out = io.BytesIO()
    try:
        export(library.data, registry.writer("jsonl"), out)
    except StoreError:
        return b""
    return out.getvalue()


def state(library):
    tables = ("schemes", "records", "works", "findings", "changes")
    manifest = library.engine.manifest
    return (
        [rows(library, f"SELECT * FROM {table} ORDER BY id") for table in tables],
        exported(library),
        library.engine.documents,
        (manifest.schemes, manifest.works, manifest.linked_works, manifest.revisions),
    )


@pytest.mark.parametrize("seed", range(5))
def test_each_undo_gives_back_the_earlier_store_export_and_documents(seed, noted):
    loads, earlier = Changes(seed), []
    loads.start(noted)
    for _ in range(16):
        if earlier and loads.random.random() < 0.35:
            noted.indexer.undo()
            assert state(noted) == earlier.pop()
        else:
            before, last = state(noted), noted.engine.manifest.revisions[0]
            loads.apply(noted)
            if noted.engine.manifest.revisions[0] != last:
                earlier.append(before)
    assert earlier
    while earlier:
        noted.indexer.undo()
        assert state(noted) == earlier.pop()


def test_a_record_that_changes_twice_in_a_run_gets_its_first_version_back(noted):
    noted.add(term("甲", id="1"), term("乙", id="2"), term("丙", id="3"))
    before = state(noted)
    noted.add(
        Record(term("甲", id="1"), Origin("elsewhere")),
        term("甲二", id="1"),
        Deletion("t", "3"),
        Deletion("t", "2"),
        term("丙", id="3"),
    )
    summary = noted.indexer.undo()
    assert state(noted) == before
    assert (summary.added, summary.undone.number) == (1, 2)


def test_readings_and_descriptions_are_undone(noted, tmp_path):
    noted.add(Scheme("t", title="旧"), term("乐亭"))
    before = state(noted)
    (tmp_path / "readings.txt").write_text("乐亭 yue ting\n", encoding="utf-8")
    noted.indexer.set_lexicon(tmp_path / "readings.txt")
    noted.add(Scheme("t", title="新"), term("乐亭"))
    noted.indexer.undo()
    noted.indexer.undo()
    assert state(noted) == before
    assert not noted.engine.manifest.lexicon.entries


def test_history_is_bounded_and_numbers_are_not_reused(noted):
    for number in range(4):
        noted.add(term(f"term {number}", id="1"))
    noted.indexer.set_history_limit(2)
    noted.add(term("last", id="1"))
    assert rows(noted, "SELECT DISTINCT revision FROM former_records") == [(4,), (5,)]
    assert len([key for key in noted.engine.documents if key[0] is Table.CHANGES]) == 2
    with pytest.raises(NotFoundError, match="that is 5, not 4"):
        noted.indexer.undo(4)
    assert [noted.indexer.undo().undone.number for _ in range(2)] == [5, 4]
    with pytest.raises(NotFoundError, match="no load to take back"):
        noted.indexer.undo()
    assert b"term 2" in exported(noted)
    assert noted.add(term("again", id="1")).revision.number == 6
    assert noted.add(term("again", id="1")).revision is None
    with pytest.raises(RequestError, match="from 1 to"):
        noted.indexer.set_history_limit(0)


def test_only_what_was_replaced_is_kept(noted):
    original = Original("row", "a long record")
    noted.add(Record(term("甲"), Origin("january.csv"), original))
    noted.add(Record(term("甲"), Origin("february.csv"), original))
    assert rows(noted, "SELECT concept, origin, original FROM former_records") == [
        (None, None, None),
        (None, b'{"file":"january.csv"}', None),
    ]


JANUARY = [
    term("科学", id="1"),
    term("技术", narrower("冶金"), id="2"),
    term("电脑", broader("科学"), id="3"),
    term("微机", broader("电脑"), id="4"),
    term("冶金", id="5"),
    term("电算", id="6"),
    term("炼丹", id="7"),
    term("化学", broader(id="1"), id="8"),
]
FEBRUARY = [
    term("科学", narrower("冶金"), id="1"),
    term("技术", id="2"),
    term("计算机", broader("技术"), id="3"),
    term("微机", broader("计算机"), id="4"),
    term("冶金", id="5"),
    term("电算", successor(id="3"), id="6", status=Status.DEPRECATED),
    term("化学", broader(id="1"), id="8", notes=(Note("注"),)),
    term("物理", id="9"),
]


def load_january(library):
    library.add(*JANUARY)
    library.add_works(book("a", "炼丹", "电脑"), book("b", "炼丹"), book("c", "物理"))


@pytest.mark.parametrize("link_tables", ["kept", "deleted"])
def test_a_load_says_what_became_of_each_heading(noted, link_tables):
    load_january(noted)
    if link_tables == "deleted":
        (noted.data / DERIVED_FILE).unlink()
    summary = noted.add(*FEBRUARY, replace=True)
    assert str(summary).splitlines()[1:3] == [
        "  removed     炼丹  t:7  works: 2",
        "`guifan changes` lists what changed, and `guifan undo` takes it back.",
    ]
    found = {change.id[2:]: change for change in summary.changes}
    assert [(key, *change.kinds) for key, change in found.items()] == [
        ("7", "removed"),
        ("6", "deprecated"),
        ("3", "renamed", "moved"),
        ("5", "moved"),
        *((key, "updated") for key in "1248"),
        ("9", "added"),
    ]
    assert found["7"].work_ids == ("a", "b")
    assert found["6"].new.successors == ("计算机",)
    old, new = found["3"].old, found["3"].new
    assert (old.heading, new.heading, found["3"].works) == ("电脑", "计算机", 1)
    assert (old.broader, new.broader) == (("科学",), ("技术",))
    assert (found["5"].old.broader, found["5"].new.broader) == (("技术",), ("科学",))
    assert found["8"].fields == ("notes",)


@pytest.mark.parametrize(
    "run",
    [
        lambda library, **options: library.add(*FEBRUARY, replace=True, **options),
        lambda library, **options: library.add_works(book("d"), replace=True, **options),
        lambda library, **options: library.indexer.remove("t", **options),
        lambda library, **options: library.indexer.remove_works(**options),
    ],
)
def test_a_dry_run_reports_what_the_run_then_does(noted, run):
    load_january(noted)
    files = {path: path.read_bytes() for path in noted.data.iterdir()}
    preview = run(noted, dry_run=True)
    assert {path: path.read_bytes() for path in noted.data.iterdir()} == files
    assert len(noted.engine.bases) == 2
    done = run(noted)
    assert preview.changes
    assert (preview.changes, preview.removed) == (done.changes, done.removed)
    assert replace(preview.revision, time="") == replace(done.revision, time="")


def test_a_dry_first_run_leaves_no_folder(noted):
    assert noted.add(*JANUARY, dry_run=True).added == len(JANUARY)
    assert not noted.data.exists()


def test_only_a_removal_of_over_half_needs_confirming(noted):
    noted.add(*JANUARY)
    asked = []
    noted.indexer = Indexer(noted.data, noted.engine, confirm=asked.append)
    with pytest.raises(DeclinedError):
        noted.add(*JANUARY[:3], replace=True)
    assert [str(summary.large_removals[0]) for summary in asked] == [
        "This removes 5 of the 8 records in t."
    ]
    assert noted.add(*JANUARY[:4], replace=True).removed == 4


def test_of_a_whole_scheme_the_first_records_and_the_used_ones_are_listed(noted, monkeypatch):
    monkeypatch.setattr(describing, "MAX_LISTED_OF_WHOLE", 1)
    load_january(noted)
    summary = noted.indexer.remove("t")
    assert [change.id for change in summary.changes] == ["t:7", "t:3", "t:1"]
    assert (summary.revision.totals(), summary.revision.unlisted) == ({"removed": 8}, 5)


def test_the_index_alone_answers(new_engine, tmp_path):
    library = Library(tmp_path / "data", new_engine())
    load_january(library)
    stored = library.add(*FEBRUARY, replace=True).changes
    for path in library.data.glob("*.sqlite"):
        shutil.move(path, tmp_path)
    index = Index(library.engine.snapshot())
    assert [load.revision for load in changes(index, offset=1).items] == [2, 1]
    assert [load.revision for load in changes(index, scheme="t").items] == [3, 1]
    listed = list(all_changes(index, 3))
    assert [replace(change, works_now=None) for change in listed] == list(stored)
    assert (listed[0].works_now, listed[-1].works_now) == (None, 1)
    (load,) = changes(index, revision=3, kind="moved", offset=1).items
    assert (load.total, [change.id for change in load.changes]) == (2, ["t:5"])
    history = changes(index, id="t:3").items
    assert [load.changes[0].new.heading for load in history] == ["计算机", "电脑"]
    with pytest.raises(NotFoundError):
        changes(index, revision=9)
    with pytest.raises(RequestError):
        changes(index, kind="lost")
