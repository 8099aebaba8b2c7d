"""Everyone's personal accounts."""

import numpy as np

from ...calibration.errors import InputError
from ...calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.funded.account_provider import AccountTotals
from ...institutions.funded.account_terms import contribution_caps
from ..threads import for_each
from .members import Members
from .personal import Contributions, PersonalAccounts, personal_accounts, personal_contributions
from .savers import INCOME, TAXES, Savers, life_of

GOLDEN_RATIO = (5**0.5 - 1) / 2  # its multiples spread participants evenly through a cohort


class AccountHolders:
    def __init__(self, savers: Savers) -> None:
        self.savers, rules = savers, savers.rules
        if rules.account_rate[:FIRST_PROJECTED_YEAR].any():
            raise InputError(
                f"account_rate starts in {np.argmax(rules.account_rate > 0)}, before the ledger opens; "
                f"start it in {FIRST_PROJECTED_YEAR} or later"
            )
        self.caps = contribution_caps(rules, savers.economy.awi) * savers.economy.awi
        self.birth_years = [
            year for year in savers.lives.birth_years if year >= rules.account_first_cohort[-1]
        ]
        self._scheduled = savers.wage_indexed_benefits
        self.by_cohort: dict[int, AccountTotals] = {}  # by age
        for_each(self._record, self.birth_years)
        by_year = np.zeros((len(AccountTotals._fields), YEARS))
        for birth_year in self.birth_years:  # in order, so that the sums do not depend on the threads
            by_year[:, life_of(birth_year)] += self.by_cohort[birth_year]
        self.totals = AccountTotals(*by_year)

    def cohort(self, birth_year: int) -> tuple[Members, Contributions, PersonalAccounts]:
        savers, rules, life = self.savers, self.savers.rules, life_of(birth_year)
        members, rows = savers.members(birth_year), savers.lives.cohort(birth_year)
        draws = (birth_year + np.arange(len(members.weight))) * GOLDEN_RATIO % 1
        taxable = savers.contributory_earnings(birth_year)
        taxable[draws >= rules.account_participation[birth_year]] = 0
        contributions = personal_contributions(rules, birth_year, members, taxable, self.caps[life])
        accounts = personal_accounts(
            rules,
            birth_year,
            members,
            contributions,
            returns=savers.returns.at(life),
            cpi=savers.economy.cpi[life],
            scheduled=self._scheduled[rows],
            indexed=savers.benefits.paid[rows],
            table=members.life_table,
        )
        return members, contributions, accounts

    def _record(self, birth_year: int) -> None:
        savers, rows = self.savers, self.savers.lives.cohort(birth_year)
        members, contributions, accounts = self.cohort(birth_year)
        self.by_cohort[birth_year] = accounts.totals
        savers.add(INCOME, rows, accounts.annuity - accounts.offset + accounts.guarantee)
        if accounts.totals.added_on.any():
            savers.add(TAXES, rows, contributions.total - contributions.carved_out)
        closing_prices = savers.economy.cpi[birth_year + members.closing_age]
        balance, bequest = accounts.balance_at_retirement / closing_prices, accounts.bequest / closing_prices
        savers.note(birth_year, balance=balance, bequest=bequest)
        payments = {
            "annuity": accounts.annuity,
            "benefit_offset": accounts.offset,
            "guarantee": accounts.guarantee,
        }
        savers.note_first_year(birth_year, members, **payments)
