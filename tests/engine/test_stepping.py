"""`build_model`: stepping by hand, looking inside, and enacting a law midway."""

import gc
import weakref
from dataclasses import replace

import mesa
import numpy as np
import pandas as pd
import pytest

from bendpoint.institutions.rules import catalog, current_law
from bendpoint.runs import InputError, build_model, run
from bendpoint.runs.engine.legislature import Legislature
from bendpoint.runs.scenarios.shipped import builtin_definition, builtin_names

SAMPLE = 100_000


def stepped_to(year, scenario="current-law", **settings):
    model = build_model(scenario, sample=SAMPLE, set=settings)
    while model.year < year:
        model.step()
    return model


def finished(model):
    model.finish()
    return model


def everyone(model):
    return pd.concat([rows for cohort in model.cohorts.values() if len(rows := cohort.members())])


def net(ledger, party, *kinds):
    rows = ledger[ledger.kind.isin(kinds)] if kinds else ledger
    return rows.amount[rows.payee == party].sum() - rows.amount[rows.payer == party].sum()


@pytest.fixture(scope="module")
def in_2040():
    return stepped_to(2040)


def test_it_opens_in_2026_with_the_trustees_reserves_and_people_who_have_a_past():
    model = stepped_to(2026)
    assert isinstance(model, mesa.Model)
    assert model.institutions["oasi"].reserves == 2338.0e9  # 2026 Trustees Report, VI.G2 and IV.B5
    assert all(isinstance(cohort, mesa.Agent) for cohort in model.cohorts.values())
    assert (model.cohorts[1950].members().benefit > 0).mean() > 0.8


def test_a_finished_models_views_are_those_of_a_stored_run(tmp_path):
    model, stored = finished(stepped_to(2030)), run(sample=SAMPLE, db=tmp_path / "runs.db")
    for view in ("summary", "annual", "ledger", "cohort_outcomes", "treasury", "people", "new_fund_years"):
        ours, theirs = model.table(view), stored.table(view).drop(columns=["run_id", "scenario"])
        pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, check_index_type=False, obj=view)
    with pytest.raises(InputError, match="has finished"):
        model.step()


def test_nothing_of_a_year_exists_before_it_is_stepped(in_2040):
    rolls, born = in_2040.living.rolls, in_2040.living.rolls.lives.people.birth_year
    later = born[:, None] + np.arange(rolls.paid.shape[1]) >= 2040
    assert rolls.paid[~later].any()
    assert not rolls.paid[later].any()
    assert in_2040.table("annual").year.max() == in_2040.table("ledger").year.max() == 2039
    with pytest.raises(InputError, match=r"call finish\(\) first"):
        in_2040.table("people")
    with pytest.raises(InputError, match="no view 'anual'"):
        in_2040.table("anual")


def test_unborn_and_dead_cohorts_have_no_members(in_2040):
    assert len(in_2040.cohorts[2039].members())
    for birth_year in (1917, 2040, 2100):
        rows = in_2040.cohorts[birth_year].members()
        assert rows.empty
        assert {"person_id", "weight", "earnings", "payroll_tax", "benefit"} <= set(rows)


@pytest.mark.parametrize(
    ("scenario", "settings"),
    [
        ("current-law", {}),
        ("current-law", {"benefits_paid": "payable", "payable_funds": "separate"}),
        ("target-fund", {"account_rate": 0.02}),
    ],
)
def test_members_benefits_and_taxes_add_up_to_the_ledgers(scenario, settings):
    model = stepped_to(2041, scenario, **settings)
    people, ledger = everyone(model), model.table("ledger")
    year = ledger.query("year == 2040")
    assert people.weight @ people.benefit == pytest.approx(net(year, "beneficiaries", "benefits"), rel=1e-7)
    assert people.weight @ people.payroll_tax == pytest.approx(-net(year, "workers", "payroll_tax"), rel=1e-9)
    assert people.weight @ (people.benefit + people.plan_income) == pytest.approx(
        net(year, "beneficiaries"), rel=1e-7
    )
    assert model.institutions["oasi"].reserves == pytest.approx(net(ledger, "oasi"), abs=1e3)
    assert (people.benefit < people.benefit_scheduled).any() == ("benefits_paid" in settings)


