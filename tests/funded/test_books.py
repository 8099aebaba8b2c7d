"""In every plan and year, the ledger agrees with what members are owed and with what people get."""

import weakref

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.scenarios import builtin_rules

CRASH = "real_stock_return={ 2040 = -0.5, 2041 = 0.058 }"
RICH = "payroll_tax_rate=0.19"
CHOICE = (
    "account_bold_share=0.3",
    "account_own_risk=0.1",
    "account_participation=0.6",
    "account_selection=0.5",
)
SETBACKS = (
    "new_fund_loan_share=0.3",
    "new_fund_borrower_share=0.5",
    "new_fund_loan_default_rate=0.05",
    "new_fund_private_share=0.4",
    "new_fund_failure_rate=0.05",
)
PLANS = [("personal-accounts",), ("new-fund",), ("trust-fund-equities",), ("target-fund",)]
VARIANTS = [
    ("personal-accounts-pozen", "account_bequest=shared", "account_fee=0.003", "account_participation=0.5"),
    ("personal-accounts", "account_funding={ 2050 = 'add-on' }", "account_guarantee=1", CRASH),
    ("personal-accounts", "account_bequest=whole", "account_offset_limit=annuity", "benefits_paid=scheduled"),
    ("new-fund", RICH, "new_fund_annuities=individual", "new_fund_annuity_taper=0.2", CRASH),
    ("new-fund", RICH, "new_fund_reset_step=0.001", "new_fund_annuities=individual", CRASH),
    ("new-fund", RICH, "new_fund_loan_share=0.3", "new_fund_private_share=0.4", CRASH),
    ("new-fund", "new_fund_lends=no", "new_fund_pools_reserves=no", "taxable_maximum_removed=1"),
    ("new-fund", RICH, "account_rate=0.02", "trust_fund_equity_ceiling=0.4", "price_indexing=1"),
    ("target-fund", "real_stock_return=0.1", "target_fund_overshoot=benefits", "new_fund_contribution=0.02"),
    ("target-fund", "real_stock_return=0.1", "target_fund_overshoot=refund", "account_rate=0.02"),
    ("personal-accounts-family",),
    ("personal-accounts-family", "account_divorce_split=balances", "account_payout=withdrawals", *CHOICE),
    (
        "personal-accounts-family",
        "account_payout=poverty line",
        "account_disabled=at onset",
        "account_bequest=whole",
    ),
    ("new-fund", RICH, *SETBACKS),
    ("new-fund", RICH, *SETBACKS, "new_fund_annuities=individual", "new_fund_failure_bearer=members"),
]
every_case = pytest.mark.parametrize(
    "case", [*PLANS, *(pytest.param(each, marks=pytest.mark.slow) for each in VARIANTS)], ids=" ".join
)


def receipts(ledger, party, *kinds):
    chosen = ledger[ledger.kind.isin(kinds)] if kinds else ledger
    signed = chosen.amount * ((chosen.payee == party).astype(int) - (chosen.payer == party))
    return signed.groupby(chosen.year).sum().reindex(pd.RangeIndex(2026, 2101), fill_value=0)


def assert_same(left, right):
    np.testing.assert_allclose(left, right, rtol=1e-6, atol=1e5)  # sums of trillions of dollars


@every_case
def test_each_institutions_ledger_balance_is_what_it_holds_and_owes(tables, case):
    found = tables(*case)
    annual = found["annual"].set_index(["fund", "year"])
    for fund in ("oasi", "di"):
        opening, flows = annual.loc[fund].reserves.shift().loc[2027:], annual.loc[fund].loc[2027:]
        income = flows.payroll_tax + flows.tax_on_benefits + flows.other_income + flows.interest
        assert_same(receipts(found["ledger"], fund).cumsum().loc[2027:], opening + income - flows.cost)
    for party, view in (("personal_accounts", "account_years"), ("new_fund", "new_fund_years")):
        if view in found:
            books = found[view].set_index("year")
            assert books.balances.iloc[-1] > 0
            held = receipts(found["ledger"], party).cumsum().loc[books.index]
            assert_same(held, books.balances + books.annuity_reserves)
            assert_same(held, books.get("liabilities", books.assets))


@every_case
def test_people_get_and_pay_what_the_ledger_says(tables, case):
    found = tables(*case)
    people = found["cohort_years"].groupby("year").sum().loc[2026:2100]
    assert_same(people.benefits + people.account_income, receipts(found["ledger"], "beneficiaries"))
    assert_same(people.payroll_tax, -receipts(found["ledger"], "workers", "payroll_tax"))


@pytest.mark.parametrize("case", PLANS, ids=" ".join)
def test_no_plan_changes_a_year_before_it_starts(tables, case):
    before, after = (each["ledger"].query("year == 2026") for each in (tables("current-law"), tables(*case)))
    pd.testing.assert_frame_equal(before, after)


@pytest.mark.slow
@pytest.mark.parametrize("case", PLANS[:2], ids=" ".join)
def test_payable_benefits_keep_the_funds_within_what_they_may_borrow(tables, case):
    ledger = tables(*case, "benefits_paid=payable", "payroll_tax_rate_di=0.025")["ledger"]
    available = sum(receipts(ledger, party).cumsum() for party in ("oasi", "di", "new_fund"))
    years_of_tax = available / -receipts(ledger, "workers", "payroll_tax")
    assert years_of_tax.loc[2070:2075].abs().max() < 0.01
    assert years_of_tax.min() > -0.01


def test_a_finished_run_frees_its_arrays_at_once():
    rules = builtin_rules("personal-accounts", {"new_fund_contribution": 0.02})
    benefits = weakref.ref(simulate(rules, sample=100_000).benefits)
    assert benefits() is None
