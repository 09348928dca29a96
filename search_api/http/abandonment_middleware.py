"""Middleware that tells a request's thread when its answer is no longer wanted."""

import asyncio

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from search_api.core.abandonment import Caller, current_caller


class AbandonmentMiddleware:
    """That is when the client of a batch disconnects, or a stopping server cancels the request."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        caller = Caller()
        watchers: list[asyncio.Task[None]] = []

        async def watch() -> None:
            if (await receive())["type"] == "http.disconnect":
                caller.has_gone = True

        async def receive_then_watch() -> Message:
            message = await receive()
            if message["type"] == "http.request" and not message.get("more_body"):
                watchers.append(asyncio.create_task(watch()))
            return message

        token = current_caller.set(caller)
        try:
            await self.app(scope, receive_then_watch, send)
        except asyncio.CancelledError:
            caller.has_gone = True
            raise
        finally:
            current_caller.reset(token)
            for watcher in watchers:
                watcher.cancel()
