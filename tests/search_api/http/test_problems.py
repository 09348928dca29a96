from http import HTTPStatus

import pytest
from fastapi.testclient import TestClient

from guifan.app import create_app
from search_api.core.limits import MAX_HEADINGS, MAX_QUERY_LENGTH
from search_api.http.limits_middleware import MAX_BODY_SIZE, MAX_URL_LENGTH

JSON = {"content-type": "application/json"}


def detail(response, status):
    assert response.status_code == status
    assert response.headers["content-type"] == "application/problem+json"
    problem = response.json()
    assert (problem["status"], problem["title"]) == (status, HTTPStatus(status).phrase)
    return problem["detail"]


@pytest.mark.parametrize(
    ("url", "status", "named"),
    [
        ("suggest", 400, "q: Field required"),
        ("suggest?q=a&limit=many", 400, "limit"),
        ("suggest?q=a&limit=0", 400, "limit must be from 1"),
        ("suggest?q=a&type=animal", 400, "topic, person"),
        ("suggest?q=a&scheme=lcsh", 404, "lcsh"),
        ("suggest?q=" + "z" * (MAX_QUERY_LENGTH + 1), 400, f"limit is {MAX_QUERY_LENGTH}"),
        ("suggest?q=%B5%E7%C4%D4", 400, "UTF-8"),
        ("search?offset=10000", 400, "offset"),
        ("search?narrower=-1", 400, "narrower"),
        ("search?sort=colour", 400, "relevance"),
        ("search?q=" + "z" * MAX_URL_LENGTH, 414, "32,768"),
        ("facets/colour", 400, "dynasty"),
        ("expand?q=a&format=sql", 400, "lucene"),
        ("browse?cursor=x", 400, "cursor"),
        ("concepts/topics:none", 404, "topics:none"),
        ("nothing", 404, "Not Found"),
        ("resolve", 405, "Not Allowed"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_request_is_told_its_fault(client, url, status, named):
    assert named in detail(client.get(f"/api/v1/{url}"), status)


@pytest.mark.parametrize(
    ("body", "named"),
    [
        (b"", "required"),
        (b'{"headings": [', "not JSON"),
        (b'{"headings": "a"}', "headings"),
        (b'{"headings": ["a", 1]}', "headings.1"),
        (b'{"headings": ["\\ud800"]}', "nicode"),
        (b'{"headings": [], "scheme": "\\ud800"}', "scheme"),
        ('{"headings": ["电脑"]}'.encode("gbk"), "body"),
        (b"[" * 100_000, "body"),
        (b'{"headings": [%s"a"]}' % (b'"a",' * MAX_HEADINGS), "1,000"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_batch_is_told_its_fault(client, body, named):
    assert named in detail(client.post("/api/v1/resolve", content=body, headers=JSON), 400)


def test_a_batch_sent_as_a_form_is_told_to_say_it_is_json(client):
    form = {"content-type": "application/x-www-form-urlencoded"}
    response = client.post("/api/v1/resolve", content=b'{"headings": []}', headers=form)
    assert "Content-Type: application/json" in detail(response, 400)


@pytest.mark.parametrize("send", [bytes, lambda body: iter([body])], ids=["whole", "chunked"])
def test_a_body_is_limited(client, send):
    fits = b'{"headings": []}'.ljust(MAX_BODY_SIZE)
    assert client.post("/api/v1/resolve", content=send(fits), headers=JSON).status_code == 200
    response = client.post("/api/v1/resolve", content=send(fits + b" "), headers=JSON)
    assert f"{MAX_BODY_SIZE:,}" in detail(response, 413)


def test_an_unforeseen_error_is_counted_and_not_disclosed(sample_engine, monkeypatch):
    def fail(*arguments, **options):
        raise KeyError("secret")

    monkeypatch.setattr("search_api.http.routes.vocabularies.schemes", fail)
    client = TestClient(create_app(sample_engine, cors=["*"]), raise_server_exceptions=False)
    response = client.get("/api/v1/schemes", headers={"origin": "https://opac.example"})
    assert "secret" not in detail(response, 500)
    assert response.headers["access-control-allow-origin"] == "*"
    assert 'route="/api/v1/schemes",status="500"} 1.0' in client.get("/metrics").text
