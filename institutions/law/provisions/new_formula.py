"""Other ways to make a PIA: a new formula or a blend, a year-by-year one, and credit for child care."""

import numpy as np

from ....calibration.economy.poverty import poverty_guideline
from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...rules import Rules
from ...rules.indexing import first_year_of, indexed_from_start, lagged
from ..reform_table import NEW_FORMULA_BENDS
from ..table import Law
from .formula import CURRENT_COMPUTATION_YEARS, bend_at_percentile, reaches_disabled, split_bracket

DOLLARS, WAGE_INDEX, PERCENTILE = range(3)


def new_formula(law: Law, rules: Rules, economy: Economy) -> None:
    """A blend of two formulas is one formula with the bend points of both."""
    weight = rules.new_formula_weight
    if not weight.any():
        return
    bends = np.where(weight[:, None] > 0, _bend_points(rules, economy), np.inf)
    for bend in bends.T:
        split_bracket(law, bend)
    own_factors = np.column_stack(
        [rules.series[f"new_formula_factor_{n}"] for n in range(1, NEW_FORMULA_BENDS + 2)]
    )
    factors = np.take_along_axis(own_factors, (bends[:, None, :] < law.bends[:, :, None]).sum(axis=2), axis=1)
    guideline = indexed_from_start(
        poverty_guideline(economy) / 12, weight, rules.new_formula_flat_indexing, economy
    )
    for prefix, share in ("", weight), ("disability_", weight * reaches_disabled(rules, "new_formula_reach")):
        law[f"{prefix}factors"] += share[:, None] * (factors - law[f"{prefix}factors"])
        law[f"{prefix}flat_pia"] = share * rules.new_formula_flat * guideline


def _bend_points(rules: Rules, economy: Economy) -> Floats:
    """In dollars, as [year, number], and infinite where there is none."""
    given = np.array([rules.series[f"new_formula_bend_{n}"] for n in range(1, NEW_FORMULA_BENDS + 1)])
    wages = lagged(economy.awi)
    choices = (
        given * wages / wages[FIRST_PROJECTED_YEAR],
        given * wages / 12,
        bend_at_percentile(economy, given),
    )
    bends = np.where(given > 0, np.rint(np.choose(rules.new_formula_unit.astype(int), choices)), np.inf).T
    if (faults := np.argwhere(bends[:, 1:] < bends[:, :-1])).size:
        year, place = faults[0]
        raise InputError(
            f"new_formula_bend_{place + 2} needs a lower new_formula_bend_{place + 1} in {year}; "
            "number the bend points in rising order, from 1"
        )
    most = np.array([np.inf, 100, 100])[rules.new_formula_unit.astype(int)]
    if (given.max(axis=0) > most).any():
        raise InputError(
            "a new_formula_bend is over 100, which no multiple or percentile is; check new_formula_unit"
        )
    return bends


def yearly_formula(law: Law, rules: Rules, economy: Economy) -> None:
    law.yearly_weight = rules.yearly_formula_weight
    law.yearly_years = rules.yearly_formula_years / np.maximum(
        CURRENT_COMPUTATION_YEARS + law.extra_computation_years, 1
    )
    law.yearly_divisor = rules.yearly_formula_divisor / np.maximum(
        CURRENT_COMPUTATION_YEARS + law.extra_computation_years, 1
    )


def child_care(law: Law, rules: Rules, economy: Economy) -> None:
    law.care_dropout_years, law.care_credit = rules.care_dropout_years, rules.care_credit
    law.care_credit_years = rules.care_credit_years * (rules.care_credit > 0)
    law.minimum_care_years = rules.minimum_benefit_care_years * (rules.minimum_benefit > 0)
    law.minimum_care_adds = rules.minimum_benefit_care_adds * (law.minimum_care_years > 0)
    per_child = rules.care_dropout_years_per_child
    law.care_dropout_per_child = np.minimum(
        np.where(per_child > 0, per_child, np.inf), law.care_dropout_years
    )
    for months, reader, years in (
        ("care_credit_months", "care_credit", law.care_credit_years),
        ("care_dropout_months", "care_dropout_years", law.care_dropout_years),
        ("minimum_care_months", "minimum_benefit_care_years", law.minimum_care_years),
    ):
        law[months] = 12 * rules.as_read_by(reader).care_child_age * (years > 0)
    law.counts_care = law.care_dropout_years + law.care_credit_years + law.minimum_care_years > 0


def current_beneficiaries(law: Law, rules: Rules, economy: Economy) -> None:
    law.formula_reaches_from = first_year_of(rules.formula_reaches_current) * rules.formula_reaches_current


def carry_formula(law: Law, source: Law) -> None:
    """Note the formula that current beneficiaries are brought up to."""
    for name in "bends", "factors", "disability_factors", "flat_pia", "disability_flat_pia":
        law[f"carried_{name}"] = source[name]
