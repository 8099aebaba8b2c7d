import numpy as np
import pytest

from bendpoint.agents.cohort import Rolls
from bendpoint.agents.household.awards import Watch
from bendpoint.calibration.support.timeline import NEVER
from bendpoint.runs import explain
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.lifetimes import Lifetimes
from bendpoint.runs.scenarios import builtin_rules
from bendpoint.runs.scenarios.shipped import builtin_names

SAMPLE = 50_000


@pytest.fixture(scope="module")
def simulation():
    return simulate(builtin_rules(), SAMPLE)


@pytest.fixture(scope="module")
def retiree(simulation):
    records, people = simulation.benefits.records, simulation.lives.people
    retired = (simulation.benefits.awards.first_benefit > 0) & (records.disability_start == NEVER)
    retired &= simulation.benefits.world.paying_record < 0
    return int(np.flatnonzero(retired & (people.birth_year > 1980) & (people.gone > records.claim + 60))[0])


@pytest.mark.slow
def test_the_steps_shown_reach_the_engines_own_figures(simulation):
    records, awards = simulation.benefits.records, simulation.benefits.awards
    disabled = np.flatnonzero(records.disability_start != NEVER)
    rolls = Rolls(simulation.law, simulation.lives)
    rows = [*np.flatnonzero(awards.eligibility_year > 0)[::60], *disabled[::20]]
    watches = [Watch(row) for row in rows]
    for year in rolls.years:
        rolls.step(year)
        for watch in watches:
            watch.look(rolls, year)
    for row, award in ((watch.row, watch.award) for watch in watches):
        counted = sum(year.indexed for year in award.years if year.counted)
        assert counted // (12 * award.computation_years) == award.aime == awards.aime[row], row
        assert award.pia == awards.pia[row], row


def test_a_life_adds_up_and_a_reform_stands_beside_it(simulation, retiree, tmp_path):
    tables = explain(
        retiree, sample=SAMPLE, set={"payroll_tax_rate": 0.248, "responses": "none"}, db=tmp_path / "none.db"
    )
    before, after = (rows.set_index("year") for _, rows in tables["years"].groupby("scenario"))
    assert before.indexed_earnings[before.counted].sum() // 420 == simulation.benefits.awards.aime[retiree]
    assert before.benefits.sum() == pytest.approx(simulation.benefits.paid[retiree].sum())
    assert after.payroll_tax.loc[2027:].sum() == pytest.approx(2 * before.payroll_tax.loc[2027:].sum(), abs=1)
    assert tables["life"].event[0].startswith("born")
    assert list(tmp_path.iterdir()) == []


def test_the_command_prints_each_step(bendpoint, retiree):
    done = bendpoint("explain", retiree, "--set", "full_retirement_age=69")
    assert done.out.count("First monthly benefit") == done.out.count("Lifetime taxes") == 2
    assert "Benefits, reform" in done.out


def test_nobody_is_refused_with_the_range(bendpoint, simulation):
    done = bendpoint("explain", 10**9)
    assert done.code == 2
    assert f"0 to {len(simulation.lives.people) - 1}" in done.err


@pytest.mark.parametrize(
    "scenario",
    ["target-fund", "ocact-b7.12"]
    + [
        pytest.param(name, marks=pytest.mark.slow)
        for name in builtin_names()
        if name.startswith(("plan-", "personal-accounts", "new-fund", "trust-fund", "automatic"))
    ],
)
def test_a_life_agrees_with_the_run_under_every_plan(scenario):
    run = simulate(builtin_rules(scenario), 200_000)
    records, people = run.benefits.records, Lifetimes(run).people()
    last_credit = records.born + 12 * (72 if "johnson" in scenario else 70)  # so that none is added later
    is_late = (records.retirement_start >= last_credit) & (records.retirement_start % 12 < 10)
    is_plain = (run.benefits.world.paying_record < 0) & (records.gone > records.retirement_start + 24)
    is_plain &= ~run.benefits.earnings[:, 69:].any(axis=1)
    person = people[is_late & is_plain & (people.birth_year > 1995)].iloc[0]
    tables = explain(int(person.person_id), scenario, sample=200_000)
    years, steps = (tables[name][tables[name].scenario == scenario] for name in ("years", "steps"))
    at_62 = (run.economy.accumulation / run.economy.cpi)[person.birth_year + 62]
    worth = at_62 / run.economy.accumulation[years.year]
    assert [years.payroll_tax @ worth, years.benefits @ worth] == pytest.approx(
        [person.pv_taxes, person.pv_benefits], rel=1e-4
    )
    first = float(steps.set_index("step").value["First monthly benefit"].strip("$").replace(",", ""))
    start = records.retirement_start[person.person_id]
    paid = run.benefits.paid[person.person_id, start // 12 - person.birth_year :]
    if run.law.lump_sum_share.any():  # which the first year holds too
        colas = [run.law.cola[start // 12], *[0] * ("johnson" in scenario)]  # it gives none at high incomes
        assert any(paid[1] / 12 == pytest.approx(first * (1 + cola), abs=2) for cola in colas)
    else:  # each month's benefit is paid in the next
        assert paid[0] / (11 - start % 12) == pytest.approx(first, abs=0.01, rel=1e-6)
