"""Supplemental Security Income (sections 1611 and 1612), without the states' supplements."""

from typing import NamedTuple

from ...calibration.support.compiled import compilable
from ..law.income_table import IncomeYear

EARNED_EXCLUSION = 12 * 65  # and half of the rest
BARRED_MONTHS = 60  # after an immigrant's arrival (8 U.S.C. 1612 and 1613)


class Countable(NamedTuple):
    """A year's income, before the exclusions."""

    earned: float
    unearned: float


@compilable
def ssi_payment(law: IncomeYear, couple: int, income: Countable) -> float:
    """A year's, for an eligible person or couple. The general exclusion goes to unearned income first."""
    unused = max(law.ssi_exclusion - income.unearned, 0.0)
    earned = max(income.earned - unused - EARNED_EXCLUSION, 0.0) / 2
    return max(law.ssi_rate[couple] - max(income.unearned - law.ssi_exclusion, 0.0) - earned, 0.0)


@compilable
def with_ineligible_spouse(law: IncomeYear, own: Countable, couples: Countable) -> float:
    """20 CFR 416.1163(d) and (e): a spouse's income may lower the payment, and never raises it."""
    alone = ssi_payment(law, 0, own)
    spouses = couples.earned + couples.unearned - own.earned - own.unearned
    is_deemed = spouses > law.ssi_rate[1] - law.ssi_rate[0]
    return min(alone, ssi_payment(law, 1, couples)) if is_deemed else alone
