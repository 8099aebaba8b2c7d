"""Simulated moments: each parameter of lives is set so that simulated history looks like the published one.

Nothing here looks at any cost. All but one figure, MINT's share of long careers at low pay, are of the past.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from ...calibration.fitting import surveys
from ...calibration.fitting.benchmarks import (
    MENS_DUAL_YEAR,
    average_benefits,
    life_expectancy_gaps,
    men_dually_entitled,
    women_entitled,
)
from ...calibration.fitting.sources import Sources, write_parameters
from ...calibration.fitting.traits import benefits_of_unmarried
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES, FIRST_COHORT
from ...institutions.benefits.kinds import CHILD_KINDS, DUAL_KINDS, RETIRED_KINDS, SPOUSE_KINDS, Kind
from ...institutions.rules import current_law
from ..cohort import Rolls, apply_law
from ..lives import FEMALE, MALE, Lives
from ..lives.conditions import Conditions, conditions_under, reference_law
from ..lives.drawing import draw_individuals, form_families
from ..lives.parameters import LifeParameters
from ..lives.people import DIVORCED, NEVER_MARRIED
from ..lives.traits import fitted_links
from . import moments
from .careers import fit_careers
from .dynamics import published_spouses, spouses_long_run
from .vectors import SEED, Targets, flat, with_values

YEAR = 2024
ON_A_MARRIAGE_ONLY = [Kind.WIDOW, *SPOUSE_KINDS]

# Slopes are found a group at a time, because a parameter of one group moves the figures of another.
MOVED_TOGETHER = (
    ["mortality_gradient", "disability_gradient", "claiming_with_pay", "breadwinner"],
    ["disabled_child_share", "child_take_up", "child_take_up_disabled", "divorced_take_up"],
    ["earners_divorced_take_up", "husbands_take_up", "single_with_pay"],
    ["widow_own_filing", "unlike_in_pay"],
    ["wives_divorce_with_pay"],
)

SIGNED = ["single_with_pay"]

# Where the search starts.
START: LifeParameters = {
    "work_lasting": [0.25, 0.44],
    "work_persistence": 0.9,
    "work_with_pay": 0.45,
    "pay_lasting": [0.65, 0.45],
    "pay_passing": 0.04,
    "pay_persistence": [0.89, 0.89],
    "marginal_pay": [1.5, 0.55],
    "steady_low_share": [0.015, 0.02],
    "young_work_drift": 0.35,
    "young_pay_drift": [0.35, 0.32],
    "young_levelling": [0.8, 0.73],
    "shocks_with_pay": 0.1,
    "staying_retired": 0.15,
    "claimed_pay": 1.5,
    "mortality_gradient": [1.4, 1.2],
    "disability_gradient": [1.1, 1.1],
    "claiming_with_pay": 0.4,
    "single_with_pay": [-0.2, 0.3],
    "wives_divorce_with_pay": 0.5,
    "breadwinner": 1.4,
    "unlike_in_pay": 0.7,
    "disabled_child_share": [0.008, 0.016],
    "child_take_up": 0.7,
    "child_take_up_disabled": 0.5,
    "divorced_take_up": 0.65,
    "earners_divorced_take_up": 0.5,
    "husbands_take_up": 0.3,
    "widow_own_filing": 0.2,
}


def fit_lives(sources: Sources, out: Path) -> None:
    conditions, parameters = conditions_under(current_law()), START.copy()
    parameters = _fit_one_to_one(sources, conditions, fit_careers(sources, conditions, parameters))
    write_parameters(
        out / "lives.json",
        """Fitted by simulated moments to SSA's Earnings Public-Use File, the NLSY79, the PSID,
        Guvenen, Karahan, Ozkan and Song (2021), Actuarial Note 2025.3,
        Chetty and others (2016), Schwartz (2010), MINT's lifetime low earners, the 2013-17 American
        Community Survey, and the beneficiaries in SSA's Annual Statistical Supplements of 2015 and 2025.""",
        **parameters,
    )


def _fit_one_to_one(sources: Sources, conditions: Conditions, parameters: LifeParameters) -> LifeParameters:
    """Fit the parameters that each move mostly one figure, by Newton steps on all at once."""
    published = _published(sources)
    target, values = flat(published, published), flat(parameters, published)

    def simulated(values: Floats) -> Floats:
        trial = with_values(parameters, published, values)
        lives = draw_individuals(conditions, range(FIRST_COHORT, YEAR + 1), 500, SEED, trial)
        form_families(lives, conditions, SEED, trial, fitted_links())
        return flat(_simulated(lives, apply_law(reference_law(), lives)), published)

    figures = simulated(values)
    slopes = np.zeros(len(values))
    names = np.repeat(list(published), [np.size(each) for each in published.values()])
    for group in (np.isin(names, together) for together in MOVED_TOGETHER):
        slopes[group] = ((simulated(values * (1 + 0.5 * group)) - figures) / (0.5 * values))[group]
    for gain in (2 / 3, 2 / 3, 1 / 2, 1 / 3):  # the falling gains average out the noise
        values = (
            (values + gain * (target - figures) / slopes)
            .clip(-1.0 * np.isin(names, SIGNED), np.where(np.isin(names, MOVED_TOGETHER[0]), np.inf, 1))
            .round(4)
        )
        figures = simulated(values) if gain > 1 / 3 else figures
    return with_values(parameters, published, values)


