"""Notices when a request's client has gone, so that its work can be dropped."""

import asyncio
import threading

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .turns import CLIENT_GONE


class Departures:
    """A server learns of it only by waiting for a message after the body, which no handler does."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "POST":
            return await self.app(scope, receive, send)
        gone, messages = threading.Event(), asyncio.Queue[Message]()

        async def listen() -> None:
            while not gone.is_set():
                messages.put_nowait(message := await receive())
                if message["type"] == "http.disconnect":
                    gone.set()

        CLIENT_GONE.set(gone)
        listening = asyncio.create_task(listen())
        try:
            await self.app(scope, messages.get, send)
        finally:
            listening.cancel()
