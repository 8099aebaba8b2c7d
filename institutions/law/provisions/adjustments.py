"""Changes that depend on a beneficiary's income, age or time on the rolls."""

import numpy as np

from ....calibration.economy.projection import Economy
from ....calibration.people.earnings_distribution import aime_at_percentile
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import AGES, FIRST_COHORT, YEARS
from ...rules import Rules
from ...rules.indexing import first_year_of, lagged
from ..longevity import cohort_life_expectancy, life_expectancy, mortality_of
from ..table import Law
from .formula import formula_amount

TYPICAL_DELAYED_CLAIM_AGE = 69
RETIRED_AGES = np.arange(65, 100)


def _pair(rules: Rules, name: str, economy: Economy) -> Floats:
    """An amount for one person and for a couple, whose own is twice as much unless it is set."""
    single, joint = (rules.as_read_by(name).in_force(name + filer, economy) for filer in ("", "_joint"))
    return np.column_stack([single, np.where(joint > 0, joint, 2 * single)])


def _limit(amounts: Floats) -> Floats:
    return np.where(amounts > 0, amounts, np.inf)


def additions(law: Law, rules: Rules, economy: Economy) -> None:
    law.benefit_addition = rules.addition * rules.addition_to
    law.pia_addition = rules.addition - law.benefit_addition
    law.addition_by_age, law.addition_from = 1 - rules.addition_counts, rules.addition_from
    law.addition_steps, law.addition_repeats_after = rules.addition_steps, rules.addition_repeats_after
    law.addition_fixed_at = rules.addition_fixed_at
    law.addition_since = first_year_of(rules.addition) * (rules.addition > 0)
    law.addition_income_limit = _limit(_pair(rules, "addition_income_limit", economy))
    law.supplement, law.supplement_offset = _pair(rules, "supplement", economy), rules.supplement_offset
    law.supplement_income_limit = _limit(_pair(rules, "supplement_income_limit", economy))


def means_tests(law: Law, rules: Rules, economy: Economy) -> None:
    law.means_test_cut = rules.means_test_cut
    law.means_test_from, law.means_test_to = (
        _pair(rules, f"means_test_{end}", economy) for end in ("from", "to")
    )
    if ((law.means_test_to < law.means_test_from) & (law.means_test_to > 0)).any():
        raise InputError(
            "means_test_to is below means_test_from; raise it, or leave it out for a cut all at once"
        )
    law.cola_income_limit = _limit(_pair(rules, "cola_income_limit", economy))
    law.cola_share_above_limit = rules.cola_share_above_limit
    law.cola_cap, law.benefit_cap = (
        _limit(rules.as_read_by(name).in_force(name, economy)) for name in ("cola_cap", "benefit_cap")
    )
    for percentile in set(rules.cola_cap_percentile) - {0}:
        years = np.flatnonzero(rules.cola_cap_percentile == percentile)
        law.cola_cap[years] = 12 * _retirees_pia(law, rules, years, percentile)
    law.couples_cap = rules.in_force("benefit_cap_joint", economy)
    law.cola_cap_scales, law.benefit_cap_scales = rules.cola_cap_scales, rules.benefit_cap_scales


def _retirees_pia(law: Law, rules: Rules, years: Ints, percentile: float) -> Floats:
    """A percentile of the PIAs in payment, from each cohort's published spread of AIMEs and its survivors."""
    aimes = np.outer(aime_at_percentile(np.arange(1, 100, 2.0)), lagged(law.awi) / 12)
    at_62 = np.array([formula_amount(law, aime) for aime in aimes])
    eligible = years[:, None] - (RETIRED_AGES - 62)
    pias = at_62[:, eligible] * law.cola_index[years, None] / law.cola_index[eligible]
    alive = np.cumprod(1 - mortality_of(rules)[years].mean(axis=1)[:, RETIRED_AGES], axis=1)
    weights = np.broadcast_to(alive, pias.shape)
    return np.array(
        [
            np.percentile(pias[:, place], percentile, weights=weights[:, place], method="inverted_cdf")
            for place in range(len(years))
        ]
    )


def older_colas(law: Law, rules: Rules, economy: Economy) -> None:
    law.older_cola_change = rules.cola_change_older
    if rules.cola_change_older.any():
        years = np.arange(YEARS)
        # By year of birth, the year in which a cohort has lived as long as it could expect at 65.
        outlived = years + 65 + np.roll(cohort_life_expectancy(rules, 65), -65)
        by_expectancy = FIRST_COHORT + np.searchsorted(outlived[FIRST_COHORT : YEARS - AGES], years)
        by_age = np.ceil(years - rules.cola_older_age)
        law.older_cola_born_before = np.where(rules.cola_older_age, by_age, by_expectancy) * (
            rules.cola_change_older != 0
        )


def lump_sums(law: Law, rules: Rules, economy: Economy) -> None:
    """Valued as a real annuity, at the funds' yield, for the years that a late claimer can expect."""
    law.lump_sum_share = rules.delayed_credit_lump_sum
    if rules.delayed_credit_lump_sum.any():
        claim_years = np.minimum(np.arange(YEARS) + 7, YEARS - 1)
        years_left = life_expectancy(rules)[claim_years, TYPICAL_DELAYED_CLAIM_AGE]
        rate = np.maximum(np.log1p(rules.real_interest_rate), 1e-6)
        law.lump_sum_months = 12 * -np.expm1(-rate * years_left) / rate * (law.lump_sum_share > 0)


def note_adjustments(law: Law, rules: Rules, economy: Economy) -> None:
    """Tell the engine from which year it can no longer take its short cuts."""
    law.adds_to_pias = np.logical_or.accumulate((law.pia_addition > 0) | (law.formula_reaches_from > 0))
    amounts = law.benefit_addition + law.supplement[:, 0] + law.means_test_cut + law.joint_survivor_reduction
    limits = np.minimum(np.minimum(law.cola_cap, law.benefit_cap), law.cola_income_limit[:, 0])
    law.adjusts_people = np.logical_or.accumulate(
        (amounts > 0) | np.isfinite(limits) | (law.older_cola_change != 0)
    )
    others = law.conversion_reduction + law.lump_sum_share + law.joint_survivor_share > 0
    law.is_uneven = law.adds_to_pias | law.adjusts_people | np.logical_or.accumulate(others)
