"""`--replace` with files that are cut short, empty or unreadable."""

import io
import random

import pytest

from authority.errors import SourceError
from authority.formats import registry
from indexer.export import export
from tests.support.random_loads import Notebook
from tests.support.vocabularies import Library, broader, term

TERMS = [term(f"词目{number}", broader(id="T0"), id=f"T{number}") for number in range(1, 6)]
ERROR_PAGE = b"<!DOCTYPE html><html><head><title>502</title></head><body>Bad Gateway</body></html>"

# Where a file may end without showing that more was to come.
RECORD_ENDS = {
    "cnmarc": (b"\x1d",),
    "marc21": (b"\x1d",),
    "cnmarc-xml": (),
    "skos": (b" .",),
    "skos-rdfxml": (),
    "skos-jsonld": (),
    "jsonl": (b"}",),
    "csv": None,
    "notes": (),
}


@pytest.fixture
def noted(tmp_path):
    return Library(tmp_path / "data", Notebook())


def exported(library, format="jsonl"):
    out = io.BytesIO()
    export(library.data, registry.writer(format), out)
    return out.getvalue()


@pytest.mark.parametrize("format", RECORD_ENDS)
def test_a_cut_costs_nothing_where_it_shows_and_can_be_undone_elsewhere(noted, tmp_path, format):
    source = Library(tmp_path / "source", Notebook())
    source.add(term("总目", id="T0"), *TERMS)
    whole = exported(source, format)
    path = tmp_path / f"download{registry.writer(format).suffix}"
    path.write_bytes(whole)
    noted.indexer.index([path], scheme="t")
    before = exported(noted)
    ends = RECORD_ENDS[format]
    offsets = random.Random(format).sample(range(len(whole)), 12)
    if ends:
        offsets.append(whole.index(ends[0] + b"\n" * (b"\x1d" not in whole), len(whole) // 2))
        offsets[-1] += len(ends[0])
    for offset in offsets:
        path.write_bytes(whole[:offset])
        try:
            summary = noted.indexer.index([path], scheme="t", replace=True)
        except SourceError:
            pass
        else:
            if ends is not None and not whole[:offset].rstrip().endswith(ends):
                assert not summary.removed, offset
            if summary.revision:
                noted.indexer.undo()
        assert exported(noted) == before, offset


@pytest.fixture
def folder(noted, tmp_path):
    folder = tmp_path / "terms"
    folder.mkdir()
    (folder / "a.csv").write_text("主题词\n甲\n乙\n", encoding="utf-8")
    (folder / "b.csv").write_text("主题词\n丙\n丁\n", encoding="utf-8")
    (folder / "about.csv").write_bytes(b"")
    noted.indexer.index([folder])
    return folder


@pytest.mark.parametrize("name", ["b.csv", "b-february.csv"])
@pytest.mark.parametrize(
    "content",
    [b"", ERROR_PAGE, b"\x1f\x8b\x08 not gzip", "主题词\n".encode(), '主题词\n"丙'.encode()],
    ids=["empty", "error page", "corrupt", "header only", "cut"],
)
def test_a_bad_file_in_a_folder_keeps_its_records(noted, folder, name, content, monkeypatch):
    (folder / "b.csv").unlink()
    (folder / name).write_bytes(content)
    monkeypatch.chdir(folder.parent)
    with pytest.raises(SourceError, match=rf"(?s)--strict.*{name}"):
        noted.indexer.index(["terms"], replace=True, strict=True)
    for _ in range(2):
        summary = noted.indexer.index(["terms"], replace=True)
        assert summary.removed == 0 < summary.withheld
        assert f"were not read whole: terms/{name}" in str(summary).replace("\\", "/")


def test_a_refusal_in_plain_text_removes_nothing(noted, folder):
    (folder / "b.csv").write_text("404: Not Found", encoding="utf-8")
    assert noted.indexer.index([folder], replace=True).withheld == 2


def test_files_that_never_held_records_do_not_stand_in_the_way(noted, folder):
    (folder / "b.csv").unlink()
    (folder / "cover.png").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(50))
    assert noted.indexer.index([folder], replace=True, strict=True).removed == 2


def test_an_emptied_note_keeps_only_its_own_record(noted, tmp_path):
    vault = tmp_path / "vault"
    vault.mkdir()
    for name in "甲乙丙":
        (vault / f"{name}.md").write_text(f"---\n主题词: {name}\n同义词: {name}类\n---\n", "utf-8")
    assert noted.indexer.index([vault]).added == 3
    (vault / "乙.md").write_bytes(b"")
    (vault / "丙.md").unlink()
    summary = noted.indexer.index([vault], replace=True)
    assert [change.id for change in summary.changes] == ["vault:丙"]


def test_unlike_records_from_another_file_are_a_warning(noted, tmp_path):
    def load(folder, text):
        path = tmp_path / folder / "export.csv"
        path.parent.mkdir()
        path.write_text(f"id,主题词,同义词\n{text}", encoding="utf-8")
        return noted.indexer.index([path])

    load("subjects", "1,化学,\n2,电脑,\n")
    assert load("february", "1,化學,\n2,计算机,电脑\n").guesses == {}
    summary = load("names", "1,鲁迅,\n2,李白,\n")
    assert summary.guesses == {"replaced-unlike-record": 2}
    assert [finding.record for finding in summary.findings] == ["export:1", "export:2"]


def test_titles_that_share_a_number_keep_their_ids_in_any_order(noted, tmp_path):
    def load(titles):
        books = (f"LDR #####nam0#22########450#\n001 B1\n200 1#$a{title}\n" for title in titles)
        (tmp_path / "books.txt").write_text("\n".join(books), encoding="utf-8")
        summary = noted.indexer.works([tmp_path / "books.txt"])
        return summary.works, summary.unchanged

    assert load("甲乙") == (2, 0)
    assert load("乙甲") == (2, 2)
    assert load("丙乙甲")[0] == 3
    assert load("乙甲丙") == (3, 3)
