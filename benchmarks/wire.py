"""A bare keep-alive HTTP client, so that what is timed is the server and not a library."""

import json
import re
import socket
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain, cycle, islice
from typing import Any
from urllib.parse import urlencode

_LENGTH = re.compile(rb"content-length: *(\d+)", re.IGNORECASE)


def get(path: str, **parameters: object) -> bytes:
    query = f"?{urlencode(parameters, doseq=True)}" if parameters else ""
    return f"GET {path}{query} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()


def post(path: str, body: object) -> bytes:
    content = json.dumps(body).encode()
    head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    return f"{head}Content-Length: {len(content)}\r\n\r\n".encode() + content


class Connection:
    def __init__(self, port: int) -> None:
        self._socket = socket.create_connection(("127.0.0.1", port), timeout=60)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def __enter__(self) -> "Connection":
        return self

    def __exit__(self, *_: object) -> None:
        self._socket.close()

    def send(self, request: bytes) -> tuple[int, bytes]:
        self._socket.sendall(request)
        received = self._more()
        while b"\r\n\r\n" not in received:
            received += self._more()
        head, _, body = received.partition(b"\r\n\r\n")
        status = int(head[9:12])
        if length := _LENGTH.search(head):
            while len(body) < int(length[1]):
                body += self._more()
            return status, body
        while not body.endswith(b"0\r\n\r\n"):
            body += self._more()
        return status, _unchunked(body)

    def _more(self) -> bytes:
        if data := self._socket.recv(1 << 16):
            return data
        raise ConnectionError("the server closed the connection")


def _unchunked(body: bytes) -> bytes:
    chunks: list[bytes] = []
    while True:
        size_line, _, body = body.partition(b"\r\n")
        size = int(size_line, 16)
        if size == 0:
            return b"".join(chunks)
        chunks.append(body[:size])
        body = body[size + 2 :]


@dataclass(frozen=True)
class Replay:
    milliseconds: list[float]
    answers: list[Any]

    def percentile(self, percent: int) -> float:
        ordered = sorted(self.milliseconds)
        return ordered[min(len(ordered) - 1, len(ordered) * percent // 100)]


def replay(port: int, requests: Sequence[bytes]) -> Replay:
    """One request at a time. Any failure ends the benchmark."""
    times, bodies = [], []
    with Connection(port) as connection:
        for request in requests:
            start = time.perf_counter()
            status, body = connection.send(request)
            times.append((time.perf_counter() - start) * 1000)
            if status != 200:
                raise RuntimeError(f"{status} for {request[:200]!r}: {body[:300]!r}")
            bodies.append(body)
    return Replay(times, [json.loads(body) for body in bodies])


def throughput(
    port: int, requests: Sequence[bytes], seconds: float = 10, clients: int = 16
) -> tuple[float, int]:
    """Requests answered a second by clients that never pause, and how many of them failed."""
    deadline = time.perf_counter() + seconds

    def client(number: int) -> list[int]:
        statuses = []
        with Connection(port) as connection:
            start = number * len(requests) // clients
            for request in islice(cycle(requests), start, None):
                if time.perf_counter() > deadline:
                    break
                status, _ = connection.send(request)
                statuses.append(status)
        return statuses

    with ThreadPoolExecutor(clients) as pool:
        statuses = list(chain.from_iterable(pool.map(client, range(clients))))
    failed = len(statuses) - statuses.count(200)
    return len(statuses) / seconds, failed
