"""What the source imports is declared, and the constraints pin what is declared."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

CHECKOUT = Path(__file__).parents[1]
PYPROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
RUNTIME = [Requirement(line) for line in PYPROJECT["project"]["dependencies"]]
DEV = [Requirement(line) for line in PYPROJECT["project"]["optional-dependencies"]["dev"]]
INSTALLED_BY_HAND = ["pypinyin_dict", "sklearn"]
"""Large libraries that one script each needs, and whose docstring says so."""


def imported_modules(folders):
    modules = set()
    for folder in folders:
        for path in (CHECKOUT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import):
                    modules.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    modules.add(node.module)
    return {module.partition(".")[0] for module in modules}


def undeclared_imports(folders, requirements):
    declared = {canonicalize_name(requirement.name) for requirement in requirements}
    distributions = packages_distributions()
    third_party = imported_modules(folders) - sys.stdlib_module_names - {*PACKAGES, *folders}
    undeclared = []
    for module in sorted(third_party):
        providers = {canonicalize_name(name) for name in distributions.get(module, [])}
        if declared.isdisjoint(providers):
            undeclared.append(module)
    return undeclared


def test_every_library_that_the_source_imports_is_declared():
    assert undeclared_imports(PACKAGES, RUNTIME) == []


def test_every_library_that_tests_and_tools_import_is_declared():
    undeclared = undeclared_imports(["tests", "benchmarks", "scripts"], RUNTIME + DEV)
    assert undeclared == INSTALLED_BY_HAND


def test_a_library_that_only_comes_with_another_counts_as_undeclared():
    others = [requirement for requirement in RUNTIME if requirement.name != "starlette"]
    assert undeclared_imports(PACKAGES, others) == ["starlette"]


def test_the_constraints_pin_every_dependency_and_name_no_index():
    pins = {}
    for line in (CHECKOUT / "constraints.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            assert re.fullmatch(r"[\w.-]+==[\w.]+", line)
            name, version = line.split("==")
            pins[canonicalize_name(name)] = version
    for requirement in RUNTIME + DEV:
        version = pins.get(canonicalize_name(requirement.name))
        assert version, f"{requirement} is not pinned: run `make constraints`"
        assert version in requirement.specifier, f"{requirement} is pinned at {version}"
