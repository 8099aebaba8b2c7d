"""The disk cache changes no result, and whatever is wrong with it costs only time."""

import errno
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from bendpoint.agents.cohort import Rolls
from bendpoint.runs import InputError
from bendpoint.runs.engine import past, samples
from bendpoint.runs.engine.legislature import Legislature
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.scenarios import builtin_rules
from bendpoint.runs.scenarios.shipped import builtin_names
from bendpoint.runs.store import cache

SAMPLE = 200_000
MEGABYTE = np.arange(125_000.0)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("BENDPOINT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(samples, "_last_lives", {})
    return tmp_path / "cache"


def tables(rules, limit_gb):
    """As a new process would make them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(samples, "_last_lives", {})
        patch.setenv("BENDPOINT_CACHE_GB", str(limit_gb))
        return result_tables(simulate(rules, SAMPLE))


SETTINGS = {
    "cola_change": st.floats(-0.01, 0.01),
    "payroll_tax_rate": st.floats(0.1, 0.2),
    "taxable_maximum_removed": st.sampled_from([0.5, 1]),
    "payable_funds": st.just("separate"),
    "figures": st.just("announced"),
    "real_wage_growth": st.floats(0, 0.02),
}


@pytest.mark.slow
@settings(max_examples=8, phases=[Phase.generate])  # shrinking whole runs takes minutes
@given(
    st.sampled_from(["current-law", "ocact-c1.4", "ocact-b5.2", "personal-accounts", "automatic-balance"]),
    st.fixed_dictionaries({}, optional=SETTINGS),
)
def test_results_are_the_same_with_and_without_the_cache(scenario, changes):
    tables(builtin_rules(), 4)  # leaves current law's past for the reform to find
    rules = builtin_rules(scenario, changes)
    with_cache, without = tables(rules, 4), tables(rules, 0)
    assert list(with_cache) == list(without)
    for view, table in without.items():
        pd.testing.assert_frame_equal(with_cache[view], table, check_exact=True, obj=view)


@pytest.mark.slow
def test_no_shipped_reform_has_another_past_than_the_one_it_would_be_given(folder, monkeypatch):
    # Freeing the long dead clears whole pages, so what is left of them turns on where an array lies.
    monkeypatch.setattr("bendpoint.agents.cohort.rolls.give_back", lambda _: None)
    lives = samples.lives_under(builtin_rules(), 400_000, 1)
    for name in builtin_names():
        laws = Legislature(builtin_rules(name))
        kept, stepped = (
            past.opening_rolls(laws.law, lives, laws.income_law, watch) for watch in (None, lambda *_: None)
        )
        one, other = (
            {table: (starts, b"".join(stretches)) for table, (starts, stretches) in rolls.snapshots().items()}
            for rolls in (kept, stepped)
        )
        differ = {table for table in one if one[table] != other[table]}
        assert differ <= {"entitlements", "holdings", "next_review"}, name  # dates to come, decided again
        if differ:
            assert np.array_equal(kept.finished(2026).paid, stepped.finished(2026).paid), name


def test_a_reform_draws_no_lives_and_steps_no_past_year(folder, monkeypatch):
    simulate(builtin_rules(), SAMPLE)
    samples._last_lives.clear()
    monkeypatch.delattr(samples, "draw_lives")
    monkeypatch.delattr(Rolls, "step")  # the years from 2026 go phase by phase
    assert simulate(builtin_rules("ocact-a3"), SAMPLE).benefits.paid.any()
    assert {entry.kind for entry in cache.entries()} == {"lives", "past"}


@pytest.mark.parametrize(
    "damaged",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content[:5000] + bytes([content[5000] ^ 1]) + content[5001:],
        lambda content: content[:-12] + (1).to_bytes(8, "little") + content[-4:],
        lambda content: bytes(len(content)),
    ],
)
def test_a_damaged_entry_is_made_again(folder, damaged):
    cache.keep("test", 1, MEGABYTE)
    (path,) = folder.iterdir()
    path.write_bytes(damaged(path.read_bytes()))
    assert cache.fetch("test", 1) is None
    cache.kept("test", 1, lambda: MEGABYTE)
    assert np.array_equal(cache.fetch("test", 1), MEGABYTE)


@pytest.mark.parametrize("version", ["code_version", "calibration_version", "plugin_versions"])
def test_an_entry_of_another_version_is_not_used_even_under_the_right_name(folder, monkeypatch, version):
    cache.keep("test", 1, "stale")
    (stale,) = folder.iterdir()
    monkeypatch.setattr(cache, version, lambda: "another")
    assert cache.kept("test", 1, lambda: "fresh") == "fresh"
    (fresh,) = set(folder.iterdir()) - {stale}
    stale.replace(fresh)
    assert cache.fetch("test", 1) is None


def test_a_change_to_what_was_fetched_stays_in_that_process(folder):
    cache.keep("test", 1, MEGABYTE)
    cache.fetch("test", 1)[:] = 0
    assert np.array_equal(cache.fetch("test", 1), MEGABYTE)


def test_the_least_recently_used_make_room(folder, monkeypatch):
    monkeypatch.setenv("BENDPOINT_CACHE_GB", "0.0025")
    for key in 1, 2:
        cache.keep("test", key, MEGABYTE)
    for path in folder.iterdir():
        os.utime(path, (1, 1))
    cache.fetch("test", 1)
    cache.keep("test", 3, MEGABYTE)
    assert not cache.keep("test", 4, np.tile(MEGABYTE, 2))  # over half of the limit
    assert [cache.fetch("test", key) is not None for key in (1, 2, 3, 4)] == [True, False, True, False]


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS])
def test_a_cache_that_cannot_be_written_is_still_read_and_says_so_once(folder, monkeypatch, caplog, fault):
    def refuse(*_):  # a folder's mode would not stop root
        raise OSError(fault, os.strerror(fault))

    cache.keep("test", 1, "old")
    monkeypatch.setattr(cache, "_write_parts", refuse)
    assert [cache.kept("test", key, lambda: "new") for key in (1, 2, 3)] == ["old", "new", "new"]
    (note,) = caplog.messages
    assert os.strerror(fault) in note
    assert len(list(folder.iterdir())) == 1


def test_the_last_of_a_disk_is_left_to_the_database(folder, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1.5e6))
    assert not cache.keep("test", 1, MEGABYTE)


def test_writers_readers_and_clearing_at_once_never_give_a_wrong_value(folder, monkeypatch):
    monkeypatch.setenv("BENDPOINT_CACHE_GB", "0.003")

    def use(turn):
        if turn % 20 == 0:
            cache.clear()
        return np.array_equal(cache.kept("test", turn % 4, lambda: MEGABYTE + turn % 4), MEGABYTE + turn % 4)

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(use, range(120)))
    assert sum(entry.size_bytes for entry in cache.entries()) <= 3e6


def test_the_command_shows_the_cache_and_clears_nothing_else(folder, bendpoint):
    cache.keep("lives", 1, MEGABYTE)
    (folder / "notes.txt").write_text("mine")
    assert bendpoint("cache", "--format", "csv").out.splitlines()[1].startswith("lives,1.0,")
    assert bendpoint("cache", "--clear").code == 0
    assert [path.name for path in folder.iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("limit", ["4GB", "-1", "nan", "inf"])
def test_a_limit_that_is_no_size_is_refused(folder, monkeypatch, limit):
    monkeypatch.setenv("BENDPOINT_CACHE_GB", limit)
    with pytest.raises(InputError, match="BENDPOINT_CACHE_GB"):
        cache.fetch("test", 1)
