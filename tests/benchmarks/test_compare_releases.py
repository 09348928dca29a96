"""The comparison of two checkouts: quiet when they agree, and exact about where they do not."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.compare_releases import differences

CHECKOUT = Path(__file__).parents[2]
PLANTED = """
_suggest = suggest


def suggest(*arguments, **options):
    return Suggestions(_suggest(*arguments, **options).items[1:])
"""


def compare(after, kept):
    source = CHECKOUT / "guifan" / "sample" / "topics"
    command = [sys.executable, "-m", "benchmarks.compare_releases", CHECKOUT, after, source]
    command += ["--requests", "60", "--headings", "20", "--keep", kept]
    return subprocess.run(command, cwd=CHECKOUT, capture_output=True, encoding="utf-8")


def test_a_copy_agrees_until_a_difference_is_planted_in_it(tmp_path):
    copy = tmp_path / "copy"
    for marker in CHECKOUT.glob("*/__init__.py"):
        shutil.copytree(marker.parent, copy / marker.parent.name)
    same = compare(copy, tmp_path / "kept")
    assert same.returncode == 0, same.stdout + same.stderr
    assert "suggest: 0 of 20 differ" in same.stdout

    module = copy / "search_api" / "operations" / "suggest.py"
    with module.open("a", encoding="utf-8") as source:
        source.write(PLANTED)
    changed = compare(copy, tmp_path / "kept")
    assert changed.returncode == 1
    assert changed.stderr.count("Reusing") == 2
    assert "items[0:]: " in changed.stdout
    assert "suggest: 0 of" not in changed.stdout
    assert "search: 0 of 20 differ" in changed.stdout


@pytest.mark.parametrize(
    ("before", "after", "lines"),
    [
        ({"a": [{"b": 1}]}, {"a": [{"b": 1}]}, []),
        ({"a": [{"b": 1}]}, {"a": [{"b": 2}]}, [".a[0].b: 1 -> 2"]),
        ({"a": 1}, {"b": 1}, [".a: removed", ".b: added"]),
        ({"a": 1}, {"a": True}, [".a: 1 -> true"]),
        (["x"], ["x", "y"], ['[1:]: [] -> ["y"]']),
        (
            [{"id": "x"}, {"id": "y"}],
            [{"id": "y"}, {"id": "x"}],
            ['[0:]: ["x", "y"] -> ["y", "x"]'],
        ),
    ],
)
def test_differences_name_their_place(before, after, lines):
    assert list(differences(before, after)) == lines
