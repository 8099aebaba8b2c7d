"""The year's benefit payments, in runs of equal months."""

from typing import NamedTuple, Protocol

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled, unsigned
from ...calibration.support.structs import Column, Table, dtype_of
from ...calibration.support.timeline import AGES, FIRST_COHORT
from ...institutions.benefits.claiming import delayed_credit_months, taken_as_lump_sum
from ...institutions.benefits.kinds import Kind, is_paid_by_di
from .desk import Desk, list_marked, next_row
from .earnings_test import family_part
from .entitlement import SPOUSE, WIDOW
from .monthly import work_out
from .schedule import Schedule, may_draw
from .sheet import Sheet, reached
from .state import World, first_month, index, last_month, paid_in, tie_of, widened
from .steady import Steady, is_steady_year, start_spell, steady_benefit
from .withholding import share_withheld

STEADY_MARK, SHEET_MARK = 1, 2


class Payment:
    """A total for the whole country. The count and the monthly amounts are of December's payments."""

    dollars: float
    people: float
    monthly: float


PAYMENT = dtype_of(Payment)


class Payments(Protocol):
    """Indexed [cohort, age, sex, kind]."""

    dollars: Column
    people: Column
    monthly: Column

    def __getitem__(self, key: tuple[int, int, int, int], /) -> Payment: ...


class Drawn(NamedTuple):
    """Where scheduled benefits are written."""

    benefit: Floats  # this and the next are the year's, by person
    from_di: Floats
    paid: Floats  # this and the next are by person and age
    kind: Ints  # of the year's last payment
    payments: Payments
    steady: Table[Steady]  # this and the next are read for steady beneficiaries, by person
    weight: Floats


@compilable
def paid_to(drawn: Drawn, row: int, age: int, shares: Floats) -> float:
    """A person's benefits at an age, where OASI and DI pay these shares of what is scheduled."""
    if age >= AGES:
        return 0.0
    return drawn.paid[row, index(age)] * shares[int(is_paid_by_di(drawn.kind[row, index(age)] + 0))]


@compiled
def pay(world: World, cohorts: Ints, year: int, schedule: Schedule, drawn: Drawn, desk: Desk) -> None:
    sheet, is_alike = desk.sheets[0], is_steady_year(world.law, year)
    sheet.tested = True
    for cohort in range(len(cohorts)):
        birth_year, first, end = index(cohorts[cohort, 0]), cohorts[cohort, 1], cohorts[cohort, 2]
        for member in range(end - first):
            row = unsigned(first + member)
            is_steady = is_alike & (year <= schedule.steady_until[row])
            desk.marks[member] = may_draw(schedule, row, year) * (STEADY_MARK if is_steady else SHEET_MARK)
        for place in range(list_marked(desk, first, end, STEADY_MARK)):
            _pay_steadily(world, index(desk.rows[place]), birth_year, index(year), drawn)
        due = list_marked(desk, first, end, SHEET_MARK)
        for place in range(due):
            row = next_row(world, desk.rows, place, due, True, year)
            _pay_person(world, row, index(year), drawn, sheet)
            start_spell(world, row, sheet, schedule, drawn.steady[row])


@compilable
def _pay_steadily(world: World, row: int, birth_year: int, year: int, drawn: Drawn) -> None:
    steady, weight, age = drawn.steady[row], drawn.weight[row], index(year - birth_year)
    monthly = steady_benefit(world.law, birth_year, year, float(world.highest_pia[row]), steady)
    drawn.benefit[row], drawn.from_di[row] = 12 * monthly, 12 * monthly * is_paid_by_di(steady.kind + 0)
    drawn.paid[row, age], drawn.kind[row, age] = 12 * monthly, steady.kind * (monthly > 0)
    cell = drawn.payments[birth_year - FIRST_COHORT, age, steady.sex, steady.kind]
    cell.dollars += weight * 12 * monthly
    cell.people += weight * (monthly > 0)
    cell.monthly += weight * monthly


