"""Runs compiled work on every core. Each task has its own output and random stream, so order is free."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

from ..calibration.errors import InputError

Progress = Callable[[str, int, int], None]  # stage, done, total
Task = TypeVar("Task")

THREADS_VARIABLE = "BENDPOINT_THREADS"


def thread_count() -> int:
    setting = os.environ.get(THREADS_VARIABLE)
    if not setting:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not setting.isdecimal() or int(setting) < 1:
        raise InputError(f"{THREADS_VARIABLE} is {setting!r}; use a whole number of 1 or more")
    return int(setting)


@cache
def _library_threads() -> ThreadpoolController:
    return ThreadpoolController()


def for_each(
    work: Callable[[Task], object], tasks: Sequence[Task], stage: str = "", progress: Progress | None = None
) -> None:
    # The tasks already fill the cores, so NumPy's own threads would only wait for them, and spin meanwhile.
    with _library_threads().limit(limits=1, user_api="blas"), ThreadPoolExecutor(thread_count()) as pool:
        for done, _ in enumerate(pool.map(work, tasks), start=1):
            if progress:
                progress(stage, done, len(tasks))
