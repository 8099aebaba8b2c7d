"""The year's events on each person's own record: disability, retirement, recomputation and death.

This phase writes only what belongs to the record under review, so records can be reviewed in any order.
"""

from ...calibration.people.disability import FIRST_DISABILITY_YEAR
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled, subroutine, unsigned
from ...calibration.support.prefetching import prefetch
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.claiming import benefit_scale
from ...institutions.benefits.insured import disability_insured, fully_insured_from
from .amounts import (
    Scratch,
    add_cola,
    amounts_in,
    carry_forward,
    highest_pia,
    latest,
    pia_in,
)
from .claims import (
    earliest_claim,
    file_as_widow,
    first_widows_month,
    lasted_long_enough,
    planned_claim,
    waiting_months,
    waiting_period_start,
)
from .computations import (
    at_death,
    for_disability,
    for_hardship,
    for_old_age,
    next_reindexing,
    recompute,
    reindex_for_widows,
    years_not_frozen,
)
from .desk import QUIET_ROWS_AHEAD, ROWS_AHEAD, Desk, list_marked, next_row
from .earnings import dollars_earned, fill_dollars
from .own_benefit import own_benefit
from .responses import ages_in_force, induced_onset
from .schedule import FOR_INSURED_STATUS, FOR_PIA, Schedule
from .sheet import Sheet, reached
from .state import (
    Record,
    World,
    first_month,
    index,
    is_converted,
    is_stated,
    last_month,
    paid_in,
    widened,
)

DATED, UNSETTLED, QUIET = 1, 2, 4  # the marks of those with an event, with only earnings, and with a COLA


@compiled
def review(world: World, cohorts: Ints, year: int, schedule: Schedule, earnings: Floats, desk: Desk) -> None:
    """In most years a record gets its COLA and nothing else, and is not even read."""
    for cohort in range(len(cohorts)):
        first, end = cohorts[cohort, 1], cohorts[cohort, 2]
        _mark(world, first, end, year, schedule, earnings, desk.marks)
        quiet = list_marked(desk, first, end, QUIET)
        for place in range(quiet):
            prefetch(world.amounts, desk.rows[min(place + QUIET_ROWS_AHEAD, quiet - 1)])
            row = index(desk.rows[place])
            add_cola(world.law, world.amounts[0, row], year)
            world.highest_pia[row] = highest_pia(world.law, world.amounts[0, row], year)
        due = list_marked(desk, first, end, DATED | UNSETTLED)
        for place in range(due):
            prefetch(world.tallies, desk.rows[min(place + ROWS_AHEAD, due - 1)])
            row = next_row(world, desk.rows, place, due, False, year)
            is_dated = desk.marks[row - first] == DATED
            _review_record(world, row, index(year), is_dated, desk.scratch, desk.sheets[0])
            _reschedule(world, row, year, is_dated, earnings[row] > 0, schedule)


@compilable
def _mark(
    world: World, first: int, end: int, year: int, schedule: Schedule, earnings: Floats, marks: Ints
) -> None:
    """This year's earnings raise a PIA only from the next, so they need no more than a note."""
    for member in range(end - first):
        row = unsigned(first + member)
        counted = schedule.earnings_count[row] * (earnings[row] > 0)
        is_dated = (year >= schedule.next_review[row]) | (counted == FOR_INSURED_STATUS)
        otherwise = QUIET * (world.highest_pia[row] > 0)
        otherwise = UNSETTLED if schedule.is_unsettled[row] else otherwise
        marks[member] = (DATED if is_dated else otherwise) * (year <= schedule.review_until[row])
        schedule.is_unsettled[row] = counted == FOR_PIA


@compilable
def _reschedule(world: World, row: int, year: int, is_dated: bool, earns: bool, schedule: Schedule) -> None:
    """Note when the record is next due, and end the steady spells that the review may have upset."""
    person, record = world.people[row], world.records[row]
    is_raised, is_tested = record.amounts > 1, record.withheld_until > 0 or record.charge_left > 0
    schedule.is_unsettled[row] = is_raised or is_tested or (earns and record.amounts > 0)
    if is_dated or is_raised or is_tested:
        schedule.steady_until[row] = 0
    for marriage in range(person.marriages * (is_dated or is_raised)):
        if is_dated or world.highest_pia[row] > schedule.rival_limit[person.spouse[marriage]]:
            schedule.steady_until[person.spouse[marriage]] = 0
    if is_dated:
        schedule.next_review[row] = _next_review(world, row, year)
        is_uninsured = person.authorized and record.full_retirement != NEVER and record.insured_from == NEVER
        schedule.earnings_count[row] = FOR_INSURED_STATUS if is_uninsured else FOR_PIA * (record.amounts > 0)


