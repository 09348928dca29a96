"""The manage page. Only a server that is started with it imports this, and so the indexer."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import APIRouter, FastAPI
from starlette.concurrency import run_in_threadpool

from indexer.jobs.manager import Manager
from ui.manage import jobs, overview, signing_in
from ui.manage.dependencies import ManageOptions

__all__ = ["ManageOptions", "install"]


def install(app: FastAPI, options: ManageOptions) -> None:
    manager = Manager(options.workplace, options.max_upload)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        try:
            yield
        finally:
            await run_in_threadpool(manager.close)

    app.state.manage_options = options
    app.state.manager = manager
    app.include_router(APIRouter(lifespan=lifespan))
    for module in (signing_in, overview, jobs):
        app.include_router(module.router, include_in_schema=False)
