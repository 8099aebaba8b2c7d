"""Minimum PIAs for long careers at low pay."""

from functools import lru_cache

import numpy as np

from ....calibration.economy.poverty import AGED_THRESHOLDS, THRESHOLD_YEAR, poverty_guideline
from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import YEARS
from ...rules import Rules
from ...rules.indexing import index_growth, indexed_from_start, lagged
from ..reform_table import MOST_WORK_YEARS
from ..rounding import dime_of_year
from ..table import SPECIAL_MINIMUM_STEPS, Law
from .formula import CURRENT_COMPUTATION_YEARS, formula_amount

ENHANCEMENT_ENDS_AT = 2  # times the AIME of one who had the low pay in every year


def special_minimum(law: Law, rules: Rules, economy: Economy) -> None:
    """Section 215(a)(1)(C): $11.50 of 1979, with every COLA since, times the years of coverage less 10."""
    law.special_minimum, law.special_minimum_family = _special_minimums(law.cola.tobytes())


@lru_cache(maxsize=8)  # most of the time that a law table takes, and most reforms leave the COLAs alone
def _special_minimums(cola_bytes: bytes) -> Floats:
    """The PIAs and the family maximums, each indexed [year, years of coverage over 10]."""
    colas = np.frombuffer(cola_bytes)
    amounts = np.zeros((2, YEARS, SPECIAL_MINIMUM_STEPS))
    pia = 11.5 * np.arange(SPECIAL_MINIMUM_STEPS)
    family = dime_of_year(1.5 * pia, 1979)
    for year in range(1979, YEARS):
        amounts[0, year], amounts[1, year] = pia, family
        pia = dime_of_year(pia * (1 + colas[year]), year)
        family = np.maximum(dime_of_year(family * (1 + colas[year]), year), dime_of_year(1.5 * pia, year))
    return amounts


def new_minimum(law: Law, rules: Rules, economy: Economy) -> None:
    """A multiple of an amount of the year before it starts, indexed from then on, on a scale of years."""
    if not rules.minimum_benefit.any():
        return
    aged_threshold = AGED_THRESHOLDS[0] * economy.cpi / economy.cpi[THRESHOLD_YEAR]
    guideline = poverty_guideline(economy)
    unindexed = guideline / lagged(index_growth(rules.minimum_benefit_indexing, economy), -1)
    bases = (guideline, aged_threshold, lagged(economy.awi), unindexed)[int(rules.minimum_benefit_base[-1])]
    whole = rules.minimum_benefit * indexed_from_start(
        bases / 12, rules.minimum_benefit, rules.minimum_benefit_indexing, economy
    )
    names = [(f"minimum_benefit_years_{n}", f"minimum_benefit_share_{n}") for n in range(1, 5)]
    for year in np.flatnonzero(whole):
        first = rules.minimum_benefit_first_years[year]
        points = {first: 0.0, max(rules.minimum_benefit_full_years[year], first + 1): 1.0}
        points |= {
            rules.series[years][year]: rules.series[share][year]
            for years, share in names
            if rules.series[years][year]
        }
        years, shares = zip(*sorted(points.items()), strict=True)
        law.minimum_scale[year] = whole[year] * np.interp(
            np.arange(MOST_WORK_YEARS + 1), years, shares, left=0
        )
    in_force = whole > 0
    law.minimum_year = in_force * rules.minimum_benefit_year
    law.minimum_prorated = in_force * rules.minimum_benefit_prorated
    law.minimum_earnings = in_force * rules.minimum_benefit_earnings
    _as_enhancement(law, rules, economy, whole)


def _as_enhancement(law: Law, rules: Rules, economy: Economy, whole: Floats) -> None:
    """In place of a floor, the percent that lifts a full career at low pay to the `whole` minimum."""
    if not len(years := np.flatnonzero(rules.minimum_benefit_enhancement * whole)):
        return
    steady = rules.minimum_benefit_earnings * lagged(economy.awi) / 12
    full_career = steady * np.minimum(rules.minimum_benefit_full_years / CURRENT_COMPUTATION_YEARS, 1)
    pia, whole = formula_amount(law, full_career)[years], whole[years]
    rise = rules.minimum_benefit_enhancement[years] * np.maximum(whole / np.where(pia > 0, pia, whole) - 1, 0)
    law.enhancement_scale[years] = law.minimum_scale[years] * (rise / whole)[:, None]
    law.enhancement_aimes[years] = np.column_stack([full_career, ENHANCEMENT_ENDS_AT * steady])[years]
    law.minimum_scale[years] = 0
