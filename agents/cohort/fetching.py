"""Asks for the rows that a loop will soon read, while it works on earlier ones.

People's rows lie far apart, and their spouses' further, so waiting for each would take as long as the work.
Each function is for the place that a loop over `rows[:end]` has reached. It asks for the own rows of someone
far ahead, and for those that they name of someone nearer. Nothing here changes a result.
"""

from ...calibration.support.arrays import Ints
from ...calibration.support.compiled import compilable
from ...calibration.support.shared import prefetch
from ...institutions.benefits.record import marriages_of
from .world import World

FAR, MIDDLE, NEAR = 16, 8, 3


@compilable
def _ahead(rows: Ints, place: int, end: int) -> tuple[int, int, int]:
    return (
        rows[min(place + FAR, end - 1)],
        rows[min(place + MIDDLE, end - 1)],
        rows[min(place + NEAR, end - 1)],
    )


@compilable
def fetch_for_cola(world: World, rows: Ints, place: int, end: int) -> None:
    prefetch(world.amounts[0], rows[min(place + 2 * FAR, end - 1)])


@compilable
def fetch_for_review(world: World, rows: Ints, place: int, end: int, year: int) -> None:
    _, middle, near = _ahead(rows, place, end)
    prefetch(world.tallies, middle)
    prefetch(world.amounts[1], middle)
    prefetch(world.vitals, middle)
    prefetch(world.records, middle)
    if world.next_review[near] <= year:
        prefetch(world.people, near)
        prefetch(world.marriages, world.records[near].first_marriage)
        prefetch(world.first_child, near)
        prefetch(world.awards, near)


@compilable
def fetch_for_keeping(world: World, rows: Ints, place: int, end: int) -> None:
    far, middle, _ = _ahead(rows, place, end)
    prefetch(world.holdings, far)
    prefetch(world.entitlements, world.holdings[middle].first)


@compilable
def fetch_for_assessment(world: World, rows: Ints, place: int, end: int) -> None:
    far, middle, near = _ahead(rows, place, end)
    prefetch(world.records, far)
    prefetch(world.amounts[0], far)
    prefetch(world.back_pay, far)
    prefetch(world.marriages, world.records[middle].first_marriage)
    prefetch(world.marriages, world.records[middle].first_marriage + 1)
    for number in marriages_of(world.records[near]):
        prefetch(world.records, world.marriages[number].spouse)
        prefetch(world.amounts[0], world.marriages[number].spouse)


@compilable
def fetch_for_payment(world: World, rows: Ints, place: int, end: int, year: int) -> None:
    far, middle, near = _ahead(rows, place, end)
    prefetch(world.vitals, far)
    prefetch(world.benefit, far)
    prefetch(world.from_di, far)
    prefetch(world.holdings, far)
    prefetch(world.amounts[0], far)
    holding = world.holdings[middle]
    if holding.assessed == year:
        prefetch(world.records, middle)
        prefetch(world.back_pay, middle)
    prefetch(world.entitlements, holding.first + MIDDLE)
    last = world.entitlements[holding.first + max(holding.count - 1, 0)]
    prefetch(world.amounts[0], last.worker)
    if last.shares_with_children & (last.worker != middle):
        prefetch(world.records, last.worker)
        prefetch(world.first_child, last.worker)
    holding = world.holdings[near]
    last = world.entitlements[holding.first + max(holding.count - 1, 0)]
    prefetch(world.amounts[int(world.amounts[0, near].since >= 12 * year)], near)
    if last.shares_with_children & (last.worker != near):
        prefetch(world.marriages, world.records[last.worker].first_marriage)
        prefetch(world.children, world.first_child[last.worker])


@compilable
def fetch_for_adjustment(world: World, rows: Ints, place: int, end: int) -> None:
    far, middle, _ = _ahead(rows, place, end)
    prefetch(world.filings, far)
    prefetch(world.records, far)
    prefetch(world.adjustments, far)
    prefetch(world.benefit, max(world.filings[middle].partner, 0))


@compilable
def fetch_incomes(world: World, rows: Ints, place: int, end: int, year: int) -> None:
    """With those of whoever was the partner at the last filing."""
    far, middle, near = _ahead(rows, place, end)
    prefetch(world.filings, far)
    prefetch(world.means, far)
    prefetch(world.vitals, far)
    partner = max(world.filings[middle].partner, 0)
    prefetch(world.records, middle * (world.filings[middle].until <= year))
    prefetch(world.means, partner)
    prefetch(world.vitals, partner)
    prefetch(world.benefit, partner)
    prefetch(world.wages, partner)
    prefetch(world.marriages, world.records[near * (world.filings[near].until <= year)].first_marriage)


@compilable
def fetch_for_survey(world: World, rows: Ints, place: int, end: int) -> None:
    """The incomes of any year, with every spouse's."""
    far, middle, near = _ahead(rows, place, end)
    prefetch(world.records, far)
    prefetch(world.means, far)
    prefetch(world.vitals, far)
    prefetch(world.marriages, world.records[middle].first_marriage)
    for number in marriages_of(world.records[near]):
        prefetch(world.means, world.marriages[number].spouse)
        prefetch(world.vitals, world.marriages[number].spouse)