def slow(*cases):
    return [pytest.param(case, marks=pytest.mark.slow) for case in cases]


@pytest.mark.parametrize(
    "rules",
    [
        {
            "cola_change": -0.01,
            "payroll_tax_rate": 0.15,
            "full_retirement_age": 69,
            "taxable_maximum": 400_000,
        },
        *slow(
            {"inflation": 0.05, "real_wage_growth": 0.02, "real_interest_rate": 0.01},
            {
                "price_indexing": 1,
                "computation_years": 40,
                "earliest_retirement_age": 64,
                "spouse_share": 0.33,
            },
            {"account_rate": 0.04, "account_cap": 2000, "account_guarantee": 1, "price_indexing": 1},
            {"new_fund_contribution": 0.05},
            {"target_fund": "yes", "trust_fund_equity_ceiling": 0.4},
            {"balancing_tax_step": 0.01, "balancing_cola_step": 0.002},
        ),
    ],
    ids=lambda rules: next(iter(rules)),
)
def test_enacting_in_2040_is_a_scenario_that_starts_in_2040(rules):
    model = stepped_to(2040)
    before = model.table("annual")
    model.enact(rules)
    from_2040 = {name: {"value": value, "start": 2040} for name, value in rules.items()}
    whole_run = {name: rules[name] for name in rules.keys() & {"account_cap", "account_guarantee"}}
    enacted = finished(model).table("annual")
    planned = finished(stepped_to(2026, **from_2040 | whole_run)).table("annual")
    pd.testing.assert_frame_equal(enacted, planned, rtol=1e-12)
    pd.testing.assert_frame_equal(enacted.query("year < 2040").reset_index(drop=True), before)
    assert not np.allclose(
        enacted.reserves.iloc[-1], finished(stepped_to(2026)).table("annual").reserves.iloc[-1]
    )


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ({"cola_change": {"2039": -0.01}}, "dated 2039, which has passed"),
        ({"payroll_tax_rate": 0.2, "fertility_rate": 2.1}, "decides how lives are drawn"),
        ({"horizon_year": 2150}, "decides how lives are drawn"),
        ({"benefits_paid": "payable"}, "holds for the whole run"),
        ({"payroll_tax_rate": 0.01}, "payroll_tax_rate_di is above"),
        ({"payrol_tax_rate": 0.2}, "payroll_tax_rate"),
        ("cola_change=-0.01", "takes rules by name"),
    ],
)
def test_a_refused_law_gives_its_reason_and_changes_nothing(in_2040, rules, reason):
    law, before = in_2040.legislature.law.copy(), in_2040.legislature.rules
    with pytest.raises(InputError, match=reason):
        in_2040.enact(rules)
    assert (in_2040.legislature.law == law).all()
    assert in_2040.legislature.rules is before


def test_an_enacted_rule_that_does_nothing_is_warned_of(caplog):
    stepped_to(2027).enact({"second_band_threshold": 400_000})
    assert "second_band_threshold has no effect" in caplog.text


def test_a_model_that_is_let_go_is_freed():
    rolls = weakref.ref(stepped_to(2027).living.rolls)
    gc.collect()
    assert rolls() is None


@pytest.mark.slow
def test_every_provision_that_is_dated_by_year_can_be_enacted_later():
    refused = {}
    for name in (name for name in builtin_names() if name.startswith("ocact-")):
        changes = builtin_definition(name).changes
        if all(catalog()[change.rule].follows_the_years for change in changes):
            later = 2040 - min(change.year for change in changes)
            try:
                moved = [replace(change, year=min(change.year + later, 2200)) for change in changes]
                Legislature(current_law()).enact(moved, 2040)
            except InputError as error:
                refused[name] = str(error)
    assert refused == {}


def test_a_cola_for_the_oldest_can_be_enacted_later():
    model = stepped_to(2040)
    model.enact({"cola_change_older": 0.01})
    assert model.legislature.law.older_cola_change[[2039, 2040]].tolist() == [0, 0.01]
