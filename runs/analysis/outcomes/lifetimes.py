"""What each person, and each cohort, pays and gets over a lifetime."""

from functools import cached_property
from itertools import accumulate

import numpy as np
import pandas as pd

from ....agents.cohort import Kind
from ....agents.cohort.extras import INCOME
from ....agents.cohort.extras import TAXES as ADDED_TAXES
from ....agents.lives.conditions import reference_law
from ....calibration.people.attachments import SEXES
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.threads import for_each
from ....calibration.support.timeline import AGES, FIRST_COHORT, NEVER
from ....institutions.finance.annuities import share_of
from ....institutions.finance.ledger import DI, OASI
from ...engine.simulation import Simulation
from ..groups.flags import has_few_taxes
from ..groups.people import Groups, categories, quintiles, trait_groups
from .present_values import (
    BENEFITS,
    EARNINGS,
    MEASURES,
    PAYABLE,
    TAXES,
    Grouped,
    Series,
    add_up_flows,
    add_up_lives,
    new_flows,
    new_running_sums,
    new_sums,
    share_sums,
    sum_lives,
)
from .returns import returns_on

VALUATION_AGE = 62
QUINTILES = 5
RANKED_FROM_AGE = 45  # as CBO ranks households


class Lifetimes:
    """Present values are at the person's age 62, with Trust Fund interest, in 2026 dollars."""

    def __init__(self, simulation: Simulation) -> None:
        self.simulation, shares = simulation, simulation.system.payable.shares
        self.payable_share, self._di_share_gap = shares[OASI], shares[DI] - shares[OASI]
        lives, benefits, economy = simulation.lives, simulation.benefits, simulation.economy
        self.world = benefits.world
        reference = reference_law()
        self._series = Series(
            1 / economy.accumulation, self.payable_share, reference.current_law_maximum / reference.awi
        )
        self._cohorts = [lives.cohort(year) for year in lives.birth_years]
        self._added = simulation.extras.added
        sums = self._sums(benefits.paid, self._series)
        if (from_di := simulation.extras.from_di) is not None:
            gaps = self._series._replace(payable_share=self._di_share_gap)
            sums[..., PAYABLE] += self._sums(from_di, gaps)[..., PAYABLE]
        # Plans' flows are summed as if they were benefits, and are never cut to what is payable.
        added = {
            flow: self._sums(dollars, self._series)[..., BENEFITS] for flow, dollars in self._added.items()
        }
        for flow, measure in ((INCOME, BENEFITS), (INCOME, PAYABLE), (ADDED_TAXES, TAXES)):
            if flow in added:
                sums[..., measure] += added[flow]
        own, split = sums[:, 0], np.empty((len(sums), len(MEASURES)))
        self.quintile, self.shared_quintile, self.household_quintile = np.zeros((3, len(sums)), np.int8)
        people, ranked_from = lives.people, lives.people.born + 12 * RANKED_FROM_AGE
        is_ranked = (people.arrival <= ranked_from) & (ranked_from <= people.death) & (people.death != NEVER)
        self._weight = np.array(lives.people.weight)

        def share_and_rank(rows: slice) -> None:
            share_sums(lives.people, rows.start, rows.stop, sums, split)
            self.quintile[rows] = quintiles(own[rows, EARNINGS], self._weight[rows])
            self.shared_quintile[rows] = quintiles(split[rows, EARNINGS], self._weight[rows])
            ranked = rows.start + np.flatnonzero(is_ranked[rows])
            self.household_quintile[ranked] = quintiles(split[ranked, EARNINGS], self._weight[ranked])

        for_each(share_and_rank, self._cohorts)
        self._at_62 = (economy.accumulation / economy.cpi)[VALUATION_AGE:]  # by birth year
        at_62 = self._at_62[lives.people.birth_year]
        self.values = {
            "pv_taxes": at_62 * own[:, TAXES],
            "pv_benefits": at_62 * own[:, BENEFITS],
            "pv_benefits_payable": at_62 * own[:, PAYABLE],
            "pv_taxes_shared": at_62 * split[:, TAXES],
            "pv_benefits_shared": at_62 * split[:, BENEFITS],
            "pv_account_income": at_62 * added[INCOME][:, 0] if INCOME in added else np.zeros(len(own)),
        }
        # The share of what plans pay each person that their own contributions paid for.
        self.contributed_share = np.zeros(len(own))
        if INCOME in added and ADDED_TAXES in added:
            self.contributed_share = share_of(added[ADDED_TAXES][:, 0], added[INCOME][:, 0]).clip(0, 1)
        self.shared_benefits = self.values["pv_benefits_shared"], at_62 * split[:, PAYABLE]  # by basis

    def shared_income_tax(self, rows: Ints) -> Floats:
        """On benefits, shared within couples, as [basis, person]."""
        at_62 = self._at_62[self.simulation.lives.people.birth_year[rows]]
        return at_62 * self.simulation.incomes.lifetime_tax[rows].T

    def _sums(self, paid: Floats, series: Series) -> Floats:
        sums = new_sums(len(paid))

        def add_up(rows: slice) -> None:
            sum_lives(self.world, paid, rows.start, rows.stop, series, sums, new_running_sums())

        for_each(add_up, self._cohorts)
        return sums

    def people(self) -> pd.DataFrame:
        people, records = self.simulation.lives.people, self.simulation.benefits.records
        is_computed, has_claimed = records.eligibility_year > 0, records.retirement_start != NEVER
        return pd.DataFrame(
            {
                "person_id": np.arange(len(people)),
                "weight": self._weight,
                "birth_year": people.birth_year.copy(),
                "sex": pd.Categorical.from_codes(people.sex.copy(), pd.Index(SEXES)),
                "death_year": pd.arrays.IntegerArray(people.death // 12, people.death == NEVER),
                "earnings_quintile": self.quintile,
                "earnings_quintile_shared": self.shared_quintile,
                "aime": np.where(is_computed, records.aime, np.nan),
                "pia": np.where(is_computed, records.pia, np.nan),
                "claim_age": np.where(has_claimed, (records.retirement_start - people.born) / 12, np.nan),
            }
            | {name: np.rint(values) for name, values in self.values.items()}
            | dict(trait_groups(people))
            | {
                "household_quintile": pd.arrays.IntegerArray(
                    self.household_quintile, self.household_quintile == 0
                )
            },
            copy=False,
        )

    def cohort_outcomes(self) -> pd.DataFrame:
        lives = self.simulation.lives
        names = ["birth_year", "sex", "earnings_quintile"]
        index = pd.MultiIndex.from_product([lives.birth_years, SEXES, range(1, QUINTILES + 1)], names=names)
        people = lives.people
        sexes = (people.birth_year - FIRST_COHORT).astype(np.int64) * len(SEXES) + people.sex
        groups = sexes * QUINTILES + self.quintile - 1
        table = pd.DataFrame({"people": np.bincount(groups, self._weight, len(index))}, index)
        for name, values in self.values.items():
            table[name] = np.bincount(groups, self._weight * values, len(index)) / table.people
        for suffix, taxes in [
            ("", table.pv_taxes),
            ("_payable", table.pv_taxes),
            ("_shared", table.pv_taxes_shared),
        ]:
            table[f"benefit_tax_ratio{suffix}"] = table[f"pv_benefits{suffix}"] / taxes.where(taxes > 0)

        years = index.get_level_values("birth_year").to_numpy()[:, None] + np.arange(AGES)
        cells = len(SEXES) * QUINTILES
        within_cohort = {"cell": categories(groups % cells, [str(cell) for cell in range(cells)])}
        flows = self.group_flows(within_cohort).reshape(3, len(index), AGES)
        taxes, benefits, payable = flows / self.simulation.economy.cpi[years]
        table["real_irr"], table["real_irr_payable"] = returns_on(taxes, benefits, payable)
        rates = self.replacement_rates
        retired = ~np.isnan(rates)
        medians = pd.Series(rates[retired]).groupby(groups[retired]).median()
        table["replacement_rate"] = medians.reindex(range(len(index))).to_numpy()
        table["near_zero_base"] = has_few_taxes(table.pv_taxes, table.pv_benefits)
        return table.loc[table.people > 0].reset_index()

    def group_flows(self, groups: Groups) -> Floats:
        """Nominal totals, indexed [0 for taxes, 1 for benefits or 2 for payable ones, cohort, category, age].

        The categories are those of each characteristic in turn. The totals include what plans add. A child's
        benefits are left out: they come before any tax, so the flows would have no rate of return.
        """
        lives, benefits = self.simulation.lives, self.simulation.benefits
        *firsts, count = accumulate((len(each.categories) for each in groups.values()), initial=0)
        cells = np.empty((len(self._weight), len(groups)), np.int16, order="F")
        for column, first, each in zip(cells.T, firsts, groups.values(), strict=True):
            column[:] = np.where(each.codes < 0, -1, each.codes + np.int16(first))
        flows = np.zeros((len(lives.birth_years), 3, count, AGES))

        def add_up(birth_year: int) -> None:
            rows, life = lives.cohort(birth_year), slice(birth_year, birth_year + AGES)
            members = Grouped(self._weight[rows], cells[rows].copy(), np.empty(AGES))
            own = flows[birth_year - FIRST_COHORT]

            def totals(dollars: Floats) -> Floats:
                sums = np.zeros((count, AGES))
                add_up_lives(np.ascontiguousarray(dollars), members, sums)
                return sums

            add_up_flows(self.world, benefits.paid, benefits.kind, rows.start, members, new_flows(), own)
            own[2] = own[1] * self.payable_share[life]
            if (from_di := self.simulation.extras.from_di) is not None:
                of_adults = from_di[rows] * (benefits.kind[rows] < Kind.CHILD_OF_RETIRED)
                own[2] += totals(of_adults) * self._di_share_gap[life]
            for flow, dollars in self._added.items():
                own[slice(1, 3) if flow == INCOME else slice(1)] += totals(dollars[rows])

        for_each(add_up, lives.birth_years)
        return flows.swapaxes(0, 1)

    @cached_property
    def replacement_rates(self) -> Floats:
        """A retired worker's first own benefit and account income over the AIME, in the same year's prices.

        The AIME is in wages of the year of turning 60. The rate is NaN for everyone else.
        """
        records, cpi = self.simulation.benefits.records, self.simulation.economy.cpi
        rows = np.flatnonzero((records.first_benefit > 0) & (records.aime > 0))
        prices = cpi[records.retirement_start[rows] // 12] / cpi[records.eligibility_year[rows] - 2]
        rates = np.full(len(records), np.nan)
        rates[rows] = records.first_benefit[rows] / (records.aime[rows] * prices)
        if INCOME in self._added:  # monthly, as of the first whole year, in the first month's prices
            start = records.retirement_start[rows]
            year = (start + 1) // 12 + 1
            age = np.minimum(year - self.simulation.lives.people.birth_year[rows], AGES - 1)
            income = self._added[INCOME][rows, age] / 12 * cpi[start // 12] / cpi[year]
            rates[rows] += income / (records.aime[rows] * prices)
        return rates
