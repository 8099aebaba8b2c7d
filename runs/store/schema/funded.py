"""The Treasury's side of a run, and the results of funded plans."""

from .registry import floats, result_view

_INCOMES = floats(
    "scheduled_benefit indexed_benefit benefit_offset annuity guarantee total balance"
) | floats("new_fund_annuity new_fund_balance")

result_view(
    "treasury",
    key={"year": int},
    values=floats("general_revenue guarantees swap_payments corporate_tax_credit net_cost investment_income")
    | floats("debt market_assets net_debt net_cost_pct_gdp debt_pct_gdp net_debt_pct_gdp"),
    about="one row per run and year: the cost to the Treasury and Trust Funds together, and their debt",
)
result_view(
    "plan_results",
    key={"plan": str, "measure": str},
    values={"value": float},
    about="one row per run, funded plan and headline measure",
)
result_view(
    "retirement_incomes",
    key={"person_id": int},
    values={"year": int, **_INCOMES},
    about="one row per run and retiree, with accounts: the first whole year's income, in 2026 dollars",
)
result_view(
    "account_outcomes",
    key={"birth_year": int, "earnings_quintile": int},
    values={"people": float, **_INCOMES} | floats("total_pct_of_scheduled bequest"),
    about="one row per run, birth year and lifetime-earnings quintile: the means of retirement_incomes",
)
result_view(
    "account_years",
    key={"year": int},
    values=floats(
        "carved_out added_on investment_return fees bequests recovered annuities offsets guarantees"
    )
    | floats("underwriting balances annuity_reserves assets transition_debt transition_debt_pct_gdp"),
    about="one row per run and year: the books of personal accounts",
)
result_view(
    "new_fund_years",
    key={"year": int},
    values=floats("contributions interest_credited annuities balances annuity_reserves liabilities assets")
    | floats("opening_portfolio opening_loans opening_oasi_debt market_return swap_payment provider_payment")
    | floats("sinking_fund to_budget youngest_guaranteed_return"),
    about="one row per run and year: the books of the New Fund and its swap",
)
result_view(
    "new_fund_transition",
    key={"year": int},
    values=floats("contributions_pct interest_pct annuities_pct surplus_pct assets_pct scheduled_cost_pct")
    | floats("payroll_tax_pct oasi_tax_kept_pct subsidy_pct oasi_interest_pct oasi_cost_pct oasi_surplus_pct")
    | floats("oasi_reserves_pct combined_assets_pct feasible_tax_rate_pct"),
    about="one row per run and year: the New Fund paper's table 3",
)
result_view(
    "new_fund_cohorts",
    key={"birth_year": int},
    values=floats("guaranteed_return funded_pct pv_transition_cost transition_cost_share_pct pv_later_gain"),
    about="one row per run and birth year: its pool, and its share of the transition cost",
)
result_view(
    "trust_fund_holdings",
    key={"year": int},
    values=floats("stocks bonds stock_market_share_pct oasi_tax_rate_pct target funded_pct"),
    about="one row per run and year: the Trust Funds' stocks, and a target fund's progress",
)
