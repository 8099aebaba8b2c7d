"""Which computation of the PIA each event calls for (section 215(a)(2) and (b))."""

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, NEVER, NO_YEAR
from ...institutions.benefits.amounts import Amounts, new_amounts, set_addition, special_minimum
from ...institutions.benefits.claiming import WIDOW_AGE
from ...institutions.benefits.entitlement import DISABLED_WIDOW_AGE, WIDOW_AFTER_MONTHS, lasted_long_enough
from ...institutions.benefits.family import family_maximum
from ...institutions.benefits.insured import currently_insured, elapsed_years, fully_insured_from
from ...institutions.benefits.months import first_month, paid_in
from ...institutions.benefits.pia import (
    Basis,
    Computation,
    Tally,
    add_year,
    can_add_year,
    compute_pia,
    disability_basis,
    formula_pia,
    old_age_basis,
    pia_at_eligibility,
    reindexed_eligibility_year,
    start_tally,
    with_cola,
    with_colas,
)
from ...institutions.benefits.record import (
    CURRENTLY_INSURED,
    FULLY_INSURED,
    UNINSURED,
    Marriage,
    Record,
    marriages_of,
)
from ...institutions.law import Law
from ...institutions.law.rounding import dime_below, dime_of_year
from .care import count_care, with_childcare_dropouts
from .claims import waiting_period_start
from .work import dollars_earned, fill_dollars
from .world import World, children_of, has_pia, is_stated, latest

DISABILITY_PIA_LASTS_MONTHS = 12  # after the benefit ends (section 215(a)(2))


@compilable
def _adopt(world: World, row: int, month: int, amounts: Amounts) -> None:
    """Put these amounts on the record from a month on. Those of the year's earlier months move back."""
    kept = int(has_pia(world, row))
    while kept and world.amounts[kept - 1, row].since > first_month(paid_in(month)):
        kept += 1
    for place in range(kept, 0, -1):
        world.amounts[place, row] = world.amounts[place - 1, row]
    world.amounts[0, row] = amounts
    latest(world, row).since = month if kept else 0


@compilable
def computation_for(world: World, row: int, basis: Basis, last_year: int) -> Computation:
    """From the earnings through `last_year`."""
    law, first_year = world.law, basis.eligibility_year
    if is_stated(world) and world.stated[row].aime >= 0:
        aime = world.stated[row].aime * law[first_year - 2].awi / law[FIRST_PROJECTED_YEAR - 2].awi
        exact = pia_at_eligibility(law[first_year], aime, 0.0, 0, basis.disabled)
        return Computation(aime, dime_of_year(exact, first_year), 0)
    return compute_pia(
        law[first_year], _tally(world, row, basis, last_year), world.yearly_pias[row], basis.disabled
    )


@compilable
def _tally(world: World, row: int, basis: Basis, last_year: int) -> Tally:
    """A recomputation adds its years to the record's last tally, for as long as that knows enough."""
    tally, yearly_pias = world.tallies[row], world.yearly_pias[row]
    is_same = (
        tally.eligibility_year == basis.eligibility_year
        and tally.computation_years == basis.computation_years
    )
    while is_same and tally.last_year < last_year and can_add_year(world.law, tally, yearly_pias):
        add_year(world.law, dollars_earned(world, row, tally.last_year + 1), tally, yearly_pias)
    counts_care = world.law[basis.eligibility_year].counts_care
    if is_same and tally.last_year == last_year and not counts_care:
        return tally
    dollars, dropped, care_years = world.by_age[0], 0, 0
    fill_dollars(world, row, last_year, dollars)
    if counts_care:
        dropped, care_years = count_care(world, row, basis.eligibility_year, dollars, world.by_age[2])
    basis = Basis(basis.eligibility_year, max(basis.computation_years - dropped, 2), basis.disabled)
    birth_year = world.vitals[row].birth_year
    start_tally(world.law, dollars, birth_year, basis, last_year, world.by_age[1], tally, yearly_pias)
    tally.work_quarters += 4 * care_years
    return tally


@compilable
def _fill(law: Law, birth_year: int, month: int, basis: Basis, result: Computation, amounts: Amounts) -> None:
    """Fill in new `amounts`, with the family maximum and the COLAs up to `month`."""
    first_year, year = basis.eligibility_year, paid_in(month)
    amounts.eligibility_year, amounts.computation_years, amounts.disabled = basis
    amounts.aime, amounts.pia_at_eligibility, amounts.coverage_years = result
    pia, maximum = result.pia, family_maximum(law, first_year, result.aime, result.pia, basis.disabled)
    for each in range(first_year, year):
        pia, maximum = (
            with_cola(law, pia, each, basis.disabled),
            with_cola(law, maximum, each, basis.disabled),
        )
    amounts.birth_year, amounts.formula_pia, amounts.family_maximum = birth_year, pia, maximum
    if law[year].adds_to_pias:
        set_addition(law, amounts, year)


