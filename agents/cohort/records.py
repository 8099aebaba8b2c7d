"""The year on each worker's record: its COLA, and any disability, retirement, recomputation or death.

Records can be reviewed in any order. A review writes only to its own record, and to the calendar.
"""

from ...calibration.people.disability import FIRST_DISABILITY_YEAR
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import AGES, NEVER, NO_YEAR
from ...institutions.benefits.amounts import add_cola, pia_in
from ...institutions.benefits.entitlement import is_spent, lasted_long_enough
from ...institutions.benefits.insured import disability_insured, fully_insured_from
from ...institutions.benefits.months import Spell, first_month, last_month, new_spell, paid_in, reached
from ...institutions.benefits.record import UNINSURED, Record, is_converted, is_disabled, marriages_of
from .claims import (
    earliest_claim,
    file_as_widow,
    first_widows_month,
    planned_claim,
    waiting_months,
    waiting_period_start,
)
from .computations import (
    at_death,
    for_disability,
    for_old_age,
    is_deemed_insured,
    recompute,
    reindex_for_widows,
    years_not_frozen,
)
from .fetching import fetch_for_cola, fetch_for_review
from .responses import ages_in_force, induced_onset
from .work import dollars_earned, fill_dollars
from .world import (
    COLA_ONLY,
    CREDITS,
    NO_PIA,
    OLD_AGE_EARNINGS,
    OTHER_EARNINGS,
    World,
    amounts_in,
    children_of,
    has_pia,
    is_stated,
    latest,
    take_cohorts,
)


@compiled
def review(world: World, year: int) -> None:
    for birth_year, first, end in take_cohorts(world):
        count = 0
        for row in range(first, end):
            world.members[count] = row
            count += (world.waits_for[row] != NO_PIA) | (world.next_review[row] <= year)
        age, due = min(max(year - birth_year, 1), AGES), 0
        for member in range(count):
            fetch_for_cola(world, world.members, member, count)
            row = int(world.members[member])
            _raise_by_cola(world, row, year)
            if world.waits_for[row] == CREDITS and _has_news(world, row, year):
                world.next_review[row] = year
            has_earned = (world.waits_for[row] >= OLD_AGE_EARNINGS) & (world.earnings[age - 1, row] > 0)
            world.members[due] = row
            due += (world.next_review[row] <= year) | has_earned
        for member in range(due):
            fetch_for_review(world, world.members, member, due, year)
            row = int(world.members[member])
            if world.next_review[row] <= year:
                _review_record(world, row, year)
            elif world.waits_for[row] == OLD_AGE_EARNINGS:  # last year's raise the PIA from January
                recompute(world, row, 12 * year, year - 1)
            else:
                _compute_at_events(world, row, year)


@compilable
def _has_news(world: World, row: int, year: int) -> bool:
    """For one who is not yet insured for old age, and may have a disabled worker's PIA."""
    return dollars_earned(world, row, year) + has_pia(world, row) * dollars_earned(world, row, year - 1) > 0


@compilable
def _raise_by_cola(world: World, row: int, year: int) -> None:
    """Open the year with last year's COLA, or close a record on which nobody can draw any more."""
    if year > world.kept_until[row]:
        world.waits_for[row], world.next_review[row] = NO_PIA, NO_YEAR
    elif has_pia(world, row):
        add_cola(world.law, latest(world, row), year)


@compilable
def _review_record(world: World, row: int, year: int) -> None:
    record, has_filed = world.records[row], False
    own_dates, open_dates = _own_dates(record), _open_dates(record)
    eligible_from, full_retirement, had_pia = (
        record.eligible_from,
        record.full_retirement,
        has_pia(world, row),
    )
    if record.gone >= first_month(year):
        _decide(world, row, year)
        has_filed = file_as_widow(world, row, year)
        if record.authorized:
            _compute_at_events(world, row, year)
    has_new_age = record.full_retirement != full_retirement and world.holdings[row].count > 0
    if has_filed or has_new_age or _own_dates(record) != own_dates:
        world.next_assessment[row] = year
    if _open_dates(record) != open_dates:
        _tell_family(world, row, year, True)
    elif record.eligible_from != eligible_from or has_pia(world, row) != had_pia:
        _tell_family(world, row, year, False)
    _put_back_on_calendar(world, row, year)


