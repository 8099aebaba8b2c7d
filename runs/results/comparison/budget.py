"""What a reform does to the federal budget, with the Trust Funds and the Treasury taken as one."""

import pandas as pd

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR

BUDGET_YEARS = range(FIRST_PROJECTED_YEAR, FIRST_PROJECTED_YEAR + 10)
REVENUES = ["payroll_tax", "income_tax", "other_revenues"]
OUTLAYS = ["benefits", "ssi", "other_outlays"]


def budget(annual: pd.DataFrame, treasury: pd.DataFrame) -> pd.DataFrame:
    """By calendar year, in dollars, with benefits as the run pays them, before interest."""
    funds = annual[annual.fund == "oasdi"].set_index("year").loc[FIRST_PROJECTED_YEAR:]
    treasury = treasury.set_index("year")
    cuts = treasury[["benefit_cuts", "benefit_tax_cuts"]].astype(float).fillna(0)
    funds = funds.assign(
        benefits=funds.benefits - cuts.benefit_cuts,
        tax_on_benefits=funds.tax_on_benefits - cuts.benefit_tax_cuts,
    )
    parts = pd.DataFrame(
        {
            "payroll_tax": funds.payroll_tax,
            "income_tax": funds.tax_on_benefits + treasury.medicare_tax_on_benefits,
            "other_revenues": funds.other_income - treasury.general_revenue,
            "benefits": funds.benefits,
            "ssi": treasury.ssi,
        }
    ).astype(float)
    # The Treasury's net cost holds every flow between the government and others, whatever a plan calls it.
    income = parts.payroll_tax + funds.tax_on_benefits + parts.other_revenues
    parts["other_outlays"] = (treasury.net_cost + income - funds.benefits).round(0)
    totals = parts.assign(revenues=parts[REVENUES].sum(axis=1), outlays=parts[OUTLAYS].sum(axis=1))
    return totals.assign(deficit=totals.outlays - totals.revenues)


def budget_changes(base: pd.DataFrame, reform: pd.DataFrame) -> pd.DataFrame:
    """The first ten years of one `budget` less another."""
    return (reform - base).reindex(BUDGET_YEARS).rename_axis("year").reset_index()
