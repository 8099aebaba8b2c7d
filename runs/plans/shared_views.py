"""The views that more than one of the built-in plans fill."""

from ...institutions.plugins import View, floats

_SETBACKS = floats("loan_interest_saved loans_defaulted lost_by_provider")  # over a career
PLAN_INCOMES = (
    "balance",
    "annuity",
    "benefit_offset",
    "guarantee",
    "new_fund_balance",
    "new_fund_annuity",
    *_SETBACKS,
)
_INCOMES = floats("scheduled_benefit indexed_benefit benefit_offset annuity guarantee total balance")
_INCOMES |= floats("new_fund_annuity new_fund_balance")

INCOME_VIEWS = (
    View(
        "retirement_incomes",
        key={"person_id": int},
        values={"year": int, **_INCOMES, **_SETBACKS},
        about="one row per run and retiree with an account: a first whole year's income, in constant dollars",
    ),
    View(
        "account_outcomes",
        key={"birth_year": int, "earnings_quintile": int},
        values={"people": float, **_INCOMES} | floats("total_pct_of_scheduled bequest") | _SETBACKS,
        about="one row per run, birth year and lifetime-earnings quintile: the means of retirement_incomes",
    ),
)
HOLDINGS = View(
    "trust_fund_holdings",
    key={"year": int},
    values=floats("stocks bonds stock_market_share_pct oasi_tax_rate_pct target funded_pct"),
    about="one row per run and year: the Trust Funds' stocks, and a target fund's progress",
)
