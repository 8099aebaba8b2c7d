"""The simulated population as the funded plans see it."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from threading import Lock

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.economy import Economy
from ...calibration.timeline import AGES, FIRST_COHORT, NEVER
from ...institutions.funded.annuities import share_of
from ...institutions.funded.markets import market_returns
from ...institutions.law import Law, law_table
from ...institutions.rules import Change, Rules
from ...institutions.rules.rule import ALWAYS
from ..entitlements import DISABILITY_KINDS, Benefits, apply_law
from ..lives import Lives
from ..threads import for_each
from .members import AGE, Members

INCOME, TAXES = "income", "taxes"
OLD_AGE = 60  # benefits from this age on count as a cohort's own; earlier ones are children's and parents'


def life_of(birth_year: int) -> slice:
    """Picks a cohort's ages out of a yearly series."""
    return slice(birth_year, birth_year + AGES)


class Savers:
    """Gives the plans their inputs, a cohort at a time, and collects what they do to each person."""

    def __init__(self, rules: Rules, economy: Economy, law: Law, lives: Lives, benefits: Benefits) -> None:
        self.rules, self.economy, self.law, self.lives, self.benefits = rules, economy, law, lives, benefits
        self.returns = market_returns(rules, economy)
        # What the plans add to each person's INCOME and TAXES, if anything, in nominal dollars by age.
        self.added: dict[str, Floats] = defaultdict(lambda: np.zeros(benefits.paid.shape, np.float32))
        self.amounts: dict[str, Floats] = defaultdict(lambda: np.zeros(len(lives.people)))  # one a person
        self.tax_changes = np.zeros((len(lives.birth_years), AGES))  # a target fund's, by cohort and age
        self._first_use = Lock()  # cohorts are worked on several threads, and the arrays are made on demand

    def add(self, flow: str, rows: slice, dollars: Floats) -> None:
        with self._first_use:
            added = self.added[flow]
        added[rows] += dollars

    def note(self, birth_year: int, **amounts: Floats) -> None:
        with self._first_use:
            for name, by_member in amounts.items():
                self.amounts[name][self.lives.cohort(birth_year)] = by_member

    def share_out(self, tax_changes: Floats, bonuses: Floats) -> None:
        """Spread a target fund's yearly totals over taxable earnings and over old-age benefits."""
        self.tax_changes = self._spread(TAXES, tax_changes, self.taxable_earnings)
        if bonuses.any():
            self._spread(INCOME, bonuses, lambda year: self.old_age_benefits(year, self.members(year)))

    def _spread(self, flow: str, totals: Floats, base: Callable[[int], Floats]) -> Floats:
        lives, by_year = self.lives, np.zeros(len(totals))
        by_cohort = np.zeros((len(lives.birth_years), AGES))

        def add_up(year: int) -> None:
            by_cohort[year - FIRST_COHORT] = lives.people.weight[lives.cohort(year)] @ base(year)

        def pay(year: int) -> None:
            self.add(flow, lives.cohort(year), base(year) * rates[life_of(year)])
            by_cohort[year - FIRST_COHORT] *= rates[life_of(year)]

        for_each(add_up, lives.birth_years)
        for year, by_age in zip(lives.birth_years, by_cohort, strict=True):
            by_year[life_of(year)] += by_age
        rates = share_of(totals, by_year)
        rates[lives.birth_years.stop :] = rates[lives.birth_years[-1]]  # lives go on past the horizon
        for_each(pay, lives.birth_years)
        return by_cohort

    def members(self, birth_year: int) -> Members:
        """Annuities start with old-age benefits, and an emigrant's account ends as if by death."""
        rows = self.lives.cohort(birth_year)
        people, records = self.lives.people[rows], self.benefits.records[rows]
        # One who never draws a retired worker's benefit retires on filing, or if disabled at the full age.
        files = (records.claim != NEVER) & (records.disability_start == NEVER)
        otherwise = np.where(files, records.claim, records.full_retirement)
        start = np.where(records.retirement_start != NEVER, records.retirement_start, otherwise)
        # A month's benefit is paid in the next.
        times = np.minimum((np.array([start, people.gone]) + 1.0) / 12 - birth_year, AGES - 1 / 12)
        return Members(np.ascontiguousarray(people.weight), *times)

    def taxable_earnings(self, birth_year: int) -> Floats:
        law = self.law[life_of(birth_year)]
        awi, maximum, removed = np.array([law.awi, law.taxable_maximum, law.maximum_removed])
        earnings = self.lives.earnings[self.lives.cohort(birth_year)] * awi
        capped = np.minimum(earnings, maximum)
        return capped + removed * (earnings - capped) if removed.any() else capped

    def contributory_earnings(self, birth_year: int) -> Floats:
        """Those who can never draw a benefit get no account."""
        authorized = self.lives.people.authorized[self.lives.cohort(birth_year)]
        return self.taxable_earnings(birth_year) * authorized[:, None]

    def old_age_benefits(self, birth_year: int, members: Members) -> Floats:
        """What OASI is scheduled to pay each member from `OLD_AGE` on."""
        rows = self.lives.cohort(birth_year)
        from_oasi = ~np.isin(self.benefits.kind[rows], DISABILITY_KINDS, kind="table") & (AGE >= OLD_AGE)
        paid, records = self.benefits.paid[rows].astype(float) * from_oasi, self.benefits.records[rows]
        # The year of conversion from disability is shared between the funds.
        converted = np.flatnonzero(records.disability_start < records.retirement_start)
        converted = converted[records.disability_end[converted] == records.retirement_start[converted]]
        few = Members(members.weight[converted], members.retirement[converted], members.death[converted])
        paid[converted] *= share_of(few.years_retired, np.clip(few.death[:, None] - AGE, 0, 1))
        return paid

    @cached_property
    def wage_indexed_benefits(self) -> Floats:
        """What the scenario would pay without its price indexing, by person and age."""
        if not (self.rules.pia_deflation.any() or self.rules.price_indexing.any()):
            return self.benefits.paid
        plain = self.rules.changed(Change("pia_deflation", ALWAYS, "no"), Change("price_indexing", ALWAYS, 0))
        return apply_law(law_table(plain, self.economy), self.lives).paid

    def note_first_year(self, birth_year: int, members: Members, **payments: Floats) -> None:
        """Keep each member's payments of the first whole calendar year of retirement, in 2026 dollars."""
        age = np.minimum(members.retirement.astype(int) + 1, AGES - 1)
        cells, prices = (np.arange(len(age)), age), self.economy.cpi[birth_year + age]
        real = {name: by_age[cells] / prices for name, by_age in payments.items()}
        self.note(birth_year, year=np.where(members.death >= age + 1, birth_year + age, 0.0), **real)
