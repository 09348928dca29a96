"""What holds for every command: settings, exit statuses, and any terminal."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import guifan
from guifan.cli import main
from guifan.cli.program import program
from tests.support.commands import PROGRAM

READ_ONLY_COMMANDS = [
    ("suggest", "dn"),
    ("search",),
    ("expand", "电脑"),
    ("show", "clc:T"),
    ("check",),
    ("resolve", "list.txt"),
    ("export", "--format", "skos"),
    ("serve",),
]


def test_help_loads_no_dictionary_framework_or_engine():
    command = [sys.executable, "-X", "importtime", "-m", "guifan", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    heavy = {"jieba", "pypinyin", "opencc", "fastapi", "pydantic", "uvicorn", "rich", "tantivy"}
    assert "typer" in loaded
    assert not loaded & (heavy | {"elasticsearch", "analyzers.folding", "indexer"})
    assert all(name in done.stdout for name in program().commands)


def test_version(cli):
    assert cli("--version") == (0, f"guifan {guifan.__version__}\n", "")


def test_the_nearest_setting_wins(cli, monkeypatch):
    def data(*arguments):
        return cli(*arguments, "--json").json()["data"]

    assert data("status") == "guifan-data"
    monkeypatch.setenv("GUIFAN_DATA", "environment")
    assert data("status") == "environment"
    assert data("--data", "before", "status") == "before"
    assert data("--data", "before", "status", "--data", "after") == "after"
    assert data("status", "--data", "~/x") == str(Path.home() / "x")


@pytest.mark.parametrize("arguments", READ_ONLY_COMMANDS, ids=lambda arguments: arguments[0])
def test_with_nothing_indexed_it_says_what_to_do_and_creates_nothing(cli, workplace, arguments):
    status, out, err = cli(*arguments)
    assert (status, out) == (1, "")
    assert "guifan index" in err
    assert not list(workplace.iterdir())


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["frobnicate"], "frobnicate"),
        (["index"], "SOURCE"),
        (["index", ""], "empty"),
        (["index", "a.mrc", "--tag", "103"], "103=150"),
        (["remove"], "--works"),
        (["readings"], "--clear"),
        (["expand"], "--id"),
        (["expand", "a", "--narrower", "deep"], "--narrower"),
        (["search", "--filter", "class"], "FACET=VALUE"),
        (["search", "--filter", "colour=red"], "dynasty"),
        (["suggest", "a", "--limit", "0"], "limit"),
        (["suggest", "\udcb5\udce7"], "Unicode"),
        (["export", "--format", "pdf"], "skos"),
        (["serve", "--cors", "opac.example"], "https://"),
        (["serve", "--port", "70000"], "--port"),
        (["status", "--es-shards", "many"], "--es-shards"),
    ],
    ids=ascii,
)
def test_wrong_usage_exits_2(cli, sample_data, arguments, named):
    status, out, err = cli("--data", sample_data, *arguments)
    assert (status, out) == (2, "")
    assert named in err


def test_text_from_a_file_is_never_markup_or_an_escape(cli, workplace):
    heading = "[bold]坏[/red] :smile: \x9b2J\u202e"
    record = {"concept": {"scheme": "t", "local_id": "1", "labels": [{"text": heading}]}}
    (workplace / "t.jsonl").write_text(json.dumps(record), encoding="utf-8")
    assert cli("index", "t.jsonl").status == 0
    for arguments in (("suggest", "坏"), ("search",), ("expand", "--id", "t:1"), ("show", "t:1")):
        assert "[bold]坏[/red] :smile: \\x9b2J\\u202e" in cli(*arguments).out
    as_json = cli("show", "t:1", "--json")
    assert as_json.json()["label"] == heading
    assert "\x9b" not in as_json.out
    assert "\x1b" not in cli("index", "\x1b[2Jnone").err


def test_a_gbk_pipe_gets_all_it_can_hold_and_json_loses_nothing(cli, workplace, monkeypatch):
    (workplace / "t.csv").write_text("主题词\n𠮷野家\n", encoding="utf-8")
    assert cli("index", "t.csv").status == 0

    def piped(*arguments):
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="gbk"))
        with pytest.raises(SystemExit, match="0"):
            main(arguments)
        return sys.stdout.buffer.getvalue()

    assert "\\U00020bb7野家" in piped("suggest", "野家").decode("gbk")
    found = json.loads(piped("suggest", "野家", "--json").decode("ascii"))
    assert found["items"][0]["label"] == "𠮷野家"


@pytest.mark.parametrize("arguments", [("status",), ("export", "--format", "jsonl")], ids=ascii)
def test_a_broken_pipe_is_quiet(workplace, sample_data, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    with os.fdopen(writer) as closed:
        command = [*PROGRAM, "--data", str(sample_data), *arguments]
        done = subprocess.run(command, stdout=closed, stderr=subprocess.PIPE, env=environment)
    assert (done.returncode, done.stderr) == (1, b"")


def test_ctrl_c_is_quiet(cli, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr("indexer.pipeline.Indexer.index", interrupt)
    assert cli("index", "a.mrc") == (130, "", "")
