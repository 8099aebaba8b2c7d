"""Dollar amounts over time: as the Act indexes them, and as a reform resets them.

Everything here also works on an economy with a leading axis of paths.
"""

from collections.abc import Callable, Mapping

import numpy as np

from ...calibration.economy.projection import Economy, history
from ...calibration.people.earnings_distribution import maximum_for_share
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, FIRST_TAX_YEAR, YEARS
from .declared import catalog
from .rule import ALWAYS, INDEXES, Rule

Series = Mapping[str, Floats]  # each rule's values by year

LAG_YEARS = 2  # the wage index of a year is known late in the next, in time for the one after
FIRST_FORMULA_YEAR = 1979  # of the wage-indexed benefit formula (section 215(a)(1)(B))


def lagged(series: Floats, years: int = LAG_YEARS) -> Floats:
    """The series as it stood `years` earlier."""
    return np.roll(series, years, axis=-1)


def nearest_multiple(dollars: Floats, step: float) -> Floats:
    """Round to a multiple of `step`, halves up as in section 230(b). A step of 0 does not round."""
    return step * np.floor(dollars / step + 0.5) if step else dollars


def wage_indexed(economy: Economy, amount: float, base_year: int, step: float) -> Floats:
    """An amount of the Act, moved by the wage index since `base_year`, to the nearest `step`."""
    return nearest_multiple(amount * lagged(economy.awi) / economy.awi[..., base_year, None], step)


def automatic_amount(economy: Economy, column: str, amount: float, base_year: int, step: float) -> Floats:
    """History, then a wage-indexed amount that never falls and rises only after a COLA (section 230(a))."""
    indexed = wage_indexed(economy, amount, base_year, step)
    legislated = history(column)[: indexed.shape[-1]]
    rising = np.where(lagged(economy.cola, 1) > 0, indexed, 0)
    return np.maximum.accumulate(np.where(np.isnan(legislated), rising, legislated), axis=-1)


# The Act's formulas, from the amount and the year of the wage index that each section names.
STATUTORY: dict[str, Callable[[Economy, float], Floats]] = {
    "taxable_maximum": lambda economy, step: automatic_amount(economy, "taxable_maximum", 60_600, 1992, step),
    "pia_bend_1": lambda economy, step: wage_indexed(economy, 180, 1977, step),
    "pia_bend_2": lambda economy, step: wage_indexed(economy, 1085, 1977, step),
    "earnings_test_exempt": lambda economy, step: automatic_amount(
        economy, "exempt_amount", 12 * 670, 1992, step
    ),
    "earnings_test_exempt_final_year": lambda economy, step: automatic_amount(
        economy, "final_year_exempt_amount", 12 * 2500, 2000, step
    ),
}


def statutory_amount(name: str, economy: Economy) -> Floats:
    """A dollar rule's amount in each year by the Act's formula, whatever a scenario sets."""
    return STATUTORY[name](economy, catalog()[name].rounded_to)


def first_known_year(name: str) -> int:
    """The first year in which an indexed rule's amount is the law's. Earlier years only fill the series."""
    if name == "taxable_maximum":
        return FIRST_TAX_YEAR
    return FIRST_FORMULA_YEAR if name in STATUTORY else FIRST_PROJECTED_YEAR


def indexing_of(rule: Rule, series: Series) -> Floats:
    """What an indexed amount grows with in each year, as a place in INDEXES."""
    return series[rule.indexed_by] if rule.indexed_by else np.full(YEARS, INDEXES.index("wages"))


def index_growth(choices: Floats, economy: Economy) -> Floats:
    """Each year's growth factor, under the series of a rule whose choices are wages, prices and none."""
    indexes = lagged(np.array([economy.awi, economy.cpi, np.ones_like(economy.awi)]))
    return np.choose(choices.astype(int), indexes / lagged(indexes, 1))


def first_year_of(series: Floats) -> int:
    """The first year in which a rule is not zero."""
    return int((series != 0).argmax())


def indexed_from_start(amounts: Floats, rule: Floats, choices: Floats, economy: Economy) -> Floats:
    """The amount of the year before a rule starts, grown from then on as `choices` say. Zero before."""
    base_year, grown = max(first_year_of(rule) - 1, ALWAYS), np.zeros(YEARS)
    index = np.cumprod(index_growth(choices, economy)[base_year:])
    grown[base_year:] = amounts[base_year] * index / index[0]
    return grown


def amount_in_force(series: Series, name: str, economy: Economy) -> Floats:
    """A dollar rule's amount in each year, after indexing and the other rules that bear on it."""
    amounts = indexed_amount(series, name, economy)
    if name == "taxable_maximum":
        for_share, faster = _maximum_for_share(series, economy), series["taxable_maximum_extra_growth"]
        if not faster.any():
            return np.maximum(amounts, for_share)
        grown = nearest_multiple(amounts * np.cumprod(1 + faster), catalog()[name].rounded_to)
        return np.maximum(amounts, np.where(np.greater(for_share, 0), np.minimum(grown, for_share), grown))
    if name == "second_band_threshold":
        return np.maximum(amounts, amount_in_force(series, "taxable_maximum", economy))
    return amounts


def indexed_amount(series: Series, name: str, economy: Economy) -> Floats:
    """The Act's amount until a reform sets another or changes its indexing.

    A value stands as given in the year it is set for, and is indexed and rounded until the next is set.
    """
    rule, values = catalog()[name], series[name]
    if not (name in STATUTORY or values.any()):
        return np.zeros(economy.awi.shape)
    choices = indexing_of(rule, series)
    is_set = np.diff(values, prepend=values[0]) != 0
    if name in STATUTORY:
        amounts = statutory_amount(name, economy)
    else:  # its current-law value is in dollars of 2026
        amounts = np.array(np.broadcast_to(values, economy.awi.shape))
        is_set[FIRST_PROJECTED_YEAR] = True
    departs = (is_set | (choices != INDEXES.index("wages")))[FIRST_PROJECTED_YEAR:]
    if not departs.any():
        return amounts
    since = slice(FIRST_PROJECTED_YEAR + int(departs.argmax()) - 1, None)  # from the Act's last amount
    last_set = np.maximum.accumulate(np.arange(YEARS - since.start) * is_set[since])
    base = np.where(last_set > 0, values[since], amounts[..., since.start, None])
    index = np.cumprod(index_growth(choices, economy)[..., since], axis=-1)
    growth = index / index[..., last_set]
    amounts[..., since] = np.where(growth == 1, base, nearest_multiple(base * growth, rule.rounded_to))
    return amounts


def _maximum_for_share(series: Series, economy: Economy) -> Floats | float:
    """The taxable maximum that takes in `taxable_maximum_share` of earnings, or 0 where that is not set."""
    share = series["taxable_maximum_share"]
    raised = share != catalog()["taxable_maximum_share"].current_law[ALWAYS]
    raised[:ALWAYS] = False  # no rule has a value so early
    if not raised.any():
        return 0.0
    ratio = np.zeros(YEARS)
    ratio[raised] = maximum_for_share(series["taxable_share"][raised], share[raised])
    maximum = ratio * statutory_amount("taxable_maximum", economy)
    return nearest_multiple(maximum, catalog()["taxable_maximum"].rounded_to)
