"""An OpenAPI description, read into what a reference page shows."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from search_api.http.limits_middleware import API_PREFIX
from ui.urls import segment

JsonObject = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class ApiType:
    name: str
    shape: str = ""
    """The named schema that it is, or holds."""


@dataclass(frozen=True, slots=True)
class ApiField:
    """A parameter, or a property of a schema."""

    name: str
    type: ApiType
    description: str
    choices: tuple[str, ...]
    default: str
    example: str
    required: bool
    in_path: bool


@dataclass(frozen=True, slots=True)
class Operation:
    id: str
    tag: str
    method: str
    path: str
    summary: str
    paragraphs: tuple[str, ...]
    parameters: tuple[ApiField, ...]
    body: ApiType | None
    example_body: str
    answer: ApiType | None
    errors: dict[str, str]

    @property
    def example(self) -> str:
        """A URL that can be followed as it is, if there is one."""
        path, query = self.path, {}
        for one in self.parameters:
            if one.in_path and one.example:
                path = path.replace(f"{{{one.name}}}", segment(one.example))
            elif one.example:
                query[one.name] = one.example
        if self.method != "GET" or "{" in path:
            return ""
        return f"{path}?{urlencode(query)}" if query else path


@dataclass(frozen=True, slots=True)
class Shape:
    name: str
    description: str
    fields: tuple[ApiField, ...]
    choices: tuple[str, ...]


class Description:
    def __init__(self, document: JsonObject) -> None:
        self._document = document
        self._schemas: JsonObject = document.get("components", {}).get("schemas", {})
        self.version: str = document["info"]["version"]
        self.paragraphs = _paragraphs(document["info"])

    def operations_by_tag(self) -> dict[str, list[Operation]]:
        groups: dict[str, list[Operation]] = {}
        paths = self._document["paths"]
        for path in sorted(paths, key=lambda one: not one.startswith(API_PREFIX)):
            for method, described in paths[path].items():
                operation = self._operation(method, path, described)
                groups.setdefault(operation.tag, []).append(operation)
        return groups

    def shapes(self) -> Iterator[Shape]:
        for name, schema in sorted(self._schemas.items()):
            fields = (_field(key, one) for key, one in schema.get("properties", {}).items())
            choices = tuple(schema.get("enum", ()))
            yield Shape(name, schema.get("description", ""), tuple(fields), choices)

    def _operation(self, method: str, path: str, described: JsonObject) -> Operation:
        responses = described["responses"]
        body = _content(described.get("requestBody", {}))
        return Operation(
            described["operationId"],
            next(iter(described.get("tags", ())), ""),
            method.upper(),
            path,
            described.get("summary", ""),
            _paragraphs(described),
            tuple(
                _field(one["name"], one["schema"], one.get("required", False), one["in"] == "path")
                for one in described.get("parameters", ())
            ),
            body,
            self._example_body(body) if body else "",
            _content(responses.get("200", {})),
            {code: one["description"] for code, one in responses.items() if code >= "400"},
        )

    def _example_body(self, body: ApiType) -> str:
        schema = self._schemas.get(body.shape, {})
        fields = schema.get("properties", {}).items()
        assembled = {name: one["examples"][0] for name, one in fields if one.get("examples")}
        return json.dumps(next(iter(schema.get("examples", ())), assembled), ensure_ascii=False)


def _paragraphs(described: JsonObject) -> tuple[str, ...]:
    return tuple(filter(None, described.get("description", "").strip().split("\n\n")))


def _content(described: JsonObject) -> ApiType | None:
    schema = described.get("content", {}).get("application/json", {}).get("schema")
    return _type(schema) if schema else None


def _field(
    name: str, schema: JsonObject, required: bool = False, in_path: bool = False
) -> ApiField:
    default = schema.get("default")
    return ApiField(
        name,
        _type(schema),
        schema.get("description", ""),
        tuple(str(one) for one in schema.get("items", schema).get("enum", ()) if one),
        "" if default in (None, "", []) else json.dumps(default, ensure_ascii=False).strip('"'),
        str(next(iter(schema.get("examples", ())), "")),
        required,
        in_path,
    )


def _type(schema: JsonObject) -> ApiType:
    if reference := schema.get("$ref"):
        name = reference.rpartition("/")[2]
        return ApiType(name, name)
    if either := [_type(one) for one in schema.get("anyOf", ())]:
        shape = next((one.shape for one in either if one.shape), "")
        return ApiType(" | ".join(one.name for one in either), shape)
    if isinstance(item := schema.get("items"), dict):
        held = _type(item)
        return ApiType(f"{held.name}[]", held.shape)
    if isinstance(value := schema.get("additionalProperties"), dict):
        held = _type(value)
        return ApiType(f"{{name: {held.name}}}", held.shape)
    return ApiType(schema.get("type", "any"))
