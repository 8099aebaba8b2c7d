"""Doing jobs here, in local processes, or on a Dask cluster.

A job carries its rules and returns its results, so a worker needs no file and no database.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from typing import Any, NamedTuple

import loky

from ...calibration.errors import InputError
from ...calibration.tables import calibration_version
from ..jobs import whole_number
from ..provenance import code_version

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 120
IDLE_SECONDS = 20  # after which a local worker exits, even one whose parent was killed

Task = Callable[[], Any]

_one_at_a_time = threading.Lock()  # a Dask worker has several threads, but one simulation's memory


class Failure(NamedTuple):
    message: str


def completed(
    tasks: Sequence[Task], workers: int | None = None, scheduler: str | None = None
) -> Iterator[tuple[int, Any]]:
    """Each task's place and result as it finishes. One that fails gives a Failure, and the rest go on."""
    count = loky.cpu_count() if workers is None else whole_number("--workers", workers, 1, 1024)
    if scheduler is not None and tasks:
        return _on_cluster(tasks, scheduler)
    if min(count, len(tasks)) <= 1:
        return ((place, _attempt(task, _versions())) for place, task in enumerate(tasks))
    return _in_processes(tasks, min(count, len(tasks)))


def _versions() -> str:
    return f"{code_version()} with calibration {calibration_version()}"


def _attempt(task: Task, versions: str) -> Any:
    if versions != _versions():
        return Failure(f"a worker has Bendpoint {_versions()}, not {versions}; install the same everywhere")
    try:
        with _one_at_a_time:
            return task()
    except Exception as error:
        return _failure(error)


def _failure(error: BaseException) -> Failure:
    return Failure(str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}")


def _finished(
    executor: Executor, tasks: Sequence[Task], waiting: deque[int], at_once: Callable[[], int]
) -> Iterator[tuple[int, Future[Any]]]:
    """Only a few tasks are out at once, so that neither rules nor results pile up in memory."""
    out: dict[Future[Any], int] = {}
    while waiting or out:
        try:
            while waiting and len(out) < at_once():
                future = executor.submit(_attempt, tasks[waiting[0]], _versions())
                out[future] = waiting.popleft()
        except BrokenExecutor:
            if not out:
                return
        for future in wait(out, return_when=FIRST_COMPLETED).done:
            yield out.pop(future), future


def _in_processes(
    tasks: Sequence[Task], workers: int, places: Sequence[int] = ()
) -> Iterator[tuple[int, Any]]:
    """Unlike the standard library's, loky's processes need no `__main__` guard in a user's script."""
    waiting = deque(places or range(len(tasks)))
    while waiting:
        lost = []
        pool = loky.ProcessPoolExecutor(workers, timeout=IDLE_SECONDS)
        try:
            for place, future in _finished(pool, tasks, waiting, lambda: workers + 1):
                if not isinstance(future.exception(), BrokenExecutor):
                    yield place, future.result()
                elif places:
                    yield place, Failure("its process died, most likely for want of memory; raise --sample")
                else:
                    lost.append(place)
        finally:
            pool.shutdown(kill_workers=True)
        # One death breaks the whole pool, so each task that was out gets a second try by itself.
        for place in lost:
            yield from _in_processes(tasks, 1, [place])


def _on_cluster(tasks: Sequence[Task], address: str) -> Iterator[tuple[int, Any]]:
    """Dask itself hands a dead worker's task to another."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask; pip install "bendpoint[dask]"') from None

    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers there; give the address that it printed"
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"--scheduler {address}: it has no workers; start some with `dask worker`"
            ) from None
        executor = client.get_executor(pure=False)
        waiting = deque(range(len(tasks)))
        try:
            for place, future in _finished(executor, tasks, waiting, lambda: 2 * len(client.nthreads()) + 1):
                error = future.exception()
                if isinstance(error, CancelledError):
                    raise error
                yield place, _failure(error) if error else future.result()
        except (CancelledError, OSError, RuntimeError):
            raise InputError(
                f"--scheduler {address}: the scheduler was lost; finished runs are kept, so run this again"
            ) from None
