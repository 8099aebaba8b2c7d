"""What moves each payment, found by running the benefit engine again with one thing changed.

This needs no knowledge of who draws on whose record, or of the provisions that a scenario has switched on.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Flags, Floats
from ...calibration.support.threads import for_each
from ...calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR, YEARS
from ...institutions.benefits.kinds import DISABILITY_KINDS
from ...institutions.law import Law, law_table
from ...institutions.law.indexing import LAG_YEARS, lagged
from ...institutions.rules import Rules
from ..engine.past import opening_rolls
from ..engine.simulation import Simulation
from .economies import FIRST_UNCERTAIN_YEAR

# Both are large against the rounding of benefits, and small against the law's thresholds.
TILT = 0.01  # a year
MAXIMUM_RISE = 0.05
FIRST_INDEXING_YEAR = FIRST_UNCERTAIN_YEAR - LAG_YEARS
MAXIMUMS = (
    "current_law_maximum",
    "taxable_maximum",
    "second_band_threshold",
    "baseline_maximum",
    "band_starts",
)
THRESHOLDS = (
    *MAXIMUMS,
    "quarter_of_coverage",
    "year_of_coverage",
    "exempt_amount",
    "final_year_exempt_amount",
)


def law_with_scaled(
    rules: Rules, base: Law, economy: Economy, amounts: tuple[str, ...], scale: Floats
) -> Law:
    """The law in another economy, but with these amounts at a yearly multiple of those in `base`."""

    def hold(law: Law) -> None:
        for name in amounts:
            law[name] = (base[name].T * scale).T

    return law_table(rules, economy, hold)


class Probed(NamedTuple):
    """For each payment."""

    # The first uncertain year whose COLA counts. A payment on two records lies between two.
    eligibility_years: Floats
    # How much later than the indexing year are the wages that count, on average.
    # Earnings after that year are not indexed, so they bring the wage level of their own year.
    years_past_indexing: Floats
    elasticity_to_maximum: Floats  # to the taxable maximum of all uncertain years
    paid: list[Floats]  # under each of the laws that were given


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

    def probed(self, laws: Sequence[Law]) -> Probed:
        """The passes of the engine run side by side, since a small sample keeps only one core busy."""
        run, probes = self.run, [self._higher_colas(), self._faster_wages(), self._higher_maximum()]
        for law in probes:
            # The span over which PIAs are deflated is worked out on each path, so no probe may move it.
            law.deflation_per_aime = run.law.deflation_per_aime * lagged(run.law.awi / law.awi)
        paid = for_each(self._paid_under, [*probes, *laws])
        colas, wages, maximum = (
            np.log(np.maximum(each, 1e-9) / self.paid).astype(float) for each in paid[: len(probes)]
        )
        latest = np.maximum(self.year, FIRST_UNCERTAIN_YEAR)
        eligibility = np.clip(latest - colas / TILT, FIRST_UNCERTAIN_YEAR, latest)
        return Probed(
            eligibility,
            np.clip(FIRST_INDEXING_YEAR + wages / TILT - (eligibility - LAG_YEARS), -1, 8),
            np.clip(maximum / MAXIMUM_RISE, -1, 1),
            paid[len(probes) :],
        )

    def _paid_under(self, law: Law) -> Floats:
        if law is self.run.law:
            return self.paid
        # Only rounding and wrapped lags set the two pasts apart, and the same one is found in the cache.
        law[:FIRST_PROJECTED_YEAR] = self.run.law[:FIRST_PROJECTED_YEAR]
        return (
            opening_rolls(law, self.run.lives, self.run.benefits.world.income_law)
            .finished(FIRST_PROJECTED_YEAR)
            .paid[self._cells]
        )

    def _higher_colas(self) -> Law:
        law, rise = self.run.law.copy(), np.exp(TILT * (np.arange(YEARS) >= FIRST_UNCERTAIN_YEAR))
        for name in ("cola", "disability_cola"):
            law[name] = (1 + law[name]) * rise - 1
        law.special_minimum *= lagged(np.cumprod(rise, dtype=float), 1)[:, None]
        return law

    def _faster_wages(self) -> Law:
        run, tilt = self.run, np.exp(TILT * np.maximum(np.arange(YEARS) - FIRST_INDEXING_YEAR, 0))
        tilted = replace(run.economy, awi=run.economy.awi * tilt, cpi=run.economy.cpi * tilt)
        return law_with_scaled(run.rules, run.law, tilted, THRESHOLDS, tilt)

    def _higher_maximum(self) -> Law:
        rise = np.exp(MAXIMUM_RISE * (np.arange(YEARS) >= FIRST_UNCERTAIN_YEAR))
        return law_with_scaled(self.run.rules, self.run.law, self.run.economy, MAXIMUMS, rise)
