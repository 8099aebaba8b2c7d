"""Provisions that slow the growth of new benefits from one cohort to the next."""

import numpy as np

from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import YEARS
from ...rules import Rules, current_law
from ...rules.indexing import LAG_YEARS, lagged
from ..longevity import life_expectancy
from ..table import BRACKETS, Law
from .formula import (
    bend_at_percentile,
    formula_amount,
    maximum_earners_aime,
    reaches_disabled,
    split_bracket,
)


def longevity_indexing(law: Law, rules: Rules, economy: Economy) -> None:
    """Lower the factors of each cohort by the rise in life expectancy at 67, known four years later."""
    if rules.longevity_indexing.any():
        years_left = lagged(life_expectancy(rules)[:, 67], 4)
        yearly_fall = lagged(years_left, 1) / years_left
        law.factors *= np.cumprod(yearly_fall**rules.longevity_indexing)[:, None]


def price_indexed_share(rules: Rules, awi: Floats, cpi: Floats) -> Floats:
    """What price indexing leaves of a wage-indexed benefit, by year of eligibility."""
    real_wage = awi / cpi
    year = np.arange(real_wage.shape[-1])
    measured = np.clip(year - LAG_YEARS + rules.price_indexing_age[year].astype(int) - 60, 1, year[-1])
    growth = real_wage[..., measured] / real_wage[..., measured - 1]
    return np.cumprod(growth ** -rules.price_indexing[year] * (1 - rules.price_indexing_rate[year]), axis=-1)


def price_indexing(law: Law, rules: Rules, economy: Economy) -> None:
    """Cut the factors above the protected point, until a steady maximum earner's PIA is price indexed."""
    if not (rules.price_indexing.any() or rules.price_indexing_rate.any()):
        return
    for rule, choice in [
        ("price_indexing_percentile", "percentile"),
        ("price_indexing_bend_position", "bend points"),
    ]:
        if (
            rules.series[rule] != current_law().series[rule]
        ).any() and not rules.price_indexing_protects.any():
            raise InputError(f'{rule} has no effect alone; set price_indexing_protects = "{choice}" as well')
    first, second = law.named_bends.T
    at_percentile = bend_at_percentile(economy, rules.price_indexing_percentile)
    between_bends = np.rint(first + rules.price_indexing_bend_position * (second - first))
    protected = np.choose(
        rules.price_indexing_protects.astype(int), [0 * first, at_percentile, between_bends]
    )

    top_aime = maximum_earners_aime(law, np.full(YEARS, 61), np.arange(YEARS))
    cut = (1 - price_indexed_share(rules, economy.awi, economy.cpi)) * formula_amount(law, top_aime)
    kept = np.maximum(1 - cut / np.maximum(formula_amount(law, top_aime, above=protected), 1e-9), 0)
    above = np.arange(BRACKETS) >= split_bracket(law, np.where(cut != 0, protected, np.inf))
    scale = np.where(above, kept[:, None], 1)
    law.factors *= scale
    law.disability_factors *= np.where(reaches_disabled(rules, "price_indexing_reach")[:, None], scale, 1)
