"""Keeps the law: the scenario's, what is enacted midway, and what automatic balancing makes of both."""

from collections.abc import Callable, Sequence

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR
from ...institutions.finance.balancing import check_balancing
from ...institutions.finance.books import Books
from ...institutions.finance.markets import market_returns
from ...institutions.finance.system import System
from ...institutions.law import Law, economy_of, law_table
from ...institutions.law.income_table import income_law
from ...institutions.law.table import LAW_YEAR
from ...institutions.rules import Change, Rules
from ...institutions.rules.phasing import check_phase_ins
from ...institutions.rules.rule import ALWAYS

MOST_DOLLARS, MOST_REAL_GROWTH = 1e28, 1e9  # benefits are held in single precision

Drafter = Callable[[Rules], tuple[Economy, Law]]


def draft(rules: Rules) -> tuple[Economy, Law]:
    """The economy and the law table. Refuses rules that conflict, or that no dollar amount can follow."""
    check_balancing(rules)
    with np.errstate(all="ignore"):
        economy = economy_of(rules)
        years = slice(FIRST_PROJECTED_YEAR, int(rules.horizon_year[-1]) + AGES)
        real = np.log(np.array([economy.awi, economy.accumulation])[:, years] / economy.cpi[years])
        in_a_lifetime = np.abs(real[:, AGES:] - real[:, :-AGES]).max()
        if not (in_a_lifetime < np.log(MOST_REAL_GROWTH) and economy.awi[years].max() < MOST_DOLLARS):
            raise InputError(
                "inflation, real_wage_growth or real_interest_rate compounds beyond what can be computed; "
                "they are fractions a year, and an extreme one needs a later value that ends it"
            )
    return economy, law_table(rules, economy)


class Legislature:
    """`law` and `income_law` are what the cohorts read. They are amended in place, from this year on."""

    def __init__(self, rules: Rules, drafter: Drafter = draft) -> None:
        self.rules, self._drafter = rules, drafter  # as enacted; the books hold those in force
        economy, self.law = drafter(rules)
        self.income_law = income_law(rules, economy)
        self.system = System(Books(rules, economy))
        self._moves: list[Change] = []  # those of automatic balancing and capital feedback, so far

    def meet(self, year: int) -> None:
        """Make the year's law, which may depend on last year's funds."""
        books, balancing = self.system.books, self.system.balancing
        if year in books.years:
            balancing.move(self.rules, year)
            self.follow(balancing.changes(self.rules, year), year)

    def follow(self, moves: Sequence[Change], year: int) -> None:
        """Take in, from `year` on, changes that come about by themselves."""
        if moves:
            in_force = self.system.books.rules.changed(*moves)
            self._put_in_force(in_force, *self._drafter(in_force), year)
            self._moves += moves

    def enact(self, changes: Sequence[Change], year: int) -> None:
        """All of the changes take effect from `year`, or none does."""
        check_phase_ins(changes, self.rules)
        rules = self.rules.changed(*changes)
        in_force = rules.changed(*self._moves)
        economy, law = self._drafter(in_force)
        for name in LAW_YEAR.names or ():
            now, before = (table[name][ALWAYS:year].reshape(year - ALWAYS, -1) for table in (law, self.law))
            if len(moved := np.flatnonzero(~np.isclose(now, before, 1e-12, 0, equal_nan=True).all(axis=1))):
                raise InputError(
                    f"it would change the law of {ALWAYS + moved[-1]} ({name}), which has passed; "
                    "put it in the scenario that the model is built from"
                )
        self._put_in_force(in_force, economy, law, year)
        self.rules = rules

    def _put_in_force(self, rules: Rules, economy: Economy, law: Law, year: int) -> None:
        self.income_law[year:] = income_law(rules, economy)[year:]  # first, since it may refuse the rules
        self.law[year:], books = law[year:], self.system.books
        books.rules, books.economy, books.returns = rules, economy, market_returns(rules, economy)
