"""What each person, and each cohort, pays and gets over a lifetime."""

import numpy as np
import pandas as pd

from ...agents.entitlements.spells import World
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
    shared,
    sum_groups,
    sum_lives,
)
from .returns import internal_rates

VALUATION_AGE = 62
QUINTILES = 5


class Lifetimes:
    """Present values are at the person's age 62, with Trust Fund interest, in 2026 dollars."""

    def __init__(self, simulation: Simulation, payable_share: Floats) -> None:
        self.simulation, self.payable_share = simulation, payable_share
        lives, benefits, economy = simulation.lives, simulation.benefits, simulation.economy
        self.world = World(simulation.law, lives.people, lives.earnings, benefits.records, benefits.pia)
        reference = reference_law()
        series = Series(
            1 / economy.accumulation, payable_share, reference.current_law_maximum / reference.awi
        )
        sums = new_sums(len(lives.people))

        def add_up(rows: slice) -> None:
            sum_lives(
                self.world,
                benefits.paid,
                rows.start,
                rows.stop,
                series,
                sums,
                np.zeros((AGES, len(MEASURES))),
            )

        self._cohorts = [lives.cohort(year) for year in lives.birth_years]
        for_each(add_up, self._cohorts)
        own, split = sums[:, 0], shared(lives.people, sums)
        self.quintile, self.shared_quintile = (
            self._quintiles(own[:, EARNINGS]),
            self._quintiles(split[:, EARNINGS]),
        )
        at_62 = (economy.accumulation / economy.cpi)[lives.people.birth_year + VALUATION_AGE]
        self.values = {
            "pv_taxes": at_62 * own[:, TAXES],
            "pv_benefits": at_62 * own[:, BENEFITS],
            "pv_benefits_payable": at_62 * own[:, PAYABLE],
            "pv_taxes_shared": at_62 * split[:, TAXES],
            "pv_benefits_shared": at_62 * split[:, BENEFITS],
        }

    def _quintiles(self, earnings: Floats) -> Ints:
        quintiles, weight = np.zeros(len(earnings), np.int8), self.simulation.lives.people.weight
        for rows in self._cohorts:
            order = rows.start + np.argsort(earnings[rows])
            below = np.cumsum(weight[order]) - weight[order] / 2
            quintiles[order] = 1 + QUINTILES * below // weight[rows].sum()
        return quintiles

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
        groups = (
            ((people.birth_year - FIRST_COHORT) * len(SEXES) + people.sex) * QUINTILES + self.quintile - 1
        )
        table = pd.DataFrame({"people": np.bincount(groups, people.weight, len(index))}, index)
        for name, values in self.values.items():
            table[name] = np.bincount(groups, people.weight * values, len(index)) / table.people
        for suffix, taxes in [
            ("", table.pv_taxes),
            ("_payable", table.pv_taxes),
            ("_shared", table.pv_taxes_shared),
        ]:
            table[f"benefit_tax_ratio{suffix}"] = table[f"pv_benefits{suffix}"] / taxes.where(taxes > 0)

        years = index.get_level_values("birth_year").to_numpy()[:, None] + np.arange(AGES)
        taxes, benefits = (
            self.group_flows(groups, len(index)).transpose(1, 0, 2) / self.simulation.economy.cpi[years]
        )
        table["real_irr"] = internal_rates(taxes, benefits)
        table["real_irr_payable"] = internal_rates(taxes, benefits * self.payable_share[years])
        medians = pd.Series(self.replacement_rates()).groupby(groups).median()
        table["replacement_rate"] = medians.reindex(range(len(index))).to_numpy()
        return table.loc[table.people > 0].reset_index()

    def group_flows(self, groups: Ints, count: int) -> Floats:
        """Nominal totals, indexed [group, 0 for taxes or 1 for benefits, age]. No group may span cohorts."""
        flows, benefits, groups = (
            np.zeros((count, 2, AGES)),
            self.simulation.benefits,
            groups.astype(np.int64),
        )
        for_each(
            lambda rows: sum_groups(
                self.world, benefits.paid, benefits.kind, rows.start, rows.stop, groups, flows
            ),
            self._cohorts,
        )
        return flows

    def replacement_rates(self) -> Floats:
        """A retired worker's first own benefit over the AIME, in the same year's prices; NaN for everyone else.

        The AIME is in wages of the year of turning 60.
        """
        records, cpi = self.simulation.benefits.records, self.simulation.economy.cpi
        rows = np.flatnonzero((records.first_benefit > 0) & (records.aime > 0))
        prices = cpi[records.retirement_start[rows] // 12] / cpi[records.eligibility_year[rows] - 2]
        rates = np.full(len(records), np.nan)
        rates[rows] = records.first_benefit[rows] / (records.aime[rows] * prices)
        return rates
