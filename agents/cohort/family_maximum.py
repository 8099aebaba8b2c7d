"""A relative's share of a record in a month, and how the family maximum is shared out (section 203(a))."""

from typing import NamedTuple

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.amounts import family_maximum_in, in_month, next_cola_year, pias_in
from ...institutions.benefits.claiming import workers_benefit
from ...institutions.benefits.earnings_test import level_paid
from ...institutions.benefits.entitlement import CARING_SPOUSE, CARING_WIDOW, CHILD, WIDOW
from ...institutions.benefits.family import share_under_cap, within_family_maximum
from ...institutions.benefits.months import Spell, during, reached
from ...institutions.benefits.pia import with_colas
from ...institutions.benefits.record import marriages_of
from ...institutions.law.rounding import dime_below
from ..lives.people import NOBODY
from .world import Entitlement, World, amounts_in, children_of, entitlements_of, is_stated


class Claims(NamedTuple):
    """Shares of a record. One is displaced by a benefit of the person's own, or by the earnings test."""

    originals: float
    displaced_originals: float
    displaced_by: float


@compilable
def original_benefit(world: World, entitlement: Entitlement, year: int, spell: Spell) -> float:
    """The share of the worker's PIA, before the family maximum and any reduction for age."""
    law, amounts, relation = world.law, amounts_in(world, entitlement.worker, spell), entitlement.relation
    base, formula = pias_in(law, amounts, year, spell)
    if relation == WIDOW:  # who inherits any delayed credits
        base = max(base, workers_benefit(base, formula, entitlement.workers_factor))
        if entitlement.reindexed_pia > 0:
            base = max(base, in_month(law, entitlement.reindexed_pia, False, year, spell))
    elif relation <= CHILD:
        is_spouse_of_retired = relation != CHILD and not amounts.disabled
        base *= share_under_cap(
            law[amounts.eligibility_year], amounts.pia_at_eligibility, is_spouse_of_retired
        )
    return dime_below(entitlement.share * base)


@compilable
def within_maximum(
    world: World,
    row: int,
    entitlement: Entitlement,
    original: float,
    year: int,
    is_tested: bool,
    spell: Spell,
) -> float:
    """What is left of an `original` benefit. `is_tested` says whether the year's earnings test is made."""
    if entitlement.is_former_spouse:
        return original
    if entitlement.shares_with_children:
        return _among_family(world, row, entitlement, original, year, is_tested, spell)
    maximum, taken = _maximum_and_workers_part(
        world, entitlement.worker, entitlement.relation <= CHILD, year, spell
    )
    return within_family_maximum(original, original, maximum - taken)


@compilable
def _maximum_and_workers_part(
    world: World, worker: int, is_living: bool, year: int, spell: Spell
) -> tuple[float, float]:
    """A living worker takes up the whole PIA, whatever the benefit."""
    law, amounts = world.law, amounts_in(world, worker, spell)
    return family_maximum_in(law, amounts, year, spell), pias_in(law, amounts, year, spell)[0] * is_living


@compilable
def _among_family(
    world: World,
    row: int,
    entitlement: Entitlement,
    original: float,
    year: int,
    is_tested: bool,
    spell: Spell,
) -> float:
    """Shares are cut in proportion. What a displaced person cannot be paid then goes to the others."""
    law, worker = world.law, entitlement.worker
    maximum, taken = _maximum_and_workers_part(world, worker, entitlement.relation <= CHILD, year, spell)
    children, other_parent, both_since = _children(world, worker, year, is_tested, spell)
    if other_parent != NOBODY:  # section 203(a)(3)(A): the two maximums are combined
        is_living = not reached(spell, world.vitals[other_parent].gone)
        other_maximum, other_taken = _maximum_and_workers_part(world, other_parent, is_living, year, spell)
        since = both_since // 12
        limit = with_colas(law, law[since].combined_maximum, since, next_cola_year(year, spell), False)
        maximum, taken = max(min(maximum + other_maximum, limit), maximum), taken + other_taken
    room = maximum - taken
    # A simulated parent files as a carer only if that adds to the family's total.
    carers_file = is_stated(world) or children.originals < room
    if _is_carer(entitlement) and not carers_file:
        return 0.0
    everyone = _with_spouses(world, children, worker, carers_file, year, is_tested, spell)
    if other_parent != NOBODY:
        everyone = _with_spouses(world, everyone, other_parent, carers_file, year, is_tested, spell)
    if _displacement(world, row, original, year, is_tested, spell) > 0:
        return within_family_maximum(original, everyone.originals, room)
    displaced = everyone.displaced_originals
    still_paid = max(within_family_maximum(displaced, everyone.originals, room) - everyone.displaced_by, 0.0)
    return within_family_maximum(original, everyone.originals - displaced, room - still_paid)


