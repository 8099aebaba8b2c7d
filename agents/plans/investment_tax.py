"""Each person's part of a tax on investment and business income."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...calibration.people.assumed import ACTIVE_BUSINESS, PASSIVE_BUSINESS
from ...calibration.support.arrays import Flags, Floats


class Terms(NamedTuple):
    investment_rate: float
    business_rate: float
    investment_threshold: float
    joint_investment_threshold: float
    business_threshold: float
    joint_business_threshold: float
    taxed_investment: float  # the share of investment income that is still realized, and is in the base


def unit_tax(terms: Terms, joint: Flags, gross: Floats, investment: Floats, business: Floats) -> Floats:
    """Each rate is on the lesser of its base and the income over its threshold. Investment counts first."""
    over = gross - np.where(joint, terms.joint_investment_threshold, terms.investment_threshold)
    passive = np.minimum(
        terms.taxed_investment * investment + PASSIVE_BUSINESS * business, np.maximum(over, 0)
    )
    passive = passive * (terms.investment_rate > 0)
    over = gross - np.where(joint, terms.joint_business_threshold, terms.business_threshold)
    active = np.minimum(ACTIVE_BUSINESS * business, np.maximum(over - passive, 0))
    return terms.investment_rate * passive + terms.business_rate * active


def own_taxes(terms: Terms, incomes: pd.DataFrame) -> Floats:
    """For the rows of `Members.capital_income`. A couple's tax goes by their parts of its base."""
    joint, gross, investment, business, own = (
        incomes[name].to_numpy() for name in ("is_joint", "gross_income", "investment", "business", "own")
    )
    return unit_tax(terms, joint, gross, investment, business) * own / (investment + business)
