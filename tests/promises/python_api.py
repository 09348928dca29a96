"""The names in `__all__`: signatures, methods, fields, and the types that results lead to.

A type that is not exported is listed by the path that reaches it, so its own name is free.
"""

import dataclasses
import inspect
from collections.abc import Callable, Mapping
from enum import Enum
from types import ModuleType, NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from tests.promises.snapshot import REQUIRES, Facts, Snapshot

Exported = Mapping[type, str]

_PROTOCOL_METHODS = ("__enter__", "__exit__", "__iter__", "__len__", "__getitem__", "__bool__")

_FIRST_EXPORTS = (
    "Authorities",
    "ClusterOptions",
    "ExpandedConcept",
    "Expansion",
    "FacetValue",
    "Hit",
    "Match",
    "Resolution",
    "Resolutions",
    "Results",
    "Suggestions",
    "Summary",
)
"""Paths end at these. They go on through a type exported later, as older snapshots list them."""


def describe(module: ModuleType) -> Snapshot:
    values = {name: getattr(module, name) for name in module.__all__}
    exported = {value: name for name, value in values.items() if isinstance(value, type)}
    snapshot: Snapshot = {}
    for name, value in values.items():
        subject = f"{module.__name__}.{name}"
        snapshot[subject] = {}
        if inspect.isfunction(value):
            snapshot[subject] = _function_facts(value, exported)
        elif isinstance(value, type):
            snapshot[subject] = _class_facts(value, exported)
            for method_name, method in _methods(value).items():
                snapshot[f"{subject}.{method_name}"] = _function_facts(method, exported)
    return snapshot


def _methods(cls: type) -> dict[str, Any]:
    methods = {}
    for name, member in inspect.getmembers(cls):
        public = not name.startswith("_") or name in _PROTOCOL_METHODS
        if public and (inspect.isfunction(member) or inspect.ismethod(member)):
            methods[name] = member
    return methods


def _class_facts(cls: type, exported: Exported) -> Facts:
    if issubclass(cls, BaseException):
        bases = []
        for base in cls.__mro__[1:-2]:
            if base in exported or base.__module__ == "builtins":
                bases.append(exported.get(base, base.__name__))
        return {"caught as": bases}
    facts = _signature_facts(cls)
    _add_fields(facts, "self", cls, exported, parents=())
    return facts


def _function_facts(function: Callable[..., object], exported: Exported) -> Facts:
    facts = _signature_facts(function)
    hints = get_type_hints(function)
    result = hints.pop("return", Any)
    for name, hint in hints.items():
        facts[f"{name} values"] = _literal_values(hint)
    facts["returns"] = [_type_name(result)]
    _add_reachable(facts, "result", result, exported, parents=())
    return facts


def _signature_facts(function: Callable[..., object]) -> Facts:
    facts: Facts = {REQUIRES: [], "by position": [], "by name": [], "defaults": []}
    parameters = dict(inspect.signature(function).parameters)
    parameters.pop("self", None)
    for position, (name, parameter) in enumerate(parameters.items(), start=1):
        if parameter.kind is parameter.VAR_POSITIONAL:
            facts["by position"].append(f"{position} and more")
            continue
        if parameter.kind is parameter.VAR_KEYWORD:
            facts["by name"].append("any other")
            continue
        if parameter.kind is not parameter.KEYWORD_ONLY:
            facts["by position"].append(f"{position} {name}")
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            facts["by name"].append(name)
        if parameter.default is parameter.empty:
            facts[REQUIRES].append(name)
        else:
            facts["defaults"].append(f"{name}={_default_text(parameter.default)}")
    return facts


def _default_text(default: object) -> str:
    if isinstance(default, Enum):
        return repr(default.value)
    if isinstance(default, Mapping):
        return "a mapping"
    if _field_names(type(default)):
        return "an object"
    return repr(default)


def _literal_values(hint: object) -> list[str]:
    if get_origin(hint) is Literal:
        return [str(value) for value in get_args(hint)]
    values = []
    for argument in get_args(hint):
        values += _literal_values(argument)
    return values


def _field_names(cls: type) -> list[str]:
    if dataclasses.is_dataclass(cls):
        return [field.name for field in dataclasses.fields(cls)]
    return list(getattr(cls, "__struct_fields__", None) or getattr(cls, "_fields", ()))


def _add_fields(
    facts: Facts, path: str, cls: type, exported: Exported, parents: tuple[type, ...]
) -> None:
    class_hints = get_type_hints(cls)
    hints = {name: class_hints[name] for name in _field_names(cls)}
    for name, member in inspect.getmembers(cls):
        if isinstance(member, property):
            hints[name] = get_type_hints(member.fget).get("return", Any)
    for name, hint in hints.items():
        if not name.startswith("_"):
            facts.setdefault(path, []).append(f"{name} ({_type_name(hint)})")
            _add_reachable(facts, f"{path}.{name}", hint, exported, (*parents, cls))


def _add_reachable(
    facts: Facts, path: str, hint: Any, exported: Exported, parents: tuple[type, ...]
) -> None:
    if get_origin(hint) is Literal:
        facts.setdefault(f"{path} values", []).extend(_literal_values(hint))
    elif get_args(hint):
        for argument in get_args(hint):
            _add_reachable(facts, path, argument, exported, parents)
    elif not isinstance(hint, type) or hint in parents:
        return
    elif exported.get(hint) in _FIRST_EXPORTS:
        facts.setdefault(f"{path} holds", []).append(exported[hint])
    elif issubclass(hint, Enum):
        facts.setdefault(f"{path} values", []).extend(str(member.value) for member in hint)
    elif _field_names(hint):
        _add_fields(facts, path, hint, exported, parents)


def _type_name(hint: Any) -> str:
    """The project's own classes are all called `object`, so that renaming one is no change."""
    origin = get_origin(hint)
    if origin is Literal:
        return type(get_args(hint)[0]).__name__
    if origin in (Union, UnionType):
        names = {_type_name(argument) for argument in get_args(hint)}
        return "|".join(sorted(names))
    if origin:
        return str(origin.__name__)
    if hint is NoneType:
        return "None"
    if not isinstance(hint, type):
        return "object"
    if issubclass(hint, str):
        return "str"
    return hint.__name__ if hint.__module__ in ("builtins", "pathlib") else "object"
