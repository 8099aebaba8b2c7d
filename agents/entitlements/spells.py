"""The stretches of months in which a person is entitled on someone else's record."""

from typing import Any, NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.compiled import compilable
from ...calibration.timeline import NEVER
from ...institutions.benefits.claiming import widow_full_retirement_month
from ...institutions.law import Law
from ..lives.people import MOST_MARRIAGES, NOBODY, People, Person
from .records import FULLY_INSURED, UNINSURED, Record

SPOUSE, CARING_SPOUSE, CHILD, WIDOW, CARING_WIDOW, SURVIVING_CHILD = range(6)  # the last three are survivors

DIVORCE_AFTER_MONTHS, SPOUSE_AFTER_MONTHS, WIDOW_AFTER_MONTHS = 120, 12, 9  # of marriage (section 216)
CARED_FOR_UNTIL_AGE = 16

SPELL = np.dtype(
    [
        (name, "i8")
        for name in ("relation", "worker", "start", "end", "months_withheld", "pia_year", "children_until")
    ]
    + [("pia", "f8"), ("divorced", "?")],  # a dead worker's PIA is carried forward here, as of `pia_year`
    align=True,
)
Spells = Any  # a record array of SPELL
MOST_SPELLS = 7 * MOST_MARRIAGES + 6


class World(NamedTuple):
    """Everyone, once their own records are filled."""

    law: Law
    columns: Floats  # see `law_columns`
    people: People
    earnings: Floats  # multiples of the wage index
    records: Any
    pia: Floats


