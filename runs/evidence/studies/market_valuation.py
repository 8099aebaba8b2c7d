"""Geanakoplos and Zeldes (2009): the market value of the benefits accrued by 2005."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ....agents.lives.people import MALE
from ....agents.plans.accruals import ACCRUAL_RULES, accrued_paaws
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import YEARS
from ....institutions.law import economy_of, law_table
from ....institutions.law.longevity import mortality_of
from ....institutions.rules import current_law
from ....institutions.valuation import WageLink, paaw_annuity
from ....institutions.valuation.paaws import INDEXING_AGE
from ...engine.samples import lives_under
from ...results.running.jobs import Job
from ...risks.valuation.accrued import Outlook, accrued_totals, cohort_mortality, cohort_values
from ...scenarios import Scenario
from ..figures import Figure
from .findings import Chart, Findings, Sampling

YEAR, RISK_FREE_RATE, WAGE_GROWTH = 2005, 0.029, 0.011
PATHS, PRICED_YEARS = 200_000, 45
OASI_RESERVES = 1.66e12  # at the end of 2005, as the paper has them
GROUPS = {"accrued": "total", "accrued_under_60": "under 60", "accrued_60_and_over": "60 and over"}
TABLE_1_BILLIONS = {"actuarial": (12_977, 8_572, 4_405), "market": (10_451, 6_046, 4_405)}
TABLE_2 = {0.05: (0.89, 0.83, 1.0), 0.15: (0.81, 0.71, 1.0), 0.25: (0.77, 0.66, 1.0)}
VALUE_TOLERANCE, RATIO_TOLERANCE = 0.15, 0.03  # a share of the value; points of a ratio
ANNUITY = 10.88  # all that the paper prints of its life table, with survival from 50 to 60
TODAYS_TABLE = "Not checked: it shows the effect of longer lives than those of the paper's table of 2002."
OLDER_WEIGH_MORE = (
    "Those over 60, who bear no wage risk, weigh more here: see the rows without past inflation."
)

# Equation 1 puts the mean of dividends on the trend of wages, but note 11's growth needs their median there.
LINK = WageLink(dividends_median_on_trend=True)


def findings(sampling: Sampling) -> Findings:
    rules, todays = current_law(), _outlook(mortality_multiple=1)
    multiple = float(np.asarray(brentq(lambda each: _annuity(_outlook(each)) - ANNUITY, 1, 2, xtol=1e-4)))
    outlook = _outlook(multiple)
    job = Job.checked(Scenario((), rules), sampling.sample, sampling.seed)
    lives = lives_under(rules, job.sample, job.seed)
    paaws = dict(
        zip(ACCRUAL_RULES, accrued_paaws(law_table(rules, economy_of(rules)), lives, YEAR).T, strict=True)
    )
    links = {kappa: replace(LINK, kappa=kappa) for kappa in TABLE_2}
    by_kappa = {
        kappa: cohort_values(lives, paaws["straight-line"], _outlook(multiple, link), link)
        for kappa, link in links.items()
    }
    fastest = accrued_totals(cohort_values(lives, paaws["fastest"], outlook, LINK))
    with_todays_table = cohort_values(lives, paaws["straight-line"], todays, LINK).actuarial_value.sum()
    figures = [
        *_prices(outlook),
        *_life_table(outlook, todays, multiple),
        *_monte_carlo(sampling.seed),
        *_tables({kappa: accrued_totals(cohorts) for kappa, cohorts in by_kappa.items()}),
        *_without_past_inflation(by_kappa),
        Figure(
            "Table 1 on today's life table: actuarial value, total ($ billion)",
            12_977,
            with_todays_table / 1e9,
            note=TODAYS_TABLE,
        ),
        Figure(
            "Note 19: market over actuarial, fastest accrual",
            0.78,
            (fastest.market / fastest.actuarial).accrued,
            RATIO_TOLERANCE,
            note=OLDER_WEIGH_MORE,
        ),
    ]
    return Findings(figures, list(_charts(outlook, by_kappa)))


def _outlook(mortality_multiple: float, link: WageLink = LINK) -> Outlook:
    """Wages up to 2005 as they were. From then the paper's model, and one life table for everyone.

    Its table, of 2002, is not available. Today's for the same men stands in, with its death rates multiplied.
    """
    economy, ahead = economy_of(current_law()), np.arange(YEARS - YEAR)
    real_wage = economy.awi * economy.cpi[YEAR] / economy.cpi
    real_wage[YEAR:] = real_wage[YEAR] * np.exp(WAGE_GROWTH * ahead) * link.mean_wage(ahead[-1], False)
    men_of_1980 = 1 - (1 - _men_of_1980()) ** mortality_multiple
    discount = (1 + RISK_FREE_RATE) ** (YEAR - np.arange(YEARS))
    return Outlook(YEAR, real_wage, discount, lambda birth_year, sex: men_of_1980, wages_at_year_end=True)


@cache
def _men_of_1980() -> Floats:
    return cohort_mortality(mortality_of(current_law()), 1980, MALE)


def _annuity(outlook: Outlook) -> float:
    return paaw_annuity(outlook.mortality(1980, MALE), outlook.real_discount[YEAR:], INDEXING_AGE)


def _life_table(outlook: Outlook, todays: Outlook, multiple: float) -> Iterator[Figure]:
    note = f"Not checked: today's death rates are raised by {multiple - 1:.0%} to give this very figure."
    yield Figure("Annuity from 65, valued at 60", ANNUITY, _annuity(outlook), role="fitted", note=note)
    yield Figure("Annuity on today's life table", ANNUITY, _annuity(todays), note=TODAYS_TABLE)
    survival = float(np.prod(1 - outlook.mortality(1980, MALE)[50:INDEXING_AGE]))
    yield Figure(
        "Survival from 50 to 60", 0.923, survival, 0.01, note="Not fitted, so it checks the raised rates."
    )
    price = outlook.paaw_price(YEAR - 50, MALE) * LINK.market_ratio(10)[-1] / outlook.real_wage[YEAR]
    yield Figure(
        "Market price of a PAAW at 50 (2005 wages)",
        6.60,
        price,
        0.1,
        role="fitted",
        note="Through the annuity.",
    )


def _wage_bond_prices(outlook: Outlook) -> pd.DataFrame:
    years = pd.RangeIndex(YEAR, YEAR + PRICED_YEARS + 1, name="year")
    actuarial = np.array([outlook.wage_bond_price(year) for year in years]) / outlook.real_wage[YEAR]
    return pd.DataFrame(
        {"Actuarial": actuarial, "Market": actuarial * LINK.market_ratio(PRICED_YEARS)}, years
    )


def _prices(outlook: Outlook) -> Iterator[Figure]:
    wage_bond = _wage_bond_prices(outlook).Market[YEAR + 10]
    yield Figure("Market price of the 10-year wage bond (2005 wages)", 0.658, wage_bond, 0.01)
    for age in (50, 40, 20):
        name = f"Figure 3: market over actuarial PAAW price at {age}"
        ratio = LINK.market_ratio(INDEXING_AGE - age)[-1]
        yield Figure(name, None, ratio, note="The paper draws this and gives no number.")
    high, low = (1 - WageLink(kappa).market_ratio(10)[-1] for kappa in (0.25, 0.05))
    yield Figure("Risk adjustment at 50, kappa 0.25", 0.27, high, 0.01)
    note = 'The text says "under 1%". It has probably dropped a zero.'
    yield Figure("Risk adjustment at 50, kappa 0.05", 0.01, low, 0.01, note=note)

    growth = (outlook.real_wage[YEAR + 40] / outlook.real_wage[YEAR]) ** (1 / 40) - 1
    note = "It settles how to read equation 1, which as printed gives 1.0."
    yield Figure(
        "Note 11: growth of the expected wage over 40 years (% a year)",
        1.6,
        100 * growth,
        0.1,
        role="fitted",
        note=note,
    )


def _monte_carlo(seed: int) -> Iterator[Figure]:
    for name, risk_neutral in (("actuarial", False), ("market", True)):
        exact = LINK.mean_wage(PRICED_YEARS, risk_neutral)
        simulated = LINK.simulated_mean_wage(PRICED_YEARS, risk_neutral, PATHS, seed)
        for years in (10, 20, 40):
            trend = (np.exp(WAGE_GROWTH) / (1 + RISK_FREE_RATE)) ** years / (1 + RISK_FREE_RATE)
            gap = (simulated.mean[years] - exact[years]) / simulated.standard_error[years]
            yield Figure(
                f"Monte Carlo: {name} price of the {years}-year wage bond",
                None,
                trend * simulated.mean[years],
                note=f"The closed form is {trend * exact[years]:.4f}, {abs(gap):.1f} standard errors away.",
            )


def _tables(totals: dict[float, pd.DataFrame]) -> Iterator[Figure]:
    baseline = totals[LINK.kappa]
    for column, published in TABLE_1_BILLIONS.items():
        for (measure, group), billions in zip(GROUPS.items(), published, strict=True):
            name, computed = f"Table 1: {column} value, {group} ($ billion)", baseline[column][measure] / 1e9
            note = "On simulated workers, none born before 1917, with the raised death rates."
            yield Figure(name, billions, computed, VALUE_TOLERANCE * billions, note=note)
    for kappa, published in TABLE_2.items():
        ratios = totals[kappa].market / totals[kappa].actuarial
        for (measure, group), ratio in zip(GROUPS.items(), published, strict=True):
            name = f"Table 2: market over actuarial, kappa {kappa}, {group}"
            yield Figure(
                name, ratio, ratios[measure], RATIO_TOLERANCE, note=OLDER_WEIGH_MORE * (group == "total")
            )
    cost = baseline - OASI_RESERVES
    yield Figure(
        "Maximum transition cost, market over actuarial",
        0.78,
        (cost.market / cost.actuarial).accrued,
        RATIO_TOLERANCE,
        note=OLDER_WEIGH_MORE,
    )


def _without_past_inflation(by_kappa: dict[float, pd.DataFrame]) -> Iterator[Figure]:
    """The likely cause of the paper's low value for those over 60. No other row uses it."""
    cpi, totals = economy_of(current_law()).cpi, {}
    for kappa, cohorts in by_kappa.items():
        prices = cpi[np.minimum(cohorts.birth_year + INDEXING_AGE, YEAR)] / cpi[YEAR]
        totals[kappa] = accrued_totals(
            cohorts[["actuarial_value", "market_value"]].mul(prices, axis=0).assign(age=cohorts.age)
        )
    case = "Without past inflation"
    note = "With each past wage at 60 left in its own year's dollars, against the text."
    older = totals[LINK.kappa].actuarial.accrued_60_and_over / 1e9
    yield Figure(
        f"{case}: actuarial value, 60 and over ($ billion)",
        4_405,
        older,
        VALUE_TOLERANCE * 4_405,
        role="fitted",
        note=note,
    )
    for kappa, (published, *_) in TABLE_2.items():
        ratio = (totals[kappa].market / totals[kappa].actuarial).accrued
        yield Figure(
            f"{case}: market over actuarial, kappa {kappa}",
            published,
            ratio,
            RATIO_TOLERANCE,
            role="fitted",
            note=note,
        )


def _charts(outlook: Outlook, by_kappa: dict[float, pd.DataFrame]) -> Iterator[Chart]:
    by_age = {kappa: cohorts.set_index("age").sort_index() for kappa, cohorts in by_kappa.items()}
    cohorts = by_age[LINK.kappa]

    def both(measure: str) -> pd.DataFrame:
        return pd.DataFrame({way: cohorts[f"{way.lower()}_{measure}"] for way in ("Actuarial", "Market")})

    ratios = {f"kappa {kappa}": each.market_price / each.actuarial_price for kappa, each in by_age.items()}
    yield Chart("Figure 1: wage bond prices", "2005 wages", _wage_bond_prices(outlook))
    yield Chart("Figure 2: price of a PAAW", "2005 wages", both("price") / outlook.real_wage[YEAR])
    yield Chart("Figures 3 and 6: market over actuarial price", "ratio", pd.DataFrame(ratios))
    yield Chart("Figure 4: accrued PAAWs", "millions", pd.DataFrame({"PAAWs": cohorts.paaws / 1e6}))
    yield Chart("Figure 5: value of accrued PAAWs", "$ billion", both("value") / 1e9)
