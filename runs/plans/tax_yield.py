"""What a change in the payroll tax rate brings the funds, once pay has responded to it."""

from typing import NamedTuple

import numpy as np

from ...agents.cohort.totals import benefits_by_fund, by_year, tax_by_fund
from ...calibration.people.earnings_distribution import share_above
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES, FIRST_COHORT, FIRST_PROJECTED_YEAR, YEARS
from ...institutions.finance.annuities import share_of
from ...institutions.law.responses import with_wage_index
from ...institutions.rules import Change
from ..engine.state import RunState

TRIAL_RISE = 0.01
ROUNDS = 8  # each leaves about a tenth of the error
INDEXING_AGE = 60
YOUNGER_AWARD_YEARS = 8  # about how long ago the award of a beneficiary under that age was indexed


class TaxYield(NamedTuple):
    """By calendar year. Employers take their part of a rise out of pay, which lowers the wage index too."""

    base: Floats  # what the rate applies to
    tax: Floats  # what the funds already get from it
    index_lost: Floats  # the fall in the wage index, as a share, for each unit of the rate
    base_lost: Floats  # and that in the base
    net_benefits: Floats  # as [year of payment, year of the wage index that they rest on]

    @classmethod
    def of(cls, run: RunState, *funds: str) -> "TaxYield":
        rules, economy, rolls = run.system.books.rules, run.economy, run.benefits
        raised = rules.changed(Change("payroll_tax_rate", FIRST_PROJECTED_YEAR, TRIAL_RISE, add=True))
        lost = (1 - with_wage_index(raised, economy).awi / with_wage_index(rules, economy).awi) / TRIAL_RISE
        tax, paid = by_year(rolls.totals.payroll_tax), benefits_by_fund(rolls.payments.dollars)
        born, age = np.mgrid[FIRST_COHORT : FIRST_COHORT + len(rolls.payments.dollars), :AGES]
        cells = born + age, born + np.minimum(age - YOUNGER_AWARD_YEARS * (age < INDEXING_AGE), INDEXING_AGE)
        net_benefits = np.zeros((YEARS, YEARS))
        for fund in map(run.system.funds.__getitem__, funds):
            net_share = 1 + fund.overhead_rate - fund.benefit_tax_rate
            np.add.at(net_benefits, cells, paid[fund.name] * net_share[born + age])
        own_tax = np.sum([tax_by_fund(rules, tax)[fund] for fund in funds], axis=0)
        # Pay under the maximum bears the whole loss, and the maximum itself falls with the index.
        taxable = rules.taxable_share[np.maximum(np.arange(YEARS), FIRST_PROJECTED_YEAR)]
        at_maximum = (1 - share_above(np.array([1 + TRIAL_RISE]))) / TRIAL_RISE * (1 - taxable) / taxable
        in_base = lost * ((1 - at_maximum) / taxable + at_maximum)
        return cls(share_of(tax, rules.payroll_tax_rate), own_tax, lost, in_base, net_benefits)

    def __call__(self, changes: Floats, years: slice) -> Floats:
        """The change in the funds' cash flow, from these `changes` in the rate of these `years`."""
        lost = self.base_lost[years] * changes
        more_tax = changes * self.base[years] * (1 - lost) - lost * self.tax[years]
        return more_tax + self.net_benefits[years, years] @ (self.index_lost[years] * changes)

    def changes_raising(self, dollars: Floats, years: slice) -> Floats:
        """The changes in the rate that add these `dollars` to the cash flow of each of these `years`."""
        changes = np.zeros(len(dollars))
        for _ in range(ROUNDS):
            changes += share_of(dollars - self(changes, years), self.base[years])
        return changes