@compilable
def child_benefit_end(law: Law, child: Person) -> int:
    """At 18, or on leaving secondary school, taken as the June after turning 17 by September."""
    if child.disabled_child:
        return int(min(child.recovery, child.gone))
    leaves_school = 12 * ((child.born + 4) // 12 + 18) + 6
    return min(max(child.born + law[child.birth_year + 18].child_age_months, leaves_school), child.gone)


@compilable
def find_spells(world: World, row: int, earnings: Floats, spells: Spells) -> int:
    """Fills `spells` and returns how many there are."""
    person, count = world.people[row], 0
    for sex in range(2):
        parent = person.parent[sex]
        if parent != NOBODY and person.files_on[sex]:
            start, end = int(person.arrival), child_benefit_end(world.law, person)
            count = _while_entitled(world, spells, count, CHILD, int(parent), start, end)
            if world.records[parent].insured_at_death != UNINSURED:
                start = max(start, world.people[parent].death)
                count = _add(spells, count, SURVIVING_CHILD, int(parent), start, end, False)
    for place in range(person.marriages):
        count = _as_spouse(world, row, place, spells, count)
        count = _as_widow(world, row, place, earnings, spells, count)
    return count


@compilable
def _add(spells: Spells, count: int, relation: int, worker: int, start: int, end: int, divorced: bool) -> int:
    spell = spells[count]
    spell.relation, spell.worker, spell.start, spell.end, spell.divorced = (
        relation,
        worker,
        start,
        end,
        divorced,
    )
    spell.months_withheld, spell.pia_year, spell.children_until = 0, 0, NEVER
    return count + (start < end)


@compilable
def _while_entitled(
    world: World, spells: Spells, count: int, relation: int, worker: int, start: int, end: int
) -> int:
    """A living worker's family draws only while the worker does."""
    record = world.records[worker]
    end, retired = min(end, world.people[worker].gone), record.retirement_start
    if record.disability_end == retired:
        retired = record.disability_start
    else:
        count = _add(
            spells,
            count,
            relation,
            worker,
            max(start, record.disability_start),
            min(end, record.disability_end),
            False,
        )
    return _add(spells, count, relation, worker, max(start, retired), end, False)


@compilable
def _caring_until(world: World, row: int, worker: int) -> tuple[int, int]:
    """From the birth of a couple's eldest child until the youngest is 16."""
    sex, first, last = world.people[row].sex, NEVER, 0
    child = world.people[row].youngest_child
    while child != NOBODY:
        each = world.people[child]
        if each.parent[1 - sex] == worker and each.files_on[1 - sex]:
            first, last = (
                min(first, each.arrival),
                max(last, min(each.born + 12 * CARED_FOR_UNTIL_AGE, each.gone)),
            )
        child = each.older_sibling[sex]
    return first, last


@compilable
def _old_age_claim(record: Record) -> int:
    """Without a benefit of one's own there is nothing to gain by waiting past the full age."""
    return int(
        record.claim if record.retirement_start != NEVER else min(record.claim, record.full_retirement)
    )


@compilable
def _next_wedding(person: Person, place: int) -> int:
    return int(min(person.married[place + 1] if place + 1 < person.marriages else NEVER, person.gone))


@compilable
def _as_spouse(world: World, row: int, place: int, spells: Spells, count: int) -> int:
    person = world.people[row]
    worker, married, ended = int(person.spouse[place]), person.married[place], int(person.ended[place])
    claim, theirs = _old_age_claim(world.records[row]), world.records[worker]
    count = _while_entitled(
        world, spells, count, SPOUSE, worker, max(claim, married + SPOUSE_AFTER_MONTHS), ended
    )
    if min(theirs.disability_start, theirs.retirement_start) < min(ended, claim):
        first, last = _caring_until(world, row, worker)
        count = _while_entitled(
            world, spells, count, CARING_SPOUSE, worker, max(first, married), min(last, ended, claim)
        )
    if person.divorced[place] and person.files_as_divorced and ended - married >= DIVORCE_AFTER_MONTHS:
        # Two years after the divorce, the worker need only be eligible (section 202(b)(4)).
        ex = world.people[worker]
        eligible = max(
            theirs.insured_from, ex.born + world.law[ex.birth_year + 62].earliest_age_months + 1, ended + 24
        )
        start = max(claim, ended, min(eligible, theirs.retirement_start))
        count = _add(spells, count, SPOUSE, worker, start, min(_next_wedding(person, place), ex.gone), True)
    return count


@compilable
def _as_widow(world: World, row: int, place: int, earnings: Floats, spells: Spells, count: int) -> int:
    person = world.people[row]
    worker, divorced = int(person.spouse[place]), person.divorced[place] != 0
    death, insured = int(world.people[worker].death), world.records[worker].insured_at_death
    if death >= person.gone or insured == UNINSURED or (divorced and not person.files_as_divorced):
        return count
    aged_from = int(person.gone)
    months_married = person.ended[place] - person.married[place]
    if insured == FULLY_INSURED and months_married >= (
        DIVORCE_AFTER_MONTHS if divorced else WIDOW_AFTER_MONTHS
    ):
        start = _widow_claim(world.law, person, world.records[row], earnings, death)
        for later in range(place + 1, person.marriages):  # remarriage before 60 bars it while it lasts
            if person.married[later] < person.born + 12 * 60:
                start = max(start, person.ended[later])
        aged_from = min(start, aged_from)
        count = _add(spells, count, WIDOW, worker, start, int(person.gone), divorced)
    if death < aged_from:
        first, last = _caring_until(world, row, worker)
        end = min(last, aged_from, _next_wedding(person, place))
        count = _add(spells, count, CARING_WIDOW, worker, max(first, death), end, False)
    return count


@compilable
def _widow_claim(law: Law, person: Person, record: Record, earnings: Floats, death: int) -> int:
    """As soon as the earnings test would take nothing, or on claiming for oneself; from 50 if disabled."""
    month = max(death, person.born + law[person.birth_year + 60].widow_age_months)
    latest = max(month, min(record.claim, widow_full_retirement_month(law, int(person.born))))
    as_disabled = max(death, person.born + 12 * 50, record.disability_start)
    if as_disabled < record.disability_end:
        latest = min(latest, as_disabled)
    while month < latest:
        year = law[month // 12]
        if year.withholding_rate * (earnings[month // 12 - person.birth_year] - year.exempt_amount) <= 0:
            break
        month = 12 * (month // 12 + 1)
    return min(month, latest)
