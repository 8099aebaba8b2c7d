"""The year's benefit payments, in spells of equal months."""

from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.benefits.claiming import (
    WIDOW_AGE,
    delayed_credit_months,
    early_factor,
    taken_as_lump_sum,
    widow_full_retirement_month,
    widows_factor,
)
from ...institutions.benefits.entitlement import SPOUSE, WIDOW, WORKER
from ...institutions.benefits.kinds import Kind, is_paid_by_di
from ...institutions.benefits.months import Spell, first_month, last_month, new_spell
from ...institutions.benefits.record import is_converted, marriages_of
from ..lives.people import NOBODY
from .benefits import Benefit, after_earnings_test, monthly_benefit
from .fetching import fetch_for_payment
from .world import PaymentFields, World, entitlements_of, payees_of, take_cohorts


@compiled
def pay(world: World, year: int) -> None:
    for birth_year, first, _ in take_cohorts(world):
        payees = payees_of(world, birth_year, first)
        for payee in payees:
            fetch_for_payment(world, world.payees, payee, payees.stop, year)
            _pay_person(world, world.payees[payee], year, year - birth_year)


@compilable
def _pay_person(world: World, row: int, year: int, age: int) -> None:
    spell, has_events = new_spell(), world.holdings[row].assessed == year
    last_monthly, last_kind = world.benefit[row] / 12, world.kind[row]
    world.paid_before[row] = year - 1 if last_monthly > 0 else world.paid_before[row]
    world.benefit[row], world.from_di[row], world.kind[row] = 0.0, 0.0, Kind.NONE.value
    if world.is_charged[row]:
        _credit_own_months(world, row, year)
    if has_events and world.back_pay[row] > 0 and _is_awarded(world, row, year):
        _enter(world, row, age, Kind.DISABLED_WORKER.value, world.back_pay[row])
        world.back_pay[row] = 0.0
    month = first_month(year)
    while month <= last_month(year):
        spell.month, spell.until = month, last_month(year) + 1
        benefit = monthly_benefit(world, row, year, True, spell)
        if has_events:
            _note_first_benefit(world, row, benefit, month)
            once = _paid_once(world, row, month, benefit.own_pia, last_monthly * (last_kind > 0), year)
            if once > 0:
                _enter(world, row, age, benefit.kind or last_kind, once)
            last_monthly, last_kind = benefit.total, benefit.kind
        if benefit.total > 0:
            _pay_spell(world, row, benefit, year, age, spell)
        month = spell.until


@compilable
def _pay_spell(world: World, row: int, benefit: Benefit, year: int, age: int, spell: Spell) -> None:
    monthly, is_charged = after_earnings_test(world, row, benefit, year, spell)
    months = spell.until - spell.month
    if benefit.excess > 0 and (is_charged or benefit.is_raised):
        _credit_family_months(world, row, benefit.other, spell.month, months)
    is_pending = benefit.own != NOBODY and world.entitlements[benefit.own].awaits_award
    if is_pending and not _is_awarded(world, row, year):
        world.back_pay[row] += months * monthly
    elif monthly > 0:
        counted = world.vitals[row].weight * (spell.until > last_month(year) and not is_pending)
        own_share = 1.0
        if benefit.excess > 0:
            other = world.entitlements[benefit.other]
            world.paying_record[row] = other.worker
            # Each record's benefit comes from its own fund (section 201(h)). One paid by both counts in each.
            if is_paid_by_di(other.kind) != is_paid_by_di(benefit.kind):
                apart = benefit.excess / (benefit.own_benefit + benefit.excess)
                cell, own_share = _enter(world, row, age, other.kind, apart * (months * monthly)), 1 - apart
                cell.people += counted
                cell.monthly += counted * apart * benefit.total
        if own_share > 0:
            cell = _enter(world, row, age, benefit.kind, own_share * (months * monthly))
            cell.people += counted
            cell.monthly += counted * own_share * benefit.total


@compilable
def _enter(world: World, row: int, age: int, kind: int, dollars: float) -> PaymentFields[float]:
    vitals = world.vitals[row]
    world.benefit[row] += dollars
    world.from_di[row] += dollars * is_paid_by_di(kind)
    world.kind[row] = kind
    cell = world.payments[vitals.birth_year - FIRST_COHORT, age, vitals.sex, kind]
    cell.dollars += vitals.weight * dollars
    return cell


@compilable
def _note_first_benefit(world: World, row: int, benefit: Benefit, month: int) -> None:
    record = world.records[row]
    if month == record.retirement_start and benefit.own_benefit > 0 and not is_converted(record):
        own_share = benefit.own_benefit / (benefit.own_benefit + benefit.excess)
        world.awards[row].first_benefit = own_share * benefit.total


@compilable
def _is_awarded(world: World, row: int, year: int) -> bool:
    return min(world.records[row].award, world.records[row].gone) // 12 <= year


@compilable
def _paid_once(world: World, row: int, month: int, pia: float, last_monthly: float, year: int) -> float:
    """What a reform pays for the month of death, or as a lump sum on claiming late."""
    record = world.records[row]
    if month == record.death:
        return world.law[year].death_month_share * last_monthly
    if month != record.retirement_start:
        return 0.0
    cohort = world.law[record.birth_year + 62]
    return cohort.lump_sum_months * taken_as_lump_sum(
        cohort, pia, delayed_credit_months(cohort, record, month, True)
    )


@compilable
def _credit_own_months(world: World, row: int, year: int) -> None:
    """Months that the earnings test takes will leave the reduction for age (section 202(q)(7))."""
    record, withholding = world.records[row], world.withholdings[row]
    months = withholding.months * (withholding.year == year)
    record.months_withheld += months
    for each in entitlements_of(world, row):
        entitlement = world.entitlements[each]
        if entitlement.relation == WORKER and entitlement.credits_before:
            entitlement.months_early -= months
            entitlement.factor = early_factor(
                world.law[record.birth_year + 62], entitlement.months_early, False
            )
    if record.gone <= last_month(year):  # they also raise the limit on a widow(er)'s benefit
        for number in marriages_of(record):
            world.next_assessment[world.marriages[number].spouse] = year + 1


@compilable
def _credit_family_months(world: World, row: int, each: int, month: int, months: int) -> None:
    """The same for a spouse's or widow(er)'s months from `month` on: withheld, or raised for care."""
    withheld, record = world.entitlements[each], world.records[row]
    if withheld.relation == SPOUSE and month < record.full_retirement:
        world.marriages[withheld.marriage].spouse_months_credited += months
    elif withheld.relation == WIDOW and month < widow_full_retirement_month(world.law, record.born):
        marriage = world.marriages[withheld.marriage]
        months = max(
            min(months, month + months - record.born - 12 * WIDOW_AGE), 0
        )  # none before 60 reduces it
        marriage.widow_months_credited += months
        marriage.widow_months_credited_at_62 += months * (month < record.born + 12 * 62)
    else:
        return
    for later in entitlements_of(world, row):
        entitlement = world.entitlements[later]
        is_same = entitlement.marriage == withheld.marriage and entitlement.relation == withheld.relation
        if is_same and month < entitlement.credits_before:
            early = entitlement.months_early = max(entitlement.months_early - months, 0)
            as_spouse = early_factor(world.law[record.birth_year + 62], early, True)
            entitlement.factor = (
                as_spouse
                if withheld.relation == SPOUSE
                else widows_factor(world.law, record.born, entitlement.start, early)
            )
