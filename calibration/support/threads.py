"""Runs compiled work on every core. Each task has its own output and random stream, so order is free."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

from .errors import InputError

Progress = Callable[[str, int, int], None]  # stage, done, total
Task = TypeVar("Task")
Result = TypeVar("Result")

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
    work: Callable[[Task], Result], tasks: Sequence[Task], stage: str = "", progress: Progress | None = None
) -> list[Result]:
    results = []
    # The tasks already fill the cores, so NumPy's own threads would only wait for them, and spin meanwhile.
    with _library_threads().limit(limits=1, user_api="blas"), ThreadPoolExecutor(thread_count()) as pool:
        for result in pool.map(work, tasks):
            results.append(result)
            if progress:
                progress(stage, len(results), len(tasks))
    return results


@cache
def _lane_threads(process: int) -> ThreadPoolExecutor:
    """Kept for the life of a process, since a run hands out work a thousand times. A fork needs its own."""
    return ThreadPoolExecutor(thread_name_prefix="bendpoint-lane")


def in_lanes(work: Callable[[int], object], lanes: int) -> None:
    """Run `work` for each lane number at once, the first on this thread."""
    others = [_lane_threads(os.getpid()).submit(work, lane) for lane in range(1, lanes)]
    try:
        work(0)
    finally:
        wait(others)
    for other in others:
        other.result()
