"""Sets each beneficiary's `Adjustment` for the year, from last year's income and benefits."""

import numpy as np

from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.additions import addition_unit
from ...institutions.benefits.entitlement import WIDOW
from ..lives.people import NOBODY
from .fetching import fetch_for_adjustment
from .other_income import TAXABLE_BENEFITS, couples_income, own_partner_in, paid_to, spouse_of, taxed_income
from .world import World, entitlements_of, payees_of, take_cohorts


@compiled
def adjust(world: World, year: int) -> None:
    for birth_year, first, _ in take_cohorts(world):
        payees = payees_of(world, birth_year, first)
        for payee in payees:
            fetch_for_adjustment(world, world.payees, payee, payees.stop)
            _adjust_person(world, int(world.payees[payee]), year)


@compilable
def _adjust_person(world: World, row: int, year: int) -> None:
    law, record, adjustment = world.law[year], world.records[row], world.adjustments[row]
    partner, own, other = own_partner_in(world, row, year - 1), paid_to(world, row), 0.0
    spouse = spouse_of(partner)
    if world.filings[row].year == year - 1:
        other = world.filings[row].other_income
    elif year > record.birth_year:
        other = taxed_income(couples_income(world, row, partner, year - 1))
    benefits = own + paid_to(world, spouse)
    joint, gross, at_62 = int(spouse != NOBODY), other + TAXABLE_BENEFITS * benefits, record.birth_year + 62
    is_disabled = record.disability_start != NEVER
    eligible = min(record.onset // 12, at_62) if is_disabled else at_62

    if own > 0:
        last_year = world.law[year - 1]
        cap = last_year.cola_cap * (_factor_for_age(world, row) if last_year.cola_cap_scales else 1.0)
        cola = last_year.cola * min(cap / own, 1.0)
        cola *= last_year.cola_share_above_limit if gross > last_year.cola_income_limit[joint] else 1.0
        cola += last_year.older_cola_change * (record.birth_year < last_year.older_cola_born_before)
        adjustment.from_colas = (1 + adjustment.from_colas) * (1 + cola) / (1 + last_year.cola) - 1
    kept = 1 + adjustment.from_colas
    if eligible <= year and world.law[eligible].means_test_cut > 0:
        over = other - law.means_test_from[joint]
        span = max(law.means_test_to[joint] - law.means_test_from[joint], 1.0)
        kept *= 1 - world.law[eligible].means_test_cut * min(max(over / span, 0.0), 1.0)
    if at_62 <= year and not is_disabled and partner.row != NOBODY:
        kept *= 1 - world.law[at_62].joint_survivor_reduction
    adjustment.change = kept - 1
    has_own_cap = law.benefit_cap < np.inf and (law.benefit_cap_scales > 0 or law.couples_cap > 0)
    adjustment.cap_change = _cap(world, row, spouse, year) - law.benefit_cap if has_own_cap else 0.0
    adjustment.monthly = (
        _supplement(world, row, spouse, year, benefits, gross) if law.supplement[0] > 0 else 0.0
    )
    if law.benefit_addition > 0 and gross <= law.addition_income_limit[joint] and eligible <= year:
        adjustment.monthly += law.benefit_addition * addition_unit(
            world.law, year, record.birth_year, eligible
        )


@compilable
def _factor_for_age(world: World, row: int) -> float:
    """What the age of claiming makes of a benefit: on the record where it makes the most."""
    most = 0.0
    for each in entitlements_of(world, row):
        entitlement = world.entitlements[each]
        inherited = max(entitlement.workers_factor, 1.0) if entitlement.relation == WIDOW else 1.0
        most = max(most, entitlement.factor * inherited)
    return most if most > 0 else 1.0


@compilable
def _cap(world: World, row: int, spouse: int, year: int) -> float:
    """A couple's cap holds once the spouse has had a whole year's benefits, to measure what is unused."""
    law = world.law[year]
    own = _factor_for_age(world, row) if law.benefit_cap_scales else 1.0
    if law.couples_cap == 0 or spouse == NOBODY or world.paid_before[spouse] != year - 2:
        return law.benefit_cap * own
    if world.vitals[spouse].gone < 12 * year:
        return law.benefit_cap * own
    theirs = _factor_for_age(world, spouse) if law.benefit_cap_scales else 1.0
    unused = law.couples_cap / 2 * theirs - paid_to(world, spouse) * (1 + world.law[year - 1].cola)
    return law.couples_cap / 2 * own + max(unused, 0.0)


@compilable
def _supplement(world: World, row: int, spouse: int, year: int, benefits: float, gross: float) -> float:
    """For those past the full age who, with any spouse, had a whole year's benefits to measure it by."""
    law, joint = world.law[year], int(spouse != NOBODY)
    is_settled = world.paid_before[row] == year - 2 and (not joint or world.paid_before[spouse] == year - 2)
    if not is_settled or 12 * year < world.records[row].full_retirement:
        return 0.0
    shares_paid = 1 + (joint > 0 and world.records[spouse].full_retirement <= 12 * (year - 1))
    earned = (benefits / 12 - shares_paid * world.adjustments[row].monthly) * (1 + world.law[year - 1].cola)
    taken_back = max(gross - law.supplement_income_limit[joint], 0.0) / 12
    return max(law.supplement[joint] - law.supplement_offset * earned - taken_back, 0.0) / (1 + joint)
