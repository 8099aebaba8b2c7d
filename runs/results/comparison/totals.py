"""What a comparison needs of one run's finances."""

from collections.abc import Iterable
from functools import reduce
from operator import add
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import AGES, FIRST_COHORT, FIRST_PROJECTED_YEAR
from ....institutions.finance.ledger import DI, OASI
from ..cohort_noise import aligned_noise, noise

if TYPE_CHECKING:
    from ..views.on_demand import RunViews

TOTALS = ("summary", "annual", "treasury")
WAGE_TAXES = ("wage_income_tax", "medicare_tax")


class Totals(NamedTuple):
    summary: pd.DataFrame
    annual: pd.DataFrame
    treasury: pd.DataFrame
    by_age: dict[str, pd.DataFrame]  # people, and dollars as scheduled: each by age and year of the ledger
    discount: pd.Series  # this and the next go by year
    interest: pd.Series  # on new debt

    @classmethod
    def of(cls, views: "RunViews") -> "Totals":
        """The taxes on wages are zero until `with_wage_taxes`."""
        from ....agents.cohort.totals import benefits_by_fund, tax_by_fund

        run = views.to_horizon
        totals, years = run.benefits.totals, range(FIRST_PROJECTED_YEAR, run.horizon + 1)
        cohort, age = np.subtract.outer(years, np.arange(AGES)).T - FIRST_COHORT, np.arange(AGES)[:, None]

        def by_age(by_cohort_and_age: Floats) -> pd.DataFrame:
            return pd.DataFrame(by_cohort_and_age[cohort.clip(0), age] * (cohort >= 0), columns=years)

        tax = by_age(totals.payroll_tax + run.extras.tax_changes).to_numpy()
        taxes = tax_by_fund(run.system.books.rules, tax, slice(years.start, years.stop))
        flows = {"people": by_age(run.benefits.sample.alive), "ssi": by_age(totals.ssi)}
        flows["medicare_benefit_tax"] = by_age(totals.medicare_benefit_tax)
        for fund, paid in benefits_by_fund(run.benefits.payments.dollars).items():
            flows[f"{fund}_payroll_tax"] = pd.DataFrame(taxes[fund], columns=years)
            from_plans = run.extras.to_oasi * (fund == OASI)
            flows[f"{fund}_other_income"] = by_age(getattr(totals, f"{fund}_benefit_tax") + from_plans)
            flows[f"{fund}_cost"] = by_age(paid)
        flows |= dict.fromkeys(WAGE_TAXES, 0.0 * flows["people"])
        discount = pd.Series(1 / run.economy.accumulation[years], years)
        summary, annual, treasury = map(views.table, TOTALS)
        return cls(
            summary,
            annual,
            treasury,
            flows,
            discount,
            pd.Series(run.economy.new_issue_interest[years], years),
        )

    def with_wage_taxes(self, views: "RunViews", years: Iterable[int]) -> "Totals":
        """They take a pass over every worker, so only the years that are wanted have them."""
        from ....agents.cohort.wage_taxes import wage_taxes

        rolls, flows = views.to_horizon.benefits, {name: self.by_age[name].copy() for name in WAGE_TAXES}
        for year in years:
            ages = np.arange(min(AGES, year - FIRST_COHORT + 1))
            for name, by_cohort in zip(WAGE_TAXES, wage_taxes(rolls, year).T, strict=True):
                flows[name][year] = np.pad(by_cohort[year - FIRST_COHORT - ages], (0, AGES - len(ages)))
        return self._replace(by_age=self.by_age | flows)

    def noise_beside(self, base: "Totals", *flows: str) -> pd.DataFrame:
        """In the change of some flows together. A name that starts with "oasdi" stands for both funds'."""
        names = {flow.replace("oasdi", fund) for flow in flows for fund in (OASI, DI)}
        change = reduce(add, (self.by_age[name] - base.by_age[name] for name in sorted(names)))
        return aligned_noise(change) if "payroll_tax" in flows[0] else noise(change, base.by_age["people"])

    def years_of(self, fund: str) -> pd.DataFrame:
        return self.annual[self.annual.fund == fund].set_index("year").loc[FIRST_PROJECTED_YEAR:]
