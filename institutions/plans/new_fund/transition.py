"""Whether OASI can reach a mature New Fund: the solvers, on cohort totals with pooled annuities."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from ....calibration.support.arrays import Floats
from ...finance.annuities import accumulated, funded_share
from ...finance.markets import nominal
from ...finance.roots import root_between
from .pools import Pools

YEARS_BETWEEN_CUTS = 5
TAX_STEP = 0.005
HIGHEST_RETURN, HIGHEST_RISE = 0.2, 0.5
SETTLED_YEARS = 10  # the last years, whose mean is taken as the mature system's


class Outlook(NamedTuple):
    """Year-end balances up to the horizon."""

    oasi_reserves: Floats
    combined: Floats  # with the New Fund's assets

    @property
    def margin(self) -> float:
        """Not negative if OASI never owes more than the New Fund holds, and has repaid by the horizon."""
        return float(min(self.combined.min(), self.oasi_reserves[-1]))


@dataclass(frozen=True)
class Transition:
    """Nominal dollars by year from the plan's first; cohort series run on to their last death."""

    savers_payroll: Floats  # by cohort and year
    claims: Floats  # by cohort and year: the scheduled benefits that its pool stands behind
    inflation: Floats
    mature: slice  # the cohorts that contribute all their lives
    # The rest end at the horizon.
    expected_claims: Sequence[Floats]  # in each year, as `Pools.step` takes them
    payroll: Floats
    cash_flow: Floats  # OASI's income less cost, before its dealings with the New Fund
    tax_rates: Floats  # OASI's, of which `cash_flow` holds the proceeds
    tax_yield: Callable[[Floats], Floats]  # what changes in those rates add to it
    cash_interest: Floats  # what a dollar of the year's cash flow has earned by its end
    opening_reserves: float

    def equilibrium_contribution(self, real_return: float) -> float:
        """The rate at which mature cohorts' pools pay all of their benefits."""
        payroll, claims = self.savers_payroll[self.mature].sum(axis=0), self.claims[self.mature].sum(axis=0)
        return float(funded_share(claims, payroll, self._growth(real_return)))

    def net_contributions(self, real_return: float, rates: Floats | float) -> Floats:
        """What OASI transfers to the New Fund, less the annuities that it gets back."""
        paid_in, net = self.savers_payroll * rates, []
        pools = Pools(np.arange(len(paid_in)), real_return)
        for year, claims in enumerate(self.expected_claims):
            pools.step(self.inflation[year], np.zeros(len(paid_in)), paid_in[:, year], claims, is_pooled=True)
            net.append((pools.contributions - pools.annuities).sum())
        return np.array(net)

    def outlook(self, real_return: float, net_contributions: Floats, tax_rates: Floats) -> Outlook:
        rate = self._growth(real_return)[: len(self.payroll)] - 1
        cash = self.cash_flow + self.tax_yield(tax_rates - self.tax_rates) - net_contributions
        reserves = accumulated(self.opening_reserves, cash * (1 + self.cash_interest), rate)
        return Outlook(reserves, reserves + accumulated(0, net_contributions, rate))

    def lowest_return(self) -> float | None:
        """The lowest guaranteed rate that, with its own equilibrium contribution, needs no tax rise."""

        def margin(real_return: float) -> float:
            transfers = self.net_contributions(real_return, self.equilibrium_contribution(real_return))
            return self.outlook(real_return, transfers, self.tax_rates).margin

        return 0.0 if margin(0) >= 0 else root_between(margin, 0, HIGHEST_RETURN)

    def needed_rise(self, real_return: float, net_contributions: Floats) -> float:
        """The least rise in every year's tax rate that completes the transition by the horizon."""

        def margin(rise: float) -> float:
            return self.outlook(real_return, net_contributions, self.tax_rates + rise).margin

        return 0.0 if margin(0) >= 0 else root_between(margin, 0, HIGHEST_RISE) or HIGHEST_RISE

    def mature_tax_rate(self, net_contributions: Floats) -> float:
        """The rate at which OASI, with no reserves, just pays the contribution and what is left to it."""

        def balance(rate: float) -> float:
            cash = self.cash_flow + self.tax_yield(rate - self.tax_rates) - net_contributions
            return float((cash / self.payroll)[-SETTLED_YEARS:].mean())

        return root_between(balance, 0, HIGHEST_RISE) or 0.0

    def feasible_cuts(self, real_return: float, net_contributions: Floats) -> Floats:
        """Tax rates that hold, after any needed rise, and then fall to the mature rate in equal steps.

        The rise is rounded up to half a point, or to the next where that leaves no room for a cut. The steps
        start as early as they can.
        """
        rise = TAX_STEP * np.ceil(self.needed_rise(real_return, net_contributions) / TAX_STEP - 1e-6)
        least, final = self.tax_rates + rise, self.mature_tax_rate(net_contributions)
        years = np.arange(len(least))
        for held, first_cut in product((least, least + TAX_STEP) if rise > 0 else (least,), years):
            made = np.maximum((years - first_cut) // YEARS_BETWEEN_CUTS + 1, 0)
            rates = np.minimum(held, held[first_cut] + (final - held[first_cut]) * made / made[-1])
            rates[:first_cut] = held[:first_cut]
            if self.outlook(real_return, net_contributions, rates).margin >= 0:
                return rates
        return least

    def _growth(self, real_return: float) -> Floats:
        return 1 + nominal(real_return, self.inflation)
