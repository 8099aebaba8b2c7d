"""The mechanisms of the plans of 2026, against their own stated terms."""

import numpy as np
import pytest

from bendpoint.agents.cohort.person_years import closing_pias
from bendpoint.institutions.benefits.kinds import RETIRED_KINDS
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.law.payroll_tax import employers_tax
from bendpoint.runs import build_model, run
from bendpoint.runs.scenarios import builtin_rules

SAMPLE = 100_000
LIMIT = {"benefit_cap": 20_000, "benefit_cap_indexing": "none", "benefit_cap_scales": "yes"}


@pytest.mark.parametrize(("age", "factor"), [(67, 1), (70, 1.24), (64, 0.8)])
def test_a_cap_scales_with_the_claiming_age_as_the_benefit_does(household, age, factor):
    """Sections 202(q) and 202(w), for a full age of 67."""
    worker = household.add("1965-03", 2.0, claim_age=age)
    assert household.under(**LIMIT).paid(worker, 2040) == pytest.approx(20_000 * factor, abs=12)


@pytest.mark.parametrize(("hers", "age", "total"), [(2.0, 70, 49_600), (0.0, 67, 80_000)])
def test_a_couple_share_their_cap(household, hers, age, total):
    """A wife whose benefit is under half of it leaves the rest to her husband."""
    him, her = (
        household.add("1965-03", 2.0, claim_age=age),
        household.add("1965-03", hers, claim_age=age, sex=1),
    )
    household.marry(him, her, "1990-01")
    result = household.under(**LIMIT, benefit_cap_joint=40_000 if hers else total)
    assert result.paid(him, 2038) + result.paid(her, 2038) == pytest.approx(total, abs=36)
    assert hers or result.paid(him, 2038) > total / 2 + 1000


def test_a_cola_cap_scales_too(household):
    worker = household.add("1965-03", 2.0, claim_age=64)
    result = household.under(cola_cap=10_000, cola_limit_indexing="none", cola_cap_scales="yes")
    assert result.paid(worker, 2041) - result.paid(worker, 2040) == pytest.approx(0.024 * 8_000, abs=24)


@pytest.mark.parametrize("percentile", [50, 75, 90])
def test_a_cap_at_a_percentile_is_near_that_of_the_simulated_retirees(percentile):
    """It is worked out from the published spread of AIMEs, so this is an independent calculation."""
    model = build_model(sample=20_000)
    while model.year <= 2040:
        model.step()
    world = model.simulation.benefits.world
    rows = np.flatnonzero(np.isin(world.kind, RETIRED_KINDS) & (world.vitals["gone"] > 12 * 2041))
    rules = builtin_rules(set={"cola_cap_percentile": percentile})
    cap = law_table(rules, economy_of(rules)).cola_cap[2040]
    assert cap == pytest.approx(12 * np.percentile(closing_pias(world, rows, 2040), percentile), rel=0.08)


def test_the_employers_tax_falls_on_fringe_benefits():
    """At the average wage: 5% for pensions, and a 72% chance of a premium of 24% (docs/constants.md)."""
    rules = builtin_rules(set={"employer_fringe_taxed": 1, "responses": "none"})
    law = law_table(rules, economy_of(rules))[2027]
    premium = 0.375 * 1.007**2 * (0.45 + 0.55 * 0.345)
    assert employers_tax(law, law.awi) == pytest.approx(0.062 * law.awi * (1.05 + 0.72 * premium))


@pytest.fixture(scope="module")
def finances(tmp_path_factory):
    db = tmp_path_factory.mktemp("proposals") / "x.db"
    return lambda scenario: run(scenario, db=db, sample=SAMPLE, finances_only=True)


def test_the_treasury_makes_each_fund_whole_for_the_tax_on_benefits(finances):
    base = finances("current-law")
    repealed = finances("benefit_tax_share_1=0+benefit_tax_share_2=0+benefit_tax_replaced=yes")
    before, after = (each.table("annual").query("year > 2026") for each in (base, repealed))
    assert not after.tax_on_benefits.any()
    assert after.reserves.tolist() == pytest.approx(before.reserves.tolist())
    lost = before.query("fund == 'oasdi'").tax_on_benefits.tolist()
    assert repealed.table("treasury").general_revenue[1:].tolist() == pytest.approx(lost)


def test_with_loans_benefits_are_whole_and_the_fund_closes_none_of_the_shortfall(finances):
    plan = finances("plan-cassidy-kaine")
    years = plan.table("annual").query("fund == 'oasdi' and year >= 2026").set_index("year")
    assert years.benefits_payable.tolist() == years.benefits.tolist()
    balances = [each.table("summary").actuarial_balance_pct for each in (plan, finances("horizon_year=2101"))]
    assert balances[0].tolist() == pytest.approx(balances[1].tolist())
    closing = plan.table("ledger").query("year == 2101").groupby("kind").amount.sum()
    share = closing[["repayment", "proceeds"]].sum() / (
        closing.repayment + closing.proceeds - years.reserves[2101]
    )
    repaid = plan.table("plan_results").set_index("measure").value["repaid_pct"]
    assert repaid == pytest.approx(100 * share, abs=1)
