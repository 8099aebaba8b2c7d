"""A person's benefit for a month: their own, and what the best of their other entitlements adds to it."""

from typing import NamedTuple

from ...calibration.support.compiled import compilable
from ...institutions.benefits.amounts import pias_in
from ...institutions.benefits.claiming import (
    benefit_scale,
    credits_in,
    early_factor,
    taken_as_lump_sum,
    workers_benefit,
)
from ...institutions.benefits.earnings_test import IN_FULL, level_paid, paid_at
from ...institutions.benefits.entitlement import CARING_SPOUSE, SPOUSE, WIDOW, WORKER
from ...institutions.benefits.family import (
    excess_over_later_benefit,
    spouses_excess,
    widow_limit,
    widows_benefit,
)
from ...institutions.benefits.kinds import Kind, dual_kind
from ...institutions.benefits.months import Spell, during, reached
from ...institutions.benefits.record import first_entitled
from ...institutions.law.rounding import dime_below, dollar_below
from ..lives.people import NOBODY
from ..lives.uncovered import public_pension
from .family_maximum import original_benefit, within_maximum
from .world import (
    SPARED_OWN_PIA,
    SPARED_WHOLE,
    Entitlement,
    World,
    amounts_in,
    entitlements_of,
    is_stated,
    latest,
)


class Benefit(NamedTuple):
    """For each month of a spell, before the earnings test."""

    total: float
    kind: int
    own: int  # the row of the entitlement on the person's own record, or NOBODY
    own_pia: float
    own_benefit: float
    other: int  # that of the entitlement on the other record that adds most, or NOBODY
    original: float
    within_maximum: float
    excess: float  # what it adds
    is_raised: bool  # to a mother's or father's benefit, from a widow(er)'s


class Reformed(NamedTuple):
    """A whole benefit after each of the changes that reforms make to it, in turn."""

    scaled: float
    with_own_colas: float
    tested: float  # for income, or for a joint and survivor benefit
    with_additions: float
    capped: float


@compilable
def reformed(world: World, row: int, benefit: float, year: int, month: int) -> Reformed:
    law = world.law[year]
    scaled = benefit * benefit_scale(law, month - world.vitals[row].born)
    if not (law.adjusts_people and scaled > 0):
        return Reformed(scaled, scaled, scaled, scaled, scaled)
    adjustment = world.adjustments[row]
    tested = scaled * (1 + adjustment.change)
    added = tested + adjustment.monthly
    capped = min(added, (law.benefit_cap + adjustment.cap_change) / 12)
    return Reformed(scaled, scaled * (1 + adjustment.from_colas), tested, added, capped)


