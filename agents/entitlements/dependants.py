"""What one spell on another person's record pays in a month."""

from typing import Any

from ...calibration.arrays import Floats
from ...calibration.compiled import compilable
from ...calibration.timeline import NEVER
from ...institutions.benefits.claiming import reduced, widow_full_retirement_month, widow_reduced
from ...institutions.benefits.family import widow_limit, with_spouse_benefit, within_family_maximum
from ...institutions.benefits.pia import (
    Basis,
    PiaHistory,
    fill_pia_history,
    reindexed_eligibility_year,
    with_colas,
)
from ...institutions.benefits.rounding import dime_below
from ...institutions.law import Law
from ..lives.people import NOBODY, Person
from .earnings import fill_dollars
from .records import own_retirement_benefit, stored_pia
from .spells import CARING_SPOUSE, CHILD, SPOUSE, SURVIVING_CHILD, WIDOW, World, child_benefit_end

Spell = Any


@compilable
def start_survivor_pia(world: World, row: int, spell: Spell, dollars: Floats, history: PiaHistory) -> None:
    """A widow(er) of someone who died before 62 gets the re-indexed PIA where that is more."""
    law, worker, record = world.law, world.people[spell.worker], world.records[spell.worker]
    death_year, born = int(worker.death) // 12, int(worker.born)
    spell.pia_year = (spell.start + 1) // 12
    spell.pia = with_colas(law, record.pia_at_death, death_year, spell.pia_year, False)
    if spell.relation == WIDOW and death_year < worker.birth_year + 62:
        year = reindexed_eligibility_year(
            born, death_year, min(world.people[row].birth_year + 60, spell.start // 12)
        )
        fill_dollars(world, spell.worker, dollars)
        fill_pia_history(
            law, dollars, born, Basis(year, int(record.computation_years), False, death_year), year, history
        )
        spell.pia = max(
            spell.pia, with_colas(law, history[year - worker.birth_year].pia, year, spell.pia_year, False)
        )


@compilable
def total_with(world: World, row: int, spell: Spell, month: int, own_pia: float, own_benefit: float) -> float:
    """The person's whole monthly benefit if this spell pays, their own benefit included."""
    law, person, year = world.law, world.people[row], (month + 1) // 12
    if spell.relation >= WIDOW:
        spell.pia, spell.pia_year = with_colas(law, spell.pia, spell.pia_year, year, False), year
        pia = spell.pia
    else:
        pia = stored_pia(world.pia[spell.worker], year - world.people[spell.worker].birth_year)

    if spell.relation == WIDOW:
        return max(own_benefit, _widow_benefit(world, person, spell, month, own_benefit))
    if spell.relation == SPOUSE or spell.relation == CARING_SPOUSE:
        share = dime_below(pia * law[min(person.birth_year + 62, spell.start // 12)].spouse_share)
        if share <= own_pia:
            return own_benefit
        full = world.records[row].full_retirement
        early = max(full - spell.start - spell.months_withheld * (month >= full), 0) * (
            spell.relation == SPOUSE
        )
        share = _within_maximum(world, spell, month, pia, share)
        return with_spouse_benefit(law[person.birth_year + 62], own_benefit, own_pia, share, early)
    return max(own_benefit, _within_maximum(world, spell, month, pia, _childs_share(law, spell, pia)))


@compilable
def _childs_share(law: Law, spell: Spell, pia: float) -> float:
    terms = law[spell.start // 12]
    return dime_below(pia * (terms.surviving_child_share if spell.relation >= WIDOW else terms.child_share))


@compilable
def _within_maximum(world: World, spell: Spell, month: int, pia: float, original: float) -> float:
    """Children share the room among themselves, and a spouse or widow(er) takes what they leave.

    The family's total is the Act's. A parent who would add nothing to it does not file.
    """
    if spell.divorced:
        return original
    worker, record, children = world.people[spell.worker], world.records[spell.worker], 0
    if month < spell.children_until:
        child, spell.children_until = worker.youngest_child, 0
        while child != NOBODY:
            each = world.people[child]
            end = child_benefit_end(world.law, each) * each.files_on[worker.sex]
            children += each.arrival <= month < end
            child, spell.children_until = each.older_sibling[worker.sex], max(spell.children_until, end)
    disabled = record.disability_start <= month < record.disability_end
    room = dime_below(pia * (record.disability_family_ratio if disabled else record.family_ratio))
    room -= pia * (spell.relation < WIDOW)
    if spell.relation == CHILD or spell.relation == SURVIVING_CHILD:
        return within_family_maximum(original, children * original, room)
    return within_family_maximum(original, original, room - children * _childs_share(world.law, spell, pia))


@compilable
def _widow_benefit(world: World, person: Person, spell: Spell, month: int, own_benefit: float) -> float:
    """The worker's delayed credits are inherited, and the worker's early claim sets a limit."""
    law, worker, record, born = (
        world.law,
        world.people[spell.worker],
        world.records[spell.worker],
        int(person.born),
    )
    workers_benefit = own_retirement_benefit(law, worker, record, spell.pia, NEVER)
    share = law[max(min(person.birth_year + 60, spell.start // 12), worker.death // 12)].survivor_share
    original = _within_maximum(
        world, spell, month, spell.pia, dime_below(share * max(spell.pia, workers_benefit))
    )
    full = widow_full_retirement_month(law, born)
    early = max(full - spell.start - spell.months_withheld * (month >= full), 0)
    benefit = widow_reduced(law, born, original, early)
    if workers_benefit < spell.pia:
        benefit = min(benefit, max(share, 1.0) * widow_limit(spell.pia, workers_benefit))

    now = law[(month + 1) // 12]
    if now.couple_share > 0:
        as_spouse = reduced(law[person.birth_year + 62], now.spouse_share * spell.pia, early, True)
        benefit = max(
            benefit, min(now.couple_share * (workers_benefit + max(own_benefit, as_spouse)), now.couple_cap)
        )
    return benefit
