"""What `risk` and `value` add to a run. A run may have several analyses of each kind."""

from .registry import floats, result_view

_ANALYSIS = {"analysis_id": int}
_PAIR = {**_ANALYSIS, "base_run_id": int}
_GROUP = {"birth_year": int, "earnings_quintile": int}
_PERCENTILES = floats("mean p1 p5 p10 p25 p50 p75 p90 p95 p99")
_SPREAD = _PERCENTILES | floats("standard_error low_tail_mean high_tail_mean")
_CHANCE = floats("probability standard_error")

result_view(
    "risk_analyses",
    key=_ANALYSIS,
    values={"process": str, "paths": int, "path_seed": int, "volatility": float, "kappa": float}
    | {"block_years": int, "held_fixed": str, "varied": str},
    about="one row per Monte Carlo analysis: how its paths were drawn",
)
result_view(
    "risk_summary",
    key={**_ANALYSIS, "measure": str},
    values=_SPREAD,
    about="one row per analysis and 75-year measure: its spread over the paths",
)
result_view(
    "risk_sources",
    key={**_ANALYSIS, "source": str, "measure": str},
    values=floats("p2_5 p50 p97_5 share_pct"),
    about="one row per analysis, source of risk and measure: its 95% band alone, and its share of variance",
)
result_view(
    "risk_bands",
    key={**_ANALYSIS, "measure": str, "year": int},
    values=_PERCENTILES,
    about="one row per analysis, yearly measure and year",
)
result_view(
    "risk_chances",
    key={**_ANALYSIS, "event": str, "year": int},
    values=_CHANCE,
    about="one row per analysis, event and year: the chance that it has happened by then",
)
result_view(
    "risk_cohorts",
    key={**_ANALYSIS, "measure": str, **_GROUP},
    values={"people": float} | _PERCENTILES,
    about="one row per analysis, measure, birth year and quintile: a year of retirement, in 2026 dollars",
)
result_view(
    "risk_shortfalls",
    key=_ANALYSIS | _GROUP,
    values=_CHANCE,
    about="one row per analysis, birth year and quintile: the chance that an account is under its offset",
)
result_view(
    "risk_members",
    key={**_ANALYSIS, "basis": str, "outcome": str, **_GROUP},
    values=_CHANCE,
    about="one row per analysis, basis, birth year and quintile: the chance that a retired account holder is "
    "`under_scheduled` or `under_payable` benefits without accounts, or `in_poverty`",
)
result_view(
    "risk_pairs",
    key={**_PAIR, "measure": str},
    values=_SPREAD
    | floats("probability_higher probability_lower higher_standard_error lower_standard_error"),
    about="one row per analysis, baseline and measure: the plan less the baseline, path by path",
)
result_view(
    "risk_cohort_pairs",
    key={**_PAIR, "measure": str, **_GROUP},
    values=_PERCENTILES | floats("probability_lower standard_error"),
    about="one row per analysis, baseline, measure, birth year and quintile: the percent change",
)
result_view(
    "risk_welfare",
    key={**_PAIR, "bad_wage": str, "risk_aversion": int},
    values=floats("median_gain first_percentile_gain certainty_equivalent")
    | floats("break_even_two_percentiles break_even_all_paths"),
    about="one row per analysis, baseline, wage in bad outcomes and risk aversion: a worker's weighted gain",
)
result_view(
    "risk_checks",
    key={**_ANALYSIS, "path": int, "year": int},
    values=floats("cost_error_pct treasury_error_pct"),
    about="one row per analysis, checked path and year: re-pricing less a full run, in percent of gross cost",
)

result_view(
    "value_analyses",
    key=_ANALYSIS,
    values={"valuation_year": int, "accrual_rule": str, "paths": int, "path_seed": int}
    | floats("kappa equity_premium stock_volatility"),
    about="one row per valuation: its terms",
)
result_view(
    "value_summary",
    key={**_ANALYSIS, "measure": str},
    values=floats("actuarial market ratio actuarial_standard_error market_standard_error"),
    about="one row per valuation and obligation: its actuarial and market value",
)
result_view(
    "value_cohorts",
    key={**_ANALYSIS, "birth_year": int},
    values={"age": int} | floats("people paaws actuarial_price market_price actuarial_value market_value"),
    about="one row per valuation and birth year: accrued PAAWs, their price and their value",
)
result_view(
    "value_prices",
    key={**_ANALYSIS, "year": int},
    values=floats("actuarial market actuarial_simulated market_simulated")
    | floats("actuarial_standard_error market_standard_error"),
    about="one row per valuation and year: the price of that year's wage bond, in today's average wages",
)
result_view(
    "value_people",
    key={**_ANALYSIS, "person_id": int},
    values={"weight": float, "birth_year": int} | floats("straight_line fastest ssa"),
    about="one row per valuation and living person with earnings: accrued PAAWs under each rule",
)
