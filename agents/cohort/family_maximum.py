"""How the family maximum is shared out in a month (section 203(a))."""

from typing import NamedTuple

from ...calibration.support.compiled import compilable, subroutine
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.family import within_family_maximum
from ...institutions.benefits.pia import with_colas
from ..lives.people import NOBODY
from .amounts import amounts_in, family_maximum_in, next_cola_year, pia_in
from .entitlement import (
    CARING_SPOUSE,
    CARING_WIDOW,
    Entitlement,
    as_child,
    by_marriage,
    is_former_spouse,
)
from .own_benefit import entitled_since
from .sheet import Sheet, reached
from .state import World, is_stated, widened
from .withholding import share_withheld


class Claims(NamedTuple):
    """Shares of a record. One is displaced by a benefit of the person's own, or by the earnings test."""

    originals: float
    displaced_originals: float
    displaced_by: float


class Children(NamedTuple):
    claims: Claims
    other_record: int  # of a second parent on whom some of them are also entitled, or NOBODY
    both_since: int


@subroutine
def within_maximum(world: World, row: int, entitlement: Entitlement, sheet: Sheet) -> float:
    """Shares are cut in proportion. What a displaced person cannot be paid then goes to the others."""
    worker, original = entitlement.worker, entitlement.original
    maximum, taken = _maximum_and_workers_part(world, worker, sheet)
    if reached(sheet, world.records[worker].children_until):
        return within_family_maximum(original, original, maximum - taken)

    children = _children(world, worker, sheet)
    if children.other_record != NOBODY:  # section 203(a)(3)(A): the two maximums are combined
        other_maximum, other_taken = _maximum_and_workers_part(world, children.other_record, sheet)
        year = children.both_since // 12
        limit = with_colas(world.law, world.law[year].combined_maximum, year, next_cola_year(sheet), False)
        maximum, taken = max(min(maximum + other_maximum, limit), maximum), taken + other_taken
    room = maximum - taken
    # A simulated parent files as a carer only if that adds to the family's total.
    carers_file = is_stated(world) or children.claims.originals < room
    if _is_carer(entitlement) and not carers_file:
        return 0.0
    everyone = _with_adults(world, worker, children, carers_file, sheet)
    if _displacement(world, row, original, sheet) > 0:
        return within_family_maximum(original, everyone.originals, room)
    displaced = everyone.displaced_originals
    still_paid = max(within_family_maximum(displaced, everyone.originals, room) - everyone.displaced_by, 0.0)
    return within_family_maximum(original, everyone.originals - displaced, room - still_paid)


@compilable
def _with_claim(world: World, claims: Claims, row: int, original: float, sheet: Sheet) -> Claims:
    displacement = min(_displacement(world, row, original, sheet), original)
    return Claims(
        claims.originals + original,
        claims.displaced_originals + original * (displacement > 0),
        claims.displaced_by + displacement,
    )


@compilable
def _is_carer(entitlement: Entitlement) -> bool:
    return entitlement.relation == CARING_SPOUSE or entitlement.relation == CARING_WIDOW


@compilable
def _maximum_and_workers_part(world: World, worker: int, sheet: Sheet) -> tuple[float, float]:
    """A living worker takes up the whole PIA, whatever the benefit."""
    amounts, is_living = amounts_in(world, worker, sheet), not reached(sheet, world.people[worker].gone)
    return family_maximum_in(world.law, amounts, sheet), pia_in(world.law, amounts, sheet) * is_living


@compilable
def _children(world: World, worker: int, sheet: Sheet) -> Children:
    """Those on the worker's record, and then those on the other parent's. Each counts once."""
    claims, other_record, both_since, parent = Claims(0.0, 0.0, 0.0), widened(NOBODY), widened(NEVER), worker
    while parent != NOBODY:
        sex, child = widened(world.people[parent].sex), widened(world.people[parent].youngest_child)
        while child != NOBODY:
            here = as_child(world, child, sex, sheet)
            if here.worker != NOBODY:
                there, original = as_child(world, child, 1 - sex, sheet), here.original
                if parent != worker:
                    original *= there.worker != worker
                elif there.worker != NOBODY and (other_record == NOBODY or other_record == there.worker):
                    other_record, both_since = there.worker, min(both_since, max(here.start, there.start))
                    original = max(original, there.original)
                claims = _with_claim(world, claims, child, original, sheet)
            child = widened(world.people[child].older_sibling[sex])
        parent = other_record if parent == worker else NOBODY
    return Children(claims, other_record, both_since)


@compilable
def _with_adults(world: World, worker: int, children: Children, carers_file: bool, sheet: Sheet) -> Claims:
    claims = children.claims
    for each in (worker, children.other_record):
        for place in range(world.people[each].marriages if each != NOBODY else 0):
            row = widened(world.people[each].spouse[place])
            marriage = widened(world.people[each].spouses_marriage[place])
            share = by_marriage(world, row, marriage, sheet)
            if share.worker == NOBODY or is_former_spouse(world.people[row], marriage, share.relation, sheet):
                continue
            if _own_pia(world, row, sheet) < share.original and (carers_file or not _is_carer(share)):
                claims = _with_claim(world, claims, row, share.original, sheet)
    return claims


@compilable
def _own_pia(world: World, row: int, sheet: Sheet) -> float:
    if entitled_since(world.records[row], sheet) == NEVER:
        return 0.0
    return pia_in(world.law, amounts_in(world, row, sheet), sheet)


@subroutine
def _displacement(world: World, row: int, original: float, sheet: Sheet) -> float:
    """20 CFR 404.403(a)(5), and section 203(a)(4)."""
    if sheet.tested and share_withheld(world.records[row], sheet) == 1:
        return original
    return _own_pia(world, row, sheet)
