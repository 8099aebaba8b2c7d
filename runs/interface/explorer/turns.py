"""One simulation at a time, in a queue of bounded length, where a page's newer request cancels its older."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

MOST_WAITING = 32  # under the 40 threads that serve requests, so that progress can always be asked for

CLIENT_GONE: ContextVar[threading.Event] = ContextVar("client_gone")  # set for each request


class BusyError(Exception):
    pass


class SupersededError(Exception):
    pass


@dataclass(eq=False)
class Turn:
    stage: str = "Waiting for other work"
    done: int = 0
    total: int = 1
    cancelled: threading.Event = field(default_factory=lambda: CLIENT_GONE.get(threading.Event()))

    def progress(self, stage: str, done: int, total: int) -> None:
        """Given to the model, which calls it every year, and so stops soon after a cancellation."""
        if self.cancelled.is_set():
            raise SupersededError
        self.stage, self.done, self.total = stage, done, total


class Turns:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._queue: list[Turn] = []
        self._of_page: dict[str, Turn] = {}

    def of_page(self, page: str) -> Turn | None:
        return self._of_page.get(page)

    @contextmanager
    def taken(self, page: str = "") -> Iterator[Turn]:
        turn = Turn()
        with self._changed:
            if older := self._of_page.get(page):
                older.cancelled.set()
                self._changed.notify_all()
            if len(self._queue) >= MOST_WAITING:
                raise BusyError
            self._queue.append(turn)
            if page:
                self._of_page[page] = turn
        try:
            with self._changed:
                while self._queue[0] is not turn and not turn.cancelled.is_set():
                    self._changed.wait(0.2)  # a client that goes tells nobody
            turn.progress("Starting", 0, 1)
            yield turn
        finally:
            with self._changed:
                self._queue.remove(turn)
                if self._of_page.get(page) is turn:
                    del self._of_page[page]
                self._changed.notify_all()
