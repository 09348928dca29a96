"""CORS: the configured origins may call every route, and localhost may call /reconcile."""

from collections.abc import Sequence
from urllib.parse import urlsplit

from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from analyzers.messages import Message

_THIS_MACHINE = r"https?://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?"
_OPEN_TO_THIS_MACHINE = "/reconcile"
"""OpenRefine's pages come from a port of their own, and call this path from the browser."""
_DEFAULT_PORTS = {"http": 80, "https": 443}


def parse_origin(text: str) -> str:
    """An origin as browsers send it (RFC 6454, section 6.2), or `*`. Raises `ValueError`."""
    if text == "*":
        return text
    url = urlsplit(text.strip())
    host = url.hostname or ""
    if url.scheme not in _DEFAULT_PORTS or not host or "*" in host or url.path.strip("/"):
        raise ValueError(
            Message(
                "{text!r} is not an origin. Write it as https://opac.example.edu, or *.", text=text
            )
        )
    is_ipv6 = ":" in host
    host = f"[{host}]" if is_ipv6 else host.encode("idna").decode("ascii")
    if url.port in (None, _DEFAULT_PORTS[url.scheme]):
        return f"{url.scheme}://{host}"
    return f"{url.scheme}://{host}:{url.port}"


class CrossOrigin:
    def __init__(self, app: ASGIApp, origins: Sequence[str]) -> None:
        def allowing(pattern: str | None) -> ASGIApp:
            return CORSMiddleware(
                app,
                allow_origins=origins,
                allow_origin_regex=pattern,
                allow_methods=("GET", "HEAD", "POST"),
                allow_headers=("*",),
            )

        self._named = allowing(None) if origins else app
        self._named_or_local = allowing(_THIS_MACHINE)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "").removeprefix(scope.get("root_path", ""))
        if path.startswith(_OPEN_TO_THIS_MACHINE):
            await self._named_or_local(scope, receive, send)
        else:
            await self._named(scope, receive, send)
