"""Counts, times and logs each request."""

import logging
from time import perf_counter
from urllib.parse import quote

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from search_api.http.metrics import Metrics

MAX_LOGGED_URL = 2_000
_URL_PUNCTUATION = "!#$%&'()*+,/:;=?@[]"

logger = logging.getLogger("guifan.requests")


class MetricsMiddleware:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self.app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        started = perf_counter()
        status = 500

        async def send_observed(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
            await send(message)

        try:
            await self.app(scope, receive, send_observed)
        finally:
            seconds = perf_counter() - started
            route = getattr(scope.get("route"), "path_format", "other")
            self._metrics.record(route, scope["method"], status, seconds)
            if logger.isEnabledFor(logging.INFO):
                logger.info("%s %d %.1fms", _request_line(scope), status, seconds * 1000)


def _request_line(scope: Scope) -> str:
    """Percent-encoded throughout, so that no request can forge a line or a field of the log."""
    url = scope.get("raw_path") or scope["path"].encode("utf-8", "replace")
    if scope["query_string"]:
        url += b"?" + scope["query_string"]
    client = scope["client"][0] if scope.get("client") else "-"
    fields = (client, scope["method"], url[:MAX_LOGGED_URL])
    return " ".join([quote(field, _URL_PUNCTUATION) for field in fields])
