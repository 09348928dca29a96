"""Additions to FastAPI's OpenAPI description: tags, error responses and field descriptions."""

from collections.abc import Iterable
from typing import Any

from fastapi.routing import APIRoute
from pydantic import ConfigDict, TypeAdapter
from starlette.routing import BaseRoute

from search_api.http.limits_middleware import API_PREFIX
from search_api.http.problems import MEDIA_TYPE, ProblemDetails

INTRODUCTION = """\
Read-only search of library authority data, Chinese first.

A concept's ID is `scheme:local`, and stays the same across rebuilds. Text is UTF-8. \
Every error is RFC 9457 problem details.
"""

TAGS = [
    {"name": "Find", "description": "For a cataloguer: type-ahead, search, and a concept in full."},
    {"name": "Catalogue", "description": "For an OPAC: expansion, works, and checking headings."},
    {"name": "Explore", "description": "For a librarian: hierarchies, lists, and what is wrong."},
    {"name": "Operations", "description": "For monitoring: health checks and metrics."},
]

_REFERENCE = "#/components/schemas/{model}"
_MALFORMED = {"400": "A parameter is malformed or past its limit."}
_UNAVAILABLE = {"503": "Nothing is indexed, or the cluster cannot be reached."}
_ERRORS = {
    **_MALFORMED,
    "404": "No concept or scheme has that ID.",
    "414": "The address is too long.",
    **_UNAVAILABLE,
}


def complete(description: dict[str, Any], routes: Iterable[BaseRoute]) -> None:
    """Put problem details in place of FastAPI's 422, and fields' docstrings into the schemas."""
    for path, operations in description["paths"].items():
        for operation in operations.values():
            errors: dict[str, str] = {}
            if operation["responses"].pop("422", None):
                errors |= _MALFORMED
            if path.startswith(API_PREFIX):
                errors |= _ERRORS
            if path == "/readyz":
                errors |= _UNAVAILABLE
            if "requestBody" in operation:
                errors["413"] = "The body is too large."
            operation["responses"] |= {status: _error(errors[status]) for status in sorted(errors)}

    schemas = description["components"]["schemas"]
    for name in ("HTTPValidationError", "ValidationError"):
        schemas.pop(name, None)
    models = [route.response_model for route in routes if isinstance(route, APIRoute)]
    schemas |= _documented([ProblemDetails, *filter(None, models)])


def _error(meaning: str) -> dict[str, Any]:
    schema = {"$ref": _REFERENCE.format(model=ProblemDetails.__name__)}
    return {"description": meaning, "content": {MEDIA_TYPE: {"schema": schema}}}


def _documented(models: list[type]) -> dict[str, Any]:
    """This reads source files, so it is left until the description is asked for."""
    config = ConfigDict(
        use_attribute_docstrings=True, json_schema_serialization_defaults_required=True
    )
    adapter: TypeAdapter[object] = TypeAdapter(tuple[*models], config=config)  # type: ignore
    schema = adapter.json_schema(mode="serialization", ref_template=_REFERENCE)
    return dict(schema["$defs"])
