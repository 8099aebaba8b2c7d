"""What many paths do to the run's dollars."""

from typing import NamedTuple

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats
from ...institutions.finance.markets import Returns
from ...institutions.law import Law
from .benefits import BenefitPrices
from .demography import Volumes
from .payroll import PayrollPrices


class Prices(NamedTuple):
    """As [path, calendar year]. All but the first three are multiples of the run's own."""

    economy: Economy
    law: Law  # only its taxes and COLAs
    returns: Returns
    cpi: Floats
    payroll: PayrollPrices
    benefits: BenefitPrices
    volumes: Volumes  # by year of the ledger
