"""Simulated moments: each parameter of lives is set so that simulated history looks like the published one.

Nothing here looks at any cost. All but one figure, MINT's share of long careers at low pay, are of the past.
"""

from pathlib import Path
from typing import Any

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.fitting.benchmarks import (
    average_benefits,
    life_expectancy_gaps,
    women_entitled,
)
from ...calibration.fitting.sources import Sources, write_parameters
from ...calibration.timeline import AGES, FIRST_COHORT
from ...institutions.rules import current_law
from ..entitlements import Benefits, Kind, apply_law
from ..entitlements.kinds import CHILD_KINDS, RETIRED_KINDS, SPOUSE_KINDS
from ..lives import FEMALE, MALE, Lives
from ..lives.conditions import Conditions, conditions_under, reference_law
from ..lives.drawing import draw_individuals, form_families
from . import moments
from .careers import fit_careers
from .vectors import SEED, flat, with_values

YEAR = 2024
ON_A_MARRIAGE_ONLY = [Kind.WIDOW, *SPOUSE_KINDS]

# Where the search starts. `work_with_pay` is assumed, and stays. Pairs are for men and women, but for
# `disabled_child_share` for earlier and later cohorts.
START: dict[str, Any] = {
    "work_lasting": [0.41, 0.47],
    "work_persistence": 0.83,
    "work_with_pay": 0.4,
    "uncovered_share": 0.05,
    "pay_lasting": [0.45, 0.38],
    "pay_passing": 0.2,
    "pay_persistence": 0.9,
    "marginal_pay": [1.7, 0.4],
    "mortality_gradient": [1.4, 1.2],
    "disability_gradient": [1.1, 1.1],
    "claiming_with_pay": 0.4,
    "spouse_likeness": 0.55,
    "disabled_child_share": [0.008, 0.016],
    "child_take_up": 0.7,
    "child_take_up_disabled": 0.5,
    "divorced_take_up": 0.6,
    "widow_own_filing": 0.25,
}


def fit_lives(sources: Sources, out: Path) -> None:
    conditions, parameters = conditions_under(current_law()), dict(START)
    parameters = _fit_one_to_one(sources, conditions, fit_careers(sources, conditions, parameters))
    write_parameters(
        out / "lives.json",
        """Fitted by simulated moments to Guvenen, Karahan, Ozkan and Song (2021), Actuarial Note 2025.3,
        Chetty and others (2016), Schwartz (2010), MINT's lifetime low earners, and December 2024's
        beneficiaries in SSA's Annual Statistical Supplement 2025.""",
        **parameters,
    )


def _fit_one_to_one(sources: Sources, conditions: Conditions, parameters: dict[str, Any]) -> dict[str, Any]:
    """Each of these parameters mostly moves one figure, so all can take Newton steps at once."""
    published = _published(sources)
    target, values = flat(published, published), flat(parameters, published)

    def simulated(values: Floats) -> Floats:
        trial = with_values(parameters, published, values)
        lives = draw_individuals(conditions, range(FIRST_COHORT, YEAR + 1), 500, SEED, trial)
        form_families(lives, conditions, SEED, trial)
        return flat(_simulated(lives, apply_law(reference_law(), lives)), published)

    figures = simulated(values)
    # Two rounds of slopes, because a parameter of one group moves the figures of the next.
    slopes, shares = np.zeros(len(values)), np.arange(len(values)) >= 5
    for group in (~shares, shares):
        slopes[group] = ((simulated(values * (1 + 0.5 * group)) - figures) / (0.5 * values))[group]
    for gain in (1, 1, 1 / 2, 1 / 3):  # the falling gains average out the noise
        values = (values + gain * (target - figures) / slopes).clip(0, np.where(shares, 1, np.inf)).round(4)
        figures = simulated(values) if gain > 1 / 3 else figures
    return with_values(parameters, published, values)


def _published(sources: Sources) -> dict[str, Any]:
    def table(number: str) -> Any:
        return sources.supplement(number).drop_duplicates("row").set_index("row")

    children = table("5.A1.4")
    adults = children["All children | Number"]
    under_45 = sum(adults[f"{age}-{age + 4}"] for age in range(20, 45, 5))
    widows = sum(table(number).loc["Total", "Women | Number"] for number in ("5.A1.6", "5.A1.7"))
    couples = sources.table("people/couples/spouse_earnings_correlation_schwartz2010.csv")
    women = women_entitled(sources, "Number (thousands)")
    dual_widows = women["Entitled as worker | Dually entitled | Survivor's benefit"]
    return {
        "mortality_gradient": life_expectancy_gaps(sources),
        "disability_gradient": average_benefits(sources, "5.A1.2", "Total"),
        "claiming_with_pay": average_benefits(sources, "5.A1.1", "62-64").mean()
        / average_benefits(sources, "5.A1.1", "70-74").mean(),
        "spouse_likeness": couples.query("couples == 'all_married_couples'").pearson_r.iloc[-1],
        "disabled_child_share": [adults["Disabled adult children"] - adults["18-19"] - under_45, under_45],
        "child_take_up": children["Children of deceased workers | Number"]["Under age 18"],
        "child_take_up_disabled": children["Children of disabled workers | Number"]["Under age 18"],
        "divorced_take_up": sum(
            table(number).loc["Divorced"].iloc[3] for number in ("5.A1.3", "5.A1.6", "5.A1.7")
        ),
        "widow_own_filing": widows / (1000 * dual_widows),
    }


def _simulated(lives: Lives, benefits: Benefits) -> dict[str, Any]:
    def count(kinds: list[Kind], ages: range) -> float:
        return moments.in_payment(benefits, YEAR, kinds, ages)[0].sum()

    def retired_average(ages: range) -> float:
        return moments.in_payment(benefits, YEAR, RETIRED_KINDS, ages)[1].mean()

    dual_widows = moments.in_payment(benefits, YEAR, [Kind.RETIRED_WORKER_AND_WIDOW])[0][FEMALE]
    people, widows = lives.people, moments.in_payment(benefits, YEAR, [Kind.WIDOW])[0][FEMALE]
    kinds = benefits.kind[np.arange(len(people)), YEAR - people.birth_year]
    married_on = np.isin(kinds, ON_A_MARRIAGE_ONLY) & (people.gone > 12 * YEAR + 11)
    as_divorced = ((people.spouse == benefits.records.paying_record[:, None]) * people.divorced).any(axis=1)
    return {
        "mortality_gradient": [moments.life_expectancy_gap(lives, sex) for sex in (MALE, FEMALE)],
        "disability_gradient": moments.in_payment(benefits, YEAR, [Kind.DISABLED_WORKER])[1],
        "claiming_with_pay": retired_average(range(62, 65)) / retired_average(range(70, 75)),
        "spouse_likeness": moments.spouses_correlation(lives),
        "disabled_child_share": [count(CHILD_KINDS, range(45, AGES)), count(CHILD_KINDS, range(20, 45))],
        "child_take_up": count([Kind.SURVIVING_CHILD], range(18)),
        "child_take_up_disabled": count([Kind.CHILD_OF_DISABLED], range(18)),
        "divorced_take_up": people.weight @ (married_on & as_divorced),
        "widow_own_filing": widows / dual_widows,
    }
