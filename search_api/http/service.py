"""The API as an application, to which pages and protocols are added."""

import gc
from collections.abc import AsyncIterator, Sequence
from contextlib import ExitStack, asynccontextmanager
from typing import Any

from fastapi import FastAPI
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp

from engines.protocol import Engine
from search_api.http import health, openapi, problems
from search_api.http.abandonment_middleware import AbandonmentMiddleware
from search_api.http.cors import CrossOrigin, parse_origin
from search_api.http.limits_middleware import LimitsMiddleware
from search_api.http.live_index import LiveIndex
from search_api.http.metrics import Metrics
from search_api.http.metrics_middleware import MetricsMiddleware
from search_api.http.routes import ROUTES
from search_api.http.warm_up import warm


class Service(FastAPI):
    def __init__(
        self, engine: Engine, *, version: str, cors: Sequence[str] = (), base_url: str = ""
    ) -> None:
        super().__init__(
            title="guifan",
            version=version,
            description=openapi.INTRODUCTION,
            lifespan=_lifespan,
            # FastAPI's own pages load their scripts from a CDN, which an intranet cannot reach.
            docs_url=None,
            redoc_url=None,
            telemetry={"tracing": False, "metrics": False, "logs": False},
            # Given whole, not included: an included router matches each request twice.
            routes=[*health.router.routes, *ROUTES],
            openapi_tags=openapi.TAGS,
        )
        self._origins = [parse_origin(origin) for origin in cors]
        self.state.base_url = base_url and base_url.rstrip("/") + "/"
        self.state.live = LiveIndex(engine, warm)
        self.state.metrics = Metrics(self.state.live)
        problems.install(self)

    def openapi(self) -> dict[str, Any]:
        earlier = self.openapi_schema
        described = super().openapi()
        if described is not earlier:
            openapi.complete(described, self.routes)
        return described

    def build_middleware_stack(self) -> ASGIApp:
        # Outside FastAPI's stack, so that a 500 too is counted and gets the headers.
        guarded = LimitsMiddleware(AbandonmentMiddleware(super().build_middleware_stack()))
        return MetricsMiddleware(CrossOrigin(guarded, self._origins), self.state.metrics)


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    with ExitStack() as stack:
        await run_in_threadpool(stack.enter_context, app.state.live.watched())
        # Keep the garbage collector off the large dictionaries: a pass would stall a request.
        gc.freeze()
        stack.callback(gc.unfreeze)
        yield
