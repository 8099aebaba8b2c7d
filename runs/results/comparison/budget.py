"""What a reform does to the federal budget, with the Trust Funds and the Treasury taken as one."""

import numpy as np
import pandas as pd

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR
from ....institutions.finance.annuities import share_of
from ....institutions.rules import Rules, catalog
from ..cohort_noise import error_of_sum
from .totals import WAGE_TAXES, Totals

BUDGET_YEARS = 10
REVENUES = ["payroll_tax", "income_tax", *WAGE_TAXES, "other_revenues"]
OUTLAYS = ["benefits", "ssi", "other_outlays"]
LEAST_CHANGE = 1e6  # dollars; less is rounding


def budget(totals: Totals) -> pd.DataFrame:
    """By calendar year, in dollars, with benefits as the run pays them, before interest."""
    years = totals.years_of("oasdi")
    funds, treasury = years.to_records(), totals.treasury.set_index("year").loc[years.index].to_records()
    benefits = funds.benefits - treasury.benefit_cuts
    to_funds = funds.tax_on_benefits - treasury.benefit_tax_cuts
    parts = {
        "payroll_tax": funds.payroll_tax,
        "income_tax": to_funds + treasury.medicare_tax_on_benefits,
        **{name: totals.by_age[name].to_numpy().sum(axis=0) for name in WAGE_TAXES},
        "other_revenues": funds.other_income - treasury.general_revenue,
        "benefits": benefits,
        "ssi": treasury.ssi,
    }
    # The Treasury's net cost holds every flow between the government and others, whatever a plan calls it.
    income = funds.payroll_tax + to_funds + parts["other_revenues"]
    parts["other_outlays"] = (treasury.net_cost + income - benefits).round(0)
    revenues, outlays = (sum(parts[name] for name in names) for names in (REVENUES, OUTLAYS))
    cost = funds.cost * (1 - share_of(treasury.benefit_cuts, funds.benefits))
    to_oasdi = funds.payroll_tax + to_funds + funds.other_income - cost
    to_medicare = treasury.medicare_tax_on_benefits + parts["medicare_tax"]
    sums = {
        "revenues": revenues,
        "outlays": outlays,
        "deficit": outlays - revenues,
        "to_oasdi": to_oasdi,
        "to_medicare": to_medicare,
        "to_general_fund": revenues - outlays - to_oasdi - to_medicare,
    }
    return pd.DataFrame(parts | sums, years.index)


def budget_window(base: Totals, reform: Totals, rules: tuple[Rules, Rules]) -> range:
    """Ten years from the first that the reform touches. With other people, earlier ones differ by noise."""
    moved = (budget(reform) - budget(base)).abs().max(axis=1) > LEAST_CHANGE
    dated = [
        np.flatnonzero(rules[0].series[name] != rules[1].series[name])[0] * rule.follows_the_years
        for name, rule in catalog().items()
        if rules[0].differs(name, rules[1])
    ]
    touched = moved.index[moved & (moved.index >= min(dated, default=FIRST_PROJECTED_YEAR))]
    first = int(min(touched, default=min(rules[1].first_reform_year, moved.index[-1])))
    return range(first, min(first + BUDGET_YEARS, moved.index[-1] + 1))


def budget_changes(base: Totals, reform: Totals, window: range) -> pd.DataFrame:
    """By fiscal year. What the change in the deficit adds to the debt bears interest at new-issue rates."""
    years = list(window)
    changes, rates = _fiscal((budget(reform) - budget(base)).loc[years]), reform.interest[years].to_numpy()
    growth = np.cumprod(1 + rates)
    to_date = np.tri(len(years))
    with_interest = to_date * np.outer(growth, np.sqrt(1 + rates) / growth)
    debt = with_interest @ changes.deficit.to_numpy()
    gdp = _fiscal(reform.annual[reform.annual.fund == "oasdi"].set_index("year")[["gdp"]]).gdp[years]
    table = changes.assign(
        deficit_to_date=changes.deficit.cumsum(),
        interest=np.diff(debt, prepend=0) - changes.deficit,
        debt=debt,
        debt_pct_gdp=100 * debt / gdp,
        year_kind="fiscal",
    )

    on_pay, other, outlays = (
        reform.noise_beside(base, *flows)[years]
        for flows in (
            ["oasdi_payroll_tax"],
            ["oasdi_other_income", "medicare_benefit_tax"],
            ["oasdi_cost", "ssi"],
        )
    )
    revenues = on_pay + other
    each_year, deficits = np.eye(len(years)), outlays - revenues
    in_fiscal_years = _fiscal(pd.DataFrame(each_year)).to_numpy()
    for name, rough, sums in [
        ("revenues", revenues, each_year),
        ("outlays", outlays, each_year),
        ("deficit", deficits, each_year),
        ("deficit_to_date", deficits, to_date),
        ("debt", deficits, with_interest),
    ]:
        table[f"{name}_se"] = [error_of_sum(rough, weights) for weights in sums @ in_fiscal_years]
    return table.rename_axis("year").reset_index()


def _fiscal(by_year: pd.DataFrame) -> pd.DataFrame:
    """A fiscal year runs from the October before."""
    return 0.75 * by_year + 0.25 * by_year.shift(fill_value=0)
