"""Each person's part of a tax on investment and business income."""

from typing import NamedTuple

from ...calibration.people.assumed import ACTIVE_BUSINESS, PASSIVE_BUSINESS
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled
from ..cohort.other_income import (
    TAXABLE_BENEFITS,
    couples_income,
    own_income,
    own_partner_in,
    paid_to,
    spouse_of,
    taxed_income,
)
from ..cohort.world import World
from ..lives.people import NOBODY

YOUNGEST_HEIR = 60


class Terms(NamedTuple):
    investment_rate: float
    business_rate: float
    investment_threshold: float
    joint_investment_threshold: float
    business_threshold: float
    joint_business_threshold: float
    taxed_investment: float  # the share of investment income that is still realized, and is in the base


@compilable
def unit_tax(terms: Terms, joint: bool, gross: float, investment: float, business: float) -> float:
    """Each rate is on the lesser of its base and the income over its threshold. Investment counts first."""
    over = gross - (terms.joint_investment_threshold if joint else terms.investment_threshold)
    passive = min(terms.taxed_investment * investment + PASSIVE_BUSINESS * business, max(over, 0.0))
    passive *= terms.investment_rate > 0
    over = gross - (terms.joint_business_threshold if joint else terms.business_threshold)
    active = min(ACTIVE_BUSINESS * business, max(over - passive, 0.0))
    return terms.investment_rate * passive + terms.business_rate * active


@compiled
def charge(world: World, cohorts: Ints, year: int, terms: Terms, owed: Floats) -> None:
    """Fill `owed` by person. A couple's tax goes by their parts of its base."""
    for cohort in range(len(cohorts)):
        for row in range(cohorts[cohort, 1], cohorts[cohort, 2]):
            owed[row] = 0.0
            if world.means[row].investment == 0 and year - cohorts[cohort, 0] < YOUNGEST_HEIR:
                continue
            partner = own_partner_in(world, row, year)
            own, spouse = own_income(world, row, partner, year), spouse_of(partner)
            if own.investment + own.business > 0:
                both, joint = couples_income(world, row, partner, year), spouse != NOBODY
                benefits = paid_to(world, row) + paid_to(world, spouse)
                gross = taxed_income(both) + TAXABLE_BENEFITS * benefits
                part = (own.investment + own.business) / (both.investment + both.business)
                owed[row] = part * unit_tax(terms, joint, gross, both.investment, both.business)
