"""The application, in process or behind a real server."""

import socket
import threading
import time
from contextlib import contextmanager

import pytest


@pytest.fixture(scope="session")
def client(sample_engine):
    """A client of the application on the sample, once for each engine."""
    with client_of(sample_engine) as client:
        yield client


def client_of(engine, root_path="", **options):
    from fastapi.testclient import TestClient

    from guifan.app import create_app

    return TestClient(create_app(engine, **options), root_path=root_path)


@contextmanager
def serve(engine, root_path="", **options):
    """Run uvicorn on a free port of this machine, and give its URL."""
    import uvicorn

    from guifan.app import create_app
    from search_api.http.uvicorn_protocol import BoundedHttpProtocol

    application = create_app(engine, **options)

    async def app(scope, receive, send):
        """As behind a proxy that passes the path prefix on."""
        await application({**scope, "root_path": root_path}, receive, send)

    config = uvicorn.Config(
        app, http=BoundedHttpProtocol, ws="none", log_config=None, access_log=False
    )
    server = uvicorn.Server(config)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        while not server.started:
            assert thread.is_alive(), "the server failed to start"
            time.sleep(0.01)
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()
