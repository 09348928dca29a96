"""What each route declares: its parameters, its body and the fields of its response.

Fields are listed by their path in the JSON, so the names of the classes behind them are free.
"""

import json
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from fastapi.routing import APIRoute, iter_route_contexts

from tests.promises.snapshot import REQUIRES, Facts, Snapshot

Schema = dict[str, Any]


def describe(app: FastAPI) -> Snapshot:
    published = app.openapi()
    snapshot: Snapshot = {}
    for route in iter_route_contexts(app.routes):
        for method in sorted(route.methods or ()):
            subject = f"{method} {route.path}"
            if not isinstance(route.original_route, APIRoute):
                snapshot[subject] = {}
                continue
            description = published
            if not route.include_in_schema:
                description = _description_of_hidden(route, method)
            operation = description["paths"][route.path_format][method.lower()]
            definitions = description.get("components", {}).get("schemas", {})
            snapshot[subject] = _operation_facts(operation, definitions)
            snapshot[subject]["listed in"] = ["OpenAPI"] if route.include_in_schema else []
    return snapshot


def _description_of_hidden(route: Any, method: str) -> Schema:
    visible = APIRoute(route.path, route.endpoint, methods=[method], response_model=None)
    return get_openapi(title="hidden", version="0", routes=[visible])


def _operation_facts(operation: Schema, definitions: Schema) -> Facts:
    facts: Facts = {REQUIRES: [], "parameters": [], "defaults": []}
    for parameter in operation.get("parameters", []):
        _add_input(facts, parameter["name"], parameter["schema"], definitions)
        if parameter.get("required"):
            facts[REQUIRES].append(parameter["name"])

    body = operation.get("requestBody", {})
    if body.get("required"):
        facts[REQUIRES].append("body")
    for content in body.get("content", {}).values():
        for schema in _alternatives(content["schema"], definitions):
            for name, field in schema.get("properties", {}).items():
                _add_input(facts, f"body.{name}", field, definitions)
            facts[REQUIRES] += [f"body.{name}" for name in schema.get("required", [])]

    for status, heading in (("200", "response"), ("400", "error")):
        contents = operation["responses"].get(status, {}).get("content", {})
        for content in contents.values():
            _add_output(facts, heading, content.get("schema", {}), definitions)
    return facts


def _add_input(facts: Facts, name: str, schema: Schema, definitions: Schema) -> None:
    """Each type that is accepted is a member of its own, so accepting one more is no loss."""
    for alternative in _alternatives(schema, definitions):
        facts["parameters"].append(f"{name} ({alternative.get('type', 'any')})")
        items = schema.get("items") or alternative.get("items")
        for item in _alternatives(items or alternative, definitions):
            _add_values(facts, name, item)
    if schema.get("default") not in (None, "", []):
        default = json.dumps(schema["default"], ensure_ascii=False).strip('"')
        facts["defaults"].append(f"{name}={default}")


def _add_output(
    facts: Facts, path: str, schema: Schema, definitions: Schema, parents: tuple[Schema, ...] = ()
) -> None:
    for alternative in _alternatives(schema, definitions):
        if alternative in parents:
            continue
        _add_values(facts, path, alternative)
        children = {}
        for name, field in alternative.get("properties", {}).items():
            facts.setdefault(path, []).append(f"{name} ({_type_name(field, definitions)})")
            children[f"{path}.{name}"] = field
        if "items" in alternative:
            children[f"{path}[]"] = alternative["items"]
        if isinstance(alternative.get("additionalProperties"), dict):
            children[f"{path}.*"] = alternative["additionalProperties"]
        for child_path, child in children.items():
            _add_output(facts, child_path, child, definitions, (*parents, alternative))


def _add_values(facts: Facts, path: str, schema: Schema) -> None:
    values = [str(value) for value in schema.get("enum", [])]
    if "const" in schema:
        values.append(str(schema["const"]))
    known = facts.setdefault(f"{path} values", [])
    known += [value for value in values if value not in known]


def _type_name(schema: Schema, definitions: Schema) -> str:
    """All of a field's types as one name, since a client may not expect one more."""
    names = set()
    for alternative in _alternatives(schema, definitions):
        name = alternative.get("type", "any")
        if "items" in alternative:
            name = f"{_type_name(alternative['items'], definitions)} {name}"
        names.add(name)
    return "|".join(sorted(names))


def _alternatives(schema: Schema, definitions: Schema) -> list[Schema]:
    """The members of a union, or the schema alone, with references followed."""
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return _alternatives(definitions[name], definitions)
    alternatives = []
    for member in schema.get("anyOf", []) + schema.get("oneOf", []):
        alternatives += _alternatives(member, definitions)
    return alternatives or [schema]
