"""Every release's routes, commands and Python names are still there, and the guard sees a loss."""

from copy import deepcopy
from dataclasses import field, make_dataclass
from enum import StrEnum
from pathlib import Path
from types import ModuleType
from typing import Annotated

import pytest
import typer
from fastapi import FastAPI

from tests.promises import commands, python_api, routes, snapshot
from tests.promises.snapshot import broken_promises

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.yaml"))


@pytest.fixture(scope="module")
def current():
    return snapshot.take()


def test_nothing_that_a_release_offered_is_lost(current):
    assert RELEASES
    for release in RELEASES:
        broken = broken_promises(snapshot.read(release), current)
        assert not broken, "\n".join([f"Since {release.stem}:", *broken])


def test_a_page_that_stops_reading_a_parameter_is_noticed(current, monkeypatch):
    from ui.pages import browse

    real = browse.browse
    monkeypatch.setattr(browse, "browse", lambda *args, **kw: real(*args, **kw | {"cursor": ""}))
    assert broken_promises(current, snapshot.take()) == ["answer to /browse: reads lost cursor"]


def test_a_variable_that_is_no_longer_read_is_noticed(current, monkeypatch):
    from engines.cluster import ClusterOptions

    monkeypatch.setattr(ClusterOptions, "from_environment", lambda environment: ClusterOptions())
    after = current | commands.describe_environment(Path(__file__).parents[2] / "docs")
    assert "environment: variables lost GUIFAN_ES_PASSWORD" in broken_promises(current, after)


def test_a_snapshot_survives_its_file(current, tmp_path):
    snapshot.write(current, tmp_path / "now.yaml")
    stored = snapshot.read(tmp_path / "now.yaml")
    assert broken_promises(stored, current) == broken_promises(current, stored) == []
    damaged = deepcopy(stored)
    del damaged["POST /sru"]
    assert broken_promises(stored, damaged) == ["POST /sru is gone"]


def result_type(name="Inner", fields=(("label", str),), values=("topic", "person")):
    kind = StrEnum(f"{name}Kind", values)
    inner = make_dataclass(name, [("kind", kind), *fields])
    return make_dataclass("Outer", [("items", tuple[inner, ...])])


def original(q: str, limit: int = 10): ...
def with_option(q: str, limit: int = 10, lang: str = ""): ...
def with_optional_q(q: Annotated[str, typer.Argument()] = "", limit: int = 10): ...
def with_required(q: str, limit: int = 10, *, lang: str): ...
def without_limit(q: str): ...
def with_other_default(q: str, limit: int = 20): ...
def with_keyword_limit(q: str, *, limit: int = 10): ...


def describe_route(endpoint=original, model=None, hidden=False, method="GET"):
    app = FastAPI()
    app.add_api_route(
        "/find", endpoint, methods=[method], response_model=model, include_in_schema=not hidden
    )
    return routes.describe(app)


def describe_command(function):
    app = typer.Typer(add_completion=False)
    app.command()(function)
    return commands.describe(typer.main.get_command(app))


def describe_python(**names):
    module = ModuleType("api")
    vars(module).update(names, __all__=list(names))
    return python_api.describe(module)


DESCRIBERS = {
    "route": describe_route,
    "hidden route": lambda function: describe_route(function, hidden=True),
    "command": describe_command,
    "function": lambda function: describe_python(find=function),
    "method": lambda function: describe_python(Finder=type("Finder", (), {"find": function})),
}


@pytest.mark.parametrize("kind", DESCRIBERS)
@pytest.mark.parametrize("changed", [with_option, with_optional_q])
def test_parameters_may_be_added_or_become_optional(kind, changed):
    describe = DESCRIBERS[kind]
    assert broken_promises(describe(original), describe(changed)) == []


@pytest.mark.parametrize("kind", DESCRIBERS)
@pytest.mark.parametrize(
    ("changed", "complaint"),
    [(with_required, "now requires"), (without_limit, "limit"), (with_other_default, "limit=10")],
)
def test_a_lost_or_newly_required_parameter_is_noticed(kind, changed, complaint):
    describe = DESCRIBERS[kind]
    assert complaint in "\n".join(broken_promises(describe(original), describe(changed)))


def test_a_lost_http_method_is_noticed():
    assert broken_promises(describe_route(), describe_route(method="POST")) == ["GET /find is gone"]


def test_a_parameter_that_becomes_keyword_only_is_noticed():
    before = describe_python(find=original)
    after = describe_python(find=with_keyword_limit)
    assert broken_promises(before, after) == ["api.find: by position lost 2 limit"]


@pytest.mark.parametrize(
    "describe",
    [lambda model: describe_route(model=model), lambda model: describe_python(Outer=model)],
    ids=["route", "python"],
)
@pytest.mark.parametrize(
    ("change", "lost"),
    [
        ({"name": "Renamed"}, []),
        ({"fields": [("label", str), ("note", str)]}, []),
        ({"values": ("topic", "person", "place")}, []),
        ({"fields": [("title", str)]}, ["label"]),
        ({"fields": [("label", str | None)]}, ["label"]),
        ({"values": ("topic",)}, ["person"]),
    ],
)
def test_nested_fields_are_compared_by_path(describe, change, lost):
    broken = broken_promises(describe(result_type()), describe(result_type(**change)))
    assert [sentence.partition(" lost ")[2].split()[0] for sentence in broken] == lost


def test_fields_of_an_exported_dataclass_keep_their_order():
    def describe(*names):
        fields = [(name, str, field(default="")) for name in names]
        return describe_python(Hit=make_dataclass("Hit", fields))

    before = describe("id", "label")
    assert broken_promises(before, describe("id", "label", "note")) == []
    assert broken_promises(before, describe("id", "note", "label")) == [
        "api.Hit: by position lost 2 label"
    ]


def test_an_error_that_leaves_its_base_class_is_noticed():
    base = type("Base", (Exception,), {})
    before = describe_python(Base=base, Special=type("Special", (base,), {}))
    after = describe_python(Base=base, Special=type("Special", (Exception,), {}))
    assert broken_promises(before, after) == ["api.Special: caught as lost Base"]
