"""What moves each payment, found by running the benefit engine again with one thing changed.

This needs no knowledge of who draws on whose record, or of the provisions that a scenario has switched on.
"""

from dataclasses import replace

import numpy as np

from ...agents.entitlements import DISABILITY_KINDS, apply_law
from ...calibration.arrays import Flags, Floats
from ...calibration.economy import Economy
from ...calibration.timeline import AGES, FIRST_PROJECTED_YEAR, YEARS
from ...institutions.law import Law
from ...institutions.law.build import PROVISIONS
from ...institutions.law.indexing import LAG_YEARS, lagged
from ..simulation import Simulation
from .economies import FIRST_UNCERTAIN_YEAR

# Both are large against the rounding of benefits, and small against the law's thresholds.
TILT = 0.01  # a year
MAXIMUM_RISE = 0.05
MAXIMUMS = ("current_law_maximum", "taxable_maximum", "second_band_threshold")
THRESHOLDS = (
    *MAXIMUMS,
    "quarter_of_coverage",
    "year_of_coverage",
    "exempt_amount",
    "final_year_exempt_amount",
)


def law_with_scaled(run: Simulation, economy: Economy, amounts: tuple[str, ...], scale: Floats) -> Law:
    """The run's law in another economy, but with these amounts at a yearly multiple of the run's."""
    law = np.zeros_like(run.law)
    for provision in PROVISIONS:
        provision(law, run.rules, economy)
        for name in amounts:  # each time, so that later provisions build on them
            law[name] = (run.law[name].T * scale).T
    return law


class Payments:
    """One entry for each person and year with a benefit, from 2026 on."""

    def __init__(self, run: Simulation) -> None:
        self.run, people = run, run.lives.people
        self._cells = self.person, self.age = np.nonzero(
            (run.benefits.paid > 0) & (np.arange(AGES) >= FIRST_PROJECTED_YEAR - people.birth_year[:, None])
        )
        self.birth_year = people.birth_year[self.person]
        self.year = self.birth_year + self.age
        self.from_di: Flags = np.isin(run.benefits.kind[self._cells], DISABILITY_KINDS)
        self.weight, self.paid = people.weight[self.person], run.benefits.paid[self._cells]

    def paid_under(self, law: Law) -> Floats:
        return apply_law(law, self.run.lives).paid[self._cells]

    def eligibility_years(self) -> Floats:
        """The first uncertain year whose COLA counts. A payment on two records lies between two."""
        law, rise = self.run.law.copy(), np.exp(TILT * (np.arange(YEARS) >= FIRST_UNCERTAIN_YEAR))
        for name in ("cola", "disability_cola"):
            law[name] = (1 + law[name]) * rise - 1
        law.special_minimum *= lagged(np.cumprod(rise, dtype=float), 1)[:, None]
        latest = np.maximum(self.year, FIRST_UNCERTAIN_YEAR)
        return np.clip(latest - self._log_change(law) / TILT, FIRST_UNCERTAIN_YEAR, latest)

    def years_past_indexing(self, eligibility_years: Floats) -> Floats:
        """How much later than the indexing year are the wages that count, on average.

        Earnings after that year are not indexed, so they bring the wage level of their own year.
        """
        run, first = self.run, FIRST_UNCERTAIN_YEAR - LAG_YEARS
        tilt = np.exp(TILT * np.maximum(np.arange(YEARS) - first, 0))
        tilted = replace(run.economy, awi=run.economy.awi * tilt, cpi=run.economy.cpi * tilt)
        law = law_with_scaled(run, tilted, THRESHOLDS, tilt)
        return np.clip(first + self._log_change(law) / TILT - (eligibility_years - LAG_YEARS), -1, 8)

    def elasticity_to_maximum(self) -> Floats:
        """To the taxable maximum of all uncertain years."""
        rise = np.exp(MAXIMUM_RISE * (np.arange(YEARS) >= FIRST_UNCERTAIN_YEAR))
        law = law_with_scaled(self.run, self.run.economy, MAXIMUMS, rise)
        return np.clip(self._log_change(law) / MAXIMUM_RISE, -1, 1)

    def _log_change(self, law: Law) -> Floats:
        # The span over which PIAs are deflated is worked out on each path, so no probe may move it.
        law.deflation_per_aime = self.run.law.deflation_per_aime * lagged(self.run.law.awi / law.awi)
        return np.log(np.maximum(self.paid_under(law), 1e-9) / self.paid).astype(float)