@compilable
def monthly_benefit(world: World, row: int, year: int, is_tested: bool, spell: Spell) -> Benefit:
    """For a spell of the year that the records stand in. `is_tested` is as in `within_maximum`."""
    law, vitals, kind = world.law[year], world.vitals[row], Kind.NONE.value
    is_raised = False
    own, own_pia, own_benefit, other, original, share, excess = NOBODY, 0.0, 0.0, NOBODY, 0.0, 0.0, 0.0
    for each in entitlements_of(world, row):  # those on the person's own record come first
        entitlement = world.entitlements[each]
        if not during(spell, entitlement.first, entitlement.end):
            continue
        if entitlement.relation == WORKER:
            own_pia, formula = pias_in(world.law, amounts_in(world, row, spell), year, spell)
            own, kind = each, entitlement.kind
            own_benefit = workers_benefit(own_pia, formula, entitlement.factor)
            own_benefit -= taken_as_lump_sum(
                world.law[vitals.birth_year + 62], own_pia, entitlement.months_delayed
            )
            continue
        whole = original_benefit(world, entitlement, year, spell)
        is_spouse = entitlement.relation == SPOUSE or entitlement.relation == CARING_SPOUSE
        if is_spouse and whole <= own_pia and not is_stated(world):  # a real person is shown the steps
            continue
        left, raised = within_maximum(world, row, entitlement, whole, year, is_tested, spell), False
        if is_spouse:
            adds = _as_spouse(world, row, entitlement, left, own, own_pia, own_benefit) * (whole > own_pia)
        elif entitlement.relation == WIDOW:
            as_widow = _as_widow(world, row, entitlement, whole, left, own_pia, own_benefit, year, spell)
            as_carer = (
                _as_carer(world, entitlement, left / max(whole, 0.1), year, spell)
                if entitlement.has_child_in_care
                else 0.0
            )
            adds, raised = max(max(as_widow, as_carer) - own_benefit, 0.0), as_carer > as_widow
        else:
            adds = max(left - own_benefit, 0.0)
        if law.pension_offset > 0 and vitals.uncovered_until and entitlement.marriage != NOBODY:
            adds = max(
                adds - law.pension_offset * public_pension(world.people[row], year) * law.awi / 12, 0.0
            )
        if other == NOBODY or adds > excess:
            other, original, share, excess, is_raised = each, whole, left, adds, raised
    if excess > 0:
        kind = dual_kind(kind, world.entitlements[other].kind, world.entitlements[other].has_filed_own)

    if law.older_change != 0:
        reached(spell, vitals.born + law.older_age_months)
    total = reformed(world, row, own_benefit + excess, year, spell.month).capped
    return Benefit(
        dollar_below(total), kind, own, own_pia, own_benefit, other, original, share, excess, is_raised
    )


@compilable
def _as_spouse(
    world: World,
    row: int,
    entitlement: Entitlement,
    share: float,
    own: int,
    own_pia: float,
    own_benefit: float,
) -> float:
    """What a `share` within the family maximum adds. `own` is as in a `Benefit`."""
    if own == NOBODY:
        return spouses_excess(0.0, 0.0, share, entitlement.factor)
    worker = world.entitlements[own]
    if entitlement.start < worker.start and entitlement.start < world.records[row].disability_start:
        return excess_over_later_benefit(own_benefit, share, entitlement.factor)
    cohort = world.law[world.vitals[row].birth_year + 62]
    credits = credits_in(cohort, own_pia, own_benefit, worker.months_early) if worker.months_delayed else 0.0
    return spouses_excess(own_pia, credits, share, entitlement.factor)


@compilable
def _as_widow(
    world: World,
    row: int,
    entitlement: Entitlement,
    original: float,
    share: float,
    own_pia: float,
    own_benefit: float,
    year: int,
    spell: Spell,
) -> float:
    """The whole benefit on a `share` within the family maximum. The worker's own early claim sets a limit."""
    pia, formula = pias_in(world.law, amounts_in(world, entitlement.worker, spell), year, spell)
    workers = workers_benefit(pia, formula, entitlement.workers_factor)
    spared = (
        min(own_pia, share)
        if entitlement.spared == SPARED_OWN_PIA
        else share * (entitlement.spared == SPARED_WHOLE)
    )
    benefit = widows_benefit(share, spared, entitlement.factor)
    if spared > 0 and entitlement.spared == SPARED_OWN_PIA:
        benefit -= own_pia - own_benefit  # any reduction of the disability benefit itself
    if workers < pia:
        raised_by_reform = max(original / pia, 1.0)
        benefit = min(benefit, raised_by_reform * widow_limit(pia, workers))
    joint_terms = world.law[min(world.vitals[row].birth_year + 62, year)]  # a widow(er) may be under 62
    joint_share = joint_terms.joint_survivor_share * (not entitlement.is_former_spouse)
    if world.law[year].couple_share > 0 or joint_share > 0:
        benefit = max(
            benefit,
            _from_couples_benefits(world, row, entitlement, pia, workers, own_benefit, joint_share, year),
        )
    return benefit