@compilable
def _own_dates(record: Record) -> tuple[int, int, int, int]:
    """What a person's own entitlements turn on."""
    return record.disability_start, record.disability_end, record.retirement_start, record.spouse_claim


@compilable
def _open_dates(record: Record) -> tuple[int, int, int, int]:
    """What the family's entitlements on the record turn on."""
    return record.disability_start, record.disability_end, record.retirement_start, record.insured_at_death


@compilable
def _tell_family(world: World, row: int, year: int, is_for_all: bool) -> None:
    """Have relatives' entitlements reassessed this year: everyone's, or only former spouses'."""
    record = world.records[row]
    for number in marriages_of(record):
        marriage = world.marriages[number]
        is_over = marriage.spouse_death < first_month(year) or is_spent(
            world.law[year], marriage, first_month(year)
        )
        if (is_for_all or marriage.is_divorce) and not is_over:
            world.next_assessment[marriage.spouse] = year
    if is_for_all and record.children_until > first_month(year):
        for each in children_of(world, row):
            if world.children[each].draws_until > first_month(year):
                world.next_assessment[world.children[each].row] = year


@compilable
def _put_back_on_calendar(world: World, row: int, year: int) -> None:
    record, is_here = world.records[row], world.records[row].gone > last_month(year)
    next_year = _next_dated_event(world, row, year) if is_here else NO_YEAR
    if record.death <= last_month(year) and record.death // 12 < record.birth_year + 62:
        next_year = reindex_for_widows(world, row, year)
    world.next_review[row] = year + 1 if is_stated(world) else next_year
    if is_here and record.authorized and record.full_retirement != NEVER and record.insured_from == NEVER:
        world.waits_for[row] = CREDITS
    elif not has_pia(world, row):
        world.waits_for[row] = NO_PIA
    elif is_here:
        world.waits_for[row] = OTHER_EARNINGS if latest(world, row).disabled else OLD_AGE_EARNINGS
    else:
        world.waits_for[row] = COLA_ONLY


@compilable
def _next_dated_event(world: World, row: int, year: int) -> int:
    """The next year in which anything but earnings or a COLA could change a living person's record."""
    record = world.records[row]
    next_event = min(record.gone, first_widows_month(world, row, year))
    for month in (
        12 * (record.birth_year + 62),
        record.onset + waiting_months(world, row, year),
        record.disability_end,
        record.claim,
        record.insured_from,
        record.eligible_from,
        record.full_retirement if record.retirement_start == NEVER else NEVER,
    ):
        next_event = min(next_event, month if month > last_month(year) else NEVER)
    return max(paid_in(next_event), year + 1)


@compilable
def _decide(world: World, row: int, year: int) -> None:
    """Set the dates of any benefit on the person's own record that begins this year."""
    record = world.records[row]
    if year == record.birth_year + 62:
        _plan_retirement(world, row, year)
    if record.authorized and record.onset != NEVER:
        _decide_disability(world, row, year)
    if year >= record.birth_year + 62 and record.retirement_start == NEVER:
        _decide_retirement(world, row, year)


@compilable
def _plan_retirement(world: World, row: int, year: int) -> None:
    record = world.records[row]
    record.full_retirement = record.born + ages_in_force(world, row)[1]
    onset = induced_onset(world, row)
    if onset != NEVER and not is_stated(world):
        record.onset = record.award = onset
    record.claim = planned_claim(world, row)
    if is_stated(world):  # nobody simulated suspends
        record.suspended_from = max(world.stated[row].suspends, record.full_retirement)
        record.suspended_until = min(
            world.stated[row].resumes, record.born + world.law[year].last_credit_age_months
        )
    if record.disability_start != NEVER:
        record.disability_end = min(record.disability_end, record.full_retirement)


