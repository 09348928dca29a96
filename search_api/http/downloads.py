"""Files to download: their names, CSV that Excel opens correctly, and streaming from a writer."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable
from typing import Any, BinaryIO
from urllib.parse import quote

import anyio
from anyio.lowlevel import RunVar
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from analyzers.messages import Message
from authority.formats.cells import safe_cell
from search_api.core.abandonment import AbandonedError, stop_if_abandoned

MAX_RUNNING = 4
"""How many downloads a process writes at once. Others wait their turn."""
STALL_TIMEOUT = 60.0
"""Seconds for which a client may take nothing, before its download makes way for another."""

_CHUNK_SIZE = 64 * 1024
_UNFIT_IN_A_NAME = re.compile(r'[\x00-\x1f\x7f"*/:<>?\\|%;]')
_limiter: RunVar[anyio.CapacityLimiter] = RunVar("downloads")


def attachment(name: str) -> dict[str, str]:
    """The header that names a file, as in RFC 6266, with an ASCII name for older clients."""
    name = _UNFIT_IN_A_NAME.sub("_", name)
    plain = re.sub(r"[^ -~]", "_", name)
    value = f'attachment; filename="{plain}"'
    if plain != name:
        value += f"; filename*=UTF-8''{quote(name, errors='replace')}"
    return {"Content-Disposition": value}


def write_csv(rows: Iterable[Iterable[str]], out: BinaryIO) -> None:
    # Without the byte-order mark, Excel on a Chinese Windows reads the file as GBK.
    text = codecs.getwriter("utf-8-sig")(out)
    csv.writer(text).writerows(map(safe_cell, row) for row in rows)


def csv_download(name: str, rows: Iterable[Iterable[str]]) -> Response:
    """For a bounded number of rows."""
    out = io.BytesIO()
    write_csv(rows, out)
    return Response(out.getvalue(), headers=attachment(f"{name}.csv"), media_type="text/csv")


class StreamedDownload(Response):
    """Sends what `write` writes, as fast as the client takes it.

    After a failure the body is left unfinished, so that no client takes a part for the whole.
    """

    def __init__(self, name: str, media_type: str, write: Callable[[BinaryIO], object]) -> None:
        super().__init__(headers=attachment(name), media_type=media_type)
        del self.headers["Content-Length"]
        self._write = write

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await receive()  # From here on, the middleware watches for the client to leave.
        await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
        if scope["method"] != "HEAD":
            try:
                await anyio.to_thread.run_sync(self._write_to, send, limiter=_running())
            except AbandonedError:
                return
        await send({"type": "http.response.body"})

    def _write_to(self, send: Send) -> None:
        body = _Body(send)
        out = io.BufferedWriter(body, _CHUNK_SIZE)
        try:
            self._write(out)
            out.flush()
        except Exception:
            if not body.is_abandoned:  # A library may have wrapped the error in its own.
                raise
        finally:
            body.close()
        if body.is_abandoned:
            raise AbandonedError(Message("The download was abandoned before its end."))


class _Body(io.RawIOBase):
    """A response's body as a file, for a worker thread."""

    def __init__(self, send: Send) -> None:
        self._send = send
        self.is_abandoned = False

    def writable(self) -> bool:
        return True

    def write(self, data: Any, /) -> int:
        chunk = bytes(data)
        if self.is_abandoned:
            return len(chunk)  # A writer that is cleaning up must not wait again.
        try:
            stop_if_abandoned()
            anyio.from_thread.run(self._send_chunk, chunk)
        except (AbandonedError, TimeoutError):
            self.is_abandoned = True
            raise
        return len(chunk)

    async def _send_chunk(self, chunk: bytes) -> None:
        with anyio.fail_after(STALL_TIMEOUT):
            await self._send({"type": "http.response.body", "body": chunk, "more_body": True})


def _running() -> anyio.CapacityLimiter:
    """Downloads have threads of their own, so that they never keep a search waiting for one."""
    limiter = _limiter.get(None)
    if limiter is None:
        limiter = anyio.CapacityLimiter(MAX_RUNNING)
        _limiter.set(limiter)
    return limiter
