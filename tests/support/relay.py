"""A relay on loopback to the real cluster, which can be made to fail as a network does."""

import socket
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx


class Relay:
    """`intercept(path, forward)` gives a request's `httpx.Response`, or `None` to cut it off."""

    def __init__(self, url):
        self.url = url
        self.authorization = None
        self.ended = threading.Event()
        self.mend()

    def mend(self):
        self.intercept = lambda path, forward: forward()

    def cut(self):
        self.intercept = lambda path, forward: None

    def hang(self):
        self.intercept = lambda path, forward: self.ended.wait() and None


@contextmanager
def relay_to(url):
    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            body = self.rfile.read(int(self.headers.get("content-length", 0)))
            headers = {name: value for name, value in self.headers.items() if name != "Host"}
            relay.authorization = self.headers["authorization"]
            response = relay.intercept(
                self.path,
                lambda: cluster.request(self.command, self.path, headers=headers, content=body),
            )
            if response is not None:
                with suppress(OSError):
                    self.send_response(response.status_code)
                    self.send_header("content-type", response.headers["content-type"])
                    self.send_header("x-elastic-product", "Elasticsearch")
                    self.end_headers()
                    self.wfile.write(response.content)

        do_GET = do_POST = do_PUT = do_DELETE = answer  # noqa: N815

        def log_message(self, *arguments):
            pass

    with (
        httpx.Client(base_url=url.split(",")[0], timeout=120, trust_env=False) as cluster,
        ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server,
    ):
        relay = Relay(f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield relay
        finally:
            relay.ended.set()
            server.shutdown()


@contextmanager
def dead_node():
    """`host:port` of a socket that is held but not listening, so that it refuses connections."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{reserved.getsockname()[1]}"
