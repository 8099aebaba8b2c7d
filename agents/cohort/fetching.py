"""Asks for the rows that a cohort's next loop will read, all at once.

People's rows lie far apart, and their spouses' further. Waiting for each in turn takes twice as long as the
work itself. Nothing here changes a result.
"""

from ...calibration.support.arrays import Ints
from ...calibration.support.compiled import compilable
from ...calibration.support.shared import prefetch
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.entitlement import WORKER
from ...institutions.benefits.record import marriages_of
from ..lives.people import NOBODY
from .world import NO_PIA, World, entitlements_of

CHILDREN_FETCHED = 3


@compilable
def fetch_amounts(world: World, count: int) -> None:
    """Of the first `count` of `world.members`, as in the next two."""
    for member in range(count):
        prefetch(world.amounts[0], world.members[member])
    for member in range(count):
        _fetch_later_amounts(world, world.members[member])


@compilable
def _fetch_later_amounts(world: World, row: int) -> None:
    prefetch(world.amounts[int(world.amounts[0, row].until != NEVER)], row)


@compilable
def fetch_for_review(world: World, count: int, year: int) -> None:
    for member in range(count):
        row = world.members[member]
        prefetch(world.tallies, row)
        prefetch(world.amounts[1], row)
        prefetch(world.vitals, row)
        if world.next_review[row] <= year:
            prefetch(world.records, row)
            prefetch(world.people, row)
    for member in range(count):
        if world.next_review[world.members[member]] <= year:
            _fetch_marriages(world, world.members[member])


@compilable
def fetch_for_assessment(world: World, count: int) -> None:
    for member in range(count):
        prefetch(world.records, world.members[member])
        prefetch(world.amounts[0], world.members[member])
    for member in range(count):
        _fetch_marriages(world, world.members[member])
    for member in range(count):
        for number in marriages_of(world.records[world.members[member]]):
            spouse = world.marriages[number].spouse
            if world.waits_for[spouse] != NO_PIA:
                prefetch(world.records, spouse)
                prefetch(world.amounts[0], spouse)


@compilable
def _fetch_marriages(world: World, row: int) -> None:
    for number in marriages_of(world.records[row]):
        prefetch(world.marriages, number)


@compilable
def fetch_for_payment(world: World, first: int, end: int) -> None:
    """For the payees in these places."""
    for payee in range(first, end):
        row = world.payees[payee]
        prefetch(world.vitals, row)
        prefetch(world.benefit, row)
        prefetch(world.from_di, row)
        prefetch(world.holdings, row)
        prefetch(world.back_pay, row)
    if first == end:
        return
    rows, count = (
        range(world.holdings[world.payees[first]].first, entitlements_of(world, world.payees[end - 1]).stop),
        0,
    )
    for each in rows:
        entitlement = world.entitlements[each]
        prefetch(world.amounts[0], entitlement.worker)
        if entitlement.shares_with_children and entitlement.relation != WORKER and count < len(world.members):
            world.members[count], count = entitlement.worker, count + 1
    _fetch_families(world, count)
    for each in rows:
        _fetch_later_amounts(world, world.entitlements[each].worker)


@compilable
def _fetch_families(world: World, count: int) -> None:
    """Of the workers in `world.members`. Each pass goes one child further, and leaves that one there."""
    for member in range(count):
        prefetch(world.people, world.members[member])
        prefetch(world.records, world.members[member])
    for member in range(count):
        worker = world.people[world.members[member]]
        _fetch_marriages(world, world.members[member])
        world.members[member], world.new_payees[member] = worker.youngest_child, worker.sex
    for _ in range(CHILDREN_FETCHED):
        for member in range(count):
            prefetch(world.people, max(world.members[member], 0))
            prefetch(world.holdings, max(world.members[member], 0))
        for member in range(count):
            child = world.members[member]
            if child != NOBODY:
                prefetch(world.entitlements, world.holdings[child].first)
                world.members[member] = world.people[child].older_sibling[world.new_payees[member]]


@compilable
def fetch_for_adjustment(world: World, first: int, end: int) -> None:
    for payee in range(first, end):
        prefetch(world.filings, world.payees[payee])
        prefetch(world.records, world.payees[payee])
        prefetch(world.adjustments, world.payees[payee])
    for payee in range(first, end):
        prefetch(world.benefit, max(world.filings[world.payees[payee]].partner, 0))


@compilable
def fetch_incomes(world: World, rows: Ints, first: int, end: int, year: int) -> None:
    """For `rows[first:end]`, and for those who were their partners when they last filed."""
    for place in range(first, end):
        prefetch(world.filings, rows[place])
        prefetch(world.means, rows[place])
    for place in range(first, end):
        filing = world.filings[rows[place]]
        partner = filing.partner if filing.partner != NOBODY else rows[place]
        prefetch(world.means, partner)
        prefetch(world.vitals, partner)
        prefetch(world.benefit, partner)
        if filing.until <= year:
            prefetch(world.records, rows[place])
    for place in range(first, end):
        filing = world.filings[rows[place]]
        if filing.until <= year:
            _fetch_marriages(world, rows[place])
        elif filing.marriage != NOBODY:
            age = min(year - world.vitals[filing.partner].birth_year, world.working_ages[1])
            prefetch(world.drawn_earnings[age], filing.partner)
