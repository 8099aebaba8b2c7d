"""What age does to an entitlement: its months of reduction and of credit, and the factor that they give."""

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.claiming import (
    WIDOW_AGE,
    AgeFactor,
    early_factor,
    widow_full_retirement_month,
    widows_factor,
    widows_months_early,
    workers_factor,
)
from ...institutions.benefits.months import (
    Spell,
    during,
    paid_in,
    reached,
)
from ...institutions.benefits.pia import with_colas
from ...institutions.benefits.record import (
    Marriage,
    Record,
    is_converted,
    is_disabled,
)
from .world import (
    NOT_SPARED,
    SPARED_OWN_PIA,
    SPARED_WHOLE,
    Entitlement,
    World,
    amounts_in,
)


@compilable
def factor_of_worker(world: World, row: int, spell: Spell) -> AgeFactor:
    record, was_disabled = world.records[row], False
    cohort = world.law[record.birth_year + 62]
    if cohort.conversion_reduction > 0:
        amounts = amounts_in(world, row, spell)
        was_disabled = amounts.disabled or amounts.converted
    return workers_factor(cohort, record, was_disabled, spell)


@compilable
def reduce_spouse(
    world: World, record: Record, marriage: Marriage, spell: Spell, entitlement: Entitlement
) -> None:
    """The reduction is set by the first month as a spouse, whatever happens later (section 202(q)(6)).

    At the full age it is adjusted for the months since without a reduced benefit (section 202(q)(7)).
    """
    full, has_full_age = record.full_retirement, reached(spell, record.full_retirement)
    if marriage.spouse_start == NEVER:
        marriage.spouse_start = marriage.spouse_end = entitlement.start
    marriage.spouse_months_credited += max(min(spell.month, full) - marriage.spouse_end, 0)
    marriage.spouse_end, entitlement.start = spell.until, marriage.spouse_start
    entitlement.credits_before = full * has_full_age
    early = max(full - marriage.spouse_start - marriage.spouse_months_credited * has_full_age, 0)
    entitlement.months_early, entitlement.factor = (
        early,
        early_factor(world.law[record.birth_year + 62], early, True),
    )


@compilable
def reduce_widow(world: World, row: int, marriage: Marriage, spell: Spell, entitlement: Entitlement) -> None:
    record = world.records[row]
    full, at_62 = widow_full_retirement_month(world.law, record.born), record.born + 12 * 62
    early = widows_months_early(world.law, record.born, marriage.widow_start)
    # The reduction is adjusted twice (section 202(q)(7)).
    if early > 0 and reached(spell, full):
        entitlement.credits_before, early = full, max(early - marriage.widow_months_credited, 0)
    elif early > 0 and reached(spell, at_62):
        entitlement.credits_before, early = at_62, max(early - marriage.widow_months_credited_at_62, 0)
    entitlement.months_early = early
    entitlement.factor = widows_factor(world.law, record.born, marriage.widow_start, early)
    entitlement.has_child_in_care = during(spell, marriage.care_from, marriage.care_until)
    entitlement.workers_factor = factor_of_worker(world, marriage.spouse, spell).factor
    if marriage.reindexed_in:
        year = paid_in(spell.month)
        entitlement.reindexed_pia = with_colas(
            world.law, marriage.reindexed_pia, marriage.reindexed_in, year, False
        )
    entitlement.has_filed_own = (
        record.retirement_start < marriage.widow_start
        or is_converted(record)
        or world.people[row].files_own_as_widow
    )
    # One who was disabled at the start is spared the reduction on their own PIA, and on all once retired.
    entitlement.spared = NOT_SPARED
    retired_first = record.retirement_start < record.disability_start  # and that claim then controls
    if record.disability_start <= marriage.widow_start < record.disability_end and not retired_first:
        is_unbroken = record.disability_end >= record.born + 12 * WIDOW_AGE  # a recovery before that ends it
        if is_disabled(record, spell):
            entitlement.spared = SPARED_OWN_PIA
        elif is_unbroken and reached(spell, record.retirement_start):
            entitlement.spared = SPARED_WHOLE
