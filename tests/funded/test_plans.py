"""What each plan promises, on the simulated population."""

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs import compare

SOLVENT = "payroll_tax_rate=0.17"
BAD_MARKETS = "real_stock_return={ 2027 = 0.01, 2040 = -0.6, 2041 = 0.12 }"
ONLY_TREASURIES = ("account_stock_share=0", "account_final_stock_share=0", "account_corporate_bond_share=0")


def measures(found):
    return found["plan_results"].set_index("measure").value


def balance(found):
    return found["summary"].set_index("fund").actuarial_balance_pct["oasdi"]


def test_an_account_that_earns_the_offset_rate_leaves_everyones_total_unchanged(tables):
    found = tables("current-law", "account_rate=0.04", *ONLY_TREASURIES)
    incomes = found["retirement_incomes"]
    assert (incomes.annuity > 0).mean() > 0.5
    assert (incomes.total == incomes.scheduled_benefit).all()
    assert (found["people"].pv_benefits == tables("current-law")["people"].pv_benefits).all()


def test_lifetime_benefits_include_account_income(tables):
    with_accounts, without = tables("personal-accounts"), tables("personal-accounts", "account_rate=0")
    gain = with_accounts["people"].pv_benefits - without["people"].pv_benefits
    assert gain.max() > 100_000
    np.testing.assert_allclose(gain, with_accounts["people"].pv_account_income, atol=2)
    young = with_accounts["cohort_outcomes"].birth_year > 2010
    for measure in ("real_irr", "replacement_rate"):
        assert (with_accounts["cohort_outcomes"][measure] - without["cohort_outcomes"][measure])[
            young
        ].mean() > 0


def test_add_on_contributions_count_as_taxes_and_cost_the_funds_nothing(tables):
    found = tables("current-law", "account_rate=0.0124", "account_funding=add-on")
    base = tables("current-law")
    assert balance(found) == balance(base)
    young = (base["people"].birth_year > 2020) & (base["people"].pv_taxes > 1000)  # they are whole dollars
    rise = found["people"].pv_taxes[young] / base["people"].pv_taxes[young] - 1
    # A tenth of the 12.4% tax, for those who stop at retirement.
    assert rise.max() == pytest.approx(0.1, abs=0.005)


def test_the_swap_makes_the_new_fund_the_same_in_any_market(tables):
    calm, rough = tables("new-fund", SOLVENT), tables("new-fund", SOLVENT, BAD_MARKETS)
    columns = ["assets", "annuities"]
    pd.testing.assert_frame_equal(
        calm["new_fund_years"][columns], rough["new_fund_years"][columns], rtol=1e-9
    )
    crash = rough["treasury"].set_index("year").swap_payments[2040]
    assert crash > 0.4 * rough["new_fund_years"].set_index("year").opening_portfolio[2040]


@pytest.mark.slow
def test_without_the_swap_assets_follow_the_market(tables):
    calm, rough = (
        tables("new-fund", SOLVENT, "new_fund_swap=no", *markets)["new_fund_years"].set_index("year")
        for markets in ((), (BAD_MARKETS,))
    )
    assert rough.assets[2040] < 0.6 * calm.assets[2040]
    pd.testing.assert_series_equal(calm.annuities, rough.annuities)


@pytest.mark.slow
def test_the_sinking_fund_keeps_its_bounds_and_a_reset_spares_the_old(tables):
    found = tables("new-fund", SOLVENT, "real_stock_return=0", "new_fund_reset_step=0.001")
    years = found["new_fund_years"]
    rates = found["new_fund_cohorts"].set_index("birth_year").guaranteed_return
    assert (years.sinking_fund / years.opening_portfolio).min() == pytest.approx(-0.2)
    first_refill = years.year[years.to_budget < -1].iloc[0]
    assert (rates.loc[: first_refill - 40] == 0.05).all()
    assert rates[first_refill - 39] == pytest.approx(0.049)


