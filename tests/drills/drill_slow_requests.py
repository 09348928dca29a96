"""Type-ahead beside the slowest legal requests, and SIGTERM during one. `make drill` runs it."""

import json
import random
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from urllib.parse import urlencode, urlsplit

import httpx
import pytest

from tests.support.commands import running

BUDGET_SECONDS = 0.2
WATCHED_SECONDS = 5
FORM = "application/x-www-form-urlencoded"


def headings(letters, length, parts=10):
    chance = random.Random(1)
    return [
        "--".join("".join(chance.choices(letters, k=length)) for _ in range(parts))
        for _ in range(1_000)
    ]


def resolving(texts):
    return (
        "/api/v1/resolve",
        "application/json",
        json.dumps({"headings": texts}, ensure_ascii=False),
    )


def reconciling(texts):
    queries = {str(number): {"query": text, "limit": 100} for number, text in enumerate(texts)}
    return "/reconcile", FORM, urlencode({"queries": json.dumps(queries, ensure_ascii=False)})


REQUESTS = {
    "spaces": resolving([f"{number}{' ' * 1_990}b" for number in range(1_000)]),
    "hanzi": resolving(headings("长行重乐朝调数参差和", 130)),
    "pinyin": resolving(headings(["xi", "an", "na", "ng"], 98)),
    "brackets": resolving(headings("(唐)1-,", 190)),
    "reconciling": reconciling(headings(["xi", "an", "长", "行"], 50, parts=2)),
    "form": ("/resolve", FORM, urlencode({"headings": "\n".join(headings("长行重乐", 42))})),
}


@pytest.fixture
def server(sample_data):
    with running("serve", "--data", sample_data, "--quiet") as started:
        yield started


def send(url, name):
    """Starts a request, and gives its connection."""
    path, media_type, text = REQUESTS[name]
    body = text.encode()
    head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: {media_type}\r\n"
    connection = socket.create_connection(("127.0.0.1", urlsplit(url).port))
    connection.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
    return connection


def status_line(url, name):
    with send(url, name) as connection, suppress(TimeoutError):
        connection.settimeout(WATCHED_SECONDS)
        return connection.recv(12)
    return None


@pytest.mark.parametrize("name", REQUESTS)
def test_quick_requests_stay_quick(server, name):
    _, url = server
    waits = []
    with httpx.Client(base_url=url) as client, ThreadPoolExecutor(1) as pool:
        client.get("/api/v1/suggest?q=dian")
        slow = pool.submit(status_line, url, name)
        while not slow.done():
            for path in ("/healthz", "/api/v1/suggest?q=dian", "/api/v1/suggest?q=计算j"):
                waits.append(client.get(path).raise_for_status().elapsed.total_seconds())
            time.sleep(0.02)
    waits.sort()
    print(f"{name}: {len(waits)}, median {waits[len(waits) // 2]:.3f} s, worst {waits[-1]:.3f} s")
    assert slow.result() in (None, b"HTTP/1.1 200")
    assert waits[-1] < BUDGET_SECONDS


@pytest.mark.parametrize(("client", "seconds"), [("gone", 3), ("waiting", 10)])
@pytest.mark.parametrize("name", ["hanzi", "reconciling"])
def test_sigterm_does_not_wait_for_a_batch(server, name, client, seconds):
    process, url = server
    with send(url, name) as connection:
        time.sleep(1)
        if client == "gone":
            connection.close()
        started = time.monotonic()
        process.terminate()
        process.communicate(timeout=60)
    print(f"{name}, {client}: {time.monotonic() - started:.1f} s")
    assert (process.returncode, time.monotonic() - started < seconds) == (0, True)
