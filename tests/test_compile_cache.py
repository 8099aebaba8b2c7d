"""A compile cache that is damaged, read-only or full costs only time."""

import errno
import os
import runpy

import numpy as np
import pytest

from bendpoint.agents.cohort.benefit_tax import add_to_lifetimes, levy
from bendpoint.agents.cohort.earnings_test import charge_earnings
from bendpoint.agents.cohort.opening import open_records
from bendpoint.agents.cohort.payments import pay
from bendpoint.agents.cohort.person_years import _fill_person_years
from bendpoint.agents.cohort.ssi import pay_ssi
from bendpoint.agents.lives.children import _assign
from bendpoint.agents.lives.marriage import _run_market
from bendpoint.institutions.rules import current_law
from bendpoint.runs.engine.compiling import compile_phases
from bendpoint.runs.engine.simulation import simulate

KERNEL = """
from bendpoint.calibration.support.compiled import compiled

@compiled
def shifted(x):
    return x + SHIFT
"""
SHIFT = 0x1122334455  # a constant that can be found in the machine code


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "kernel.py").write_text(KERNEL)
    return tmp_path / "cache"


def loads_from(cache, shift=SHIFT):
    """Use the kernel as a new process would. Gives whether it came from the cache."""
    module = f"kernel_{shift}"
    kernel = runpy.run_path(str(cache.with_name("kernel.py")), {"SHIFT": shift}, module)["shifted"]
    assert kernel(1) == 1 + shift
    return bool(kernel.dispatcher.stats.cache_hits)


@pytest.mark.parametrize(
    ("files", "damaged"),
    [
        ("*.nbi", lambda content: b""),
        ("*.nbi", lambda content: content[::-1]),
        ("*.nbc", lambda content: content[: len(content) // 2]),
        ("*.nbc", lambda content: content.replace(SHIFT.to_bytes(5, "little"), b"wrong")),
    ],
)
def test_a_damaged_cache_is_mended(cache, files, damaged):
    loads_from(cache)
    (path,) = cache.rglob(files)
    path.write_bytes(damaged(path.read_bytes()))
    assert [loads_from(cache), loads_from(cache)] == [False, True]


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS])
def test_a_cache_that_cannot_be_written_is_still_read_and_never_stale(cache, monkeypatch, caplog, fault):
    def refuse(*_):  # a folder's mode would not stop root
        raise OSError(fault, os.strerror(fault))

    loads_from(cache)
    monkeypatch.setattr(os, "replace", refuse)
    assert [loads_from(cache), loads_from(cache, shift=2), loads_from(cache, shift=3)] == [True, False, False]
    (note,) = caplog.messages
    assert f"cannot be kept in {cache} ({os.strerror(fault)})" in note


def test_with_no_folder_for_the_cache_nothing_is_kept_beside_the_source(cache):
    cache.touch()
    assert [loads_from(cache), loads_from(cache, shift=2)] == [False, False]
    assert list(cache.parent.rglob("*.nb?")) == []


def test_a_kernel_awaits_keeping_until_it_is_first_called(cache):
    kernel = runpy.run_path(str(cache.with_name("kernel.py")), {"SHIFT": 1}, "awaiting")["shifted"]
    assert kernel.awaits_keeping()
    kernel(1)
    assert not kernel.awaits_keeping()


def test_the_second_process_compiles_the_very_kernels_that_a_run_needs():
    kernels = open_records, charge_earnings, pay, levy, add_to_lifetimes, pay_ssi, _fill_person_years
    kernels += _run_market, _assign
    simulate(current_law(), 200_000, seed=78, keep=False).incomes.person_years(np.arange(0), 2030)
    of_a_run = [kernel.dispatcher.signatures for kernel in kernels]
    compile_phases()
    assert [kernel.dispatcher.signatures for kernel in kernels] == of_a_run
