"""Progressive price indexing by dividing the PIA (Rettenmaier and Saving 2005, notes 7 and 9)."""

import numpy as np

from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import YEARS
from ...rules import Rules
from ..table import Law
from .formula import maximum_earners_aime


def real_wage_rise(rules: Rules, awi: Floats, cpi: Floats) -> Floats:
    """By year of eligibility, the rise in real wages that a maximum earner's PIA is stripped of."""
    real_wage = awi / cpi
    year = np.arange(real_wage.shape[-1])
    measured = np.minimum(year + rules.pia_deflation_age[year].astype(int) - 62, year[-1])
    rise = real_wage[..., measured] / real_wage[..., np.argmax(rules.pia_deflation), None] - 1
    return np.maximum(rise, 0) * rules.pia_deflation[year]


def pia_deflation(law: Law, rules: Rules, economy: Economy) -> None:
    """The divisor runs from 1 at the protected AIME to the real wage index at a maximum earner's."""
    if not rules.pia_deflation.any():
        return
    first, second = law.named_bends.T
    law.deflation_start_aime = first + rules.pia_deflation_bend_position * (second - first)
    law.deflation_limit = real_wage_rise(rules, economy.awi, economy.cpi)
    top = maximum_earners_aime(law, rules.pia_deflation_age, np.arange(YEARS))
    span = np.maximum(top - law.deflation_start_aime, 1)
    law.deflation_per_aime = law.deflation_limit / span
