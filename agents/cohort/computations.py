"""Which computation of the PIA each event calls for (section 215(a)(2) and (b))."""

from ...calibration.support.compiled import compilable, subroutine
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.family import family_maximum
from ...institutions.benefits.insured import credits, currently_insured, elapsed_years, fully_insured_from
from ...institutions.benefits.pia import (
    Basis,
    disability_basis,
    formula_pia,
    old_age_basis,
    reindexed_eligibility_year,
    with_colas,
)
from ...institutions.law import Law
from ...institutions.law.rounding import dime_below
from ..lives.people import NOBODY, Person
from .amounts import Scratch, at_eligibility, basis_of, compute, draft, fill, latest, special_minimum
from .claims import (
    DISABLED_WIDOW_AGE,
    WIDOW_AFTER_MONTHS,
    WIDOW_AGE,
    lasted_long_enough,
    waiting_period_start,
)
from .earnings import dollars_earned, fill_dollars
from .state import (
    CURRENTLY_INSURED,
    FULLY_INSURED,
    UNINSURED,
    Amounts,
    Record,
    World,
    is_stated,
    paid_in,
    tie_of,
    widened,
)

DISABILITY_PIA_LASTS_MONTHS = 12  # after the benefit ends (section 215(a)(2))


@compilable
def years_not_frozen(person: Person, record: Record, eligibility_year: int) -> int:
    """The elapsed years, less any that were partly in a period of disability."""
    frozen = 0
    if record.disability_start != NEVER:
        frozen = max(min(record.disability_end // 12 + 1, eligibility_year) - record.onset // 12, 0)
    return max(elapsed_years(person.born, eligibility_year) - frozen, 0)


@subroutine
def for_disability(world: World, row: int, month: int, scratch: Scratch) -> None:
    """Eligibility is in the year of onset, or in that of the waiting period if that gives more."""
    law, person = world.law, world.people[row]
    at_62 = person.birth_year + 62
    first = min(world.records[row].onset // 12, at_62)
    last = min(waiting_period_start(world, row) // 12, at_62)
    if is_stated(world) and world.stated[row].aime >= 0:  # a known PIA is already the higher of the two
        last = first
    for year in range(first, last + 1):
        basis = disability_basis(law, year, elapsed_years(person.born, year))
        compute(world, row, month, basis, month // 12 - 1, scratch, draft(world, row, year - first))
    frozen, later = draft(world, row, 0), draft(world, row, 1)
    if last > first and later.formula_pia > max(
        frozen.formula_pia, special_minimum(law, frozen, paid_in(month))
    ):
        later.non_freeze = True
        later.family_maximum = later.family_maximum if later.aime > frozen.aime else frozen.family_maximum
        world.amounts[world.records[row].amounts, row] = later
    world.records[row].amounts += 1


@compilable
def _disability_pia_holds(world: World, row: int, month: int) -> bool:
    record = world.records[row]
    is_recent = month - record.disability_end < DISABILITY_PIA_LASTS_MONTHS
    return record.amounts > 0 and latest(world, row).disabled and is_recent


@subroutine
def for_old_age(world: World, row: int, month: int, scratch: Scratch) -> None:
    person, record = world.people[row], world.records[row]
    if _disability_pia_holds(world, row, month):
        _keep_disability_pia(world, row, month, _share_kept_in_old_age(world.law, person, latest(world, row)))
        return
    year = person.birth_year + 62
    basis = old_age_basis(world.law, year, years_not_frozen(person, record, year))
    compute(world, row, month, basis, month // 12 - 1, scratch, draft(world, row, 0))
    record.amounts += 1


@compilable
def _share_kept_in_old_age(law: Law, person: Person, amounts: Amounts) -> float:
    """1 under current law. A reform that spares the disabled applies to the part of 22 to 62 not disabled."""
    at_62 = person.birth_year + 62
    if law[at_62].converted_keep_pia:
        return 1.0
    aime = max(amounts.aime, 1.0) * law[at_62 - 2].awi / law[amounts.eligibility_year - 2].awi
    as_disabled = formula_pia(law[at_62], aime, True)
    as_retired = formula_pia(law[at_62], aime, False) / as_disabled if as_disabled > 0 else 1.0
    not_disabled = min(max(amounts.eligibility_year - person.birth_year - 22, 0) / 40, 1.0)
    return 1 - not_disabled * (1 - as_retired)


@subroutine
def _keep_disability_pia(world: World, row: int, month: int, share: float) -> None:
    """The PIA goes on, with the ordinary family maximum in place of the disabled worker's."""
    law, record = world.law, world.records[row]
    world.amounts[record.amounts, row] = latest(world, row)
    record.amounts += 1
    amounts = latest(world, row)
    year, amounts.since, amounts.disabled = widened(amounts.eligibility_year), month, False
    amounts.converted = True
    amounts.formula_pia = dime_below(share * amounts.formula_pia)
    amounts.pia_at_eligibility = dime_below(share * amounts.pia_at_eligibility)
    maximum = family_maximum(law, year, amounts.aime, amounts.pia_at_eligibility, False)
    amounts.family_maximum = with_colas(law, maximum, year, paid_in(month), True)


@compilable
def recompute(world: World, row: int, month: int, last_year: int, scratch: Scratch) -> None:
    _adopt_if_no_lower(world, row, month, basis_of(latest(world, row)), last_year, scratch)


@compilable
def _adopt_if_no_lower(
    world: World, row: int, month: int, basis: Basis, last_year: int, scratch: Scratch
) -> None:
    result, old = at_eligibility(world, row, basis, last_year, scratch), latest(world, row)
    is_same = (
        result.aime == old.aime
        and result.pia == old.pia_at_eligibility
        and result.coverage_years == old.coverage_years
    )
    if is_same and not old.converted:  # a converted record's COLAs may have been a disabled worker's
        return
    fill(world, row, month, basis, result, draft(world, row, 0))
    if draft(world, row, 0).formula_pia >= old.formula_pia:
        draft(world, row, 0).converted = old.converted
        world.records[row].amounts += 1


@subroutine
def for_hardship(world: World, row: int, scratch: Scratch) -> float:
    """The share of any rise in the ages that a long career at low pay is spared, as it stands at 62."""
    year, amounts = world.people[row].birth_year + 62, draft(world, row, 0)
    terms = world.law[year]
    basis = old_age_basis(world.law, year, elapsed_years(world.people[row].born, year))
    compute(world, row, 12 * year, basis, year - 1, scratch, amounts)
    worked = 0
    for each in range(year - 62, year):
        worked += credits(world.law[each], dollars_earned(world, row, each)) == 4
    whole, none = terms.hardship_aimes[0], terms.hardship_aimes[1]
    return (worked >= terms.hardship_years) * min(
        max((none - amounts.aime) / max(none - whole, 1.0), 0.0), 1.0
    )


@subroutine
def at_death(world: World, row: int, month: int, scratch: Scratch) -> bool:
    """Compute the PIA for survivors, with the last year's earnings at once. Returns whether there is one."""
    law, person, record = world.law, world.people[row], world.records[row]
    born, death_year = widened(person.born), month // 12
    if _disability_pia_holds(world, row, month):
        _keep_disability_pia(world, row, month, 1.0)
        year = widened(latest(world, row).eligibility_year)
        basis = old_age_basis(law, year, elapsed_years(born, year))  # five years drop out for everyone
        _adopt_if_no_lower(world, row, month, basis, death_year, scratch)
        record.insured_at_death = FULLY_INSURED
    elif record.amounts > 0 and not latest(world, row).disabled:
        if dollars_earned(world, row, death_year) + dollars_earned(world, row, death_year - 1) > 0:
            recompute(world, row, month, death_year, scratch)
        record.insured_at_death = FULLY_INSURED
    elif (
        person.marriages > 0 or person.youngest_child != NOBODY or month >= born + 12 * 62 or is_stated(world)
    ):
        year = min(death_year, person.birth_year + 62)
        elapsed = years_not_frozen(person, record, year)
        fill_dollars(world, row, death_year, scratch.dollars)
        is_deemed = is_stated(world) and world.stated[row].insured
        if is_deemed or fully_insured_from(law, scratch.dollars, born, elapsed) <= month:
            record.insured_at_death = FULLY_INSURED
        elif currently_insured(law, scratch.dollars, born, month):
            record.insured_at_death = CURRENTLY_INSURED
        else:
            return False
        compute(
            world, row, month, old_age_basis(law, year, elapsed), death_year, scratch, draft(world, row, 0)
        )
        record.amounts += 1
    return record.insured_at_death != UNINSURED


@subroutine
def reindex_for_widows(world: World, row: int, year: int, scratch: Scratch) -> None:
    """Section 202(e)(2)(B): for one who died before 62, a PIA indexed to each widow(er)'s eligibility."""
    law, person = world.law, world.people[row]
    if world.records[row].insured_at_death != FULLY_INSURED:
        return
    for marriage in range(person.marriages):
        spouse = widened(person.spouse[marriage])
        tie = tie_of(world, spouse, widened(person.spouses_marriage[marriage]))
        if tie.reindexed_pia > 0:
            tie.reindexed_pia = with_colas(law, tie.reindexed_pia, year - 1, year, False)
            continue
        indexed_to = _reindexing_year(world, row, marriage)
        if indexed_to <= year:
            basis = Basis(indexed_to, widened(latest(world, row).computation_years), False)
            compute(world, row, 12 * year, basis, person.death // 12, scratch, draft(world, row, 0))
            tie.reindexed_pia = draft(world, row, 0).formula_pia


@compilable
def _reindexing_year(world: World, row: int, marriage: int) -> int:
    """NEVER for a spouse who is gone by then, or who has no claim on the record."""
    person, widow = world.people[row], world.people[world.people[row].spouse[marriage]]
    eligible = _widows_eligibility_year(widow, widened(person.death))
    year = reindexed_eligibility_year(person.born, person.death // 12, eligible)
    return (
        year
        if widow.gone > 12 * year and lasted_long_enough(world, row, marriage, WIDOW_AFTER_MONTHS)
        else NEVER
    )


@compilable
def next_reindexing(world: World, row: int, year: int) -> int:
    """The first year in which a living widow(er) has a reindexed PIA to compute or to raise."""
    person, first = world.people[row], NEVER // 12
    for marriage in range(person.marriages * (world.records[row].insured_at_death == FULLY_INSURED)):
        if paid_in(world.people[person.spouse[marriage]].gone) > year:
            first = min(first, _reindexing_year(world, row, marriage))
    return first


@compilable
def _widows_eligibility_year(widow: Person, death: int) -> int:
    as_disabled = max(widow.birth_year + DISABLED_WIDOW_AGE, widow.onset // 12)
    stays_disabled = widow.recovery > max(death, 12 * as_disabled + 11)
    return min(widow.birth_year + WIDOW_AGE, as_disabled if stays_disabled else NEVER)
