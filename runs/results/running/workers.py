"""Doing jobs here, in local processes, or on a Dask cluster.

A job carries its rules and returns its results, so a worker needs no file and no database.
"""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import suppress
from typing import Any, NamedTuple

import loky
import psutil

from ....agents.memory import PROCESS_BYTES, TooLargeError, keep_to_share, shared_room
from ....calibration.support.errors import InputError
from ....calibration.support.remarks import remark
from ....calibration.support.tables import calibration_version
from ....institutions.plugins import plugin_versions
from ...store.provenance import code_version
from ...store.waiting import QUIET_SECONDS, say_waiting
from .jobs import whole_number

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 60  # for which a cluster may be without workers
_LOOK_SECONDS = 0.25  # between looks at the parent process, or at the cluster

Task = Callable[[], Any]
Results = Generator[tuple[int, Any], None, None]

_one_at_a_time = threading.Lock()  # a Dask worker has several threads, but one simulation's memory


class Failure(NamedTuple):
    message: str
    needed_bytes: int = 0  # if it was refused for want of memory


def completed(tasks: Sequence[Task], workers: int | None = None, scheduler: str | None = None) -> Results:
    """Each task's place and result as it finishes. One that fails gives a Failure, and the rest go on.

    Closing the generator stops the work.
    """
    count = loky.cpu_count() if workers is None else whole_number("--workers", workers, 1, 1024)
    if scheduler is not None and tasks:
        return _on_cluster(tasks, scheduler)
    if min(count, len(tasks)) <= 1:
        return ((place, _attempt(task, _versions())) for place, task in enumerate(tasks))
    return _in_processes(tasks, min(count, len(tasks)))


def _versions() -> str:
    plugins = plugin_versions() or "none"
    return f"{code_version()} (calibration {calibration_version()}; plug-ins: {plugins})"


def _attempt(task: Task, versions: str) -> Any:
    try:
        if versions != _versions():
            return Failure(
                f"a worker has Bendpoint {_versions()}, not {versions}; install the same everywhere"
            )
        with _one_at_a_time:
            return task()
    except Exception as error:
        return _failure(error)


def _failure(error: BaseException) -> Failure:
    if not isinstance(error, InputError):
        return Failure(f"{type(error).__name__}: {error}")
    cause: BaseException | None = error
    while cause and not isinstance(cause, TooLargeError):  # it is raised again with the scenario's name
        cause = cause.__context__
    return Failure(str(error), cause.needed_bytes if cause else 0)


def _finished(
    executor: Executor, tasks: Sequence[Task], waiting: deque[int], at_once: Callable[[], int]
) -> Iterator[tuple[int, Future[Any]]]:
    """Keep `at_once()` tasks out, so that neither rules nor results pile up in memory. Ends when none is."""
    out: dict[Future[Any], int] = {}
    while waiting or out:
        most = at_once()
        with suppress(BrokenExecutor):
            while waiting and len(out) < most:
                future = executor.submit(_attempt, tasks[waiting[0]], _versions())
                out[future] = waiting.popleft()
        if not out:
            return
        for future in wait(out, _LOOK_SECONDS, FIRST_COMPLETED).done:
            yield out.pop(future), future


def _in_processes(tasks: Sequence[Task], workers: int, places: Sequence[int] = ()) -> Results:
    """Share the free memory between workers. If a task needs more than its share, go on with fewer."""
    waiting, needed = deque(places or range(len(tasks))), 0
    while waiting:
        free = shared_room().free_bytes
        if (fitting := max(free // (PROCESS_BYTES + needed), 1)) < workers:
            remark(f"{free / 1e9:,.1f} GB of free memory is enough for {fitting} of the {workers} workers.")
            workers = fitting
        share, lost = free // workers - PROCESS_BYTES if workers > 1 else None, []
        for place, result in _in_one_pool(tasks, waiting, workers, share):
            if _is_over(share, result):
                waiting.appendleft(place)
                needed = max(needed, result.needed_bytes)
            elif not isinstance(result, BrokenExecutor):
                yield place, result
            elif places:
                yield place, Failure("its process died, most likely for want of memory; raise --sample")
            else:
                lost.append(place)
        # One death breaks the whole pool, so each task that was out gets a second try by itself.
        for place in lost:
            yield from _in_processes(tasks, 1, [place])


def _in_one_pool(tasks: Sequence[Task], waiting: deque[int], workers: int, share: int | None) -> Results:
    """Results, or BrokenExecutor for a lost task. It takes no more tasks once one is over its share.

    Unlike the standard library's, loky's processes need no `__main__` guard in a user's script.
    """
    pool = loky.ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(os.getpid(), share))
    crowded = False
    finished = _finished(pool, tasks, waiting, lambda: 0 if crowded else workers + 1)
    try:
        for place, future in finished:
            error = future.exception()
            result = error if isinstance(error, BrokenExecutor) else future.result()
            crowded = crowded or _is_over(share, result)
            yield place, result
    finally:
        pool.shutdown(kill_workers=True)


def _is_over(share: int | None, result: Any) -> bool:
    return share is not None and isinstance(result, Failure) and result.needed_bytes > share


def _start_worker(parent: int, share: int | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which ends its workers
    threading.Thread(target=_exit_after, args=(parent,), daemon=True).start()
    if share is not None:
        keep_to_share(share)


def _exit_after(parent: int) -> None:
    """A parent that is killed has no chance to end its workers."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_LOOK_SECONDS)
    os._exit(1)


def _on_cluster(tasks: Sequence[Task], address: str) -> Results:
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
        executor, census = client.get_executor(pure=False), _Census(client, address)
        try:
            for place, future in _finished(executor, tasks, deque(range(len(tasks))), census.tasks_at_once):
                error = future.exception()
                if isinstance(error, CancelledError):
                    raise error
                yield place, _failure(error) if error else future.result()
        except (CancelledError, OSError, RuntimeError):
            raise InputError(
                f"--scheduler {address}: the scheduler was lost; finished runs are kept, so run this again"
            ) from None


class _Census:
    """Counts a cluster's workers, and gives up on a cluster that stays without any."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.empty_since: float | None = None
        self.has_said = False

    def tasks_at_once(self) -> int:
        """At least one, since a cluster that grows on demand starts no worker until it has a task."""
        if workers := len(self.client.nthreads()):
            self.empty_since, self.has_said = None, False
            return 2 * workers + 1
        self.empty_since = self.empty_since or time.monotonic()
        waited = time.monotonic() - self.empty_since
        if waited > QUIET_SECONDS and not self.has_said:
            say_waiting(f"a worker to join the Dask scheduler at {self.address}")
            self.has_said = True
        if waited > NO_WORKER_SECONDS:
            raise InputError(
                f"--scheduler {self.address}: it has had no workers for {NO_WORKER_SECONDS} seconds; "
                "start some with `dask worker`, and run this again. Finished runs are kept"
            )
        return 1
