"""Formulas that follow prices: the engine runs at a few levels of real wages, and paths lie between."""

from dataclasses import replace

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...institutions.law import Law, law_table
from ...institutions.law.indexing import LAG_YEARS, lagged
from ...institutions.law.provisions.formula import maximum_earners_aime
from ...institutions.law.provisions.pia_deflation import real_wage_rise
from ...institutions.law.provisions.slower_growth import price_indexed_share
from ...institutions.law.table import LAW_YEAR
from ..engine.simulation import Simulation

LEVELS = (2.8, 1.5, 0.7, 0, -0.7, -1.5, -2.8)  # in standard deviations; 0 is the run itself


class RealWageLevels:
    """A formula that follows wages alone has one level, the run's."""

    def __init__(self, run: Simulation, eligibility_years: Ints, spread: Floats) -> None:
        """`spread` is the standard deviation of the log real wage, by calendar year."""
        self._run, self._years = run, eligibility_years
        # Other prices with the same wages and COLAs leave all that is wage-indexed as it was.
        economies = [replace(run.economy, cpi=run.economy.cpi * np.exp(-z * spread)) for z in LEVELS]
        highest, lowest = (law_table(run.rules, economies[end]) for end in (0, -1))
        if all(np.array_equal(highest[name], lowest[name]) for name in LAW_YEAR.names or ()):
            economies, self.laws = [run.economy], [run.law]
        else:
            self.laws = [
                law_table(run.rules, each) if z else run.law
                for z, each in zip(LEVELS, economies, strict=True)
            ]
        self.middle = len(self.laws) // 2
        self._shares = np.array([self._price_share(each, run.law) for each in economies])

    def weights(self, economy: Economy, law: Law) -> Floats:
        """As [path, level, eligibility year]: straight lines between levels, and on past the last."""
        levels = self._shares
        if len(levels) == 1:
            return np.ones((len(economy.awi), *levels.shape))
        share, gaps = self._price_share(economy, law)[:, None, :], np.diff(levels, axis=0)
        low, high = levels[:-1].copy(), levels[1:].copy()
        low[0], high[-1] = -np.inf, np.inf
        # How much of each step between two levels lies between the run and the path.
        crossed = np.clip(share, low, high) - np.clip(levels[self.middle], low, high)
        weights = -np.diff(crossed / np.where(gaps > 1e-9, gaps, np.inf), axis=1, prepend=0, append=0)
        weights[:, self.middle] += 1
        return weights

    def _price_share(self, economy: Economy, law: Law) -> Floats:
        """By eligibility year: what a price-indexed benefit is worth against a wage-indexed one."""
        rules, awi, cpi, years = self._run.rules, economy.awi, economy.cpi, self._years
        if rules.pia_deflation.any():
            # The divisor rises over a span of AIMEs, so a wider span acts as a smaller rise in wages.
            widening = self._deflation_span(law) / self._deflation_span(self._run.law)
            return 1 / (1 + real_wage_rise(rules, awi, cpi)[..., years] / widening)
        if rules.price_indexing.any():
            return price_indexed_share(rules, awi, cpi)[..., years]
        return lagged(cpi / awi)[..., years] * awi[..., FIRST_PROJECTED_YEAR, None]

    def _deflation_span(self, law: Law) -> Floats:
        """In wage indexes."""
        run, years = self._run, self._years
        top = maximum_earners_aime(law, run.rules.pia_deflation_age, years) / law.awi[..., years - LAG_YEARS]
        return np.maximum(top - run.law.deflation_start_aime[years] / run.law.awi[years - LAG_YEARS], 1e-6)
