"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

TYPES = {"": sa.Double, "bigint": sa.BigInteger, "text": sa.Text, "bool": sa.Boolean}
# Each table of results: its key after `run_id`, and its other columns. A column with no type is a float.
RESULTS = {
    "stored_account_outcomes": (
        "birth_year:bigint earnings_quintile:bigint",
        "people scheduled_benefit indexed_benefit benefit_offset annuity guarantee total balance "
        "new_fund_annuity new_fund_balance total_pct_of_scheduled bequest",
    ),
    "stored_account_years": (
        "year:bigint",
        "carved_out added_on investment_return fees bequests recovered annuities offsets guarantees "
        "underwriting balances annuity_reserves assets transition_debt transition_debt_pct_gdp",
    ),
    "stored_annual": (
        "fund:text year:bigint",
        "taxable_payroll gdp payroll_tax tax_on_benefits other_income benefits overhead cost "
        "income_rate_pct cost_rate_pct balance_pct interest reserves trust_fund_ratio_pct "
        "benefits_payable cost_payable cost_rate_pct_payable reserves_payable",
    ),
    "stored_beneficiaries": ("year:bigint benefit_type:text sex:text", "people benefits"),
    "stored_benefit_changes": (
        "base_run_id:bigint year:bigint basis:text ages:text characteristic:text category:text",
        "percent_with_cut percent_with_rise percent_change_p10 percent_change_p50 percent_change_p90 "
        "percent_change base_benefit reform_benefit newly_paid people sample_size:bigint thin:bool "
        "near_zero_base:bool percent_with_cut_se percent_with_rise_se percent_change_p10_se "
        "percent_change_p50_se percent_change_p90_se percent_change_se",
    ),
    "stored_cohort_outcomes": (
        "birth_year:bigint sex:text earnings_quintile:bigint",
        "people pv_taxes pv_benefits pv_benefits_payable pv_taxes_shared pv_benefits_shared "
        "pv_account_income benefit_tax_ratio benefit_tax_ratio_payable benefit_tax_ratio_shared real_irr "
        "real_irr_payable replacement_rate",
    ),
    "stored_cohort_years": (
        "birth_year:bigint year:bigint",
        "alive workers beneficiaries taxable_payroll payroll_tax benefits benefits_payable account_income",
    ),
    "stored_comparisons": ("base_run_id:bigint", "base_scenario:text same_people:bool"),
    "stored_ledger": ("year:bigint payer:text payee:text kind:text", "amount"),
    "stored_lifetime_changes": (
        "base_run_id:bigint basis:text birth_decade:bigint characteristic:text category:text measure:text",
        "base reform change percent_change standard_error people sample_size:bigint thin:bool "
        "near_zero_base:bool",
    ),
    "stored_new_fund_cohorts": (
        "birth_year:bigint",
        "guaranteed_return funded_pct pv_transition_cost transition_cost_share_pct pv_later_gain",
    ),
    "stored_new_fund_transition": (
        "year:bigint",
        "contributions_pct interest_pct annuities_pct surplus_pct assets_pct scheduled_cost_pct "
        "payroll_tax_pct oasi_tax_kept_pct subsidy_pct oasi_interest_pct oasi_cost_pct oasi_surplus_pct "
        "oasi_reserves_pct combined_assets_pct feasible_tax_rate_pct",
    ),
    "stored_new_fund_years": (
        "year:bigint",
        "contributions interest_credited annuities balances annuity_reserves liabilities assets "
        "opening_portfolio opening_loans opening_oasi_debt market_return swap_payment provider_payment "
        "sinking_fund to_budget youngest_guaranteed_return",
    ),
    "stored_people": (
        "person_id:bigint",
        "weight birth_year:bigint sex:text death_year:bigint earnings_quintile:bigint "
        "earnings_quintile_shared:bigint aime pia claim_age pv_taxes pv_benefits pv_benefits_payable "
        "pv_taxes_shared pv_benefits_shared pv_account_income",
    ),
    "stored_plan_results": ("plan:text measure:text", "value"),
    "stored_retirement_incomes": (
        "person_id:bigint",
        "year:bigint scheduled_benefit indexed_benefit benefit_offset annuity guarantee total balance "
        "new_fund_annuity new_fund_balance",
    ),
    "stored_risk_analyses": (
        "analysis_id:bigint",
        "process:text paths:bigint path_seed:bigint volatility kappa block_years:bigint held_fixed:text",
    ),
    "stored_risk_bands": (
        "analysis_id:bigint measure:text year:bigint",
        "mean p1 p5 p10 p25 p50 p75 p90 p95 p99",
    ),
    "stored_risk_chances": ("analysis_id:bigint event:text year:bigint", "probability standard_error"),
    "stored_risk_checks": ("analysis_id:bigint path:bigint year:bigint", "cost_error_pct treasury_error_pct"),
    "stored_risk_cohort_pairs": (
        "analysis_id:bigint base_run_id:bigint measure:text birth_year:bigint earnings_quintile:bigint",
        "mean p1 p5 p10 p25 p50 p75 p90 p95 p99 probability_lower standard_error",
    ),
    "stored_risk_cohorts": (
        "analysis_id:bigint measure:text birth_year:bigint earnings_quintile:bigint",
        "people mean p1 p5 p10 p25 p50 p75 p90 p95 p99",
    ),
    "stored_risk_pairs": (
        "analysis_id:bigint base_run_id:bigint measure:text",
        "mean p1 p5 p10 p25 p50 p75 p90 p95 p99 standard_error low_tail_mean high_tail_mean "
        "probability_higher probability_lower higher_standard_error lower_standard_error",
    ),
    "stored_risk_shortfalls": (
        "analysis_id:bigint birth_year:bigint earnings_quintile:bigint",
        "probability standard_error",
    ),
    "stored_risk_summary": (
        "analysis_id:bigint measure:text",
        "mean p1 p5 p10 p25 p50 p75 p90 p95 p99 standard_error low_tail_mean high_tail_mean",
    ),
    "stored_risk_welfare": (
        "analysis_id:bigint base_run_id:bigint bad_wage:text risk_aversion:bigint",
        "median_gain first_percentile_gain certainty_equivalent break_even_two_percentiles "
        "break_even_all_paths",
    ),
    "stored_run_rules": ("rule:text year:bigint", "value choice:text"),
    "stored_sampling_errors": ("fund:text measure:text", "standard_error"),
    "stored_solvency_changes": (
        "base_run_id:bigint fund:text measure:text",
        "base reform change standard_error",
    ),
    "stored_summary": (
        "fund:text",
        "actuarial_balance_pct summarized_income_rate_pct summarized_cost_rate_pct final_year_balance_pct "
        "depletion_year:bigint unfunded_obligation payable_at_depletion_pct payable_final_year_pct",
    ),
    "stored_treasury": (
        "year:bigint",
        "general_revenue guarantees swap_payments corporate_tax_credit net_cost investment_income debt "
        "market_assets net_debt net_cost_pct_gdp debt_pct_gdp net_debt_pct_gdp",
    ),
    "stored_trust_fund_holdings": (
        "year:bigint",
        "stocks bonds stock_market_share_pct oasi_tax_rate_pct target funded_pct",
    ),
    "stored_value_analyses": (
        "analysis_id:bigint",
        "valuation_year:bigint accrual_rule:text paths:bigint path_seed:bigint kappa equity_premium "
        "stock_volatility",
    ),
    "stored_value_cohorts": (
        "analysis_id:bigint birth_year:bigint",
        "age:bigint people paaws actuarial_price market_price actuarial_value market_value",
    ),
    "stored_value_people": (
        "analysis_id:bigint person_id:bigint",
        "weight birth_year:bigint straight_line fastest ssa",
    ),
    "stored_value_prices": (
        "analysis_id:bigint year:bigint",
        "actuarial market actuarial_simulated market_simulated actuarial_standard_error "
        "market_standard_error",
    ),
    "stored_value_summary": (
        "analysis_id:bigint measure:text",
        "actuarial market ratio actuarial_standard_error market_standard_error",
    ),
}