@compilable
def _compute(world: World, row: int, month: int, basis: Basis, last_year: int, amounts: Amounts) -> Amounts:
    """Fill in `amounts` for `month`, from the earnings through `last_year`."""
    result = computation_for(world, row, basis, last_year)
    _fill(world.law, world.vitals[row].birth_year, month, basis, result, amounts)
    return amounts


@compilable
def years_not_frozen(record: Record, eligibility_year: int) -> int:
    """The elapsed years, less any that were partly in a period of disability."""
    frozen = 0
    if record.disability_start != NEVER:
        frozen = max(min(record.disability_end // 12 + 1, eligibility_year) - record.onset // 12, 0)
    return max(elapsed_years(record.born, eligibility_year) - frozen, 0)


@compilable
def for_disability(world: World, row: int, month: int) -> None:
    """The higher of the PIAs as of the onset, with the freeze, and as of the waiting period."""
    law, record = world.law, world.records[row]
    first = min(record.onset // 12, record.birth_year + 62)
    last = min(waiting_period_start(world, row) // 12, record.birth_year + 62)
    frozen, later = new_amounts(), new_amounts()
    for year in range(first, last + 1):
        elapsed = elapsed_years(record.born, year)
        basis = with_childcare_dropouts(
            world, row, disability_basis(law, year, elapsed), elapsed, month // 12 - 1
        )
        _compute(world, row, month, basis, month // 12 - 1, frozen if year == first else later)
    if last > first and later.formula_pia > max(
        frozen.formula_pia, special_minimum(law, frozen, paid_in(month))
    ):
        later.non_freeze = True
        later.family_maximum = later.family_maximum if later.aime > frozen.aime else frozen.family_maximum
        _adopt(world, row, month, later)
    else:
        _adopt(world, row, month, frozen)


@compilable
def _disability_pia_holds(world: World, row: int, month: int) -> bool:
    is_recent = month - world.records[row].disability_end < DISABILITY_PIA_LASTS_MONTHS
    return latest(world, row).disabled and is_recent


@compilable
def for_old_age(world: World, row: int, month: int) -> None:
    record = world.records[row]
    if _disability_pia_holds(world, row, month):
        _keep_disability_pia(world, row, month, _share_kept_in_old_age(world.law, latest(world, row)))
        return
    year = record.birth_year + 62
    basis = old_age_basis(world.law, year, years_not_frozen(record, year))
    _adopt(world, row, month, _compute(world, row, month, basis, month // 12 - 1, new_amounts()))


@compilable
def _share_kept_in_old_age(law: Law, amounts: Amounts) -> float:
    """1 under current law. A reform that spares the disabled applies to the part of 22 to 62 not disabled."""
    at_62 = amounts.birth_year + 62
    if law[at_62].converted_keep_pia:
        return 1.0
    aime = max(amounts.aime, 1.0) * law[at_62 - 2].awi / law[amounts.eligibility_year - 2].awi
    as_disabled = formula_pia(law[at_62], aime, True)
    as_retired = formula_pia(law[at_62], aime, False) / as_disabled if as_disabled > 0 else 1.0
    not_disabled = min(max(amounts.eligibility_year - amounts.birth_year - 22, 0) / 40, 1.0)
    return 1 - not_disabled * (1 - as_retired)


@compilable
def _keep_disability_pia(world: World, row: int, month: int, share: float) -> None:
    """The PIA goes on, with the ordinary family maximum in place of the disabled worker's."""
    _adopt(world, row, month, latest(world, row))
    amounts = latest(world, row)
    year, amounts.disabled, amounts.converted = amounts.eligibility_year, False, True
    amounts.formula_pia = dime_below(share * amounts.formula_pia)
    amounts.pia_at_eligibility = dime_below(share * amounts.pia_at_eligibility)
    maximum = family_maximum(world.law, year, amounts.aime, amounts.pia_at_eligibility, False)
    amounts.family_maximum = with_colas(world.law, maximum, year, paid_in(month), True)


@compilable
def recompute(world: World, row: int, month: int, last_year: int) -> None:
    old = latest(world, row)
    _adopt_if_no_lower(
        world, row, month, Basis(old.eligibility_year, old.computation_years, old.disabled), last_year
    )


@compilable
def _adopt_if_no_lower(world: World, row: int, month: int, basis: Basis, last_year: int) -> None:
    result, old, new = computation_for(world, row, basis, last_year), latest(world, row), new_amounts()
    is_same = result == (old.aime, old.pia_at_eligibility, old.coverage_years)
    if is_same and not old.converted:  # a converted record's COLAs may have been a disabled worker's
        return
    _fill(world.law, old.birth_year, month, basis, result, new)
    if new.formula_pia >= old.formula_pia:
        new.converted = old.converted
        _adopt(world, row, month, new)


@compilable
def at_death(world: World, row: int, month: int) -> None:
    """Compute any PIA for survivors, with the last year's earnings at once."""
    law, record, death_year = world.law, world.records[row], month // 12
    if _disability_pia_holds(world, row, month):
        _keep_disability_pia(world, row, month, 1.0)
        year = latest(world, row).eligibility_year
        basis = old_age_basis(law, year, elapsed_years(record.born, year))  # five years drop out for everyone
        _adopt_if_no_lower(world, row, month, basis, death_year)
        record.insured_at_death = FULLY_INSURED
    elif has_pia(world, row) and not latest(world, row).disabled:
        if dollars_earned(world, row, death_year) + dollars_earned(world, row, death_year - 1) > 0:
            recompute(world, row, month, death_year)
        record.insured_at_death = FULLY_INSURED
    elif _may_matter(world, row, month):
        year = min(death_year, record.birth_year + 62)
        elapsed, dollars = years_not_frozen(record, year), world.by_age[0]
        fill_dollars(world, row, death_year, dollars)
        if is_deemed_insured(world, row) or fully_insured_from(law, dollars, record.born, elapsed) <= month:
            record.insured_at_death = FULLY_INSURED
        elif currently_insured(law, dollars, record.born, month):
            record.insured_at_death = CURRENTLY_INSURED
        if record.insured_at_death != UNINSURED:
            basis = old_age_basis(law, year, elapsed)
            _adopt(world, row, month, _compute(world, row, month, basis, death_year, new_amounts()))


@compilable
def _may_matter(world: World, row: int, death: int) -> bool:
    """Whether a PIA at death could pay anyone, or belongs in the tables of people."""
    record = world.records[row]
    has_family = record.marriages > 0 or len(children_of(world, row)) > 0
    return has_family or death >= record.born + 12 * 62 or is_stated(world)


@compilable
def is_deemed_insured(world: World, row: int) -> bool:
    return is_stated(world) and world.stated[row].insured


@compilable
def reindex_for_widows(world: World, row: int, year: int) -> int:
    """Section 202(e)(2)(B): for one who died before 62, a PIA indexed to each widow(er)'s eligibility.

    Returns the next year in which there may be one to compute.
    """
    record, next_year = world.records[row], NO_YEAR
    if record.insured_at_death != FULLY_INSURED:
        return next_year
    for number in marriages_of(record):
        own = world.marriages[number]
        theirs, indexed_to = world.marriages[own.other_side], _reindexing_year(world, record, own, year)
        if indexed_to > year:
            next_year = min(next_year, indexed_to)
        elif theirs.reindexed_in == 0:
            basis = Basis(indexed_to, latest(world, row).computation_years, False)
            amounts = _compute(world, row, 12 * year, basis, record.death // 12, new_amounts())
            theirs.reindexed_pia = amounts.formula_pia
            theirs.reindexed_in = world.next_assessment[own.spouse] = year
    return next_year


@compilable
def _reindexing_year(world: World, record: Record, marriage: Marriage, year: int) -> int:
    """NEVER for a spouse who is gone by then, or who has no claim on the record."""
    widow = world.people[marriage.spouse]
    as_disabled = max(widow.birth_year + DISABLED_WIDOW_AGE, widow.onset // 12)
    stays_disabled = widow.recovery > max(record.death, 12 * as_disabled + 11)
    eligible = min(widow.birth_year + WIDOW_AGE, as_disabled if stays_disabled else NEVER)
    indexed_to = reindexed_eligibility_year(record.born, record.death // 12, eligible)
    has_claim = widow.gone > 12 * indexed_to and lasted_long_enough(
        world.law[year], marriage, WIDOW_AFTER_MONTHS
    )
    return indexed_to if has_claim else NEVER
