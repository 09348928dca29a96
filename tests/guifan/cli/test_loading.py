import io
import shutil
import sys

import pytest

from guifan import sample
from guifan.cli import progress

TERMS = "主题词,同义词,上位词\n计算机,电脑,\n微型计算机,微机,计算机\n"
LOCAL_TAG = "LDR 00000nz##a2200000n##4500\n001 1\n103 ##$aSocialism\n"


def labels(cli, *arguments):
    return [hit["label"] for hit in cli(*arguments, "--json").json()["items"]]


@pytest.fixture
def terms(workplace):
    (workplace / "terms.csv").write_text(TERMS, encoding="gb18030")
    return "terms.csv"


def test_a_vocabulary_is_loaded_updated_and_removed(
    cli, terms, workplace, engine_kind, request, monkeypatch
):
    if engine_kind == "elasticsearch":
        monkeypatch.setenv("GUIFAN_ENGINE", request.getfixturevalue("elasticsearch_url"))
        monkeypatch.setenv("GUIFAN_ES_PREFIX", request.getfixturevalue("cluster_options").prefix)
        monkeypatch.setenv("GUIFAN_ES_TIMEOUT", "60")
    status, out, err = cli("index", terms, "--scheme", "t", "--encoding", "gb18030")
    assert status == 0
    assert "2 added" in out
    assert "Reading" in err
    assert labels(cli, "suggest", "diannao") == ["计算机"]
    assert cli("status", "--json").json()["state"] == "current"
    assert (workplace / "guifan-data" / "index").exists() == (engine_kind == "embedded")

    (workplace / "new.csv").write_text("主题词\n物理\n", encoding="utf-8")
    assert cli("index", "new.csv", "--scheme", "t", "--replace", "--json").json()["removed"] == 2
    assert labels(cli, "search") == ["物理"]
    assert cli("remove", "other").status == 1
    assert cli("remove", "t", "--json").json()["removed"] == 1


def test_a_lost_index_is_rebuilt(cli, terms, workplace):
    cli("index", terms)
    shutil.rmtree(workplace / "guifan-data" / "index")
    assert "guifan rebuild" in cli("suggest", "dn").err
    assert cli("rebuild").status == 0
    assert labels(cli, "suggest", "dn") == ["计算机"]


@pytest.mark.parametrize("command", ["index", "works"])
@pytest.mark.parametrize(
    ("content", "named"), [(None, "does not exist"), (b"", "empty"), (b"\x00\x01\x02" * 99, "MARC")]
)
def test_an_unusable_file_is_named(cli, workplace, command, content, named):
    if content is not None:
        (workplace / "file.mrc").write_bytes(content)
    status, out, err = cli(command, "file.mrc")
    assert (status, out) == (1, "")
    assert "file.mrc" in err
    assert named in err


def test_a_bad_record_is_a_warning_unless_strict(cli, workplace):
    good = '{"concept": {"scheme": "t", "local_id": "1", "labels": [{"text": "物理"}]}}'
    (workplace / "t.jsonl").write_text(f"{good}\n{{broken\n", encoding="utf-8")
    assert cli("index", "t.jsonl", "--strict").status == 1
    assert cli("status", "--json").json()["records"] == {}
    run = cli("index", "t.jsonl", "--json")
    assert (run.json()["added"], run.json()["skipped"]) == (1, 1)
    assert "t.jsonl, line 2" in run.err


def test_a_local_tag_is_named_and_can_be_mapped(cli, workplace):
    (workplace / "local.txt").write_text(LOCAL_TAG, encoding="utf-8")
    refused = cli("index", "local.txt")
    assert refused.status == 1
    assert "--tag 103=" in refused.err
    assert cli("index", "local.txt", "--tag", "103=150").status == 0
    assert labels(cli, "search") == ["Socialism"]


def test_works_are_loaded_and_removed(cli, terms):
    cli("index", terms)
    books = sample.FOLDER / "books.txt"
    assert "guifan works" in cli("index", books).err
    assert cli("works", books, "--json").json()["linked_works"] > 0
    assert cli("remove", "--works", "--json").json()["works"] == 0


def test_own_readings_are_set_and_cleared(cli, terms, workplace):
    def pinyin():
        return cli("show", "terms:计算机", "--json").json()["labels"][0]["pinyin"]

    cli("index", terms)
    (workplace / "readings.txt").write_text("计算机 gai suan ji\n", encoding="utf-8")
    assert cli("readings", "readings.txt").status == 0
    assert pinyin() == "gai suan ji"
    assert cli("readings", "--clear").status == 0
    assert pinyin() == "ji suan ji"


def test_a_log_gets_a_line_for_each_stage_and_each_interval(capsys, monkeypatch):
    now = 0
    monkeypatch.setattr(progress, "monotonic", lambda: now)
    with progress.shown_progress() as report:
        for now in range(15):
            report("reading", now * 1000, None)
        report("linking", 0, 14_000)
    assert capsys.readouterr() == ("", "Reading...\nReading... 10,000\nLinking...\n")


def test_a_terminal_gets_a_bar(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.shown_progress() as report:
        report("indexing", 1_000, 4_000)
    assert "1,000 of 4,000" in terminal.getvalue()


@pytest.mark.parametrize("option", ["--encoding", "--format"])
def test_an_unknown_encoding_or_format_is_a_usage_error(cli, terms, option):
    run = cli("index", terms, option, "zzz")
    assert run.status == 2
    assert "zzz" in run.err