@compilable
def _review_record(world: World, row: int, year: int, is_dated: bool, scratch: Scratch, sheet: Sheet) -> None:
    person, record = world.people[row], world.records[row]
    carry_forward(world, row, year)
    record.months_withheld += record.months_withheld_now
    record.months_withheld_now = 0
    if person.gone >= first_month(year):
        if is_dated:
            _decide(world, row, year, scratch)
        if person.authorized:  # section 214(c)
            _compute_at_events(world, row, year, scratch, sheet)
    if person.death <= last_month(year) and person.death // 12 < person.birth_year + 62:
        reindex_for_widows(world, row, year, scratch)
    world.highest_pia[row] = 0.0
    for place in range(record.amounts):
        highest = highest_pia(world.law, world.amounts[place, row], year)
        world.highest_pia[row] = max(world.highest_pia[row], highest)


@compilable
def _decide(world: World, row: int, year: int, scratch: Scratch) -> None:
    """Set the dates of any entitlement that begins this year."""
    person, record = world.people[row], world.records[row]
    if year == person.birth_year + 62:
        _plan_retirement(world, row, year, scratch)
    if person.authorized:
        _decide_disability(world, row, year, scratch)
    if year >= person.birth_year + 62 and record.retirement_start == NEVER:
        _decide_retirement(world, row, year, scratch)
    file_as_widow(world, row, year)


@compilable
def _plan_retirement(world: World, row: int, year: int, scratch: Scratch) -> None:
    person, record = world.people[row], world.records[row]
    if world.law[year].hardship_years > 0:
        record.relief = for_hardship(world, row, scratch)
    record.full_retirement = person.born + ages_in_force(world, row)[1]
    onset = induced_onset(world, row)
    if onset != NEVER and not is_stated(world):
        record.onset = record.award = onset
    record.claim = planned_claim(world, row)
    if record.disability_start != NEVER:
        record.disability_end = min(record.disability_end, record.full_retirement)


@compilable
def _is_deemed_insured(world: World, row: int) -> bool:
    return is_stated(world) and world.stated[row].insured


@compilable
def _decide_disability(world: World, row: int, year: int, scratch: Scratch) -> None:
    """Insured status may be met at onset, or when the waiting period starts."""
    person, record, waiting = world.people[row], world.records[row], waiting_period_start(world, row)
    start = waiting + waiting_months(world, row)
    end = min(person.recovery, person.gone, record.full_retirement)
    if not first_month(year) <= start <= min(last_month(year), end - 1):
        return
    if record.onset < 12 * FIRST_DISABILITY_YEAR:
        return
    fill_dollars(world, row, year, scratch.dollars)
    for month in range(record.onset, waiting + 1):
        is_insured = disability_insured(world.law, scratch.dollars, widened(person.born), month)
        if is_insured or _is_deemed_insured(world, row):
            record.disability_start, record.disability_end = start, end


@compilable
def _after_disability(record: Record, month: int) -> int:
    return record.disability_end if record.disability_start <= month < record.disability_end else month