@compilable
def _decide_disability(world: World, row: int, year: int) -> None:
    """Insured status may be met at onset, or when the waiting period starts."""
    record, waiting = world.records[row], waiting_period_start(world, row)
    start = waiting + waiting_months(world, row, year)
    end = min(record.recovery, record.gone, record.full_retirement)
    is_due = first_month(year) <= start <= min(last_month(year), end - 1)
    if is_due and record.onset >= 12 * FIRST_DISABILITY_YEAR:
        fill_dollars(world, row, year, world.by_age[0])
        for month in range(record.onset, waiting + 1):
            if is_deemed_insured(world, row) or disability_insured(
                world.law, world.by_age[0], record.born, month
            ):
                record.disability_start, record.disability_end = start, end


@compilable
def _after_disability(record: Record, month: int) -> int:
    return record.disability_end if record.disability_start <= month < record.disability_end else month


@compilable
def _decide_retirement(world: World, row: int, year: int) -> None:
    record = world.records[row]
    full, at_62 = record.full_retirement, record.birth_year + 62
    if (
        record.authorized
        and record.insured_from == NEVER
        and (year == at_62 or dollars_earned(world, row, year) > 0)
    ):
        fill_dollars(world, row, year, world.by_age[0])
        insured_from = fully_insured_from(
            world.law, world.by_age[0], record.born, years_not_frozen(record, at_62)
        )
        record.insured_from = 0 if is_deemed_insured(world, row) else insured_from
        record.eligible_from = max(record.insured_from, earliest_claim(world, row))

    start = _after_disability(record, max(record.claim, record.insured_from))
    # A simulated disabled worker waits for an unreduced spouse's benefit.
    as_spouse = record.claim if is_stated(world) else _after_disability(record, record.claim)
    if record.disability_end == full:  # section 202(a)(3): it converts with no claim
        start, as_spouse = min(start, full), min(as_spouse, full)
    elif record.insured_from > full and not is_stated(world):  # waiting longer would gain nothing
        as_spouse = min(as_spouse, full)
    if start <= min(last_month(year), record.gone - 1):
        record.retirement_start = start
    if as_spouse <= last_month(year):
        record.spouse_claim = min(record.spouse_claim, as_spouse)


@compilable
def _old_age_pia_from(world: World, record: Record, year: int) -> int:
    """A former spouse can draw on the record before the worker claims (section 202(b)(4))."""
    if record.eligible_from < record.retirement_start:
        for number in marriages_of(record):
            marriage = world.marriages[number]
            if marriage.is_divorce and lasted_long_enough(world.law[year], marriage, 0):
                return record.eligible_from
    return record.retirement_start


@compilable
def _compute_at_events(world: World, row: int, year: int) -> None:
    """Go through the year's months in which the PIA may change. Earnings count from the next January."""
    record, spell = world.records[row], new_spell()
    old_age_from, january, month = _old_age_pia_from(world, record, year), NEVER, first_month(year)
    is_open = has_pia(world, row) or min(old_age_from, record.disability_start) == month
    if is_open and dollars_earned(world, row, year - 1) > 0:
        january = 12 * year
    while month <= last_month(year):
        spell.month, spell.until = month, NEVER
        if reached(spell, record.gone):
            if record.death == month:
                at_death(world, row, month)
                if record.insured_at_death != UNINSURED and world.awards[row].eligibility_year == 0:
                    _note_award(world, row, spell)
            return
        if is_disabled(record, spell):
            if month == record.disability_start or month == january:
                for_disability(world, row, month)
        elif reached(spell, old_age_from):
            if not has_pia(world, row) or latest(world, row).disabled:
                for_old_age(world, row, month)
            elif month == january:
                recompute(world, row, month, year - 1)
        retires = month == record.retirement_start and not is_converted(record)
        if retires or month == record.disability_start:
            _note_award(world, row, spell)
        reached(spell, record.retirement_start)
        reached(spell, january)
        month = spell.until


@compilable
def _note_award(world: World, row: int, spell: Spell) -> None:
    award, amounts = world.awards[row], amounts_in(world, row, spell)
    award.aime, award.pia = amounts.aime, pia_in(world.law, amounts, spell)
    award.month, award.eligibility_year = spell.month, amounts.eligibility_year
