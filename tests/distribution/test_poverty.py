"""Poverty as the Census Bureau measures it."""

import numpy as np
import pytest

from bendpoint.calibration.people.assumed import REALIZED_GAINS
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.groups.people import places_among
from bendpoint.runs.results.views.cross_sections import Survey
from bendpoint.runs.scenarios import builtin_rules


@pytest.fixture(scope="module")
def year_2050():
    run = simulate(builtin_rules(), 20_000)
    people = Survey(run).beneficiaries(2050)
    return run, people, run.incomes.person_years(people.person_id, 2050).spouse


def test_money_income_leaves_out_spent_savings_and_capital_gains(year_2050):
    run, people, spouse = year_2050
    alone = (spouse < 0) & (run.lives.means.relatives_when_single[people.person_id] == 0)
    budgets = people.budgets["scheduled"]
    left_out = budgets.sources["spent_assets"] + REALIZED_GAINS * budgets.sources["investment"]
    assert left_out[alone].sum() > 0
    np.testing.assert_allclose(
        budgets.family_income[alone], (sum(budgets.sources.values()) - left_out)[alone]
    )


def test_spouses_are_one_family(year_2050):
    run, people, spouse = year_2050
    stays = run.lives.people.gone >= 12 * 2051
    married = np.flatnonzero((spouse >= 0) & stays[spouse] & stays[people.person_id])
    place, is_listed = places_among(spouse[married], people.person_id)
    for budgets in people.budgets.values():
        for each in budgets.family_income, budgets.is_poor, budgets.is_poor_by_wages:
            np.testing.assert_allclose(each[married[is_listed]], each[place[is_listed]])
