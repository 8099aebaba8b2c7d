import json
import os
import subprocess
import sys

import numpy as np
import pytest

from bendpoint.agents.cohort.totals import by_year
from bendpoint.agents.lives import draw_lives
from bendpoint.agents.lives.conditions import conditions_under, reference_law
from bendpoint.calibration.people.mortality import remaining_years, survivors
from bendpoint.calibration.support.errors import InputError
from bendpoint.calibration.support.timeline import AGES, NEVER
from bendpoint.institutions.law.longevity import mortality_of
from bendpoint.institutions.rules import Change, current_law
from bendpoint.runs.engine.simulation import simulate_lives
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.scenarios import builtin_rules

SAMPLE = 20_000


@pytest.fixture(scope="module")
def lives():
    return draw_lives(current_law(), SAMPLE, seed=1)


def same(one, other):
    fields = one.people.dtype.names
    return np.array_equal(one.earnings, other.earnings) and all(
        np.array_equal(one.people[name], other.people[name]) for name in fields
    )


@pytest.mark.parametrize(("year", "thousands"), [(2025, 347_788), (2050, 371_009), (2100, 394_900)])
def test_the_population_is_the_trustees(lives, year, thousands):
    """2026 Trustees Report, table V.A3."""
    people, july = lives.people, 12 * year + 6
    assert people.weight @ ((people.arrival < july) & (people.gone >= july)) == pytest.approx(
        1000 * thousands, rel=0.01
    )


def test_life_expectancy_is_the_trustees():
    """Table V.A4, for 2050: men and women, at birth and at 65."""
    years_left = remaining_years(survivors(mortality_of(current_law())[2050]))
    assert years_left[:, [0, 65]] == pytest.approx(np.array([[78.9, 19.9], [83.6, 22.3]]), abs=0.15)


def test_payroll_and_workers_are_the_trustees(lives):
    """Tables IV.B4 and VI.G1, for 2050."""
    work = result_tables(simulate_lives(current_law(), lives), people=False)["cohort_years"].query(
        "year == 2050"
    )
    assert work.workers.sum() == pytest.approx(193_339e3, rel=0.01)
    assert work.taxable_payroll.sum() == pytest.approx(28_510e9, rel=0.015)


def test_more_immigrants_are_more_workers():
    def workers(rules):
        conditions = conditions_under(rules)
        return (conditions.population.present * conditions.employment)[2040].sum()

    added = workers(current_law().changed(Change("lawful_immigration", 2031, 1_600_000))) - workers(
        current_law()
    )
    assert 0.6 * 10_000_000 < added < 0.85 * 10_000_000


def test_nobody_earns_before_arriving_after_leaving_or_while_disabled(lives):
    people = lives.people
    year = people.birth_year[:, None] + np.arange(lives.earnings.shape[1])
    here = (year >= people.arrival[:, None] // 12) & (12 * year <= people.gone[:, None])
    disabled = (year > people.onset[:, None] // 12) & (year <= people.recovery[:, None] // 12)
    assert disabled.any()
    assert not lives.earnings[~here | disabled].any()
    assert (people.gone < NEVER).all()


def test_marriages_are_mutual_and_one_at_a_time(lives):
    people = lives.people
    row, place = np.nonzero(np.arange(4) < people.marriages[:, None])
    spouse, theirs = people.spouse[row, place], people.spouses_marriage[row, place]
    assert len(row) > len(people) / 2
    assert (people.spouse[spouse, theirs] == row).all()
    assert (people.ended[spouse, theirs] == people.ended[row, place]).all()
    assert (people.ended[row, place] <= people.gone[row]).all()
    assert (people.married[:, 1:] >= people.ended[:, :-1])[people.marriages[:, None] > np.arange(1, 4)].all()


def test_citizens_and_insured_workers_stay_in_the_population(lives):
    """The Social Security area includes both wherever they live, as SSA's Chief Actuary defines it."""
    people, law = lives.people, reference_law()
    left = (people.death == NEVER) & people.authorized & (people.birth_year >= 1980)
    credit = (law.quarter_of_coverage / law.awi)[people.birth_year[left, None] + np.arange(AGES)]
    insured = np.minimum(lives.earnings[left] // credit, 4).sum(axis=1) >= 40
    assert left.sum() > 1000
    assert (insured | (people.arrival == people.born)[left]).mean() < 0.05  # where a cohort has nobody else


@pytest.mark.slow
def test_policy_and_prices_do_not_change_lives(lives):
    rules = builtin_rules("ocact-c1.4", set={"inflation": 0.05, "real_wage_growth": 0.0})
    assert same(draw_lives(rules, SAMPLE, seed=1), lives)
    assert not same(draw_lives(current_law(), SAMPLE, seed=2), lives)


@pytest.mark.slow
def test_results_do_not_depend_on_threads(lives, monkeypatch):
    tables = []
    for threads in ("1", "5"):
        monkeypatch.setenv("BENDPOINT_THREADS", threads)
        again = draw_lives(current_law(), SAMPLE, seed=1)
        assert same(again, lives)
        tables.append(result_tables(simulate_lives(current_law(), again)))
    assert all(table.equals(tables[1][name]) for name, table in tables[0].items())


@pytest.mark.slow
def test_another_processor_draws_the_same_people(lives):
    """NumPy picks its routines by the processor's features, and they sort ties differently."""
    program = (
        "from bendpoint.agents.lives import draw_lives; from bendpoint.institutions.rules import current_law;"
        f"print(draw_lives(current_law(), {SAMPLE}, seed=1).people.spouse.tolist())"
    )
    features = " ".join(np.show_config("dicts")["SIMD Extensions"].get("found", []))
    environment = os.environ | {"NPY_DISABLE_CPU_FEATURES": features}
    spouses = json.loads(subprocess.check_output([sys.executable, "-c", program], env=environment))
    assert np.array_equal(spouses, lives.people.spouse)


def test_a_sample_too_large_for_memory_is_refused_with_the_way_out():
    with pytest.raises(
        InputError, match=r"needs about [\d,.]+ GB .* use --sample \d+ or more, with --replicates"
    ):
        draw_lives(current_law(), 1, seed=1)


def test_a_maximum_set_by_a_share_taxes_that_share_of_simulated_earnings(lives):
    work = simulate_lives(builtin_rules(set={"taxable_maximum_share": 0.9}), lives).benefits.totals
    assert by_year(work.payroll_tax)[2060] / by_year(work.earnings)[2060] == pytest.approx(
        0.124 * 0.9, rel=0.01
    )
