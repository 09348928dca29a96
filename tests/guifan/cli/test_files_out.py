"""The commands that write a file: check, resolve and export."""

import csv
import errno
import io
import json
import os
import zipfile

import pytest

from search_api.core.limits import MAX_HEADING_LENGTH, MAX_HEADINGS


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_check_lists_the_same_in_each_format_and_fails_on_errors(cli, workplace):
    (workplace / "=t.csv").write_text("主题词,上位词\n甲,乙\n乙,甲\n丙,\n", encoding="utf-8")
    cli("index", "=t.csv", "--scheme", "t")
    text, as_json, as_csv = (cli("check", "--format", name) for name in ("text", "json", "csv"))
    assert text.status == as_json.status == as_csv.status == 1
    found = json.loads(as_json.out)["items"]
    assert {finding["code"] for finding in found} == {"cycle", "orphan"}
    assert [row["message"] for row in rows(as_csv.out)] == [finding["message"] for finding in found]
    assert {row["file"] for row in rows(as_csv.out)} == {"'=t.csv"}
    assert len(text.out.splitlines()) == len(found)
    assert text.out.startswith("error [cycle]: =t.csv, row ")
    for only_warnings in (("--severity", "warning"), ("--code", "orphan")):
        status, _, err = cli("check", *only_warnings)
        assert (status, err) == (0, "0 errors and 1 warning: orphan 1.\n")


def test_resolve_gives_a_row_for_each_heading(cli, sample_workplace):
    sheet = "书号,标目\n1,電腦\n2,李密\n3,唐诗评论\n4,=1+1\n5,计算机\n"
    (sample_workplace / "in.csv").write_text(sheet, encoding="gb18030")
    status, out, err = cli("resolve", "in.csv", "--column", "标目", "-o", "out.csv")
    assert (status, out) == (0, "")
    assert "5 headings" in err
    written = (sample_workplace / "out.csv").read_bytes().decode("utf-8")
    assert written[0] == "\ufeff"
    variant, ambiguous, deprecated, formula, authorized = rows(written[1:])
    assert list(variant.values()) == ["電腦", "variant", "topics:T1002", "计算机", "", ""]
    assert ambiguous["candidates"].count("李密") == 2
    assert " + " in deprecated["use"]
    assert (formula["heading"], formula["status"]) == ("'=1+1", "unknown")
    assert authorized["status"] == "authorized"


def test_resolve_takes_more_than_one_batch(cli, sample_workplace):
    headings = ["计算机"] * MAX_HEADINGS + ["长" * (MAX_HEADING_LENGTH + 1), "电脑"]
    (sample_workplace / "in.txt").write_text("\n".join(headings), encoding="utf-8")
    run = cli("resolve", "in.txt", "--json")
    statuses = [item["status"] for item in run.json()["items"]]
    assert statuses == ["authorized"] * MAX_HEADINGS + ["variant"]
    assert "left out" in run.err


def test_resolve_writes_nothing_if_it_cannot_read_and_spares_its_input(cli, sample_workplace):
    assert cli("resolve", "none.csv")[:2] == (1, "")
    (sample_workplace / "in.txt").write_text("电脑", encoding="utf-8")
    assert cli("resolve", "in.txt", "-o", "./in.txt").status == 2
    assert (sample_workplace / "in.txt").read_text(encoding="utf-8") == "电脑"


@pytest.mark.parametrize("format", ["cnmarc", "skos", "csv", "notes"])
def test_an_export_can_be_indexed_again(cli, sample_workplace, format):
    status, out, err = cli("export", "--format", format, "--scheme", "topics", "-o", "out")
    assert (status, out) == (0, "")
    assert "Wrote" in err
    assert (sample_workplace / "out").is_dir() == (format == "notes")
    assert cli("--data", "again", "index", "out").status == 0
    assert "电脑 → 计算机" in cli("--data", "again", "suggest", "diannao").out


def test_an_export_goes_to_standard_output_and_its_losses_do_not(cli, sample_workplace):
    status, out, err = cli("export", "--format", "csv", "--scheme", "names")
    assert status == 0
    assert "鲁迅" in out
    assert "Not kept" in err


def test_notes_go_to_a_zip_or_an_empty_folder_but_over_nothing(cli, sample_workplace):
    export = ("export", "--format", "notes", "--scheme", "names", "-o")
    assert cli(*export, "notes.zip").status == 0
    (sample_workplace / "notes").mkdir()
    assert cli(*export, "notes").status == 0
    with zipfile.ZipFile(sample_workplace / "notes.zip") as archive:
        assert all((sample_workplace / "notes" / name).exists() for name in archive.namelist())
    refused = cli(*export, "notes")
    assert refused.status == 1
    assert "empty folder" in refused.err


@pytest.mark.parametrize("format", ["skos", "notes"])
def test_a_failed_export_leaves_things_as_they_were(cli, sample_workplace, monkeypatch, format):
    def fill_the_disk(data, writer, out, **options):
        out.write(b"half")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (sample_workplace / "skos").write_bytes(b"last week's")
    assert cli("export", "--format", format, "--scheme", "none", "-o", format).status == 1
    monkeypatch.setattr("indexer.export.export", fill_the_disk)
    status, _, err = cli("export", "--format", format, "-o", format)
    assert status == 1
    assert "Free some space" in err
    assert (sample_workplace / "skos").read_bytes() == b"last week's"
    assert names(sample_workplace) == ["guifan-data", "skos"]


@pytest.mark.parametrize("target", ["absent/out.ttl", "guifan-data"])
def test_a_path_that_cannot_be_written_is_named(cli, sample_workplace, target):
    status, _, err = cli("export", "--format", "skos", "-o", target)
    assert status == 1
    assert f"{os.path.normpath(target)} cannot be written" in err
