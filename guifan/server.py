"""Runs the application under uvicorn, in one process or several."""

import errno
import os
import signal
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Literal

import uvicorn
from fastapi import FastAPI
from uvicorn.supervisors import Multiprocess

from analyzers.messages import Message, quoted
from authority.errors import GuifanError
from guifan.app import create_app
from guifan.gc_tuning import collect_less_often
from guifan.logs import log_config
from guifan.settings import Settings
from guifan.upgrade import UpgradingEngine
from search_api.http.metrics import SHARED_FOLDER_VARIABLE
from search_api.http.uvicorn_protocol import BoundedHttpProtocol
from search_api.protocols.z3950.server import Z3950Options

if TYPE_CHECKING:
    from ui.manage import ManageOptions

SHUTDOWN_GRACE = 7
"""Seconds for requests under way to finish, so as to exit in eight; Docker kills after ten."""
SWITCH_INTERVAL = 0.0005
"""Seconds that a busy thread keeps the interpreter. A keystroke waits so long many times over."""
WORKER_PATIENCE = 60
"""Seconds that a worker may be silent, as it is while it loads on a busy machine."""


class ServerError(GuifanError):
    """The server cannot start."""


@dataclass(frozen=True, slots=True)
class ServerOptions:
    workers: int = 1
    cors: tuple[str, ...] = ()
    root_path: str = ""
    proxies: tuple[str, ...] = ()
    flavour: Literal["cnmarc", "marc21"] = "cnmarc"
    style: tuple[str, ...] = ()
    quiet: bool = False
    base_url: str = ""
    z3950: Z3950Options | None = None
    manage: "ManageOptions | None" = None


def listen(host: str, port: int, flag: str = "--port") -> socket.socket:
    """Take the port before anything slow is done, so that a refusal comes at once."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:  # TypeError: a name that IDNA cannot encode
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            message = Message(
                "Port {port} is in use. Stop what uses it, or choose another with {flag}.",
                port=port,
                flag=flag,
            )
        else:
            message = Message(
                "Cannot listen on {host}, port {port}: {cause}. Check --host and {flag}.",
                host=host,
                port=port,
                cause=quoted(error),
                flag=flag,
            )
        raise ServerError(message) from error
    # Connections inherit it. asyncio would not set it on them, and answers would lag by 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _url_of(listener: socket.socket) -> str:
    """A URL that a browser on this machine can open."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    if ":" in host:
        host = f"[{host}]"
    return f"http://{host}:{port}/"


def run(
    settings: Settings,
    options: ServerOptions,
    listener: socket.socket,
    announce: Callable[[str], None],
) -> None:
    """Serve until Ctrl-C or SIGTERM, announcing the address once requests are answered."""
    ready = partial(announce, _url_of(listener))
    config = uvicorn.Config(
        partial(_application, settings, options),
        factory=True,
        workers=options.workers,
        http=BoundedHttpProtocol,
        ws="none",
        lifespan="on",
        root_path=options.root_path,
        forwarded_allow_ips=list(options.proxies) or None,
        log_config=log_config(quiet=options.quiet),
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=SHUTDOWN_GRACE,
        timeout_worker_healthcheck=WORKER_PATIENCE,
    )
    # uvicorn raises the signal again once it has shut down; a stop on request is no failure.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        if options.workers == 1:
            _Server(config, ready).run([listener])
        else:
            with _shared_metrics():
                _Workers(config, listener, ready).run()


def _application(settings: Settings, options: ServerOptions) -> FastAPI:
    collect_less_often()
    sys.setswitchinterval(SWITCH_INTERVAL)
    engine = UpgradingEngine(settings.open_engine(), settings.data)
    return create_app(
        engine,
        cors=options.cors,
        flavour=options.flavour,
        style=options.style,
        base_url=options.base_url,
        z3950=options.z3950,
        manage=options.manage,
    )


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, ready: Callable[[], None]) -> None:
        super().__init__(config)
        self._ready = ready

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        try:
            await super().startup(sockets)
        except SystemExit:
            raise ServerError(
                Message("The server failed to start. The log above says why.")
            ) from None
        self._ready()


class _Workers(Multiprocess):
    def __init__(
        self, config: uvicorn.Config, listener: socket.socket, ready: Callable[[], None]
    ) -> None:
        super().__init__(config, sockets=[listener])
        self._ready = ready

    def init_processes(self) -> None:
        super().init_processes()
        if all(worker.wait_until_ready(WORKER_PATIENCE) for worker in self.processes):
            self._ready()
        elif not self.signal_queue:
            self.terminate_all()
            self.join_all()
            raise ServerError(Message("A worker failed to start. The log above says why."))


@contextmanager
def _shared_metrics() -> Iterator[None]:
    """A private, empty folder for the workers' counts, which they learn of as they start."""
    with TemporaryDirectory(prefix="guifan-metrics-", ignore_cleanup_errors=True) as folder:
        os.environ[SHARED_FOLDER_VARIABLE] = folder
        try:
            yield
        finally:
            del os.environ[SHARED_FOLDER_VARIABLE]
