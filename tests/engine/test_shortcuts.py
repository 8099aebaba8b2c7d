"""What the phases skip for speed changes no amount."""

import sys
import weakref

import numpy as np
import pandas as pd
import pytest

from bendpoint.agents import cohort
from bendpoint.agents.cohort import Rolls
from bendpoint.calibration.support.pages import give_back
from bendpoint.runs import build_model
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.scenarios import builtin_rules

SAMPLE = 100_000


@pytest.mark.parametrize("scenario", ["current-law", "ocact-c2.1", "ocact-e2.2", "ocact-d2", "ocact-d1"])
def test_benefits_are_those_of_reviewing_every_adult_and_reassessing_everyone_each_year(scenario):
    quick = simulate(builtin_rules(scenario), SAMPLE).benefits
    plain, born = Rolls(quick.law, quick.lives), quick.lives.people.birth_year
    for year in plain.years:
        plain.world.next_review[born <= year - 18] = year
        plain.world.next_assessment[:] = year
        plain.step(year)
    assert quick.paid.any()
    np.testing.assert_array_equal(quick.paid, plain.paid)


@pytest.mark.parametrize("scenario", ["current-law", "ocact-f1"])
def test_a_tax_unit_that_is_carried_forward_owes_what_its_members_lives_give(scenario):
    model = build_model(scenario, sample=SAMPLE)
    incomes, rolls = model.living.incomes, model.living.rolls
    for year in range(2026, 2070):
        model.step()
        age = year - rolls.lives.people.birth_year
        adults = np.flatnonzero((age >= 18) & (age < 120))
        adults = adults[rolls.paid[adults, age[adults]] > 0]
        afresh = incomes.person_years(adults, year).benefit_tax
        assert afresh.any()
        assert incomes.tax_borne(adults, year) == pytest.approx(afresh, abs=0.05)


def test_no_result_reads_memory_that_was_given_back(monkeypatch):
    def tables(give_back):
        monkeypatch.setattr(cohort.rolls, "give_back", give_back)
        return result_tables(simulate(builtin_rules("ocact-d1"), SAMPLE, seed=77, keep=False))

    kept, wiped = tables(lambda part: None), tables(lambda part: part.view(np.uint8).fill(0))
    for view in kept:
        pd.testing.assert_frame_equal(wiped[view], kept[view], check_exact=True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux is given advice")
def test_giving_back_a_part_frees_it_and_spares_its_neighbours():
    values = np.ones(100_000)
    give_back(values[1001:90_001])
    assert values[:1001].all()
    assert values[90_001:].all()
    assert not values[10_000:80_000].any()


def test_a_phase_keeps_no_hold_on_what_it_is_given():
    """A server steps thousands of runs."""
    rolls = build_model(sample=SAMPLE).living.rolls
    cohorts = rolls.living(2026).copy()
    given = weakref.ref(cohorts)
    rolls.work(2026, cohorts)
    del cohorts
    assert given() is None
