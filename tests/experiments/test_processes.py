"""Local workers end with their parent, and share the memory that there is."""

import subprocess
import sys
from contextlib import suppress
from functools import partial
from types import SimpleNamespace

import psutil
import pytest

from bendpoint.agents.lives.memory import BYTES_PER_LIFE, check_memory
from bendpoint.runs.results.running.workers import completed

pytestmark = pytest.mark.slow

BUSY_WORKERS = """
import os, time
from bendpoint.runs.results.running.workers import completed

def work():
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(1e6)

list(completed([work, work], 2))
"""


def test_the_workers_of_a_killed_process_exit():
    with subprocess.Popen([sys.executable, "-c", BUSY_WORKERS], stdout=subprocess.PIPE) as parent:
        workers = [psutil.Process(int(parent.stdout.readline())) for _ in range(2)]
        parent.kill()
        try:
            assert parent.communicate(timeout=60)[0] == b""  # the pipe closes when no process holds it
        finally:
            for worker in workers:
                with suppress(psutil.NoSuchProcess):
                    worker.kill()


def test_runs_that_fit_only_one_at_a_time_take_turns(monkeypatch, caplog):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=1_200_000_000))
    run_of_500_mb = partial(check_memory, 500_000_000 // BYTES_PER_LIFE, 2000)
    results = list(completed([run_of_500_mb] * 4, 2))
    assert sorted(results) == [(place, None) for place in range(4)]
    assert caplog.messages == ["Note: 1.2 GB of free memory is enough for 1 of the 2 workers."]