def test_pooled_annuities_keep_todays_benefits_and_individual_ones_only_add(tables):
    scheduled = tables("current-law")["people"].pv_benefits
    assert (tables("new-fund")["people"].pv_benefits == scheduled).all()
    incomes = tables("new-fund", "new_fund_annuities=individual")["retirement_incomes"]
    assert (incomes.new_fund_annuity > incomes.scheduled_benefit).any()
    gap = incomes.total - incomes[["scheduled_benefit", "new_fund_annuity"]].max(axis=1)
    assert gap.min() >= -1
    assert (gap > 1).mean() < 0.01  # a disabled worker's spouse keeps both, because DI stays outside


@pytest.mark.slow
def test_loans_and_private_providers_take_their_part_out_of_the_swap(tables):
    plain, lending, private = (
        tables("new-fund", SOLVENT, *option)["new_fund_years"].set_index("year").loc[2050]
        for option in ((), ("new_fund_loan_share=0.5",), ("new_fund_private_share=0.25",))
    )
    assert 0 < lending.opening_loans == pytest.approx(plain.opening_portfolio - lending.opening_portfolio)
    assert (private.swap_payment, private.provider_payment) == pytest.approx(
        np.array([0.75, 0.25]) * plain.swap_payment
    )


def test_general_revenue_improves_the_balance_but_not_the_treasurys_side(tables):
    base, subsidized = tables("current-law"), tables("current-law", "general_revenue=0.03")
    assert balance(subsidized) > balance(base) + 2.5
    np.testing.assert_allclose(subsidized["treasury"].debt, base["treasury"].debt)


def test_stocks_and_carve_outs_are_bought_with_debt(tables):
    base = tables("current-law")["treasury"].set_index("year")
    stocks = tables("current-law", "trust_fund_equity_ceiling=0.4", "trust_fund_accounting=risk-adjusted")
    treasury = stocks["treasury"].set_index("year")
    assert treasury.market_assets[2029] > 0
    np.testing.assert_allclose(treasury.debt - base.debt, treasury.market_assets, atol=1e3)
    accounts = tables("current-law", "account_rate=0.04", *ONLY_TREASURIES)
    added = accounts["treasury"].debt - base.debt.to_numpy()
    np.testing.assert_allclose(added, accounts["account_years"].transition_debt, rtol=1e-6, atol=1e3)


@pytest.mark.slow
def test_risk_adjusted_accounting_gives_stocks_no_credit(tables):
    bonds = tables("trust-fund-equities", "trust_fund_equity_ceiling=0", "trust_fund_bonds=ladder")
    assert balance(tables("trust-fund-equities", "trust_fund_accounting=risk-adjusted")) == balance(bonds)
    assert balance(tables("trust-fund-equities")) > balance(bonds) + 0.3


@pytest.mark.slow
@pytest.mark.parametrize(("responses", "error"), [("none", 1e-3), ("official", 0.03)])
def test_the_solved_tax_change_restores_solvency(tables, responses, error):
    """With responses the solver estimates the effect on later benefits, which a full run works out."""
    terms = "trust_fund_equity_ceiling=0.4", f"responses={responses}"
    change = measures(tables("current-law", *terms))["solvency_tax_change_pct"]
    solvent = tables("current-law", *terms, f"payroll_tax_rate={0.124 + change / 100}")
    assert balance(solvent) == pytest.approx(0, abs=error)


def test_an_add_on_account_puts_nobody_under_the_poverty_guideline(tmp_path):
    terms = {"account_rate": 0.04, "account_funding": "add-on"}
    both = compare(
        "current-law", "current-law", set=terms, db=tmp_path / "a.db", sample=100_000, people=False
    )
    changes = both.table("lifetime_changes").query("measure == 'share_under_poverty'").change.dropna()
    assert changes.max() <= 0 < -changes.min()


def test_the_target_funds_tax_falls_on_workers_and_never_passes_its_outgo(tables):
    found = tables("target-fund")
    oasi = found["annual"].query("fund == 'oasi' and year >= 2027")
    assert (oasi.payroll_tax <= oasi.cost - oasi.tax_on_benefits).all()
    people, base = found["people"], tables("current-law")["people"]
    assert (people.pv_taxes == base.pv_taxes)[people.death_year.fillna(9999) < 2027].all()
    born_2010 = people.birth_year == 2010
    assert people.pv_taxes[born_2010].sum() > 1.1 * base.pv_taxes[born_2010].sum()
