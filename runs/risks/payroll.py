"""Taxable payroll and the payroll tax on other paths.

Earnings are multiples of the wage index. The taxable maximum trails that index by two years and never
falls, so the share of earnings that it takes in moves from path to path.
"""

from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import NamedTuple, cast

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR
from ...institutions.finance.annuities import share_of
from ...institutions.law import Law
from ...institutions.law.payroll_tax import tax_on_bands
from ...institutions.law.provisions import formula
from ...institutions.rules import Rules
from ...institutions.rules.indexing import statutory_amount
from ..engine.simulation import Simulation

LEVELS = np.append(0, np.geomspace(0.05, 5000, 400))  # of earnings, as multiples of the wage index
_RATES = ("tax_rate", "maximum_removed", "second_band_rate")  # the same on every path
_COLAS = ("cola", "disability_cola")
_DOLLAR_RULES = ("taxable_maximum", "second_band_threshold")


def law_on_paths(rules: Rules, economy: Economy, run_economy: Economy, run_law: Law) -> Law:
    """The law's taxes and COLAs, as [path, year]. A plug-in's changes to the run's are carried over."""
    law, plain = _colas_and_maximum(rules, economy), _colas_and_maximum(rules, run_economy)
    for name in _DOLLAR_RULES:
        setattr(plain, name, rules.in_force(name, run_economy))
    # Indexing on every path is costly, and most scenarios tax only up to the Act's maximum.
    is_reformed = run_law.second_band_rate.any() or (plain.taxable_maximum != plain.current_law_maximum).any()
    for name in _DOLLAR_RULES:
        setattr(law, name, rules.in_force(name, economy) if is_reformed else law.current_law_maximum)
    for name in _RATES:
        setattr(law, name, run_law[name])
    for name in (*_COLAS, *_DOLLAR_RULES, "current_law_maximum"):
        on_paths, usual, in_run = getattr(law, name), getattr(plain, name), run_law[name]
        if (differs := in_run != usual).any():
            with np.errstate(invalid="ignore", divide="ignore"):
                follows = None if name in _COLAS else np.nan_to_num(on_paths / usual, nan=1, posinf=1)
                moved = in_run + on_paths - usual if follows is None else in_run * follows
            setattr(law, name, np.where(differs, moved, on_paths))
    return law


def _colas_and_maximum(rules: Rules, economy: Economy) -> Law:
    maximum = statutory_amount("taxable_maximum", economy)
    law = cast(Law, SimpleNamespace(awi=economy.awi, current_law_maximum=maximum))
    formula.colas(law, rules, economy)
    return law


class PayrollPrices(NamedTuple):
    """Each path against the run itself, by calendar year."""

    payroll: Floats  # what current law would tax
    taxable: Floats  # what the scenario taxes, apart from a second band
    tax: Floats


class PayrollResponse:
    def __init__(self, sample: Simulation) -> None:
        self._run = sample
        self._years = range(FIRST_PROJECTED_YEAR, sample.horizon + 1)
        people = sample.lives.people
        self._above = np.zeros((len(self._years), len(LEVELS)))
        for above, year in zip(self._above, self._years, strict=True):
            rows = np.flatnonzero((people.birth_year <= year) & (people.birth_year > year - AGES))
            earnings = sample.benefits.earnings[rows, year - people.birth_year[rows]]
            earnings = earnings * sample.law.awi[year] / sample.economy.awi[year]
            bracket = np.searchsorted(LEVELS, earnings, side="right") - 1
            workers, earned = (
                np.cumsum(np.bincount(bracket, people.weight[rows] * amount, len(LEVELS))[::-1])[::-1]
                for amount in (1, earnings)
            )
            above[:] = earned - workers * LEVELS
        self._central = self._amounts(sample.economy, sample.law)
        # What one more point of the tax rate raises, for each dollar of tax; by year of the ledger.
        self.base_over_tax = share_of(self._central.taxable, self._central.tax)

    def prices(self, economy: Economy, law: Law) -> PayrollPrices:
        amounts = zip(self._amounts(economy, law), self._central, strict=True)
        return PayrollPrices(*(self._against_run(economy, path, central) for path, central in amounts))

    def capped_price(self, economy: Economy, law: Law, cap: Callable[[Economy], Floats]) -> Floats:
        """The price of taxable earnings up to a `cap` in dollars, by calendar year."""
        path, central = (
            np.minimum(
                self._amounts(*each).taxable, self._above[:, 0] - self._earnings_above(each[0], cap(each[0]))
            )
            for each in ((economy, law), (self._run.economy, self._run.law))
        )
        return self._against_run(economy, path, central)

    def _against_run(self, economy: Economy, path: Floats, central: Floats) -> Floats:
        """Outside the ledger's years the price is that of the wage index."""
        price = economy.awi / self._run.economy.awi
        price[:, self._years] *= np.divide(path, central, out=np.ones_like(path), where=central > 0)
        return price

    def _earnings_above(self, economy: Economy, dollars: Floats) -> Floats:
        levels = (dollars[..., self._years] / economy.awi[..., self._years]).T
        return np.array([np.interp(at, LEVELS, row) for at, row in zip(levels, self._above, strict=True)]).T

    def _amounts(self, economy: Economy, law: Law) -> PayrollPrices:
        """In wage indexes. The tax is `payroll_tax` of the benefit engine, summed over workers."""
        years, total, earnings_above = self._years, self._above[:, 0], partial(self._earnings_above, economy)
        rate, removed, band_rate = (getattr(law, name)[years] for name in _RATES)
        above, in_band = earnings_above(law.taxable_maximum), earnings_above(law.second_band_threshold)
        taxable, taxes = (
            total - (1 - removed) * above,
            tax_on_bands(rate, removed, band_rate, total, above, in_band),
        )
        run = self._run.law
        for band in range(run.extra_bands.max()):  # whose starts move as the maximum does
            start = (
                run.band_starts[:, band] * law.current_law_maximum / np.maximum(run.current_law_maximum, 1)
            )
            taxes = taxes + run.band_rates[years, band] * earnings_above(start)
        return PayrollPrices(total - earnings_above(law.current_law_maximum), taxable, taxes)
