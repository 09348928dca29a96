import pytest

from search_api.http.cors import parse_origin
from tests.support.serving import client_of

OPAC = "https://opac.example.edu"
OPENREFINE = "http://127.0.0.1:3333"


def allowed(client, path, origin):
    return client.get(path, headers={"origin": origin}).headers.get("access-control-allow-origin")


@pytest.mark.parametrize("path", ["/api/v1/suggest?q=dn", "/api/v1/nothing", "/healthz"])
def test_answers_cannot_be_taken_for_pages(client, path):
    headers = client.get(path).headers
    assert headers["x-content-type-options"] == "nosniff"
    assert headers["content-security-policy"].startswith("default-src 'none'")


def test_by_default_only_reconciliation_is_open_and_only_to_this_machine(client):
    assert allowed(client, "/reconcile", OPENREFINE) == OPENREFINE
    assert allowed(client, "/reconcile", OPAC) is None
    assert allowed(client, "/reconcile", "http://localhost.example.edu") is None
    assert allowed(client, "/api/v1/schemes", OPENREFINE) is None


def test_a_named_origin_may_read_and_post(sample_engine):
    client = client_of(sample_engine, cors=["HTTPS://opac.example.edu:443/"])
    for path in ("/api/v1/schemes", "/api/v1/nothing", "/reconcile"):
        assert allowed(client, path, OPAC) == OPAC
        assert allowed(client, path, "https://other.example.edu") is None
    asked = {
        "origin": OPAC,
        "access-control-request-method": "POST",
        "access-control-request-headers": "content-type",
    }
    preflight = client.options("/api/v1/resolve", headers=asked)
    assert preflight.is_success
    assert "access-control-allow-credentials" not in preflight.headers


@pytest.mark.parametrize(
    ("given", "sent"),
    [
        ("http://Opac.example:8080/", "http://opac.example:8080"),
        ("http://[::1]:80", "http://[::1]"),
        ("https://example.中国", "https://example.xn--fiqs8s"),
    ],
)
def test_an_origin_is_spelt_as_a_browser_sends_it(given, sent):
    assert parse_origin(given) == sent


@pytest.mark.parametrize("given", ["opac.example", "https://*.example", f"{OPAC}/search", ""])
def test_an_origin_that_could_never_match_is_refused(given):
    with pytest.raises(ValueError, match="not an origin"):
        parse_origin(given)
