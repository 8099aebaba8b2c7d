"""Minimum PIAs for long careers at low pay."""

import numpy as np

from ....calibration.economy import Economy
from ....calibration.poverty import poverty_guideline
from ....calibration.timeline import YEARS
from ...benefits.rounding import dime_of_year
from ...rules import Rules
from ..indexing import index_growth
from ..table import SPECIAL_MINIMUM_STEPS, Law


def special_minimum(law: Law, rules: Rules, economy: Economy) -> None:
    """Section 215(a)(1)(C): $11.50 in 1979 for each year of coverage over 10, and every COLA since."""
    pia = 11.5 * np.arange(SPECIAL_MINIMUM_STEPS)
    family = dime_of_year(1.5 * pia, 1979)
    pias, families, colas = law.special_minimum, law.special_minimum_family, law.cola
    for year in range(1979, YEARS):
        pias[year], families[year] = pia, family
        pia = dime_of_year(pia * (1 + colas[year]), year)
        family = np.maximum(dime_of_year(family * (1 + colas[year]), year), dime_of_year(1.5 * pia, year))


def poverty_minimum(law: Law, rules: Rules, economy: Economy) -> None:
    """A multiple of the poverty guideline of the year before it starts, indexed from then on."""
    law.minimum_first_years = rules.minimum_benefit_first_years
    law.minimum_full_years = np.maximum(rules.minimum_benefit_full_years, law.minimum_first_years + 1)
    if rules.minimum_benefit.any():
        base_year = int((rules.minimum_benefit > 0).argmax()) - 1
        index = np.cumprod(index_growth(rules, economy, "minimum_benefit_indexing")[base_year:])
        monthly = poverty_guideline(economy)[base_year] / 12 * index / index[0]
        law.minimum_pia[base_year:] = rules.minimum_benefit[base_year:] * monthly
