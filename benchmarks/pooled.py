"""One pooled run on a local Dask cluster, and from it the cost of simulating every American one for one.

    python benchmarks/pooled.py [--one-in N] [--sample N]

The default, 1 in 20, takes a quarter of an hour on two cores.
"""

import argparse
import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

import psutil
from distributed import LocalCluster

from bendpoint.calibration.support.threads import THREADS_VARIABLE, thread_count
from bendpoint.runs import pooled_run


def cluster_gigabytes() -> float:
    """Of this process and its workers."""
    total = 0
    for process in psutil.Process(), *psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e9


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--one-in", type=int, default=20)
    parser.add_argument("--sample", type=int, default=1000, help="of each replicate")
    given, workers = parser.parse_args(), thread_count()
    replicates, sizes = given.sample // given.one_in, []
    os.environ[THREADS_VARIABLE] = "1"
    with (
        tempfile.TemporaryDirectory() as folder,
        LocalCluster(n_workers=workers, threads_per_worker=1, dashboard_address=None) as cluster,
        ThreadPoolExecutor(1) as thread,
    ):
        start, where = time.perf_counter(), {"db": Path(folder, "runs.db"), "sample": given.sample}
        work = thread.submit(
            pooled_run, "current-law", replicates, scheduler=cluster.scheduler_address, **where
        )
        while not wait([work], 0.25).done:
            sizes.append(cluster_gigabytes())
        seconds, pooled = time.perf_counter() - start, work.result()
        balance = pooled.table("summary").set_index("fund").actuarial_balance_pct["oasdi"]
    half = len(sizes) // 2
    print(f"{replicates} replicates of 1 in {given.sample} on {workers} workers: {seconds:.0f} s")
    print(f"75-year balance: {balance:.3f}")
    print(f"Peak GB in all: {max(sizes[:half]):.1f} in the first half, {max(sizes[half:]):.1f} in the second")
    print(f"One for one: {seconds * workers * given.sample / replicates / 3600:.1f} core-hours")


if __name__ == "__main__":
    main()
