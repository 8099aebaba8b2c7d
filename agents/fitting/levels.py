"""Fits the levels of other income to tax records, which surveys fall short of, and SSI's take-up."""

from pathlib import Path

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit

from ...calibration.fitting.incomes import (
    AGI_EDGES,
    TAX_YEAR,
    capital_income,
    retirement_income,
    ssi_recipients,
)
from ...calibration.fitting.sources import Sources, write_parameters
from ...calibration.people.assumed import RETIREES_SHARE
from ...calibration.people.traits import SURVEY_YEAR
from ...calibration.support.arrays import Floats
from ...calibration.support.structs import new_table
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.law import economy_of
from ...institutions.law.income_table import income_law
from ...institutions.rules import current_law
from ..cohort import Rolls, apply_law
from ..cohort.benefit_tax import AGED
from ..cohort.person_years import PERSON_YEAR, PersonYears, person_years_in
from ..lives.conditions import conditions_under, reference_law
from ..lives.drawing import draw_individuals, form_families
from ..lives.means import TOP_SHARES, Levels, draw_means, set_capital_income
from ..lives.parameters import fitted_parameters
from ..lives.people import NOBODY
from ..lives.traits import fitted_links
from .vectors import SEED

START: Levels = {
    "pension": 0.3,
    "asset_yield": 0.02,
    "investment": [0.02, 0.2, 1.5, 10.0, 100.0],
    "business": [0.01, 0.1, 1.0, 6.0, 30.0],
    "ssi_take_up": 0.6,
}
SMOOTHNESS = 0.03  # the weight of staying near the start, which settles what the brackets leave open
BRACKET_BLUR = 0.1  # in log income, so that totals move smoothly as a unit nears an edge


def fit_levels(sources: Sources, out: Path) -> None:
    conditions, parameters, levels = conditions_under(current_law()), fitted_parameters(), START.copy()
    lives = draw_individuals(conditions, range(FIRST_COHORT, SURVEY_YEAR + 1), 500, SEED, parameters)
    form_families(lives, conditions, SEED, parameters, fitted_links())
    rolls = apply_law(reference_law(), lives, income_law(current_law(), economy_of(current_law())))
    for _ in range(4):
        rolls.replace(means=draw_means(lives, levels, SEED))
        weight, incomes = _everyone(rolls, TAX_YEAR)
        wanted = RETIREES_SHARE * retirement_income(sources) - weight @ incomes.withdrawals
        levels["pension"] *= float(wanted / (weight @ incomes.pensions))
        weight, incomes = _everyone(rolls, SURVEY_YEAR)
        recipients = weight @ ((incomes.ssi > 0) & (lives.people.birth_year <= SURVEY_YEAR - AGED))
        levels["ssi_take_up"] = min(levels["ssi_take_up"] * ssi_recipients(sources) / float(recipients), 1.0)
    write_parameters(
        out / "income_levels.json",
        """Fitted to the IRS's Statistics of Income for 2023, table 1.4, and to SSA's count of SSI recipients
        aged 65 and over in September 2024.""",
        **_with_capital_income(rolls, levels, capital_income(sources)),
    )


def _with_capital_income(rolls: Rolls, levels: Levels, published: Floats) -> Levels:
    def trial(logs: Floats) -> Levels:
        (rate,), investment, business = (
            each.tolist() for each in np.split(np.exp(logs), [1, 1 + len(TOP_SHARES)])
        )
        return {**levels, "asset_yield": rate, "investment": investment, "business": business}

    def errors(logs: Floats) -> Floats:
        set_capital_income(rolls.world.means, trial(logs))
        misses = np.log(capital_by_bracket(*_everyone(rolls, TAX_YEAR)) / published)
        return np.append(misses.ravel(), SMOOTHNESS * (logs - start))

    start = np.log([START["asset_yield"], *START["investment"], *START["business"]])
    return trial(least_squares(errors, start, diff_step=1e-3, xtol=1e-4).x)


def _everyone(rolls: Rolls, year: int) -> tuple[Floats, PersonYears]:
    people = rolls.lives.people
    incomes = new_table(PERSON_YEAR, len(people))
    adults = np.arange(np.searchsorted(people.birth_year, year - 17))
    incomes[adults] = person_years_in(rolls.world_in(year), adults, year)
    return people.weight * ((people.arrival <= 12 * year) & (people.gone > 12 * year)), incomes


def capital_by_bracket(weight: Floats, incomes: PersonYears) -> Floats:
    """Investment and business income, by bracket of the tax unit's income. Everyone must be in `incomes`."""
    rows = np.flatnonzero(weight * (incomes.investment + incomes.business))
    own = sum(incomes[name] for name in ("earnings", "pensions", "withdrawals", "investment", "business"))
    own = own + incomes.benefit / 2
    gross = own[rows] + own[incomes.spouse[rows]] * (incomes.spouse[rows] != NOBODY)
    above = expit(np.log(gross[:, None] / AGI_EDGES) / BRACKET_BLUR)
    within = -np.diff(above, prepend=1, append=0)
    return (np.array([incomes.investment[rows], incomes.business[rows]]) * weight[rows]) @ within
