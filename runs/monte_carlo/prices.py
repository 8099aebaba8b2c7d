"""What many paths do to the run's dollars."""

from typing import NamedTuple

from ...calibration.arrays import Floats
from ...institutions.funded.markets import Returns
from .benefits import BenefitPrices
from .payroll import PayrollPrices


class Prices(NamedTuple):
    """As [path, calendar year]. All but the returns are multiples of the run's own."""

    returns: Returns
    cpi: Floats
    wages: Floats
    payroll: PayrollPrices
    benefits: BenefitPrices
