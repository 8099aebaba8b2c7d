"""What benefits do to people's income tax and SSI, year by year."""

from collections.abc import Mapping

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, FIRST_REPORTED_YEAR, YEARS
from ...institutions.finance.annuities import share_of
from ...institutions.finance.ledger import DI, OASI, SSI_RECIPIENTS, TREASURY
from ...institutions.finance.system import System
from .person_years import PersonYears, person_years_in
from .rolls import Rolls
from .ssi import AS_SCHEDULED
from .totals import benefits_in, total_in


class Incomes:
    """Totals go by calendar year. Under payable benefits, the tax on them is cut in the same proportion."""

    def __init__(self, rolls: Rolls, system: System) -> None:
        """`rolls` stand at 1 January 2026."""
        self._rolls, self._system = rolls, system
        self.medicare_tax, self.ssi, self.ssi_payable = np.zeros((3, YEARS))
        for year in range(FIRST_REPORTED_YEAR, FIRST_PROJECTED_YEAR):
            self._tell_funds(year, benefits_in(rolls.payments, year))

    def levy(self, year: int, cohorts: Ints, paid: Mapping[str, Floats]) -> None:
        """`paid` is the year's benefits, by fund."""
        self._rolls.tax_benefits(year, cohorts)
        self._tell_funds(year, paid)

    def _tell_funds(self, year: int, paid: Mapping[str, Floats]) -> None:
        """Each fund takes the tax as a share of its benefits."""
        totals = self._rolls.totals
        self.medicare_tax[year] = total_in(totals.medicare_benefit_tax, year)
        books = self._system.books
        for fund in OASI, DI:
            for rates, name in (
                (books.benefit_tax_rates, "benefit_tax"),
                (books.replaced_tax_rates, "tax_replaced"),
            ):
                rates[fund][year] = share_of(total_in(getattr(totals, f"{fund}_{name}"), year), paid[fund])

    def settle(self, year: int, cohorts: Ints) -> None:
        """Once it is known what is payable: note the year's tax in each life, and pay SSI."""
        books, totals = self._system.books, self._rolls.totals
        self._rolls.settle(year, cohorts, self.payable_shares(year), year in books.years)
        if year in books.years:
            self.ssi[year], self.ssi_payable[year] = (
                total_in(totals.ssi, year),
                total_in(totals.ssi_payable, year),
            )
            books.ledger.pay(year, TREASURY, SSI_RECIPIENTS, "ssi", self.ssi[year])
            cut = self.ssi_payable[year] - self.ssi[year]
            self._system.payable.cuts.pay(year, TREASURY, SSI_RECIPIENTS, "ssi", cut)

    def payable_shares(self, year: int) -> tuple[float, float]:
        shares = self._system.payable.shares
        return float(shares[OASI][year]), float(shares[DI][year])

    def person_years(self, rows: Ints, year: int, payable: bool = False) -> PersonYears:
        """Of people who are alive in a year that has been stepped. The tax is as section 86 sets it."""
        shares = self.payable_shares(year) if payable else AS_SCHEDULED
        return person_years_in(self._rolls.world_in(year), rows, year, shares)

    def tax_borne(self, rows: Ints, year: int) -> Floats:
        """On scheduled benefits, in the last year stepped."""
        filings = self._rolls.world.filings[rows]
        return (filings["to_funds"] + filings["to_medicare"]) * (filings["year"] == year)
