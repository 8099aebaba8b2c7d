"""The New Fund's cohorts on other paths. A pool is linear in its contributions, so it needs no members."""

import numpy as np

from ....agents.plans.savers import years_retired
from ....agents.sample.everyone import paid_from
from ....agents.sample.ranks import QUINTILES
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.timeline import AGES
from ....institutions.finance.annuities import share_of
from ....institutions.finance.system import System
from ...engine.simulation import Simulation
from ...risks.plans import OnPaths, Paths, Repricing
from ...risks.retirees import old_age_benefits, retiring_cohorts
from .plan import NewFundPlan

LEVELS = np.geomspace(1 / 8, 8, 61)  # of a cohort's annuities against its benefits; the middle one is the run
SETTLED_AGE = 72  # by which all of a cohort's accounts have bought their annuities


class NewFundRepricing(Repricing):
    """With individual annuities, members keep what exceeds their benefit. That is tabulated by level."""

    def __init__(self, plan: NewFundPlan, run: Simulation) -> None:
        super().__init__(plan, run)
        self.history, self.is_pooled = plan.history, run.rules.choice("new_fund_annuities") == "pooled"
        cohorts = len(plan.history.birth_years)
        self.covered = np.ones((cohorts, len(LEVELS)))  # the benefits that annuities cover, over the run's
        self.excess = np.zeros((cohorts, QUINTILES, len(LEVELS)))  # what is kept, over the group's benefits

    def probe(self, sample: Simulation, quintiles: Ints) -> None:
        plan = next(each for each in sample.plans if isinstance(each, NewFundPlan))
        if self.is_pooled or not plan.fund.years:
            return
        accounts, people = plan.accounts, sample.lives.people
        for place in np.flatnonzero(np.isin(self.history.birth_years, retiring_cohorts(sample))).tolist():
            birth_year = int(self.history.birth_years[place])
            rows, years = sample.lives.cohort(birth_year), birth_year + np.arange(AGES)
            claims = old_age_benefits(sample, birth_year) * (years > plan.fund.first_year)
            drawn = years_retired(
                accounts.careers.retirement[rows, None], paid_from(people.gone[rows, None]), years
            )
            values = [
                accounts.unit_values[year][birth_year] if year in accounts.unit_values else 0
                for year in years.tolist()
            ]
            annuities = accounts.units[rows, None] * drawn * values

            cells = person, age = np.nonzero(claims + annuities)
            real = people.weight[rows][person] / sample.economy.cpi[birth_year + age]
            by_group = real[:, None] * (quintiles[rows][person][:, None] == np.arange(QUINTILES))
            at_levels = LEVELS[:, None] * annuities[cells]
            covered = np.minimum(at_levels, claims[cells])
            self.excess[place] = share_of((at_levels - covered) @ by_group, claims[cells] @ by_group).T
            if (total := covered @ real).any():
                self.covered[place] = total / total[len(LEVELS) // 2]

    def on_paths(self, system: System, paths: Paths) -> OnPaths:
        return PoolsOnPaths(NewFundPlan(system), paths, self)


class PoolsOnPaths(OnPaths):
    """The Fund's own pools, stepped with the run's contributions at each path's wages."""

    def __init__(self, plan: NewFundPlan, paths: Paths, run: NewFundRepricing) -> None:
        super().__init__(plan, paths, {})
        self._run, self._pools, retirees = run, plan.fund.pools, paths.retirees
        benefits = retirees.whole.benefits
        awards = (
            retirees.awards(paths.prices) * share_of(benefits, benefits.sum(axis=1, keepdims=True))
        ).sum(axis=-1)
        nearest = np.clip(self._pools.birth_years - retirees.cohorts.start, 0, len(retirees.cohorts) - 1)
        self._awards = np.where(awards > 0, awards, 1)[:, nearest]  # by path and pool, against the run's
        self._real_wealth = np.ones(self._awards.shape)  # each pool's, against the run's

    def deal(self, year: int, benefit_price: Floats) -> None:
        history, pools, prices = self._run.history, self._pools, self.paths.prices
        if (brought := history.brought.get(year)) is None:
            return
        paid_in = history.contributions[:, year] * prices.payroll.taxable[:, year, None]
        inflation = prices.returns.inflation[:, year]
        pools.step(
            inflation,
            brought.retiring,
            paid_in,
            brought.expected_claims,
            self._run.is_pooled,
            brought.setbacks,
        )
        if self._run.is_pooled:
            return
        benefits = self._awards * prices.benefits.colas[:, year, None]
        level = share_of(pools.annuities, history.annuities[:, year] * benefits)
        covered = (history.annuities - history.kept)[:, year] * benefits * _at_level(self._run.covered, level)
        pools.kept = np.maximum(pools.annuities - covered, 0)
        owed = history.balances[:, year] + history.annuity_reserves[:, year]
        is_settling = (year - pools.birth_years <= SETTLED_AGE) & (owed > 0)
        real_wealth = share_of(pools.owed, owed * prices.cpi[:, year, None])
        self._real_wealth[:, is_settling] = real_wealth[:, is_settling]

    def retirees_income(self, real_benefits: Floats) -> Floats | float:
        if self._run.is_pooled:
            return 0.0
        retirees, born, excess = self.paths.retirees, self._pools.birth_years, np.zeros(real_benefits.shape)
        pools = np.flatnonzero(np.isin(born, retirees.cohorts))
        cohorts = born[pools] - retirees.cohorts.start
        real_benefit = self._awards[:, pools] * retirees.real_colas(self.paths.prices)[:, cohorts, 0]
        for quintile in range(QUINTILES):
            table = self._run.excess[pools, quintile]
            excess[:, cohorts, quintile] = _at_level(table, self._real_wealth[:, pools] / real_benefit)
        return real_benefits * excess


def _at_level(table: Floats, levels: Floats) -> Floats:
    """Reads [cohort, level] at each of `levels`, which are [path, cohort]."""
    place = np.interp(levels, LEVELS, np.arange(len(LEVELS)))
    lower, cohorts = np.minimum(place.astype(int), len(LEVELS) - 2), np.arange(len(table))
    return table[cohorts, lower] + (place - lower) * (table[cohorts, lower + 1] - table[cohorts, lower])
