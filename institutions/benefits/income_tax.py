"""The income tax on benefits (26 U.S.C. 86), for a unit that takes the standard deduction."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable, inlined
from ..law.income_table import REST, TIERS, IncomeYear

RATES, GAINS_RATES = (0.10, 0.12, 0.22, 0.24, 0.32, 0.35, 0.37), (0.0, 0.15, 0.20)  # 26 U.S.C. 1(j) and (h)
RISES, GAINS_RISES = np.diff(RATES), np.diff(GAINS_RATES)  # at the top of each bracket
SENIOR_PHASE_OUT_FROM, SENIOR_PHASE_OUT_RATE = 75_000, 0.06  # for each filer (26 U.S.C. 151(d)(5)(C))


class TaxUnit(NamedTuple):
    """A year's dollars."""

    joint: int  # 1 for a married couple, else 0
    aged: float  # filers of 65 or more
    other_income: float  # adjusted gross income, apart from benefits
    preferred: float  # the part of it that is long-term gains and qualified dividends
    benefits: float


@compilable
def taxable_benefits(unit: TaxUnit, thresholds: Floats, shares: Floats) -> tuple[float, float]:
    """Those taxable at the first share alone, and in all. `thresholds` are the unit's own."""
    income = unit.other_income + unit.benefits / 2
    first = shares[0] * min(max(income - thresholds[0], 0.0), unit.benefits)
    below_second = min(first, shares[0] * (thresholds[1] - thresholds[0]))
    second = min(shares[1] * max(income - thresholds[1], 0.0) + below_second, shares[1] * unit.benefits)
    whole = max(first, second)
    return first, whole + min(max(income - thresholds[2], 0.0), max(shares[2] * unit.benefits - whole, 0.0))


@inlined
def income_tax(law: IncomeYear, unit: TaxUnit, taxable_benefits: float) -> float:
    """The regular tax, before credits."""
    gross, joint = unit.other_income + taxable_benefits, unit.joint
    phased_out = SENIOR_PHASE_OUT_RATE * max(gross - (1 + joint) * SENIOR_PHASE_OUT_FROM, 0.0)
    for_age = law.aged_deduction[joint] + max(law.senior_deduction - phased_out, 0.0)
    taxable = max(gross - law.deduction[joint] - unit.aged * for_age, 0.0)
    ordinary = max(taxable - unit.preferred, 0.0)
    tax = RATES[0] * ordinary
    for top in range(len(RISES)):
        tax += RISES[top] * max(ordinary - law.bracket_tops[joint, top], 0.0)
    for top in range(len(GAINS_RISES)):
        above = max(taxable - max(ordinary, law.gains_tops[joint, top]), 0.0)
        tax += GAINS_RISES[top] * above
    return tax


@inlined
def tax_by_tier(law: IncomeYear, unit: TaxUnit, thresholds: Floats, shares: Floats) -> tuple[float, float]:
    """What taxing benefits at the first share adds to the unit's tax, and what the higher shares add."""
    first, whole = taxable_benefits(unit, thresholds[unit.joint], shares)
    on_first = income_tax(law, unit, first)
    return on_first - income_tax(law, unit, 0.0), income_tax(law, unit, whole) - on_first


@inlined
def current_law_tax(law: IncomeYear, unit: TaxUnit) -> tuple[float, float]:
    """The first tier's goes to the Trust Funds, and the second's to Medicare."""
    return tax_by_tier(law, unit, law.current_law_thresholds, law.current_law_shares)


@compilable
def split_tax(
    law: IncomeYear, first_tier: float, higher_tiers: float, medicares: float
) -> tuple[float, float]:
    """The Trust Funds' part of the tax, and Medicare's, which a reform may hold at today's `medicares`."""
    if law.split == TIERS:
        return first_tier, higher_tiers
    return first_tier + (higher_tiers - medicares) * (law.split == REST), medicares


@compilable
def tax_on_benefits(law: IncomeYear, unit: TaxUnit) -> tuple[float, float]:
    """What taxing benefits adds to the unit's tax: the Trust Funds' part, and Medicare's."""
    first_tier, higher_tiers = tax_by_tier(law, unit, law.thresholds, law.shares)
    return split_tax(
        law, first_tier, higher_tiers, 0.0 if law.split == TIERS else current_law_tax(law, unit)[1]
    )


@compilable
def medicare_tax(joint: int, wages: float) -> float:
    """Both shares, on a unit's wages (26 U.S.C. 3101(b), 3111(b))."""
    return 0.029 * wages + 0.009 * max(wages - (250_000 if joint else 200_000), 0.0)
