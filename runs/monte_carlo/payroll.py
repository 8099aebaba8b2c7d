"""Taxable payroll and the payroll tax on other paths.

Earnings are multiples of the wage index. The taxable maximum trails that index by two years and never
falls, so the share of earnings that it takes in moves from path to path.
"""

from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.economy import Economy
from ...calibration.timeline import AGES, FIRST_PROJECTED_YEAR
from ...institutions.funded.account_terms import contribution_caps
from ...institutions.law import Law
from ...institutions.law.provisions import formula, tax
from ...institutions.rules import Rules
from ..simulation import Simulation

LEVELS = np.append(0, np.geomspace(0.05, 5000, 400))  # of earnings, as multiples of the wage index


def law_on_paths(rules: Rules, economy: Economy) -> Law:
    """The law's taxes and COLAs, as [path, year]."""
    law = SimpleNamespace(awi=economy.awi)
    for provision in (tax.payroll_tax, tax.second_band, formula.colas):
        provision(law, rules, economy)
    return law


class PayrollPrices(NamedTuple):
    """Each path against the run itself, by calendar year."""

    payroll: Floats  # what current law would tax
    taxable: Floats  # what the scenario taxes, apart from a second band
    tax: Floats
    contributions: Floats  # to personal accounts


class PayrollResponse:
    def __init__(self, sample: Simulation) -> None:
        self._run = sample
        self._years = range(FIRST_PROJECTED_YEAR, sample.model.horizon + 1)
        people = sample.lives.people
        self._above = np.zeros((len(self._years), len(LEVELS)))
        for above, year in zip(self._above, self._years, strict=True):
            rows = np.flatnonzero((people.birth_year <= year) & (people.birth_year > year - AGES))
            earnings = sample.lives.earnings[rows, year - people.birth_year[rows]]
            bracket = np.searchsorted(LEVELS, earnings, side="right") - 1
            workers, earned = (
                np.cumsum(np.bincount(bracket, people.weight[rows] * amount, len(LEVELS))[::-1])[::-1]
                for amount in (1, earnings)
            )
            above[:] = earned - workers * LEVELS
        self._central = self._amounts(sample.economy, sample.law)

    def prices(self, economy: Economy, law: Law) -> PayrollPrices:
        """Outside the ledger's years they are those of the wage index."""
        wages = economy.awi / self._run.economy.awi
        prices = PayrollPrices(*(wages.copy() for _ in PayrollPrices._fields))
        for price, path, central in zip(prices, self._amounts(economy, law), self._central, strict=True):
            price[:, self._years] *= np.divide(path, central, out=np.ones_like(path), where=central > 0)
        return prices

    def _amounts(self, economy: Economy, law: Law) -> PayrollPrices:
        """In wage indexes. The tax is `payroll_tax` of the benefit engine, summed over workers."""
        years, total = self._years, self._above[:, 0]

        def earnings_above(dollars: Floats) -> Floats:
            levels = (dollars[..., years] / economy.awi[..., years]).T
            return np.array(
                [np.interp(at, LEVELS, row) for at, row in zip(levels, self._above, strict=True)]
            ).T

        excess, removed, rate = (
            earnings_above(law.taxable_maximum),
            law.maximum_removed[years],
            law.tax_rate[years],
        )
        taxable = total - (1 - removed) * excess
        band_rate = np.maximum(law.second_band_rate[years] - removed * rate, 0)
        taxes = rate * taxable + band_rate * earnings_above(law.second_band_threshold)
        under_cap = np.minimum(taxable, total - earnings_above(self._earnings_at_cap(economy)))
        return PayrollPrices(total - earnings_above(law.current_law_maximum), taxable, taxes, under_cap)

    def _earnings_at_cap(self, economy: Economy) -> Floats:
        """The cap on contributions is in dollars of the accounts' first year, and follows wages from then."""
        rules, awi = self._run.rules, self._run.economy.awi
        first = int(np.argmax(rules.account_rate > 0))
        in_run = contribution_caps(rules, awi) / np.maximum(rules.account_rate, 1e-9)
        return in_run * economy.awi * (awi[first] / economy.awi[..., first, None])
