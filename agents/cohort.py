"""A birth cohort: one Mesa agent that holds all of its members."""

from typing import Any

import mesa
import numpy as np

from ..calibration.arrays import Floats
from ..calibration.timeline import AGES, FIRST_COHORT
from ..institutions.finance.ledger import BENEFICIARIES, WORKERS, Ledger
from ..institutions.finance.trust_fund import DI, OASI
from ..institutions.rules import Rules
from .entitlements import DISABILITY_KINDS, Benefits, Kind
from .lives import Lives


def flows_by_fund(rules: Rules, benefits: Benefits, birth_year: int) -> dict[str, tuple[Floats, Floats]]:
    """A cohort's payroll tax and scheduled benefits, by age. Every band is split as the tax rate is."""
    years, place = slice(birth_year, birth_year + AGES), birth_year - FIRST_COHORT
    tax, paid = benefits.work.payroll_tax[place], benefits.payments["dollars"][place].sum(axis=1)
    di_share = rules.payroll_tax_rate_di[years] / np.maximum(rules.payroll_tax_rate[years], 1e-12)
    from_di = np.isin(np.arange(len(Kind)), DISABILITY_KINDS)
    return {OASI: (tax * (1 - di_share), paid @ ~from_di), DI: (tax * di_share, paid @ from_di)}


class Cohort(mesa.Agent):
    """`rows` are its members' places in the arrays of the lives and of their benefits."""

    def __init__(self, model: Any, birth_year: int, rules: Rules, lives: Lives, benefits: Benefits) -> None:
        super().__init__(model)
        self.birth_year, self.rows = birth_year, lives.cohort(birth_year)
        self.members = lives.people[self.rows]
        self.payroll = benefits.work.taxable_payroll[birth_year - FIRST_COHORT]
        self.flows = {
            fund: list(zip(tax.tolist(), paid.tolist(), strict=True))
            for fund, (tax, paid) in flows_by_fund(rules, benefits, birth_year).items()
        }

    def is_alive(self, year: int) -> bool:
        return 0 <= year - self.birth_year < AGES

    def taxable_payroll(self, year: int) -> float:
        return self.payroll[year - self.birth_year]

    def pay_tax(self, year: int, ledger: Ledger) -> None:
        for fund, flows in self.flows.items():
            ledger.pay(year, WORKERS, fund, "payroll_tax", flows[year - self.birth_year][0])

    def draw_benefits(self, year: int, ledger: Ledger, share_paid: float) -> None:
        for fund, flows in self.flows.items():
            ledger.pay(year, fund, BENEFICIARIES, "benefits", share_paid * flows[year - self.birth_year][1])
