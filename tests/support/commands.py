"""The command line, run in process or as a program, in a folder and an environment of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from typing import NamedTuple

import pytest

from guifan import sample
from guifan.cli import main
from guifan.settings import Settings
from indexer.pipeline import Indexer

PROGRAM = [sys.executable, "-m", "guifan"]


class Run(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def workplace(tmp_path, monkeypatch):
    """An empty current folder, and none of the user's own settings."""
    for name in list(os.environ):
        if name.startswith("GUIFAN_") and not name.startswith("GUIFAN_TEST_"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("LANGUAGE", "en")
    folder = tmp_path / "workplace"
    folder.mkdir()
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def cli(workplace, capsys):
    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Run(stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def sample_data(tmp_path_factory):
    """A data folder with the sample, indexed by the embedded engine. Read only."""
    settings = Settings(tmp_path_factory.mktemp("sample-data"))
    with closing(settings.open_engine()) as engine:
        sample.load(Indexer(settings.data, engine))
    return settings.data


@pytest.fixture
def sample_workplace(workplace, sample_data):
    """A current folder whose own data folder holds the sample."""
    shutil.copytree(sample_data, workplace / "guifan-data")
    return workplace


@contextmanager
def running(*arguments, **environment):
    """A server started as a program, and its URL once it says that it is ready.

    What it has printed by then is the process's `announcement`.
    """
    with subprocess.Popen(
        [*PROGRAM, *map(str, arguments), "--port", "0"],
        env={**os.environ, "PYTHONUTF8": "1", **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        try:
            process.announcement = ""
            for line in process.stdout:
                process.announcement += line
                if url := re.search(r"ready at (http://\S+)/", line):
                    yield process, url[1]
                    break
            else:
                pytest.fail(f"it stopped without a URL: {process.stderr.read()}")
        finally:
            process.terminate()