@compilable
def _is_carer(entitlement: Entitlement) -> bool:
    return entitlement.relation == CARING_SPOUSE or entitlement.relation == CARING_WIDOW


@compilable
def entitlement_on(world: World, row: int, worker: int, spell: Spell) -> int:
    """The row of a person's entitlement on a worker's record in a spell, or NOBODY."""
    for each in entitlements_of(world, row):
        entitlement = world.entitlements[each]
        if entitlement.worker == worker and during(spell, entitlement.first, entitlement.end):
            return each
    return NOBODY


@compilable
def _original(world: World, each: int, year: int, spell: Spell) -> float:
    return original_benefit(world, world.entitlements[each], year, spell)


@compilable
def _children(world: World, worker: int, year: int, is_tested: bool, spell: Spell) -> tuple[Claims, int, int]:
    """Those on the worker's record, and then those on a second parent's. Each counts once.

    Also gives any such parent on whose record some of them are entitled too, and since when.
    """
    claims, other_parent, both_since, parent = Claims(0.0, 0.0, 0.0), NOBODY, NEVER, worker
    while parent != NOBODY:
        for each in children_of(world, parent):
            child, other = world.children[each].row, world.children[each].other_parent
            is_grown = world.children[each].draws_until <= spell.month
            here = NOBODY if is_grown else entitlement_on(world, child, parent, spell)
            if here == NOBODY:
                continue
            there, original = entitlement_on(world, child, other, spell), _original(world, here, year, spell)
            if parent != worker:
                original *= there == NOBODY or other != worker
            elif there != NOBODY and (other_parent == NOBODY or other_parent == other):
                since = max(world.entitlements[here].start, world.entitlements[there].start)
                other_parent, both_since = other, min(both_since, since)
                original = max(original, _original(world, there, year, spell))
            displacement = _displacement(world, child, original, year, is_tested, spell)
            claims = _with_claim(claims, original, displacement)
        parent = other_parent if parent == worker else NOBODY
    return claims, other_parent, both_since


@compilable
def _with_spouses(
    world: World, claims: Claims, worker: int, carers_file: bool, year: int, is_tested: bool, spell: Spell
) -> Claims:
    for number in marriages_of(world.records[worker]):
        row, side = world.marriages[number].spouse, world.marriages[number].other_side
        each = entitlement_on(world, row, worker, spell)
        if (
            each == NOBODY
            or world.entitlements[each].is_former_spouse
            or world.entitlements[each].marriage != side
        ):
            continue
        original = _original(world, each, year, spell)
        if _own_pia(world, row, year, spell) < original and (
            carers_file or not _is_carer(world.entitlements[each])
        ):
            claims = _with_claim(
                claims, original, _displacement(world, row, original, year, is_tested, spell)
            )
    return claims


@compilable
def _with_claim(claims: Claims, original: float, displacement: float) -> Claims:
    displacement = min(displacement, original)
    return Claims(
        claims.originals + original,
        claims.displaced_originals + original * (displacement > 0),
        claims.displaced_by + displacement,
    )


@compilable
def _own_pia(world: World, row: int, year: int, spell: Spell) -> float:
    if entitlement_on(world, row, row, spell) == NOBODY:
        return 0.0
    return pias_in(world.law, amounts_in(world, row, spell), year, spell)[0]


@compilable
def _displacement(world: World, row: int, original: float, year: int, is_tested: bool, spell: Spell) -> float:
    """20 CFR 404.403(a)(5), and section 203(a)(4)."""
    if is_tested and world.is_charged[row] and level_paid(world.withholdings[row], year, spell) == 0:
        return original
    return _own_pia(world, row, year, spell)
