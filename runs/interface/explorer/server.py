"""Runs the explorer on loopback."""

import gc
import os
import socket
import threading
import webbrowser
from contextlib import suppress
from types import FrameType

import uvicorn

from ....calibration.support.errors import InputError
from ...store.database import Database
from .app import Explorer, application
from .asking import Viewing
from .guard import LOOPBACK


def serve(port: int, db: Database, sample: int | None, seed: int, open_page: bool) -> None:
    explorer = Explorer(db, sample, seed)
    try:
        listening = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(f"--port {port}: cannot listen there ({error.strerror}); give another") from None
    address = f"http://{LOOPBACK}:{listening.getsockname()[1]}/"
    print(f"The explorer is at {address} until you press Ctrl-C.", flush=True)
    threading.Thread(target=_warm_up, args=(explorer,), daemon=True).start()
    if open_page:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server = _Server(uvicorn.Config(application(explorer), log_level="warning", access_log=False))
    with listening:
        server.run([listening])


class _Server(uvicorn.Server):
    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """At once: a thread that simulates cannot be stopped, and the database undoes a half-stored run."""
        os._exit(0)


def _warm_up(explorer: Explorer) -> None:
    """Compile the model and draw the small sample while the page opens. A request shows any fault."""
    with suppress(InputError):
        explorer.view("headline", Viewing(quick=True))
    gc.freeze()  # so that each request's collection passes over the libraries
