"""The income tax and SSI, as far as benefits meet them: one record for each calendar year.

Amounts come in pairs, for one person and for a married couple.
"""

from typing import Annotated, Generic

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats
from ...calibration.support.errors import InputError
from ...calibration.support.structs import Column, Real, Table, Whole, dtype_of, new_table
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, YEARS
from ..rules import Rules, current_law
from .indexing import lagged

TIERS, FIRST_SHARE, REST = range(3)  # the choices of `benefit_tax_split`
FIRST_TAXED_YEAR, FIRST_SECOND_SHARE_YEAR = 1984, 1994
CHAINED_CPI_GAP = 0.003  # a year, as the Chief Actuary assumes

# 26 U.S.C. 1(j), 63 and 151(d)(5), with the amounts of Revenue Procedures 2024-40, 2025-32 and 2026-35.
# Each table is indexed [year from 2025, single or joint].
FIRST_PUBLISHED_YEAR = 2025
_BRACKET_TOPS = [
    [
        (11_925, 48_475, 103_350, 197_300, 250_525, 626_350),
        (23_850, 96_950, 206_700, 394_600, 501_050, 751_600),
    ],
    [
        (12_400, 50_400, 105_700, 201_775, 256_225, 640_600),
        (24_800, 100_800, 211_400, 403_550, 512_450, 768_700),
    ],
    [
        (12_800, 52_025, 109_125, 208_325, 264_550, 661_375),
        (25_600, 104_050, 218_250, 416_650, 529_100, 793_650),
    ],
]
_GAINS_TOPS = [
    [(48_350, 533_400), (96_700, 600_050)],
    [(49_450, 545_500), (98_900, 613_700)],
    [(51_050, 563_200), (102_100, 633_600)],
]
_DEDUCTIONS = [(15_750, 31_500), (16_100, 32_200), (16_600, 33_200)]
_AGED_DEDUCTIONS = [(2_000, 1_600), (2_050, 1_650), (2_100, 1_700)]
SENIOR_DEDUCTION, SENIOR_DEDUCTION_YEARS = 6_000, slice(2025, 2029)
SSI_RATES = 994, 1_491  # a month, in 2026 (sections 1611(b) and 1617)


class IncomeFields(Generic[Real, Whole]):
    bracket_tops: Annotated[Floats, "f8", (2, 6)]
    gains_tops: Annotated[Floats, "f8", (2, 2)]
    deduction: Annotated[Floats, "f8", 2]
    aged_deduction: Annotated[Floats, "f8", 2]  # this and the next are for each filer of 65 or more
    senior_deduction: Real
    thresholds: Annotated[Floats, "f8", (2, 3)]  # of section 86, for each share
    shares: Annotated[Floats, "f8", 3]
    current_law_thresholds: Annotated[Floats, "f8", (2, 3)]
    current_law_shares: Annotated[Floats, "f8", 3]
    split: Whole
    is_replaced: Whole  # 1 if the Treasury makes the funds whole
    ssi_rate: Annotated[Floats, "f8", 2]  # this and the exclusion are a year's
    ssi_exclusion: Real
    ssi_resource_limit: Annotated[Floats, "f8", 2]
    discount: Real  # to 1 January 2026, for each life's total of the tax


IncomeYear = IncomeFields[float, int]
INCOME_YEAR = dtype_of(IncomeFields)


class IncomeLaw(IncomeFields[Column, Column], Table[IncomeYear]):
    """`law[2030].shares` is one year's, and `law.shares` the whole series."""


def income_law(rules: Rules, economy: Economy) -> IncomeLaw:
    law: IncomeLaw = new_table(INCOME_YEAR, YEARS)
    _rate_schedule(law, rules, economy)
    law.thresholds, law.shares = _section_86(rules, economy)
    law.current_law_thresholds, law.current_law_shares = _section_86(current_law(), economy)
    law.split, law.is_replaced = rules.benefit_tax_split, rules.benefit_tax_replaced
    colas = np.cumprod(1 + lagged(economy.cola, 1))
    law.ssi_rate[:] = (
        np.outer((1 + rules.ssi_rate_change) * colas / colas[FIRST_PROJECTED_YEAR], SSI_RATES) * 12
    )
    law.ssi_exclusion = 12 * rules.ssi_income_exclusion
    law.ssi_resource_limit = np.outer(rules.ssi_resource_limit, (1, 1.5))
    law.discount = 1 / economy.accumulation
    return law


def _rate_schedule(law: IncomeLaw, rules: Rules, economy: Economy) -> None:
    """The schedule of 2025, at their own prices, stands in for those of earlier years."""
    years, last = np.arange(YEARS), FIRST_PUBLISHED_YEAR + len(_DEDUCTIONS) - 1
    prices, wages = (lagged(series, 1) / lagged(series, 2) for series in (economy.cpi, economy.awi))
    growth = np.where(years < rules.income_tax_wage_indexed_from, prices - CHAINED_CPI_GAP, wages)
    index = np.cumprod(np.where(years > FIRST_TAXED_YEAR, growth, 1))
    nearest = np.clip(years, FIRST_PUBLISHED_YEAR, last)
    for name, published in (
        ("bracket_tops", _BRACKET_TOPS),
        ("gains_tops", _GAINS_TOPS),
        ("deduction", _DEDUCTIONS),
        ("aged_deduction", _AGED_DEDUCTIONS),
    ):
        law[name] = (np.array(published)[nearest - FIRST_PUBLISHED_YEAR].T * index / index[nearest]).T
    law.senior_deduction[SENIOR_DEDUCTION_YEARS] = SENIOR_DEDUCTION


def _section_86(rules: Rules, economy: Economy) -> tuple[Floats, Floats]:
    """The thresholds and the shares. The second threshold is never below the first."""
    names = [[f"benefit_tax_threshold_{tier}{filer}" for tier in "123"] for filer in ("", "_joint")]
    thresholds = np.array([[rules.in_force(name, economy) for name in row] for row in names]).transpose(
        2, 0, 1
    )
    thresholds[..., 1] = thresholds[..., :2].max(axis=-1)
    shares = np.column_stack([rules.series[f"benefit_tax_share_{tier}"] for tier in "123"])
    if (crossed := shares[:, 0] > shares[:, 1]).any():
        raise InputError(
            f"benefit_tax_share_1 is above benefit_tax_share_2 in {crossed.argmax()}; "
            "the second includes the first, so raise it too"
        )
    shares[:FIRST_SECOND_SHARE_YEAR, 1] = shares[:FIRST_SECOND_SHARE_YEAR, 0]
    shares[:FIRST_TAXED_YEAR] = 0
    return thresholds, shares
