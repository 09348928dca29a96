"""A uvicorn protocol that caps header size and percent-encodes raw UTF-8 in URLs."""

from urllib.parse import quote_from_bytes

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from analyzers.messages import Message
from search_api.http.problems import problem

MAX_HEAD_SIZE = 256 * 1024
"""Bytes before a request's body. The parser has no limit of its own."""

_ASCII = bytes(range(128))


class BoundedHttpProtocol(HttpToolsProtocol):
    """uvicorn's HTTP/1.1 with a limit on the head. It accepts raw hanzi, which curl sends."""

    _head_size: int | None = 0
    """How much of the request's head has arrived, or `None` once it is in its body."""

    def data_received(self, data: bytes) -> None:
        if self._head_size == 0 and not data.isascii():
            line, end, rest = data.partition(b"\n")
            data = quote_from_bytes(line, _ASCII).encode("ascii") + end + rest
        if self._head_size is not None:
            self._head_size += len(data)
        super().data_received(data)
        if (self._head_size or 0) > MAX_HEAD_SIZE and not self.transport.is_closing():
            self._refuse(
                431,
                Message("A request's head may hold at most {limit:,} bytes.", limit=MAX_HEAD_SIZE),
            )

    def on_headers_complete(self) -> None:
        self._head_size = None
        super().on_headers_complete()

    def on_message_complete(self) -> None:
        self._head_size = 0
        super().on_message_complete()

    def send_400_response(self, msg: str) -> None:
        self._refuse(400, Message("The request is not valid HTTP, or its address is far too long."))

    def _refuse(self, status: int, detail: str) -> None:
        response = problem(status, detail, {"connection": "close"})
        lines = [b"HTTP/1.1 %d " % status, *map(b": ".join, response.raw_headers)]
        self.transport.write(b"\r\n".join([*lines, b"", response.body]))
        self.transport.close()
