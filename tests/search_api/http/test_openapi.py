"""The OpenAPI description is whole, and the server keeps to it."""

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from search_api.http import health
from search_api.http.routes import ROUTES
from tests.support.serving import serve

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]
OPERATIONS = [(*route.methods, route.path_format) for route in (*ROUTES, *health.router.routes)]


@pytest.fixture(scope="module")
def schema(sample_engine):
    with serve(sample_engine) as url:
        yield schemathesis.openapi.from_url(f"{url}/openapi.json", timeout=60)


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_generated_requests_meet_no_5xx_and_no_breach(schema, method, path):
    operation = schema[path][method]
    cases = operation.as_strategy()
    if operation.query or operation.body:
        cases |= operation.as_strategy(generation_mode=GenerationMode.NEGATIVE)

    @given(cases)
    @settings(max_examples=12, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    def check(case):
        case.call_and_validate(checks=CHECKS, timeout=60)

    check()


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_the_examples_find_something_that_keeps_to_the_description(schema, method, path):
    """Random text finds little, so this is what checks the schemas of full answers."""
    described = schema.raw_schema["paths"][path][method.lower()]
    places = {"query": {}, "path": {}}
    for parameter in described.get("parameters", ()):
        if examples := parameter["schema"].get("examples"):
            places[parameter["in"]][parameter["name"]] = examples[0]
    fields = schema.raw_schema["components"]["schemas"]["Headings"]["properties"]
    body = {"body": {"headings": fields["headings"]["examples"][0]}} if method == "POST" else {}
    case = schema[path][method].Case(query=places["query"], path_parameters=places["path"], **body)
    response = case.call_and_validate(checks=CHECKS, timeout=60)
    assert response.status_code == 200
    assert b'"items":[]' not in response.content


def test_everything_is_described(client):
    description = client.get("/openapi.json").json()
    for method, path in OPERATIONS:
        operation = description["paths"][path][method.lower()]
        assert operation["description"], path
        assert all(parameter["description"] for parameter in operation.get("parameters", ())), path
        assert "422" not in operation["responses"]
    schemas = description["components"]["schemas"]
    assert "Code-point offsets" in schemas["Match"]["properties"]["ranges"]["description"]
    assert "match" in schemas["Hit"]["required"]


@pytest.mark.parametrize("path", ["/docs", "/redoc"])
def test_no_page_comes_from_a_cdn(client, path):
    assert "cdn." not in client.get(path).text
