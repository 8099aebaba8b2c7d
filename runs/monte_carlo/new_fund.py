"""The New Fund's cohorts on other paths. A pool is linear in its contributions, so it needs no members."""

import numpy as np

from ...agents.accounts.new_fund_members import NewFundMembers
from ...agents.accounts.savers import OLD_AGE, life_of
from ...calibration.arrays import Floats, Ints
from ...calibration.timeline import AGES
from ...institutions.funded.annuities import funded_share, share_of
from ...institutions.funded.new_fund import CohortFlows
from ..outcomes.lifetimes import QUINTILES
from ..simulation import Simulation
from .prices import Prices
from .retirees import retiring_cohorts

LEVELS = np.geomspace(1 / 8, 8, 61)  # of a cohort's annuities against its benefits; the middle one is the run


class NewFundResponse:
    """The run's dollars by cohort and age."""

    def __init__(self, whole: NewFundMembers) -> None:
        self.birth_years, self.contributions = whole.birth_years, whole.contributions
        self.annuities, self.covered = whole.annuities, whole.annuities - whole.kept
        self.individual = whole.savers.rules.choice("new_fund_annuities") == "individual"
        self._by_level: dict[int, Floats] = {}

    def measure_excess(self, sample: Simulation, quintiles: Ints) -> None:
        """With individual annuities, members keep what exceeds their benefit. Tabulate that by level."""
        members = sample.model.new_fund_members
        if not (members and self.individual):
            return
        for birth_year in set(retiring_cohorts(sample)) & set(self.birth_years.tolist()):
            cohort, _, claims, pool = members.cohort(birth_year)
            cells = person, age = np.nonzero(claims + pool.annuity)
            real = cohort.weight[person] / sample.economy.cpi[birth_year + age]
            quintile = quintiles[sample.lives.cohort(birth_year)][person]
            by_group = real[:, None] * (quintile[:, None] == np.arange(QUINTILES))
            annuities = LEVELS[:, None] * pool.annuity[cells]
            covered = np.minimum(annuities, claims[cells])
            excess, covered = (
                share_of((annuities - covered) @ by_group, claims[cells] @ by_group),
                covered @ real,
            )
            elasticity = share_of(np.gradient(covered, np.log(LEVELS)), covered)
            in_run = covered[len(LEVELS) // 2]
            self._by_level[birth_year] = np.vstack([excess.T, share_of(covered, in_run), elasticity])

    def split(self, birth_year: int, level: Floats) -> tuple[Floats, Floats, Floats]:
        """What each quintile keeps, over its benefits; the benefits that annuities cover, over those in
        the run; and the part of these that is a whole annuity, and so follows prices and not COLAs."""
        *excess, covered, whole = (np.interp(level, LEVELS, each) for each in self._by_level[birth_year])
        return np.column_stack(excess), covered, whole


class MembersOnPaths:
    """What the New Fund asks of its members, with a leading axis of paths."""

    def __init__(
        self, run: NewFundResponse, prices: Prices, cohorts: range, awards: Floats, real_colas: Floats
    ) -> None:
        """`awards` and `real_colas` multiply the retiring `cohorts`' benefits, as [path, cohort]."""
        self.birth_years, self._run, self._prices = run.birth_years, run, prices
        self._cohorts, self._awards, self._real_colas = cohorts, awards, real_colas
        # Pooled annuities follow benefits, and individual ones follow prices.
        self._index = prices.cpi if run.individual else prices.benefits.colas
        shape = len(awards), len(run.birth_years)
        self._balance, self._scale, self._with_colas, self._with_prices = np.zeros((4, *shape))
        self._started = np.zeros(len(run.birth_years), bool)
        self.excess = np.zeros((*awards.shape, QUINTILES))  # as a share of the group's benefits

    def flows(self, year: int, guaranteed_rates: Floats) -> CohortFlows:
        run, prices, ages = self._run, self._prices, year - self.birth_years
        self._balance *= (1 + guaranteed_rates) * (1 + prices.returns.inflation[:, year, None])
        for place in np.flatnonzero((ages >= OLD_AGE) & ~self._started):
            self._start_annuities(int(place), year, guaranteed_rates[..., place, None])
        cells = np.arange(len(ages)), np.clip(ages, 0, AGES - 1)
        paid_in, annuities, covered = (
            each[cells] * (cells[1] == ages) for each in (run.contributions, run.annuities, run.covered)
        )
        paid_in = paid_in * prices.payroll.taxable[:, year, None]
        self._balance += paid_in
        annuities = annuities * self._scale * self._index[:, year, None]
        if not run.individual:
            return CohortFlows(paid_in, annuities, np.zeros(len(ages)))
        colas, cpi = prices.benefits.colas[:, year, None], prices.cpi[:, year, None]
        covered = covered * (self._with_colas * colas + self._with_prices * cpi)
        return CohortFlows(paid_in, annuities, np.maximum(annuities - covered, 0))

    def _start_annuities(self, place: int, year: int, rate: Floats) -> None:
        """Scale them so that the cohort's money runs out with its last member. Its rate is final by now."""
        run, prices, birth_year = self._run, self._prices, int(self.birth_years[place])
        ahead, ages = slice(year, life_of(birth_year).stop), slice(year - birth_year, None)
        money = run.contributions[place, ages] * prices.payroll.taxable[:, ahead]
        money[:, 0] += self._balance[:, place]
        growth = (1 + rate) * (1 + prices.returns.inflation[:, ahead])
        scale = funded_share(money, run.annuities[place, ages] * self._index[:, ahead], growth)
        self._scale[:, place], self._started[place] = scale, True
        if run.individual and birth_year in self._cohorts:
            cohort = self._cohorts.index(birth_year)
            level = share_of(scale, self._awards[:, cohort] * self._real_colas[:, cohort])
            self.excess[:, cohort], covered, whole = run.split(birth_year, level)
            covered = covered * self._awards[:, cohort]
            self._with_colas[:, place] = covered * (1 - whole)
            self._with_prices[:, place] = covered * whole * self._real_colas[:, cohort]
