"""Requests that only a real server sees, sent as bytes."""

import http.client
import json
import socket
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

from search_api.http.uvicorn_protocol import MAX_HEAD_SIZE
from tests.support.serving import serve


@pytest.fixture(scope="module")
def port(sample_engine):
    with serve(sample_engine) as url:
        yield urlsplit(url).port


@contextmanager
def connected(port):
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:

        def ask(request, method="GET"):
            connection.sendall(request)
            response = http.client.HTTPResponse(connection, method=method)
            response.begin()
            return response, response.read()

        yield ask


def get(url, method="GET"):
    return f"{method} {url} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()


def test_hanzi_may_come_raw_in_a_url_and_stay_raw_in_a_body(port):
    body = '{"headings": ["电脑"]}'.encode()
    head = "POST /api/v1/resolve HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    post = f"{head}Content-Length: {len(body)}\r\n"
    with connected(port) as ask:
        for request in (
            get("/api/v1/suggest?q=电脑"),
            f"{post}\r\n".encode() + body,
            get("/api/v1/suggest?q=電腦"),
        ):
            assert "计算机" in ask(request)[1].decode()


def test_head_gives_the_headers_and_no_body(port):
    with connected(port) as ask:
        head, _ = ask(get("/healthz", "HEAD"), "HEAD")
        _, body = ask(get("/healthz"))
    assert (head.status, int(head.headers["content-length"])) == (200, len(body))
    assert json.loads(body) == {"status": "ok"}


@pytest.mark.parametrize(
    ("request_bytes", "status"),
    [
        (get("/api/v1/suggest?q=two words"), 400),
        ("GET /api/v1/suggest?q=电脑 HTTP/1.1\r\nHost: localhost\r\n\r\n".encode("gbk"), 400),
        (b"GET / HTTP/1.1\r\nCookie: ".ljust(MAX_HEAD_SIZE + 1, b"a"), 431),
    ],
    ids=["space", "gbk", "endless header"],
)
def test_what_cannot_be_parsed_gets_problem_details(port, request_bytes, status):
    with connected(port) as ask:
        response, body = ask(request_bytes)
    assert response.headers["content-type"] == "application/problem+json"
    assert response.status == json.loads(body)["status"] == status
