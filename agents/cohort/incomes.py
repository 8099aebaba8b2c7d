"""What benefits do to people's income tax and SSI, year by year."""

from collections.abc import Callable, Sequence

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.pages import give_back
from ...calibration.support.structs import new_table
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.finance.annuities import share_of
from ...institutions.finance.ledger import DI, OASI, SSI_RECIPIENTS, TREASURY
from ...institutions.finance.system import System
from ...institutions.law.income_table import FIRST_TAXED_YEAR, IncomeLaw, income_law
from ...institutions.rules import current_law
from .benefit_tax import TO_MEDICARE, add_to_lifetimes, levy, new_levied
from .person_years import PERSON_YEAR, PersonYears, fill_person_years
from .rolls import FREED_EVERY_YEARS, Rolls
from .ssi_claims import Claimants, total_ssi
from .totals import benefits_by_fund, in_year

FUNDS = OASI, DI
RATE_RULES = "benefit_tax_rate", "benefit_tax_rate_di"
# Takes the arrays that some work on the past depends on, and the work. It returns the work's result.
Keeper = Callable[[Sequence[np.ndarray], Callable[[], list[Floats]]], list[Floats]]
AS_SCHEDULED = np.ones(len(FUNDS))


class Incomes:
    """Totals go by calendar year. Under payable benefits, the tax on them is cut in the same proportion."""

    def __init__(self, rolls: Rolls, system: System, kept: Keeper) -> None:
        """`rolls` stand at 1 January 2026. `kept` may give what an earlier run worked out of their past."""
        self._rolls, self._system, count = rolls, system, len(rolls.records)
        self._drafted_from: object = None
        self._levied = new_levied(count)
        means = rolls.lives.means
        savings = np.where(means.takes_ssi, means.accounts + means.assets, np.inf)
        self._claimants = Claimants(savings, np.array(rolls.lives.people.disabled_child), rolls.payroll.gone)
        self.scales = np.ones((YEARS, len(FUNDS)))  # of the funds' part, where a scenario sets its total
        self.medicare_tax, self.ssi, self.ssi_payable = np.zeros((3, YEARS))
        # The funds' part, scheduled and payable: shared within couples, and valued on 1 January 2026.
        self.lifetime_tax = np.zeros((count, 2))
        past, books = slice(FIRST_TAXED_YEAR, FIRST_PROJECTED_YEAR), system.books
        written = [self.lifetime_tax, self._levied.owed, self.medicare_tax[past], self.scales[past]]
        written += [books.benefit_tax_rates[fund][past] for fund in FUNDS]

        def tax_the_past() -> list[Floats]:
            for year in range(past.start, past.stop):
                self.levy(year)
                self._add_to_lifetimes(year)
            self._levied.until[:] = 0  # so that 2026 is the same whether or not this is kept
            return written

        read = [self.law[name][past] for name in self.law.dtype.names or ()] + [self._discount[past]]
        read += [books.rules.series[rule][past] for rule in RATE_RULES]
        for array, values in zip(written, kept(read, tax_the_past), strict=True):
            array[...] = values

    @property
    def law(self) -> IncomeLaw:
        """Under the rules in force, which a new law replaces."""
        books = self._system.books
        if self._drafted_from is not books.rules:
            self._law, self._discount = income_law(books.rules, books.economy), 1 / books.economy.accumulation
            self._drafted_from = books.rules
        return self._law

    def levy(self, year: int) -> None:
        """Work out each beneficiary's tax, and tell the funds what share of their benefits it comes to."""
        rolls, books = self._rolls, self._system.books
        totals, law = np.zeros((len(rolls.lives.birth_years), 3)), self.law
        rolls.at_desks(levy, year, None, law, rolls.drawn, self._levied, totals)
        raised, paid = totals.sum(axis=0), benefits_by_fund(in_year(rolls.payments.dollars, year).sum(axis=0))
        self.medicare_tax[year] = raised[TO_MEDICARE]
        for place, (fund, rule) in enumerate(zip(FUNDS, RATE_RULES, strict=True)):
            rate = share_of(raised[place], paid[fund])
            if (given := books.rules.series[rule][year]) != current_law().series[rule][year]:
                self.scales[year, place], rate = share_of(given, rate), given
            books.benefit_tax_rates[fund][year] = rate

    def settle(self, year: int) -> None:
        """Once it is known what is payable: note the year's tax in each life, and pay SSI."""
        self._add_to_lifetimes(year)
        books, rolls = self._system.books, self._rolls
        if year % FREED_EVERY_YEARS == 0:
            for array in self._levied:
                give_back(np.asarray(array)[rolls.died_out(year)])
        if year in books.years:
            totals, shares = np.zeros((len(rolls.lives.birth_years), 2)), self._shares_by_basis(year)
            rolls.at_desks(total_ssi, year, None, self.law, rolls.drawn, self._claimants, shares, totals)
            self.ssi[year], self.ssi_payable[year] = totals.sum(axis=0)
            books.ledger.pay(year, TREASURY, SSI_RECIPIENTS, "ssi", self.ssi[year])
            self._system.payable.cuts.pay(
                year, TREASURY, SSI_RECIPIENTS, "ssi", self.ssi_payable[year] - self.ssi[year]
            )

    def payable_shares(self, year: int) -> Floats:
        return np.array([self._system.payable.shares[fund][year] for fund in FUNDS])

    def person_years(self, rows: Ints, year: int, payable: bool = False) -> PersonYears:
        """Of people who are alive in a year that has been stepped. The tax is as section 86 sets it."""
        rolls, years = self._rolls, new_table(PERSON_YEAR, len(rows))
        shares = self.payable_shares(year) if payable else AS_SCHEDULED
        fill_person_years(rolls.world, self.law, rolls.drawn, rows, year, shares, years)
        return years

    def tax_borne(self, rows: Ints, year: int) -> Floats:
        """On scheduled benefits, in the last year stepped."""
        drawn, owed = self._rolls.drawn, self._levied.owed
        scale = self.scales[year, (drawn.from_di[rows] > drawn.benefit[rows] / 2).astype(int)]
        return (scale * owed[rows, 0] + owed[rows, 1]) * (drawn.benefit[rows] > 0)

    def _shares_by_basis(self, year: int) -> Floats:
        return np.array([AS_SCHEDULED, self.payable_shares(year)])

    def _add_to_lifetimes(self, year: int) -> None:
        """On one thread, since it writes to spouses too."""
        rolls, worth = self._rolls, self._discount[year] * self.scales[year] * self._shares_by_basis(year)
        add_to_lifetimes(
            rolls.living(year), year, rolls.drawn, self._levied, worth, self.lifetime_tax, rolls.desks[0]
        )
