"""Dollar amounts over time: as the Act indexes them, and as a reform resets them."""

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.economy import Economy, history
from ...calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ..rules import Rules, current_law

LAG_YEARS = 2  # the wage index of a year is known late in the next, in time for the one after


def lagged(series: Floats, years: int = LAG_YEARS) -> Floats:
    return np.roll(series, years, axis=-1)


def wage_indexed(economy: Economy, amount: float, base_year: int, step: float) -> Floats:
    """An amount of the Act, moved by the wage index since `base_year`, to the nearest `step`."""
    return step * np.floor(amount * lagged(economy.awi) / economy.awi[..., base_year, None] / step + 0.5)


def automatic_amount(economy: Economy, column: str, amount: float, base_year: int, step: float) -> Floats:
    """History, then a wage-indexed amount that never falls and rises only after a COLA (section 230(a))."""
    indexed = wage_indexed(economy, amount, base_year, step)
    legislated = history(column)[: indexed.shape[-1]]
    rising = np.where(lagged(economy.cola, 1) > 0, indexed, 0)
    return np.maximum.accumulate(np.where(np.isnan(legislated), rising, legislated), axis=-1)


def current_law_maximum(economy: Economy) -> Floats:
    return automatic_amount(economy, "taxable_maximum", 60_600, 1992, step=300)


def index_growth(rules: Rules, economy: Economy, indexing_rule: str) -> Floats:
    """Each year's growth factor under a rule whose choices are wages, prices and none."""
    indexes = lagged(np.array([economy.awi, economy.cpi, np.ones_like(economy.awi)]))
    return np.choose(rules.series[indexing_rule].astype(int), indexes / lagged(indexes, 1))


def reset_amount(rules: Rules, economy: Economy, rule: str, indexing_rule: str, statutory: Floats) -> Floats:
    """The Act's amount until a reform sets another or changes its indexing.

    A value is in dollars of the year it is set for, and is indexed until the next one is set.
    """
    values = rules.series[rule]
    departs = (values != current_law().series[rule]) | (
        rules.series[indexing_rule] != current_law().series[indexing_rule]
    )
    amounts = np.array(np.broadcast_to(statutory, economy.awi.shape), dtype=float, order="C")
    if departs.any():
        growth = index_growth(rules, economy, indexing_rule)
        for year in range(max(int(departs.argmax()), FIRST_PROJECTED_YEAR), YEARS):
            is_set = values[year] != values[year - 1]
            amounts[..., year] = values[year] if is_set else amounts[..., year - 1] * growth[..., year]
    return amounts
