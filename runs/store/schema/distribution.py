"""Comparisons. `run_id` is the reform's, and `base_run_id` the baseline's."""

from .outcomes import GROUP, SIZE
from .registry import floats, result_view, sql_view

CHANGE_MEASURES = [
    "percent_with_cut",
    "percent_with_rise",
    "percent_change_p10",
    "percent_change_p50",
    "percent_change_p90",
    "percent_change",
]
TAX_MEASURES = ["percent_with_cut", "percent_with_rise", "change_p10", "change_p50", "change_p90", "change"]
BUDGET_MEASURES = ["revenues", "outlays", "deficit", "deficit_to_date", "debt"]
_FLAGS = SIZE | {"near_zero_base": bool}

result_view(
    "comparisons",
    key={"base_run_id": int},
    values={"base_scenario": str, "same_people": bool},
    about="one row per pair of runs that `compare` has set side by side",
)
result_view(
    "solvency_changes",
    key={"base_run_id": int, "fund": str, "measure": str},
    values=floats("base reform change standard_error response"),
    about="one row per comparison, fund and column of `summary`, with the part that is response",
)
result_view(
    "budget_changes",
    key={"base_run_id": int, "year": int},
    values=floats("revenues outlays deficit payroll_tax income_tax other_revenues benefits ssi other_outlays")
    | floats("wage_income_tax medicare_tax interest debt debt_pct_gdp deficit_to_date")
    | floats("to_oasdi to_medicare to_general_fund")
    | {f"{measure}_se": float for measure in BUDGET_MEASURES}
    | {"year_kind": str},
    about="one row per comparison and each of ten fiscal years: the reform's dollars less the baseline's",
)
result_view(
    "provision_effects",
    key={"base_run_id": int, "provision": str, "measure": str},
    values=floats("alone in_package") | {"place": int},
    about="one row per comparison made `--by-provision`, part of the reform and measure",
)
result_view(
    "benefit_changes",
    key={"base_run_id": int, "year": int, "basis": str, "ages": str, **GROUP},
    values=dict.fromkeys(CHANGE_MEASURES, float)
    | floats("base_benefit reform_benefit newly_paid")
    | _FLAGS
    | {f"{measure}_se": float for measure in CHANGE_MEASURES},
    about="one row per comparison, year, basis and group of beneficiaries: who gains and who loses",
)
result_view(
    "income_changes",
    key={"base_run_id": int, "year": int, "basis": str, **GROUP},
    values=dict.fromkeys(CHANGE_MEASURES, float)
    | floats("base_income reform_income")
    | SIZE
    | {f"{measure}_se": float for measure in CHANGE_MEASURES},
    about="one row per comparison, year, basis and group of beneficiaries from 60: the household's income",
)
result_view(
    "worker_examples",
    key={"base_run_id": int, "earner": str, "household": str, "birth_year": int, "age": int},
    values=floats("base reform base_payable reform_payable percent_of_scheduled percent_of_payable")
    | floats("base_lifetime_tax reform_lifetime_tax base_account reform_account"),
    about="one row per comparison, example household and age: a year's benefits, in constant dollars",
)
result_view(
    "lifetime_changes",
    key={"base_run_id": int, "basis": str, "birth_decade": int, **GROUP, "measure": str},
    values=floats("base reform change percent_change standard_error") | _FLAGS,
    about="one row per comparison, basis, decade of birth, group and lifetime measure",
)
result_view(
    "tax_changes",
    key={"base_run_id": int, "year": int, **GROUP},
    values=floats(
        "percent_with_cut percent_with_rise base_tax reform_tax base_tax_p10 base_tax_p50 base_tax_p90"
    )
    | floats("change_p10 change_p50 change_p90 change")
    | SIZE
    | {f"{measure}_se": float for measure in TAX_MEASURES},
    about="one row per comparison, year and group of taxpayers aged 31 and over, in 2026 dollars",
)
result_view(
    "poverty_changes",
    key={"base_run_id": int, "year": int, "basis": str, "population": str, **GROUP},
    values=floats("base reform change standard_error people_lifted people_pushed_under")
    | floats("base_wage_indexed reform_wage_indexed")
    | SIZE,
    about="one row per comparison and row of the baseline's `income_profiles`: the percent in poverty",
)
sql_view(
    "person_changes",
    """SELECT r.run_id, r.scenario, c.base_run_id, b.person_id, b.weight, b.birth_year, b.sex,
    b.earnings_quintile, b.earnings_quintile_shared,
    b.pv_taxes AS base_pv_taxes, b.pv_benefits AS base_pv_benefits,
    p.pia - b.pia AS pia_change, p.claim_age - b.claim_age AS claim_age_change,
    p.pv_taxes - b.pv_taxes AS pv_taxes_change, p.pv_benefits - b.pv_benefits AS pv_benefits_change,
    p.pv_benefits_payable - b.pv_benefits_payable AS pv_benefits_payable_change
    FROM stored_comparisons c
    JOIN stored_runs r ON r.run_id = c.run_id
    JOIN stored_people b ON b.run_id = c.base_run_id
    JOIN stored_people p ON p.run_id = c.run_id AND p.person_id = b.person_id
    WHERE c.same_people""",
    "one row per comparison and person, where both runs kept their people",
)