@compilable
def _pay_person(world: World, row: int, year: int, drawn: Drawn, sheet: Sheet) -> None:
    person, record = world.people[row], world.records[row]
    last_monthly = drawn.benefit[row] / 12
    last_kind = widened(drawn.kind[row, index(year - 1 - person.birth_year)])
    drawn.benefit[row] = drawn.from_di[row] = 0.0
    awarded = min(record.award, person.gone) // 12 <= year
    if awarded and record.back_pay > 0:
        _enter(world, row, year, Kind.DISABLED_WORKER.value, record.back_pay, drawn)
        record.back_pay = 0.0
    month = first_month(year)
    while month <= last_month(year):
        work_out(world, row, month, sheet)
        once = _paid_once(world, row, sheet, last_monthly * (last_kind > 0))
        if once > 0:
            _enter(world, row, year, sheet.kind or last_kind, once, drawn)
        last_monthly, last_kind = sheet.benefit, widened(sheet.kind)
        if sheet.benefit > 0:
            is_pending = sheet.kind == Kind.DISABLED_WORKER.value and not reached(sheet, record.award - 1)
            monthly = after_earnings_test(world, row, sheet)
            months = sheet.until - month
            if monthly < sheet.benefit and sheet.excess > 0:
                _count_months_withheld(world, row, months, sheet)
            if is_pending and not awarded:
                record.back_pay += months * monthly
            elif monthly > 0:
                in_december = sheet.until > last_month(year) and not is_pending
                _enter_by_fund(world, row, sheet, months * monthly, in_december, drawn)
                if sheet.excess > 0:
                    record.paying_record = sheet.worker
        month = widened(sheet.until)


@compilable
def _paid_once(world: World, row: int, sheet: Sheet, last_monthly: float) -> float:
    """What a reform pays for the month of death, or as a lump sum on claiming late."""
    person, record = world.people[row], world.records[row]
    if sheet.month == person.death:
        return world.law[paid_in(sheet.month)].death_month_share * last_monthly
    if sheet.month != record.retirement_start:
        return 0.0
    terms = world.law[person.birth_year + 62]
    earned_from = widened(max(record.insured_from, record.full_retirement))
    months = delayed_credit_months(world.law, widened(person.born), earned_from, sheet.month, True)
    return terms.lump_sum_months * taken_as_lump_sum(terms, sheet.own_pia, months)


@compilable
def after_earnings_test(world: World, row: int, sheet: Sheet) -> float:
    """What is paid of a sheet's benefit, after the person's own earnings and those of the worker."""
    paid, of_family = sheet.benefit, family_part(world, row, sheet)
    if of_family > 0 and sheet.month < world.people[sheet.worker].gone:
        paid -= of_family * share_withheld(world.records[sheet.worker], sheet)
    if sheet.kind == Kind.DISABLED_WORKER.value:
        return paid
    return paid * (1 - share_withheld(world.records[row], sheet))


@compilable
def _count_months_withheld(world: World, row: int, months: int, sheet: Sheet) -> None:
    """They leave the reduction for age at the full age (section 202(q)(7))."""
    if sheet.relation == SPOUSE and not reached(sheet, world.records[row].full_retirement):
        tie_of(world, row, sheet.marriage).spouse_months_withheld += months
    elif sheet.relation == WIDOW:
        tie_of(world, row, sheet.marriage).widow_months_withheld += months


@compilable
def _enter_by_fund(
    world: World, row: int, sheet: Sheet, dollars: float, in_december: bool, drawn: Drawn
) -> None:
    """Each record's benefit comes from its own fund (section 201(h)). Someone paid by both counts in each."""
    year, counted = index(paid_in(sheet.month)), world.people[row].weight * in_december
    is_split = sheet.excess > 0 and is_paid_by_di(sheet.family_kind) != is_paid_by_di(sheet.kind)
    apart = sheet.excess / (sheet.own_benefit + sheet.excess) if is_split else 0.0
    # The person's own kind comes last, and so is the one kept.
    for kind, share in ((widened(sheet.family_kind), apart), (widened(sheet.kind), 1 - apart)):
        if share > 0:
            cell = _enter(world, row, year, kind, share * dollars, drawn)
            cell.people += counted
            cell.monthly += counted * share * sheet.benefit


@compilable
def _enter(world: World, row: int, year: int, kind: int, dollars: float, drawn: Drawn) -> Payment:
    person = world.people[row]
    age = index(year - person.birth_year)
    drawn.benefit[row] += dollars
    drawn.from_di[row] += dollars * is_paid_by_di(kind)
    drawn.paid[row, age], drawn.kind[row, age] = drawn.benefit[row], kind
    cell = drawn.payments[person.birth_year - FIRST_COHORT, age, person.sex, kind]
    cell.dollars += person.weight * dollars
    return cell
