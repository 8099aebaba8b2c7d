"""`bendpoint serve`."""

from importlib.util import find_spec
from typing import Annotated

import typer

from ....calibration.support.errors import InputError
from ...store import defaults
from .options import DatabaseOption, SampleOption, SeedOption


def serve(
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free one.")] = 8000,
    open_page: Annotated[bool, typer.Option("--open", help="Open it in the browser.")] = False,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
) -> None:
    """Explore reforms in the browser. It listens on this machine only."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise InputError('the explorer needs its extra; pip install "bendpoint[explorer]"')
    from ..explorer import server

    server.serve(port, db, sample, seed, open_page)