@compilable
def _as_carer(
    world: World, entitlement: Entitlement, within_maximum: float, year: int, spell: Spell
) -> float:
    """Section 202(q)(5)(D). The family maximum leaves the same share of it as of the widow(er)'s benefit."""
    pia = pias_in(world.law, amounts_in(world, entitlement.worker, spell), year, spell)[0]
    return dime_below(world.law[entitlement.start // 12].surviving_child_share * pia * within_maximum)


@compilable
def _from_couples_benefits(
    world: World,
    row: int,
    entitlement: Entitlement,
    workers_pia: float,
    workers: float,
    own_benefit: float,
    joint_share: float,
    year: int,
) -> float:
    """What a widow(er) gets from the reforms that look at what the couple would have had."""
    law, late = world.law, world.records[entitlement.worker]
    now, terms = law[year], law[min(world.vitals[row].birth_year + 62, entitlement.start // 12)]
    as_spouse = dime_below(
        now.spouse_share * workers_pia * early_factor(terms, entitlement.months_early, True)
    )
    own = max(own_benefit, as_spouse)
    couples = workers + own
    if now.couple_counts_own:
        couples = _as_if_claimed(world, entitlement.worker, workers_pia, workers) + own_benefit
    # The cap is an average earner's PIA, eligible in the year in which the worker became entitled or died.
    then = law[min(first_entitled(late), late.death) // 12]
    cap = now.couple_cap * then.average_earners_pia * now.cola_index / then.cola_index
    return max(min(now.couple_share * couples, cap), (joint_share > 0) * own + joint_share * workers)


@compilable
def _as_if_claimed(world: World, row: int, pia: float, benefit: float) -> float:
    """A dead worker's benefit. One who was never entitled counts as having claimed at death, or at 62."""
    record = world.records[row]
    terms = world.law[record.birth_year + 62]
    early = terms.full_age_months - max(record.gone - record.born, 12 * 62)
    if early <= 0 or record.retirement_start < record.gone or latest(world, row).converted:
        return benefit
    return dime_below(pia * early_factor(terms, early, False))


@compilable
def family_part(world: World, benefit: Benefit) -> float:
    """The part of a benefit that the other record's worker loses by working."""
    if benefit.excess == 0 or not world.entitlements[benefit.other].bears_workers_test:
        return 0.0
    return benefit.total * benefit.excess / (benefit.own_benefit + benefit.excess)


@compilable
def unreduced(benefit: Benefit) -> float:
    """What a person's part of a month that their own earnings cut short goes by."""
    return benefit.own_pia if benefit.own_pia > 0 else benefit.total


@compilable
def _workers_level(world: World, benefit: Benefit, year: int, spell: Spell) -> float:
    """What the earnings of the other record's worker leave, as `level_paid` gives it."""
    if benefit.excess == 0:
        return IN_FULL
    other = world.entitlements[benefit.other]
    if not (other.bears_workers_test and world.is_charged[other.worker]):
        return IN_FULL
    return level_paid(world.withholdings[other.worker], year, spell)


@compilable
def after_workers_test(world: World, benefit: Benefit, year: int, spell: Spell) -> float:
    """What is left of a benefit once the earnings of the other record's worker have been charged."""
    level = _workers_level(world, benefit, year, spell)
    if level == IN_FULL:
        return benefit.total
    exposed = family_part(world, benefit)
    return benefit.total - exposed + paid_at(level, exposed, benefit.original)


@compilable
def after_earnings_test(
    world: World, row: int, benefit: Benefit, year: int, spell: Spell
) -> tuple[float, bool]:
    """What is paid after the worker's earnings and then the person's own, and whether either is charged.

    A month that is cut short is charged even to one whose share of it is paid in full (POMS RS 00615.482).
    """
    is_tested = world.is_charged[row] and benefit.kind != Kind.DISABLED_WORKER.value
    level = level_paid(world.withholdings[row], year, spell) if is_tested else IN_FULL
    paid = paid_at(level, after_workers_test(world, benefit, year, spell), unreduced(benefit))
    return paid, min(level, _workers_level(world, benefit, year, spell)) < IN_FULL
