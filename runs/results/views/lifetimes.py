"""What each person, and each cohort, pays and gets over a lifetime."""

from functools import cached_property, partial
from itertools import chain

import numpy as np
import pandas as pd

from ....agents.cohort.extras import INCOME, TAXES
from ....agents.cohort.taxes_paid import cohorts_taxes
from ....agents.sample.lifetime_sums import Flow, Sums, lifetime_sums
from ....agents.sample.ranks import QUINTILES, ranks_of
from ....calibration.people.attachments import SEXES
from ....calibration.support.arrays import Floats
from ....calibration.support.threads import for_each
from ....calibration.support.timeline import AGES, FIRST_COHORT, NEVER
from ....institutions.benefits.kinds import CHILD_KINDS
from ....institutions.finance.annuities import share_of
from ....institutions.finance.ledger import DI, OASI
from ...engine.simulation import Simulation
from ..groups.flags import has_few_taxes
from ..groups.people import Groups, categories, main_benefit_types, marital_status, trait_groups
from .returns import returns_on

VALUATION_AGE = 62
FIRST_CHILD_KIND = np.int8(min(CHILD_KINDS))


class Lifetimes:
    """Present values are at the person's age 62, with Trust Fund interest, in 2026 dollars."""

    def __init__(self, simulation: Simulation) -> None:
        self.simulation, shares, economy = simulation, simulation.system.payable.shares, simulation.economy
        self.payable_share, self._di_share_gap = shares[OASI], shares[DI] - shares[OASI]
        self.ranks, self._added = ranks_of(simulation.lives), simulation.extras.added
        self._weight, self._discount = simulation.benefits.sample.weight, 1 / economy.accumulation
        self._at_62 = (economy.accumulation / economy.cpi)[
            simulation.benefits.sample.birth_year + VALUATION_AGE
        ]

    @cached_property
    def values(self) -> dict[str, Floats]:
        """The columns of `people`."""
        taxes, (scheduled, payable) = self._taxes, self.benefits
        return {
            "pv_taxes": taxes.own,
            "pv_benefits": scheduled.own,
            "pv_benefits_payable": payable.own,
            "pv_taxes_shared": taxes.shared,
            "pv_benefits_shared": scheduled.shared,
            "pv_account_income": self._from_plans[INCOME].own,
        }

    @cached_property
    def benefits(self) -> list[Sums]:
        """Scheduled and payable, with what plans add, which is never cut."""
        run, added = self.simulation, self._from_plans[INCOME]
        scheduled, payable = self._present_values(
            lambda birth_year: run.benefits.history.of_cohort(birth_year).dollars.T, 1.0, self.payable_share
        )
        if run.extras.from_di is not None:
            payable = _total(
                payable, *self._present_values(self._by_cohort(run.extras.from_di), self._di_share_gap)
            )
        return [_total(scheduled, added), _total(payable, added)]

    @cached_property
    def contributed_share(self) -> Floats:
        """The share of what plans pay each person that their own contributions paid for."""
        return share_of(self._from_plans[TAXES].own, self._from_plans[INCOME].own).clip(0, 1)

    @cached_property
    def income_taxes(self) -> Floats:
        """On benefits, shared within couples, as [basis, person]."""
        return self._at_62 * self.simulation.benefits.lifetime_tax().T

    @cached_property
    def _taxes(self) -> Sums:
        (on_payroll,) = self._present_values(partial(cohorts_taxes, self.simulation.benefits), 1.0)
        return _total(on_payroll, self._from_plans[TAXES])

    @cached_property
    def _from_plans(self) -> dict[str, Sums]:
        found = {
            flow: self._present_values(self._by_cohort(each), 1.0)[0] for flow, each in self._added.items()
        }
        return dict.fromkeys((INCOME, TAXES), Sums(*np.zeros((2, len(self._weight))))) | found

    def _by_cohort(self, by_person_and_age: Floats) -> Flow:
        return lambda birth_year: by_person_and_age[self.simulation.lives.cohort(birth_year)].T

    def _present_values(self, flow: Flow, *shares: Floats | float) -> list[Sums]:
        """Of each of some yearly shares of a flow."""
        sums = lifetime_sums(self.simulation.lives, flow, *(share * self._discount for share in shares))
        for each in chain.from_iterable(sums):
            each *= self._at_62
        return sums

    @cached_property
    def groups(self) -> Groups:
        """Those that only a whole life has."""
        people = self.simulation.lives.people
        return {
            "marital_status": marital_status(people, people.born + 12 * VALUATION_AGE),
            "benefit_type": main_benefit_types(self.simulation.benefits.history),
        }

    def people(self) -> pd.DataFrame:
        people, records = self.simulation.lives.people, self.simulation.benefits.records
        awards, household = self.simulation.benefits.awards, self.ranks.household_quintile
        is_computed, has_claimed = awards.eligibility_year > 0, records.retirement_start != NEVER
        return pd.DataFrame(
            {
                "person_id": np.arange(len(people)),
                "weight": self._weight,
                "birth_year": people.birth_year.copy(),
                "sex": pd.Categorical.from_codes(people.sex.copy(), pd.Index(SEXES)),
                "death_year": pd.arrays.IntegerArray(people.death // 12, people.death == NEVER),
                "earnings_quintile": self.ranks.earnings_quintile,
                "earnings_quintile_shared": self.ranks.earnings_quintile_shared,
                "aime": np.where(is_computed, awards.aime, np.nan),
                "pia": np.where(is_computed, awards.pia, np.nan),
                "claim_age": np.where(has_claimed, (records.retirement_start - people.born) / 12, np.nan),
            }
            | {name: np.rint(values) for name, values in self.values.items()}
            | dict(trait_groups(people))
            | {"household_quintile": pd.arrays.IntegerArray(household, household == 0)}
            | {**self.groups, "replacement_rate": self.replacement_rates},
            copy=False,
        )

    def cohort_outcomes(self) -> pd.DataFrame:
        lives = self.simulation.lives
        names = ["birth_year", "sex", "earnings_quintile"]
        index = pd.MultiIndex.from_product([lives.birth_years, SEXES, range(1, QUINTILES + 1)], names=names)
        people = lives.people
        sexes = (people.birth_year - FIRST_COHORT).astype(np.int64) * len(SEXES) + people.sex
        groups = sexes * QUINTILES + self.ranks.earnings_quintile - 1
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
        lives, rolls, from_di = (
            self.simulation.lives,
            self.simulation.benefits,
            self.simulation.extras.from_di,
        )
        codes = [
            (each.codes, np.arange(len(each.categories), dtype=np.int8)[:, None]) for each in groups.values()
        ]

        def add_up(birth_year: int) -> Floats:
            rows, life = lives.cohort(birth_year), slice(birth_year, birth_year + AGES)
            is_in = np.concatenate([own[rows] == each for own, each in codes])
            weights, paid = is_in * self._weight[rows].astype(np.float32), rolls.history.of_cohort(birth_year)
            is_adult = paid.kind < FIRST_CHILD_KIND
            taxes, scheduled = (
                weights @ cohorts_taxes(rolls, birth_year).T,
                weights @ (paid.dollars * is_adult),
            )
            flows = np.array([taxes, scheduled, scheduled * self.payable_share[life]])
            if from_di is not None:
                flows[2] += weights @ (from_di[rows] * is_adult) * self._di_share_gap[life]
            for flow, dollars in self._added.items():
                flows[slice(1, 3) if flow == INCOME else slice(1)] += weights @ dollars[rows]
            return flows

        return np.stack(for_each(add_up, lives.birth_years), axis=1)

    @cached_property
    def replacement_rates(self) -> Floats:
        """A retired worker's first own benefit and account income over the AIME, in the same year's prices.

        The AIME is in wages of the year of turning 60. The rate is NaN for everyone else.
        """
        records, cpi = self.simulation.benefits.records, self.simulation.economy.cpi
        awards = self.simulation.benefits.awards
        rows = np.flatnonzero((awards.first_benefit > 0) & (awards.aime > 0))
        prices = cpi[records.retirement_start[rows] // 12] / cpi[awards.eligibility_year[rows] - 2]
        rates = np.full(len(records), np.nan)
        rates[rows] = awards.first_benefit[rows] / (awards.aime[rows] * prices)
        if INCOME in self._added:  # monthly, as of the first whole year, in the first month's prices
            start = records.retirement_start[rows]
            year = (start + 1) // 12 + 1
            age = np.minimum(year - self.simulation.lives.people.birth_year[rows], AGES - 1)
            income = self._added[INCOME][rows, age] / 12 * cpi[start // 12] / cpi[year]
            rates[rows] += income / (awards.aime[rows] * prices)
        return rates


def _total(one: Sums, other: Sums) -> Sums:
    """In the place of `one`."""
    for total, added in zip(one, other, strict=True):
        total += added
    return one
