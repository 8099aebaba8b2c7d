"""The results of a run."""

from .registry import floats, result_view

FINANCE_VIEWS = ("summary", "annual", "ledger", "treasury", "beneficiaries")  # with the plans' books
VIEWS_OF_LIVES = (
    "cohort_years",
    "cohort_outcomes",
    "income_profiles",
    "lifetime_profiles",
    "people",
    "marriages",
)
GROUP = {"characteristic": str, "category": str}
SIZE = {"people": float, "sample_size": int, "thin": bool}
_PRESENT_VALUES = floats(
    "pv_taxes pv_benefits pv_benefits_payable pv_taxes_shared pv_benefits_shared pv_account_income"
)

result_view(
    "summary",
    key={"fund": str},
    values=floats("actuarial_balance_pct summarized_income_rate_pct summarized_cost_rate_pct")
    | {"final_year_balance_pct": float, "depletion_year": int}
    | floats("unfunded_obligation payable_at_depletion_pct payable_final_year_pct")
    | floats("balance_25_year_pct balance_50_year_pct"),
    about="one row per run and fund: the 75-year measures",
)
result_view(
    "annual",
    key={"fund": str, "year": int},
    values=floats("taxable_payroll gdp payroll_tax tax_on_benefits other_income benefits overhead cost")
    | floats("income_rate_pct cost_rate_pct balance_pct interest reserves trust_fund_ratio_pct")
    | floats("benefits_payable cost_payable cost_rate_pct_payable reserves_payable"),
    about="one row per run, fund and year",
)
result_view(
    "ledger",
    key={"year": int, "payer": str, "payee": str, "kind": str},
    values={"amount": float},
    about="one row per movement of money",
)
result_view(
    "cohort_years",
    key={"birth_year": int, "year": int},
    values=floats(
        "alive workers beneficiaries taxable_payroll payroll_tax benefits benefits_payable account_income"
    ),
    about="one row per run, birth year and year",
)
result_view(
    "beneficiaries",
    key={"year": int, "benefit_type": str, "sex": str},
    values=floats("people benefits"),
    about="one row per run, year, type of benefit and sex",
)
result_view(
    "cohort_outcomes",
    key={"birth_year": int, "sex": str, "earnings_quintile": int},
    values={"people": float, **_PRESENT_VALUES}
    | floats("benefit_tax_ratio benefit_tax_ratio_payable benefit_tax_ratio_shared")
    | floats("real_irr real_irr_payable replacement_rate")
    | {"near_zero_base": bool},
    about="one row per run, birth year, sex and lifetime-earnings quintile",
)
result_view(
    "people",
    key={"person_id": int},
    values={"weight": float, "birth_year": int, "sex": str, "death_year": int}
    | {"earnings_quintile": int, "earnings_quintile_shared": int}
    | floats("aime pia claim_age")
    | _PRESENT_VALUES
    | {"education": str, "race": str, "nativity": str, "household_quintile": int}
    | {"marital_status": str, "benefit_type": str, "replacement_rate": float},
    about="one row per run and simulated person",
)
result_view(
    "marriages",
    key={"person_id": int, "spouse_id": int, "first_year": int},
    values={"last_year": int, "ended_by": str},
    about="one row per run and marriage, stored with `people`; `person_id` is the lower of the two",
)
result_view(
    "person_years",
    key={"year": int, "person_id": int},
    values={"weight": float, "birth_year": int, "sex": str, "age": int}
    | floats("earnings taxable_earnings payroll_tax other_tax")
    | {"marital_status": str, "spouse_id": int, "benefit_type": str, "benefit_group": str}
    | floats("benefit benefit_payable account_contribution account_balance account_income")
    | {"whole_year": bool, "couples_income": float, "family_income": float, "in_poverty": bool},
    about="one row per run, person and year of life, for the birth years that `--histories` named",
)
result_view(
    "histories",
    key={"birth_year": int},
    values={"person_years": int},
    about="one row per run and birth year that `person_years` holds, with its number of rows",
)
result_view(
    "income_profiles",
    key={"year": int, "basis": str, "population": str, **GROUP},
    values=floats("poverty_pct poverty_wage_indexed_pct median_income median_family_income median_benefit")
    | floats("mean_benefit mean_earnings mean_pensions mean_withdrawals mean_investment mean_business")
    | floats("mean_spent_assets mean_transfers mean_ssi mean_plan_income taxed_on_benefits_pct with_ssi_pct")
    | SIZE,
    about="one row per run, year, basis, population and group: poverty, and a year's income in 2026 dollars",
)
result_view(
    "lifetime_profiles",
    key={"basis": str, "birth_decade": int, **GROUP},
    values=floats("pv_taxes pv_benefits pv_benefits_net benefit_tax_ratio_net")
    | SIZE
    | {"near_zero_base": bool},
    about="one row per run, basis, decade of birth and group of those who reach 45: a couple's are shared",
)
result_view(
    "treasury",
    key={"year": int},
    values=floats("general_revenue guarantees swap_payments corporate_tax_credit net_cost investment_income")
    | floats("debt market_assets net_debt net_cost_pct_gdp debt_pct_gdp net_debt_pct_gdp")
    | floats("ssi ssi_payable medicare_tax_on_benefits benefit_cuts benefit_tax_cuts")
    | floats("financing_tax unfinanced unfinanced_per_worker"),
    about="one row per run and year: the cost to the Treasury and Trust Funds together, and their debt",
)
result_view(
    "plan_results",
    key={"plan": str, "measure": str},
    values={"value": float},
    about="one row per run, funded plan and headline measure",
)
