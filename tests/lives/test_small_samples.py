"""A small sample is noisier than the default one, but expects the same."""

import re

import numpy as np
import pytest

from bendpoint.agents.lives import draw_lives
from bendpoint.agents.lives.conditions import reference_law
from bendpoint.calibration.support.timeline import AGES
from bendpoint.institutions.rules import current_law
from bendpoint.runs import run

SMALL = 100_000


@pytest.fixture(scope="module")
def small():
    return [draw_lives(current_law(), SMALL, seed) for seed in (1, 2, 3)]


def years_of(lives):
    """Each person's calendar year at each age, and their weight in those of the 75 years."""
    year = lives.people.birth_year[:, None] + np.arange(AGES)
    return year, lives.people.weight[:, None] * ((year >= 2026) & (year <= 2100))


def test_the_taxable_share_is_the_trustees(small):
    """The rule `taxable_share`, from tables VI.G1 and IV.B4 of the 2026 Trustees Report."""
    law, shares = reference_law(), []
    for lives in small:
        year, weight = years_of(lives)
        weight = weight * (year >= 2035)
        taxable = np.minimum(lives.earnings, (law.current_law_maximum / law.awi)[year])
        shares.append((weight * taxable).sum() / (weight * lives.earnings).sum())
    assert np.mean(shares) == pytest.approx(current_law().taxable_share[2035:2101].mean(), abs=0.003)


def test_as_many_are_disabled_as_in_a_sample_ten_times_the_size(small):
    def disabled_years(lives):
        (year, weight), people = years_of(lives), lives.people
        july, ended = 12 * year + 6, np.minimum(people.recovery, people.gone)
        return (weight * ((people.onset[:, None] <= july) & (july < ended[:, None])))[:, :65].sum()

    larger = disabled_years(draw_lives(current_law(), SMALL // 10, seed=1))
    assert np.mean([disabled_years(lives) for lives in small]) == pytest.approx(larger, rel=0.04)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "run",
        "run --format json",
        "compare current-law cola_change=-0.01",
        "sweep --vary cola_change=0,-0.01 --workers 1",
    ],
)
def test_the_sampling_error_is_printed(bendpoint, command):
    done = bendpoint(*command.split(), "--sample", SMALL, "--no-people")
    notes = done.err if "json" in command else done.out
    (error,) = re.findall(r"Sampling error of the 75-year balance: about (\d\.\d+)", notes)
    assert 0.05 < float(error) < 0.2  # the spread over seeds is measured below


@pytest.mark.slow
def test_ten_seeds_centre_on_the_default_sample_and_spread_as_printed(tmp_path):
    def balance(each):
        return each.table("summary").set_index("fund").actuarial_balance_pct["oasdi"]

    common = {"db": tmp_path / "runs.db", "people": False}
    default = run(sample=2000, **common)
    runs = [run(sample=SMALL, seed=seed, **common) for seed in range(1, 11)]
    balances = [balance(each) for each in runs]
    assert np.mean(balances) == pytest.approx(balance(default), abs=0.10)

    from bendpoint.runs.results.running.sampling_note import balance_error, sampling_note

    # Nineteen times in twenty, ten draws have a standard deviation of 0.55 to 1.45 of the true one.
    assert 0.55 < np.std(balances, ddof=1) / np.mean([balance_error(each) for each in runs]) < 1.45
    assert sampling_note(default) is None
