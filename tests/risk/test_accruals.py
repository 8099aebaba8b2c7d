"""Expected values are worked by hand from note 5 of Geanakoplos and Zeldes (2009) and section 215(a)."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bendpoint.agents.lives.people import Lives, new_people
from bendpoint.agents.plans.accruals import accrued_paaws
from bendpoint.calibration.support.timeline import AGES
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.rules import current_law
from bendpoint.runs.engine.samples import lives_under

LAW = law_table(current_law(), economy_of(current_law()))
BORN = 1980
FIRST_BEND, SECOND_BEND = 12 * 180 / 9779.44, 12 * 1085 / 9779.44  # of 1979, over the wage index of 1977


def formula(average):
    return 0.9 * min(average, FIRST_BEND) + 0.32 * np.clip(average - FIRST_BEND, 0, SECOND_BEND - FIRST_BEND)


def paaws(earnings_from_22, age):
    """Straight-line, fastest and SSA."""
    people, earnings = new_people(1), np.zeros((1, AGES), np.float32)
    people.birth_year = BORN
    earnings[0, 22 : 22 + len(earnings_from_22)] = earnings_from_22
    return accrued_paaws(LAW, Lives(people, earnings), BORN + age)[0]


def test_25_years_at_the_average_wage():
    expected = [formula(1) * 25 / 35, formula(25 / 35), formula(1) * 25 / 40]
    assert paaws([1.0] * 40, age=47) == pytest.approx(expected, rel=1e-3)


def test_ssa_drops_the_lowest_fifth_of_the_years_since_22():
    expected = [formula(0.84) * 10 / 35, formula(8.4 / 35), formula(1) * 10 / 40]
    assert paaws([0.2, 0.2] + [1.0] * 8, age=32) == pytest.approx(expected, rel=1e-3)


def test_from_62_every_rule_gives_the_whole_formula():
    assert paaws([0.7] * 20, age=62) == pytest.approx([formula(0.4)] * 3, rel=1e-3)


def test_earnings_above_the_maximum_accrue_nothing():
    assert paaws([3.0] * 10, age=40) == pytest.approx(paaws([30.0] * 10, age=40))


@settings(max_examples=5)
@given(st.lists(st.sampled_from([0, 0.01, 0.3, 1, 5]), min_size=1, max_size=50))
def test_straight_line_and_fastest_paaws_never_fall(earnings):
    history = np.array([paaws(earnings, age)[:2] for age in range(21, 75, 2)])
    assert np.all(np.diff(history, axis=0) >= -1e-12)
    assert np.all(history[:, 0] <= history[:, 1] + 1e-12)


def test_no_simulated_workers_paaws_ever_fall_but_under_ssas_rule():
    lives = lives_under(current_law(), 50_000, 1)
    changes = np.diff([accrued_paaws(LAW, lives, year) for year in range(2022, 2032)], axis=0)
    assert changes[..., :2].min() > -1e-12
    assert changes[..., 2].min() < -1e-6 < 0.01 < changes.max()
