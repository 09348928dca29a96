import csv
import io
import sys

import pytest

from engines.connect import open_engine
from guifan.cli import loading
from tests.support.serving import client_of

REPLACE = ("index", "new.csv", "--scheme", "t", "--replace")


@pytest.fixture
def loaded(cli, workplace):
    files = {
        "t.csv": "id,主题词\n1,电脑\n2,炼丹\n3,占星\n",
        "new.csv": "id,主题词,同义词\n1,<i>计算机,电脑\n",
        "books.csv": "id,题名,主题词\nB1,丹经,炼丹\n",
    }
    for name, text in files.items():
        (workplace / name).write_text(text, encoding="utf-8")
    assert cli("index", "t.csv").status == cli("works", "books.csv").status == 0


def test_a_load_is_previewed_listed_and_undone(cli, loaded):
    def listed(run):
        return [line for line in run.out.splitlines() if "  t:" in line]

    before = cli("search", "--json").out
    preview = cli(*REPLACE, "--dry-run")
    assert cli("search", "--json").out == before
    assert "guifan undo" in cli(*REPLACE).out
    assert listed(preview) == listed(cli("changes"))
    assert listed(preview) == [
        "  removed     炼丹  t:2  works: 1",
        "  removed     占星  t:3",
        "  renamed     电脑 → <i>计算机  t:1",
    ]
    first, *_ = csv.DictReader(io.StringIO(cli("changes", "--format", "csv").out))
    assert (first["old_heading"], first["works"], first["work_ids"]) == ("炼丹", "1", "B1")
    assert len(cli("changes", "--all", "--json").json()["items"]) == 3
    assert "Took back revision 3" in cli("undo").out
    assert cli("search", "--json").out == before
    assert "kept: 1, of at most 1" in cli("history", "--keep", "1").out


@pytest.mark.parametrize(
    ("answer", "flags", "left"), [("n\n", (), 3), ("", (), 3), ("y\n", (), 1), ("", ("-y",), 1)]
)
def test_a_terminal_is_asked_first(cli, loaded, monkeypatch, answer, flags, left):
    monkeypatch.setattr(loading, "_is_terminal", lambda stream: True)
    monkeypatch.setattr(sys, "stdin", io.StringIO(answer))
    run = cli(*REPLACE, *flags)
    assert ("This removes 2 of the 3 records in t." in run.err) == (not flags)
    assert (run.status == 0) == (left == 1)
    assert cli("status", "--json").json()["records"] == {"t": left}


def test_the_route_and_the_pages(cli, loaded, workplace):
    cli(*REPLACE)
    client = client_of(open_engine(None, workplace / "guifan-data"))
    (load,) = client.get("/api/v1/changes?revision=3&limit=1").json()["items"]
    assert (load["sources"], load["counts"]) == (["new.csv"], {"removed": 2, "renamed": 1})
    assert [change["id"] for change in load["changes"]] == ["t:2"]
    for path in ("/changes", "/changes?revision=3&kind=renamed&lang=en", "/concepts/t:1"):
        page = client.get(path).text
        assert ("<i>" in page, "&lt;i&gt;计算机" in page) == (False, True)
        assert 'class="changes"' in page
    assert len(client.get("/changes?revision=3&format=csv").text.splitlines()) == 4
    assert client.get("/changes?revision=9").status_code == 404
