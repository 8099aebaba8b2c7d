"""Pays each person, month by month in runs of equal months. A month's benefit is paid in the next."""

from typing import Any, NamedTuple

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compilable, compiled
from ...calibration.timeline import NEVER
from ...institutions.benefits.claiming import benefit_scale, widow_full_retirement_month
from ...institutions.benefits.pia import PiaHistory
from ...institutions.benefits.rounding import dollar_below
from ..lives.people import Person
from .dependants import start_survivor_pia, total_with
from .earnings import fill_dollars
from .kinds import Kind
from .records import Record, own_retirement_benefit, stored_pia, yearly_charge
from .spells import CARING_SPOUSE, CARING_WIDOW, CHILD, SPOUSE, WIDOW, Spells, World, find_spells

# By age, sex and kind, for the whole country. The count and the monthly amounts are of December's payments.
PAYMENTS = np.dtype([("dollars", "f8"), ("people", "f8"), ("monthly", "f8")])


class Scratch(NamedTuple):
    dollars: Floats
    workers_dollars: Floats
    history: PiaHistory
    spells: Spells


@compiled
def pay_cohort(
    world: World, first: int, end: int, paid: Floats, kinds: Ints, totals: Any, scratch: Scratch
) -> None:
    for row in range(first, end):
        if world.people[row].payable:  # section 202(y)
            fill_dollars(world, row, scratch.dollars)
            count = find_spells(world, row, scratch.dollars, scratch.spells)
            for spell in scratch.spells[:count]:
                if spell.relation >= WIDOW:
                    start_survivor_pia(world, row, spell, scratch.workers_dollars, scratch.history)
            _pay_person(world, row, scratch.spells[:count], scratch.dollars, paid[row], kinds[row], totals)


@compilable
def _pay_person(
    world: World, row: int, spells: Spells, earnings: Floats, paid: Floats, kinds: Ints, totals: Any
) -> None:
    law, person, record = world.law, world.people[row], world.records[row]
    month = _next_start(record, spells, 0)
    charged_year = last_paid_year = change = 0
    charge = 0.0
    while month < person.gone:
        year = (month + 1) // 12
        if month >= change or law[year].older_change != 0 or month < record.full_retirement:
            change = _next_change(world, person, record, spells, month)
        until = min(change, 12 * year + 11)
        amount, kind, best = _best_benefit(world, row, spells, month)
        if best == -1 and kind == Kind.NONE:
            month = until if _any_open(spells, month) else _next_start(record, spells, month + 1)
            continue
        amount = dollar_below(amount * benefit_scale(law[year], month - person.born))
        due, withheld = amount * (until - month), 0.0

        if month < record.full_retirement and kind != Kind.DISABLED_WORKER and amount > 0:
            if year != charged_year:
                first_year = year if last_paid_year < year - 1 else 0
                charged_year, charge = (
                    year,
                    yearly_charge(law, person, earnings, year, first_year, int(record.full_retirement)),
                )
            withheld = min(charge, due)
            charge -= withheld
            if best >= 0:
                spells[best].months_withheld += int(np.ceil(withheld / amount))
        last_paid_year = year

        pending = kind == Kind.DISABLED_WORKER and month + 1 < person.award
        age = (min(person.award, person.gone) // 12 if pending else year) - person.birth_year
        if due > withheld:
            paid[age] += due - withheld
            kinds[age] = kind
            cell = totals[age, person.sex, kind]
            cell.dollars += person.weight * (due - withheld)
            if until == 12 * year + 11 and not pending:
                cell.people += person.weight
                cell.monthly += person.weight * amount
            if best >= 0:
                record.paying_record = spells[best].worker
        month = until


@compilable
def _best_benefit(world: World, row: int, spells: Spells, month: int) -> tuple[float, int, int]:
    """The monthly amount, its kind, and the spell that pays most, or -1 if one's own record does."""
    person, record = world.people[row], world.records[row]
    own_pia, own, kind = 0.0, 0.0, Kind.NONE.value
    if record.disability_start <= month < record.disability_end or month >= record.retirement_start:
        own_pia = own = stored_pia(world.pia[row], (month + 1) // 12 - person.birth_year)
        kind = Kind.DISABLED_WORKER.value
        if month >= record.retirement_start:
            own, kind = (
                own_retirement_benefit(world.law, person, record, own_pia, month),
                Kind.RETIRED_WORKER.value,
            )
    amount, best = own, -1
    for place, spell in enumerate(spells):
        if spell.start <= month < spell.end:
            total = total_with(world, row, spell, month, own_pia, own)
            if total > amount:
                amount, best = total, place
    if best == -1 or kind == Kind.DISABLED_WORKER:
        return amount, kind, best
    return amount, _kind_on_other_record(world, row, spells[best], month), best


@compilable
def _kind_on_other_record(world: World, row: int, spell: Any, month: int) -> int:
    record = world.records[row]
    theirs, retired = world.records[spell.worker], month >= record.retirement_start
    of_disabled = theirs.disability_start <= month < theirs.disability_end
    if spell.relation == SPOUSE or spell.relation == CARING_SPOUSE:
        if retired:
            return Kind.RETIRED_WORKER_AND_SPOUSE.value
        return Kind.SPOUSE_OF_DISABLED.value if of_disabled else Kind.SPOUSE_OF_RETIRED.value
    if spell.relation == WIDOW:
        # Once the survivor benefit is the larger, filing on one's own record changes only the label.
        filed = record.retirement_start < spell.start or record.disability_end == record.retirement_start
        is_worker = retired and (filed or world.people[row].files_own_as_widow)
        return Kind.RETIRED_WORKER_AND_WIDOW.value if is_worker else Kind.WIDOW.value
    if spell.relation == CHILD:
        return Kind.CHILD_OF_DISABLED.value if of_disabled else Kind.CHILD_OF_RETIRED.value
    return Kind.WIDOWED_PARENT.value if spell.relation == CARING_WIDOW else Kind.SURVIVING_CHILD.value


@compilable
def _first_after(month: int, event: int, so_far: int) -> int:
    return min(event, so_far) if event > month else so_far


@compilable
def _any_open(spells: Spells, month: int) -> bool:
    open_spells = 0
    for spell in spells:
        open_spells += spell.start <= month < spell.end
    return open_spells > 0


@compilable
def _next_start(record: Record, spells: Spells, month: int) -> int:
    """The first month from `month` on in which any entitlement starts."""
    start = _first_after(month - 1, int(record.disability_start), NEVER)
    start = _first_after(month - 1, int(record.retirement_start), start)
    for spell in spells:
        start = _first_after(month - 1, spell.start, start)
    return start


@compilable
def _next_change(world: World, person: Person, record: Record, spells: Spells, month: int) -> int:
    """The next month in which the benefit may differ, apart from the COLA."""
    until = min(_next_start(record, spells, month + 1), person.gone)
    for event in (record.disability_end, record.full_retirement):
        until = _first_after(month, int(event), until)
    until = _first_after(month, person.award - 1, until)
    if record.retirement_start > record.full_retirement:  # credits that waited for January
        until = _first_after(month, 12 * (record.retirement_start // 12 + 1), until)
    now = world.law[(month + 1) // 12]
    if now.older_change != 0:
        until = _first_after(month, person.born + now.older_age_months, until)
    for spell in spells:
        until = _first_after(month, spell.end, until)
        if spell.months_withheld > 0 and spell.relation == WIDOW:
            until = _first_after(month, widow_full_retirement_month(world.law, int(person.born)), until)
    return until