def upgrade() -> None:
    _create_other_tables()
    for name, (key, values) in RESULTS.items():
        run_id = sa.Column("run_id", sa.Integer, primary_key=True)
        op.create_table(name, run_id, *_columns(key, True), *_columns(values, False), sqlite_with_rowid=False)


def _columns(words: str, in_key: bool) -> list[sa.Column[Any]]:
    parts = (word.partition(":") for word in words.split())
    return [sa.Column(name, TYPES[kind], primary_key=in_key) for name, _, kind in parts]


def _create_other_tables() -> None:
    op.create_table(
        "rule_values",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("scenario", sa.Text, nullable=False, index=True),
        sa.Column("rule", sa.Text, nullable=False),
        sa.Column("year", sa.Integer, nullable=False),
        sa.Column("value", sa.Double),
        sa.Column("choice", sa.Text),
        sa.Column("phase_in", sa.Integer, nullable=False, server_default="1"),
        sa.Column("adds", sa.Boolean, nullable=False, server_default=sa.false()),
        sa.Column("layer", sa.Integer, nullable=False, server_default="2"),
        comment="one row per dated value of a scenario; edit these to change the next run",
    )
    op.create_table(
        "rules",
        sa.Column("rule", sa.Text, primary_key=True),
        sa.Column("topic", sa.Text, nullable=False),
        sa.Column("description", sa.Text, nullable=False),
        sa.Column("unit", sa.Text, nullable=False),
        sa.Column("dated_by", sa.Text, nullable=False),
        sa.Column("minimum", sa.Double),
        sa.Column("maximum", sa.Double),
        sa.Column("choices", sa.Text),
        sa.Column("source", sa.Text, nullable=False),
        comment="one row per rule, for reference",
    )
    op.create_table(
        "scenario_parents",
        sa.Column("scenario", sa.Text, primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("parent", sa.Text, nullable=False),
        comment="one row per scenario that another extends",
    )
    op.create_table(
        "scenarios",
        sa.Column("scenario", sa.Text, primary_key=True),
        sa.Column("description", sa.Text, nullable=False, server_default=""),
        sa.Column("assumed", sa.Text, nullable=False, server_default=""),
        sa.Column("source", sa.Text, nullable=False, server_default="SQL"),
        sa.Column("attachments_digest", sa.Text, nullable=False, server_default=""),
        sa.Column("loaded_digest", sa.Text, nullable=False, server_default=""),
        comment="one row per scenario that has been loaded",
    )
    op.create_table(
        "stored_attachments",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "stored_runs",
        sa.Column("run_id", sa.Integer, primary_key=True),
        sa.Column("scenario", sa.Text, nullable=False),
        sa.Column("description", sa.Text, nullable=False),
        sa.Column("label", sa.Text),
        sa.Column("seed", sa.BigInteger, nullable=False),
        sa.Column("sample", sa.BigInteger, nullable=False),
        sa.Column("replicates", sa.Integer, nullable=False),
        sa.Column("version", sa.Text, nullable=False),
        sa.Column("calibration", sa.Text, nullable=False),
        sa.Column("rules_digest", sa.Text, nullable=False),
        sa.Column("attachments_digest", sa.Text, nullable=False),
        sa.Column("has_people", sa.Boolean, nullable=False),
        sa.Column("created_at", sa.Text, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "stored_sweep_parameters",
        sa.Column("sweep", sa.Text, primary_key=True),
        sa.Column("point", sa.Integer, primary_key=True),
        sa.Column("parameter", sa.Text, primary_key=True),
        sa.Column("value", sa.Double),
        sa.Column("choice", sa.Text),
    )
    op.create_table(
        "stored_sweep_points",
        sa.Column("sweep", sa.Text, primary_key=True),
        sa.Column("point", sa.Integer, primary_key=True),
        sa.Column("seed", sa.BigInteger, nullable=False),
        sa.Column("run_id", sa.Integer),
        sa.Column("error", sa.Text),
    )
