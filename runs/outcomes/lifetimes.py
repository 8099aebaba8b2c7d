"""What each person, and each cohort, pays and gets over a lifetime."""

import numpy as np
import pandas as pd

from ...agents.accounts import savers
from ...agents.entitlements.benefits import world_of
from ...agents.lives.conditions import reference_law
from ...agents.threads import for_each
from ...calibration.arrays import Floats, Ints
from ...calibration.attachments import SEXES
from ...calibration.timeline import AGES, FIRST_COHORT, NEVER
from ..simulation import Simulation
from .present_values import (
    BENEFITS,
    EARNINGS,
    MEASURES,
    PAYABLE,
    TAXES,
    Series,
    new_sums,
    share_sums,
    sum_groups,
    sum_lives,
)
from .returns import internal_rates

VALUATION_AGE = 62
QUINTILES = 5


def _quintiles(earnings: Floats, weight: Floats) -> Ints:
    order, quintiles = np.argsort(earnings, kind="stable"), np.empty(len(earnings), np.int8)
    quintiles[order] = 1 + QUINTILES * (np.cumsum(weight[order]) - weight[order] / 2) / weight.sum()
    return quintiles


class Lifetimes:
    """Present values are at the person's age 62, with Trust Fund interest, in 2026 dollars."""

    def __init__(self, simulation: Simulation, payable_share: Floats) -> None:
        self.simulation, self.payable_share = simulation, payable_share
        lives, benefits, economy = simulation.lives, simulation.benefits, simulation.economy
        self.world = world_of(simulation.law, lives, benefits)
        reference = reference_law()
        self._series = Series(
            1 / economy.accumulation, payable_share, reference.current_law_maximum / reference.awi
        )
        self._cohorts = [lives.cohort(year) for year in lives.birth_years]
        self._added = simulation.model.savers.added
        sums = self._sums(benefits.paid)
        # Funded plans' flows are summed as if they were benefits, and are never cut to what is payable.
        added = {flow: self._sums(dollars)[..., BENEFITS] for flow, dollars in self._added.items()}
        for flow, measure in ((savers.INCOME, BENEFITS), (savers.INCOME, PAYABLE), (savers.TAXES, TAXES)):
            if flow in added:
                sums[..., measure] += added[flow]
        own, split = sums[:, 0], np.empty((len(sums), len(MEASURES)))
        self.quintile, self.shared_quintile = np.empty((2, len(sums)), np.int8)
        self._weight = np.array(lives.people.weight)

        def share_and_rank(rows: slice) -> None:
            share_sums(lives.people, rows.start, rows.stop, sums, split)
            self.quintile[rows] = _quintiles(own[rows, EARNINGS], self._weight[rows])
            self.shared_quintile[rows] = _quintiles(split[rows, EARNINGS], self._weight[rows])

        for_each(share_and_rank, self._cohorts)
        at_62 = (economy.accumulation / economy.cpi)[lives.people.birth_year + VALUATION_AGE]
        self.values = {
            "pv_taxes": at_62 * own[:, TAXES],
            "pv_benefits": at_62 * own[:, BENEFITS],
            "pv_benefits_payable": at_62 * own[:, PAYABLE],
            "pv_taxes_shared": at_62 * split[:, TAXES],
            "pv_benefits_shared": at_62 * split[:, BENEFITS],
            "pv_account_income": at_62 * (added[savers.INCOME][:, 0] if savers.INCOME in added else 0),
        }

    def _sums(self, paid: Floats) -> Floats:
        sums = new_sums(len(paid))

        def add_up(rows: slice) -> None:
            running = np.zeros((AGES, len(MEASURES)))
            sum_lives(self.world, paid, rows.start, rows.stop, self._series, sums, running, np.zeros(AGES))

        for_each(add_up, self._cohorts)
        return sums

    def people(self) -> pd.DataFrame:
        people, records = self.simulation.lives.people, self.simulation.benefits.records
        computed = np.where(records.eligibility_year > 0, 1, np.nan)
        claimed = np.where(records.retirement_start != NEVER, 1, np.nan)
        return pd.DataFrame(
            {
                "person_id": np.arange(len(people)),
                "weight": people.weight,
                "birth_year": people.birth_year,
                "sex": pd.Categorical.from_codes(people.sex, pd.Index(SEXES)),
                "death_year": pd.arrays.IntegerArray(people.death // 12, people.death == NEVER),
                "earnings_quintile": self.quintile,
                "earnings_quintile_shared": self.shared_quintile,
                "aime": computed * records.aime,
                "pia": computed * records.pia,
                "claim_age": claimed * (records.retirement_start - people.born) / 12,
            }
            | {name: np.rint(values).astype(np.int64) for name, values in self.values.items()}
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
        flows = self.group_flows(groups, len(index)).transpose(1, 0, 2)
        taxes, benefits, payable = flows / self.simulation.economy.cpi[years]
        table["real_irr"] = internal_rates(taxes, benefits)
        table["real_irr_payable"] = internal_rates(taxes, payable)
        rates = self.replacement_rates()
        retired = ~np.isnan(rates)
        medians = pd.Series(rates[retired]).groupby(groups[retired]).median()
        table["replacement_rate"] = medians.reindex(range(len(index))).to_numpy()
        return table.loc[table.people > 0].reset_index()

    def group_flows(self, groups: Ints, count: int) -> Floats:
        """Nominal totals, indexed [group, 0 for taxes, 1 for benefits or 2 for payable benefits, age].

        They include what funded plans add. No group may span cohorts.
        """
        lives, benefits, groups = self.simulation.lives, self.simulation.benefits, groups.astype(np.int64)
        flows = np.zeros((count, 3, AGES))

        def add_up(birth_year: int) -> None:
            rows = lives.cohort(birth_year)
            tax = np.zeros(AGES)
            sum_groups(self.world, benefits.paid, benefits.kind, rows.start, rows.stop, groups, flows, tax)
            own = np.unique(groups[rows])
            flows[own, 2] = flows[own, 1] * self.payable_share[savers.life_of(birth_year)]
            for flow, dollars in self._added.items():
                totals = ((groups[rows] == own[:, None]) * lives.people.weight[rows]) @ dollars[rows]
                flows[own, slice(1, 3) if flow == savers.INCOME else slice(1)] += totals[:, None]

        for_each(add_up, lives.birth_years)
        return flows

    def replacement_rates(self) -> Floats:
        """A retired worker's first own benefit and account income over the AIME, in the same year's prices.

        The AIME is in wages of the year of turning 60. The rate is NaN for everyone else.
        """
        records, cpi = self.simulation.benefits.records, self.simulation.economy.cpi
        rows = np.flatnonzero((records.first_benefit > 0) & (records.aime > 0))
        prices = cpi[records.retirement_start[rows] // 12] / cpi[records.eligibility_year[rows] - 2]
        rates = np.full(len(records), np.nan)
        rates[rows] = records.first_benefit[rows] / (records.aime[rows] * prices)
        if savers.INCOME in self._added:  # monthly, as of the first whole year, in the first month's prices
            start = records.retirement_start[rows]
            year = (start + 1) // 12 + 1
            age = np.minimum(year - self.simulation.lives.people.birth_year[rows], AGES - 1)
            income = self._added[savers.INCOME][rows, age] / 12 * cpi[start // 12] / cpi[year]
            rates[rows] += income / (records.aime[rows] * prices)
        return rates
