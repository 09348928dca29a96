"""A user's own module with the name of one of guifan's packages."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from guifan.shadowing import PACKAGES

CHECKOUT = Path(__file__).parents[2]
ESSENTIAL = [package for package in PACKAGES if package != "ui"]


def python(folder, *arguments):
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(CHECKOUT), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )


def test_every_package_of_the_wheel_is_checked():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
    shipped = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert {*PACKAGES, "guifan"} == set(shipped)


@pytest.mark.parametrize("package", ESSENTIAL)
def test_a_script_named_like_a_package_is_told_so(package, tmp_path):
    script = tmp_path / f"{package}.py"
    script.write_text("print('started')\nimport guifan\nguifan.open()\n")
    done = python(tmp_path, script.name)
    assert done.returncode == 1
    assert done.stdout == "started\n"
    assert f"ImportError: {script} shadows guifan's own package '{package}'" in done.stderr


def test_a_module_that_is_being_imported_is_told_so(tmp_path):
    (tmp_path / "indexer.py").write_text("import guifan\nguifan.open()\n")
    done = python(tmp_path, "-c", "import indexer")
    assert f"ImportError: {tmp_path / 'indexer.py'} shadows" in done.stderr


@pytest.mark.parametrize("package", PACKAGES)
@pytest.mark.parametrize("layout", ["{}.py", "{}/__init__.py"])
def test_the_command_names_the_file_and_does_not_run_it(package, layout, tmp_path):
    module = tmp_path / layout.format(package)
    module.parent.mkdir(exist_ok=True)
    module.write_text("print('ran')\n")
    done = python(tmp_path, "-m", "guifan", "demo", "--port", "0")
    assert (done.returncode, done.stdout) == (1, "")
    (line,) = done.stderr.splitlines()
    assert line.startswith(f"Error: {module} shadows guifan's own package '{package}'. Rename it")


@pytest.mark.parametrize("arguments", [["ui.py", "serve"], ["-m", "guifan", "--version"]])
def test_what_needs_no_pages_works_beside_a_ui_module_with_a_warning(arguments, tmp_path):
    script = tmp_path / "ui.py"
    script.write_text("import guifan\nguifan.open().close()\nprint('guifan works')\n")
    done = python(tmp_path, *arguments)
    assert done.returncode == 0
    assert done.stdout.startswith("guifan ")
    assert f"{script} shadows guifan's own package 'ui'" in done.stderr


def test_folders_that_are_not_packages_shadow_nothing(tmp_path):
    for package in PACKAGES:
        (tmp_path / package).mkdir()
    done = python(tmp_path, "-m", "guifan", "--version")
    assert (done.returncode, done.stderr) == (0, "")
