"""Comparisons. `run_id` is the reform's, and `base_run_id` the baseline's."""

from .registry import floats, result_view, sql_view

CHANGE_MEASURES = [
    "percent_with_cut",
    "percent_with_rise",
    "percent_change_p10",
    "percent_change_p50",
    "percent_change_p90",
    "percent_change",
]
_GROUP = {"characteristic": str, "category": str}
_FLAGS = {"people": float, "sample_size": int, "thin": bool, "near_zero_base": bool}

result_view(
    "comparisons",
    key={"base_run_id": int},
    values={"base_scenario": str, "same_people": bool},
    about="one row per pair of runs that `compare` has set side by side",
)
result_view(
    "solvency_changes",
    key={"base_run_id": int, "fund": str, "measure": str},
    values=floats("base reform change standard_error"),
    about="one row per comparison, fund and column of `summary`",
)
result_view(
    "benefit_changes",
    key={"base_run_id": int, "year": int, "basis": str, "ages": str, **_GROUP},
    values=dict.fromkeys(CHANGE_MEASURES, float)
    | floats("base_benefit reform_benefit newly_paid")
    | _FLAGS
    | {f"{measure}_se": float for measure in CHANGE_MEASURES},
    about="one row per comparison, year, basis and group of beneficiaries: who gains and who loses",
)
result_view(
    "lifetime_changes",
    key={"base_run_id": int, "basis": str, "birth_decade": int, **_GROUP, "measure": str},
    values=floats("base reform change percent_change standard_error") | _FLAGS,
    about="one row per comparison, basis, decade of birth, group and lifetime measure",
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