@compilable
def _decide_retirement(world: World, row: int, year: int, scratch: Scratch) -> None:
    person, record = world.people[row], world.records[row]
    full, has_news = record.full_retirement, year == person.birth_year + 62
    if (
        person.authorized
        and record.insured_from == NEVER
        and (has_news or dollars_earned(world, row, year) > 0)
    ):
        fill_dollars(world, row, year, scratch.dollars)
        elapsed = years_not_frozen(person, record, person.birth_year + 62)
        insured_from = fully_insured_from(world.law, scratch.dollars, widened(person.born), elapsed)
        record.insured_from = 0 if _is_deemed_insured(world, row) else insured_from
        record.eligible_from = max(record.insured_from, earliest_claim(world, row))

    start = _after_disability(record, max(record.claim, record.insured_from))
    # A simulated disabled worker waits for an unreduced spouse's benefit.
    as_spouse = (
        widened(record.claim) if is_stated(world) else _after_disability(record, widened(record.claim))
    )
    if record.disability_end == full:  # section 202(a)(3): it converts with no claim
        start, as_spouse = min(start, full), min(as_spouse, full)
    elif record.insured_from > full and not is_stated(world):  # waiting longer would gain nothing
        as_spouse = min(as_spouse, full)
    if start <= min(last_month(year), person.gone - 1):
        record.retirement_start = start
    if as_spouse <= last_month(year):
        record.spouse_claim = min(record.spouse_claim, as_spouse)


@compilable
def _old_age_pia_from(world: World, row: int) -> int:
    """A former spouse can draw on the record before the worker claims (section 202(b)(4))."""
    person, record = world.people[row], world.records[row]
    if record.eligible_from < record.retirement_start:
        for marriage in range(person.marriages):
            if person.divorced[marriage] and lasted_long_enough(world, row, marriage, 0):
                return record.eligible_from
    return record.retirement_start


@compilable
def _compute_at_events(world: World, row: int, year: int, scratch: Scratch, sheet: Sheet) -> None:
    """Go through the year's months in which the PIA may change. Earnings count from the next January."""
    person, record = world.people[row], world.records[row]
    old_age_from, january = _old_age_pia_from(world, row), NEVER
    if record.amounts > 0 or min(old_age_from, record.disability_start) == first_month(year):
        january = 12 * year if dollars_earned(world, row, year - 1) > 0 else NEVER
    month, sheet.tested = first_month(year), False
    while month <= last_month(year):
        sheet.month, sheet.until = month, NEVER
        if reached(sheet, person.gone):
            if (
                person.death == month
                and at_death(world, row, month, scratch)
                and record.eligibility_year == 0
            ):
                _report(world, row, sheet)
            return
        if reached(sheet, record.disability_start) and not reached(sheet, record.disability_end):
            if month == record.disability_start or month == january:
                for_disability(world, row, month, scratch)
        elif reached(sheet, old_age_from):
            if record.amounts == 0 or latest(world, row).disabled:
                for_old_age(world, row, month, scratch)
            elif month == january:
                recompute(world, row, month, year - 1, scratch)
        retires = month == record.retirement_start and not is_converted(record)
        if retires or month == record.disability_start:
            _report(world, row, sheet)
        reached(sheet, record.retirement_start)
        reached(sheet, january)
        month = widened(sheet.until)


@subroutine
def _report(world: World, row: int, sheet: Sheet) -> None:
    record, amounts = world.records[row], amounts_in(world, row, sheet)
    record.aime, record.pia, record.pia_month = amounts.aime, pia_in(world.law, amounts, sheet), sheet.month
    record.eligibility_year, record.computation_years = amounts.eligibility_year, amounts.computation_years
    if sheet.month == record.retirement_start:
        scale = benefit_scale(world.law[paid_in(sheet.month)], sheet.month - world.people[row].born)
        record.first_benefit = scale * own_benefit(world, row, sheet).benefit


@compilable
def _next_review(world: World, row: int, year: int) -> int:
    """The next year in which anything but earnings or a COLA could change the record."""
    person, record = world.people[row], world.records[row]
    if is_stated(world):
        return year + 1
    if person.gone <= last_month(year):
        died_young = person.death // 12 < person.birth_year + 62
        return max(next_reindexing(world, row, year), year + 1) if died_young else NEVER // 12
    next_event = widened(person.gone)
    for month in (
        widened(12 * (person.birth_year + 62)),
        widened(record.onset + waiting_months(world, row)),
        widened(record.disability_end),
        widened(record.claim),
        widened(record.insured_from),
        widened(record.eligible_from),
        widened(record.full_retirement if record.retirement_start == NEVER else NEVER),
    ):
        next_event = min(next_event, month if month > last_month(year) else NEVER)
    return max(paid_in(min(next_event, first_widows_month(world, row))), year + 1)
