"""Accepts connections, and serves each in a thread of its own."""

import logging
import socket
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from time import monotonic

from fastapi import APIRouter, FastAPI
from starlette.concurrency import run_in_threadpool

from search_api.core.index import Index
from search_api.protocols.z3950 import ber
from search_api.protocols.z3950.ber import Choice, ProtocolError
from search_api.protocols.z3950.initialization import initialize
from search_api.protocols.z3950.session import Session

MAX_CONNECTIONS = 200
"""In each process."""
IDLE_SECONDS = 900.0
MESSAGE_SECONDS = 30.0
"""For Init to come, for a message that has begun to end, and for a response to be taken."""

_POLL_SECONDS = 0.2
_RECEIVE_BYTES = 8192
_SHUTDOWN, _SYSTEM_PROBLEM, _RESOURCES, _PROTOCOL_ERROR, _LACK_OF_ACTIVITY = 1, 2, 4, 6, 7

logger = logging.getLogger("guifan.z3950")


@dataclass(frozen=True, slots=True)
class Z3950Options:
    listener: socket.socket
    """It stays the caller's to close. Several processes may accept from it."""
    encoding: str = "utf-8"
    """For a client that negotiates none: `utf-8` or `gb18030`."""


def router(options: Z3950Options, flavour: str) -> APIRouter:
    """No routes, but a lifespan: Z39.50 is served for as long as the application is."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        server = _Server(options, app.state.live.current, flavour=flavour, release=app.version)
        await run_in_threadpool(server.start)
        try:
            yield
        finally:
            await run_in_threadpool(server.stop)

    return APIRouter(lifespan=lifespan)


class _Connection:
    """A socket on which every wait has a deadline."""

    def __init__(self, client: socket.socket) -> None:
        self.socket = client
        self._buffer = bytearray()
        self._deadline = 0.0

    def receive(self, patience: float) -> Choice:
        self._deadline = monotonic() + patience
        self._fill(1)
        self._deadline = monotonic() + MESSAGE_SECONDS
        return ber.decode(ber.read_message(self._read))

    def send(self, message: Choice) -> None:
        self.socket.settimeout(MESSAGE_SECONDS)
        self.socket.sendall(ber.encode(message))

    def send_close(self, reason: int, explanation: str) -> None:
        """Without waiting, as the client may have stopped reading."""
        fields = {"closeReason": reason, "diagnosticInformation": explanation.encode()}
        with suppress(OSError):
            self.socket.setblocking(False)
            self.socket.send(ber.encode(("close", fields)))

    def _read(self, count: int) -> bytes:
        self._fill(count)
        data = bytes(self._buffer[:count])
        del self._buffer[:count]
        return data

    def _fill(self, count: int) -> None:
        while len(self._buffer) < count:
            remaining = self._deadline - monotonic()
            if remaining <= 0:
                raise TimeoutError
            self.socket.settimeout(remaining)
            received = self.socket.recv(_RECEIVE_BYTES)
            if not received:
                raise EOFError
            self._buffer += received


class _Server:
    def __init__(
        self,
        options: Z3950Options,
        current_index: Callable[[], Index],
        *,
        flavour: str,
        release: str,
    ) -> None:
        self._options = options
        self._current_index = current_index
        self._flavour = flavour
        self._release = release
        self._stopping = threading.Event()
        self._acceptor = threading.Thread(target=self._accept, name="guifan-z3950", daemon=True)
        self._threads: dict[_Connection, threading.Thread] = {}

    def start(self) -> None:
        ber.specification()
        self._options.listener.settimeout(_POLL_SECONDS)
        self._acceptor.start()

    def stop(self) -> None:
        """Requests under way get a moment to finish, and every client gets a Close."""
        self._stopping.set()
        self._acceptor.join()
        threads = self._threads.copy()
        for connection in threads:
            with suppress(OSError):
                connection.socket.shutdown(socket.SHUT_RD)
        deadline = monotonic() + 1
        for thread in threads.values():
            thread.join(max(deadline - monotonic(), 0))

    def _accept(self) -> None:
        while not self._stopping.is_set():
            try:
                client, _ = self._options.listener.accept()
            except TimeoutError:
                continue
            except OSError as error:  # Such as too many open files, which may pass.
                logger.warning("A Z39.50 connection could not be accepted: %s", error)
                self._stopping.wait(_POLL_SECONDS)
                continue
            connection = _Connection(client)
            if not self._start_thread(connection):
                connection.send_close(_RESOURCES, "The server has too many connections.")
                client.close()

    def _start_thread(self, connection: _Connection) -> bool:
        if len(self._threads) >= MAX_CONNECTIONS:
            return False
        thread = threading.Thread(target=self._serve, args=(connection,), daemon=True)
        self._threads[connection] = thread
        try:
            thread.start()
        except RuntimeError:  # The system allows no more threads.
            del self._threads[connection]
            return False
        return True

    def _serve(self, connection: _Connection) -> None:
        try:
            self._converse(connection)
        except ProtocolError as error:
            connection.send_close(_PROTOCOL_ERROR, str(error))
        except TimeoutError:
            connection.send_close(_LACK_OF_ACTIVITY, "The client was silent for too long.")
        except (EOFError, OSError):
            if self._stopping.is_set():
                connection.send_close(_SHUTDOWN, "The server is stopping.")
        except Exception:
            logger.exception("A Z39.50 request failed.")
            connection.send_close(_SYSTEM_PROBLEM, "The request failed. The server's log says why.")
        finally:
            del self._threads[connection]
            connection.socket.close()

    def _converse(self, connection: _Connection) -> None:
        session = None
        while True:
            kind, request = connection.receive(IDLE_SECONDS if session else MESSAGE_SECONDS)
            if kind == "initRequest":
                agreement, response = initialize(
                    request, encoding=self._options.encoding, release=self._release
                )
                session = Session(self._current_index, agreement, self._flavour)
                response_kind = "initResponse"
            elif session:
                response_kind, response = session.answer((kind, request))
            else:
                raise ProtocolError("A session must start with Init.")
            if "referenceId" in request:
                response["referenceId"] = request["referenceId"]
            connection.send((response_kind, response))
            if kind == "close":
                return
