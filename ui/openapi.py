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
        for parameter in self.parameters:
            if parameter.in_path and parameter.example:
                path = path.replace(f"{{{parameter.name}}}", segment(parameter.example))
            elif parameter.example:
                query[parameter.name] = parameter.example
        if self.method != "GET" or "{" in path:
            return ""
        if query:
            return f"{path}?{urlencode(query)}"
        return path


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
        for path in sorted(paths, key=lambda path: not path.startswith(API_PREFIX)):
            for method, described in paths[path].items():
                operation = self._operation(method, path, described)
                groups.setdefault(operation.tag, []).append(operation)
        return groups

    def shapes(self) -> Iterator[Shape]:
        for name, schema in sorted(self._schemas.items()):
            fields = (_field(key, member) for key, member in schema.get("properties", {}).items())
            choices = tuple(schema.get("enum", ()))
            yield Shape(name, schema.get("description", ""), tuple(fields), choices)

    def _operation(self, method: str, path: str, described: JsonObject) -> Operation:
        responses = described["responses"]
        body = _content(described.get("requestBody", {}))
        errors = {}
        for status, response in responses.items():
            if status >= "400":
                errors[status] = response["description"]
        return Operation(
            id=described["operationId"],
            tag=_first(described, "tags", ""),
            method=method.upper(),
            path=path,
            summary=described.get("summary", ""),
            paragraphs=_paragraphs(described),
            parameters=tuple(map(_parameter, described.get("parameters", ()))),
            body=body,
            example_body=self._example_body(body),
            answer=_content(responses.get("200", {})),
            errors=errors,
        )

    def _example_body(self, body: ApiType | None) -> str:
        if body is None:
            return ""
        schema = self._schemas.get(body.shape, {})
        assembled = {}
        for name, member in schema.get("properties", {}).items():
            if member.get("examples"):
                assembled[name] = member["examples"][0]
        return json.dumps(_first(schema, "examples", assembled), ensure_ascii=False)


def _first(described: JsonObject, key: str, default: object) -> Any:
    """The first item of an optional list."""
    return next(iter(described.get(key, ())), default)


def _paragraphs(described: JsonObject) -> tuple[str, ...]:
    return tuple(filter(None, described.get("description", "").strip().split("\n\n")))


def _content(described: JsonObject) -> ApiType | None:
    schema = described.get("content", {}).get("application/json", {}).get("schema")
    if not schema:
        return None
    return _type(schema)


def _parameter(described: JsonObject) -> ApiField:
    return _field(
        described["name"],
        described["schema"],
        required=described.get("required", False),
        in_path=described["in"] == "path",
    )


def _field(
    name: str, schema: JsonObject, *, required: bool = False, in_path: bool = False
) -> ApiField:
    default = ""
    if schema.get("default") not in (None, "", []):
        default = json.dumps(schema["default"], ensure_ascii=False).strip('"')
    choices = schema.get("items", schema).get("enum", ())
    return ApiField(
        name=name,
        type=_type(schema),
        description=schema.get("description", ""),
        choices=tuple(str(choice) for choice in choices if choice),
        default=default,
        example=str(_first(schema, "examples", "")),
        required=required,
        in_path=in_path,
    )


def _type(schema: JsonObject) -> ApiType:
    if reference := schema.get("$ref"):
        name = reference.rpartition("/")[2]
        return ApiType(name, name)
    if "anyOf" in schema:
        members = [_type(member) for member in schema["anyOf"]]
        shape = next((member.shape for member in members if member.shape), "")
        return ApiType(" | ".join(member.name for member in members), shape)
    if isinstance(item := schema.get("items"), dict):
        held = _type(item)
        return ApiType(f"{held.name}[]", held.shape)
    if isinstance(value := schema.get("additionalProperties"), dict):
        held = _type(value)
        return ApiType(f"{{name: {held.name}}}", held.shape)
    return ApiType(schema.get("type", "any"))
