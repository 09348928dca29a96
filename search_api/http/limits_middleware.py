"""Middleware that limits a request's size, answers HEAD, and adds security headers."""

from urllib.parse import unquote_to_bytes

from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as Event

from analyzers.messages import Message
from search_api.http.problems import problem

API_PREFIX = "/api/v1"
MAX_URL_LENGTH = 32 * 1024
"""Bytes in a request's path and query string."""
MAX_BODY_SIZE = 4 * 1024 * 1024
"""Bytes in a request's body: room for a full batch of the longest headings."""

_TOO_LARGE = Message(
    "A request's body may hold at most {limit:,} bytes. Send smaller batches.", limit=MAX_BODY_SIZE
)
_SECURITY_HEADERS = (
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),
    (b"content-security-policy", b"default-src 'none'; frame-ancestors 'none'"),
)


class LimitsMiddleware:
    """A response that has one of the security headers already, as a page does, keeps its own."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        method = scope["method"]

        async def send_secured(message: Event) -> None:
            if message["type"] == "http.response.start":
                # The server drops the body of a HEAD if it finds that method in the scope.
                scope["method"] = method
                headers = list(message.get("headers", ()))
                present = {name for name, _ in headers}
                headers += [header for header in _SECURITY_HEADERS if header[0] not in present]
                message["headers"] = headers
            await send(message)

        if method == "HEAD":
            scope["method"] = "GET"
        app = _refusal(scope) or self.app
        if method != "GET":
            receive = _limited(receive)
        await app(scope, receive, send_secured)


def _refusal(scope: Scope) -> Response | None:
    query: bytes = scope["query_string"]
    if len(query) + len(scope["path"]) > MAX_URL_LENGTH:
        return problem(
            414, Message("An address may hold at most {limit:,} bytes.", limit=MAX_URL_LENGTH)
        )
    if b"%" in query and f"{API_PREFIX}/" in scope["path"]:
        try:
            unquote_to_bytes(query).decode("utf-8")
        except UnicodeDecodeError:
            # An OPAC that sends GBK would otherwise just find nothing.
            return problem(
                400, Message("The query string is not UTF-8. Percent-encode text as UTF-8.")
            )
    if scope["method"] != "GET":
        length = dict(scope["headers"]).get(b"content-length", b"")
        if length.isdigit() and (len(length) > 20 or int(length) > MAX_BODY_SIZE):
            return problem(413, _TOO_LARGE)
    return None


def _limited(receive: Receive) -> Receive:
    """For a body sent in chunks, whose length is not declared."""
    size = 0

    async def receive_limited() -> Event:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size > MAX_BODY_SIZE:
            raise HTTPException(413, _TOO_LARGE)
        return message

    return receive_limited