def _published(sources: Sources) -> Targets:
    def table(number: str) -> pd.DataFrame:
        return sources.supplement(number).drop_duplicates("row").set_index("row")

    children = table("5.A1.4")
    adults = children["All children | Number"]
    under_45 = sum(adults[f"{age}-{age + 4}"] for age in range(20, 45, 5))
    widows = sum(table(number)["Women | Number"]["Total"] for number in ("5.A1.6", "5.A1.7"))
    couples = sources.table("people/couples/spouse_earnings_correlation_schwartz2010.csv")
    women = women_entitled(sources, "Number (thousands)")
    dual_widows = women["Entitled as worker | Dually entitled | Survivor's benefit"]
    return {
        "mortality_gradient": life_expectancy_gaps(sources),
        "disability_gradient": average_benefits(sources, "5.A1.2", "Total"),
        "claiming_with_pay": average_benefits(sources, "5.A1.1", "62-64").mean()
        / average_benefits(sources, "5.A1.1", "70-74").mean(),
        "single_with_pay": benefits_of_unmarried(sources, surveys.NEVER_MARRIED),
        "wives_divorce_with_pay": benefits_of_unmarried(sources, surveys.DIVORCED)[FEMALE],
        "breadwinner": couples.query("couples == 'all_married_couples'").pearson_r.iloc[-1],
        "unlike_in_pay": published_spouses(sources).iloc[0],
        "disabled_child_share": [adults["Disabled adult children"] - adults["18-19"] - under_45, under_45],
        "child_take_up": children["Children of deceased workers | Number"]["Under age 18"],
        "child_take_up_disabled": children["Children of disabled workers | Number"]["Under age 18"],
        "divorced_take_up": sum(
            table(number).loc["Divorced"].iloc[3] for number in ("5.A1.3", "5.A1.6", "5.A1.7")
        ),
        "earners_divorced_take_up": 1000 * women["Entitled as worker | Dually entitled | Subtotal"],
        "husbands_take_up": men_dually_entitled(sources),
        "widow_own_filing": widows / (1000 * dual_widows),
    }


def _simulated(lives: Lives, benefits: Rolls) -> Targets:
    def count(kinds: list[Kind], ages: range) -> float:
        return moments.in_payment(benefits, YEAR, kinds, ages)[0].sum()

    def retired_average(ages: range) -> float:
        return moments.in_payment(benefits, YEAR, RETIRED_KINDS, ages)[1].mean()

    dual_widows = moments.in_payment(benefits, YEAR, [Kind.RETIRED_WORKER_AND_WIDOW])[0][FEMALE]
    people, widows = lives.people, moments.in_payment(benefits, YEAR, [Kind.WIDOW])[0][FEMALE]
    kinds = benefits.kind[np.arange(len(people)), YEAR - people.birth_year]
    married_on = np.isin(kinds, ON_A_MARRIAGE_ONLY) & (people.gone > 12 * YEAR + 11)
    as_divorced = ((people.spouse == benefits.world.paying_record[:, None]) * people.divorced).any(axis=1)
    return {
        "mortality_gradient": [moments.life_expectancy_gap(lives, sex) for sex in (MALE, FEMALE)],
        "disability_gradient": moments.in_payment(benefits, YEAR, [Kind.DISABLED_WORKER])[1],
        "claiming_with_pay": retired_average(range(62, 65)) / retired_average(range(70, 75)),
        "single_with_pay": moments.benefits_of_unmarried(benefits, lives, NEVER_MARRIED),
        "wives_divorce_with_pay": moments.benefits_of_unmarried(benefits, lives, DIVORCED)[FEMALE],
        "breadwinner": moments.spouses_correlation(lives),
        "unlike_in_pay": spouses_long_run(lives).iloc[0],
        "disabled_child_share": [count(CHILD_KINDS, range(45, AGES)), count(CHILD_KINDS, range(20, 45))],
        "child_take_up": count([Kind.SURVIVING_CHILD], range(18)),
        "child_take_up_disabled": count([Kind.CHILD_OF_DISABLED], range(18)),
        "divorced_take_up": people.weight @ (married_on & as_divorced),
        "earners_divorced_take_up": moments.in_payment(benefits, YEAR, DUAL_KINDS)[0][FEMALE],
        "husbands_take_up": moments.in_payment(benefits, MENS_DUAL_YEAR, DUAL_KINDS)[0][MALE],
        "widow_own_filing": widows / dual_widows,
    }
