"""The part of the law table that says how people respond to it. Every response is zero under current law."""

from typing import Generic

from ...calibration.support.structs import Real, Whole


class ResponseFields(Generic[Real, Whole]):
    # By calendar year. The first three are as they would be under current law.
    wage_level: Real  # the wage index, of which drawn earnings are multiples
    baseline_maximum: Real
    baseline_tax_rate: Real
    moves_pay: Whole  # 1 if anyone's covered earnings may differ from those drawn
    pass_through: Real
    earnings_elasticity: Real
    # By year of eligibility
    moves_retirement: Whole  # 1 if any of the rest has an effect
    earlier_claim_share: Real
    work_without_test_years: Real
    work_per_year_delayed: Real
    work_years: Real  # more for everyone
    disability_per_cut: Real
    disability_per_year_barred: Real
