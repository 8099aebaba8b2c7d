"""Supplemental Security Income (sections 1611 and 1612), without the states' supplements."""

from ...calibration.support.compiled import compilable
from ..law.income_table import IncomeYear

EARNED_EXCLUSION = 12 * 65  # and half of the rest


@compilable
def ssi_payment(law: IncomeYear, couple: int, earned: float, unearned: float, resources: float) -> float:
    """A year's, for an eligible person or couple. The general exclusion goes to unearned income first."""
    if resources > law.ssi_resource_limit[couple]:
        return 0.0
    unused = max(law.ssi_exclusion - unearned, 0.0)
    counted = max(unearned - law.ssi_exclusion, 0.0) + max(earned - unused - EARNED_EXCLUSION, 0.0) / 2
    return max(law.ssi_rate[couple] - counted, 0.0)
