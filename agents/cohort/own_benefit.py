"""What a person's own record pays them in a month."""

from typing import NamedTuple

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.claiming import delayed_credit_months, reduction, retirement_benefit
from ...institutions.law import Law
from ...institutions.law.rounding import dime_below
from ..lives.people import Person
from .amounts import amounts_in, formula_in, latest, pia_in
from .sheet import Sheet, during, reached
from .state import Record, World, widened


class OwnBenefit(NamedTuple):
    pia: float
    benefit: float
    months_early: int
    months_delayed: int


@compilable
def is_disabled(record: Record, sheet: Sheet) -> bool:
    return during(sheet, record.disability_start, record.disability_end)


@compilable
def entitled_since(record: Record, sheet: Sheet) -> int:
    """The start of a living worker's unbroken entitlement, or NEVER if there is none in the month."""
    if reached(sheet, record.retirement_start):
        follows_disability = record.disability_end == record.retirement_start
        return widened(record.disability_start if follows_disability else record.retirement_start)
    return widened(record.disability_start) if is_disabled(record, sheet) else NEVER


@compilable
def own_benefit(world: World, row: int, sheet: Sheet) -> OwnBenefit:
    """For an entitled worker. For a dead one, what would be paid with the credits earned by death."""
    law, person, record = world.law, world.people[row], world.records[row]
    amounts = amounts_in(world, row, sheet)
    pia, terms = pia_in(law, amounts, sheet), law[person.birth_year + 62]
    if record.retirement_start < record.full_retirement:
        early = _months_early(person, record, sheet)
        return OwnBenefit(pia, retirement_benefit(terms, pia, early, 0), early, 0)
    if terms.conversion_reduction > 0 and (amounts.disabled or amounts.converted):
        earliest = person.born + terms.earliest_age_months
        if earliest < person.gone and reached(sheet, earliest):
            lost = terms.conversion_reduction * reduction(
                terms, terms.full_age_months - terms.earliest_age_months, False
            )
            return OwnBenefit(pia, dime_below(pia * (1 - lost)), 0, 0)
    delayed = _months_delayed(law, person, record, sheet)
    # Delayed credits do not raise the special minimum.
    formula = formula_in(law, amounts, sheet)
    return OwnBenefit(pia, max(retirement_benefit(terms, formula, 0, delayed), pia), 0, delayed)


@compilable
def as_if_claimed(world: World, row: int, own: OwnBenefit) -> float:
    """A dead worker's benefit. One who was never entitled counts as having claimed at death, or at 62."""
    person, record = world.people[row], world.records[row]
    if record.retirement_start < person.gone or latest(world, row).converted:
        return own.benefit
    terms = world.law[person.birth_year + 62]
    early = terms.full_age_months - max(person.gone - person.born, 12 * 62)
    return retirement_benefit(terms, own.pia, early, 0) if early > 0 else own.benefit


@compilable
def _months_early(person: Person, record: Record, sheet: Sheet) -> int:
    """Section 202(q)(2) and (7): months withheld, or spent on disability benefits, leave the reduction."""
    start, full = record.retirement_start, record.full_retirement
    withheld = record.months_withheld + (record.months_withheld_now if sheet.tested else 0)
    disabled_months = 0
    if start < record.disability_start and reached(sheet, record.disability_start):
        if record.disability_end == person.gone or not reached(sheet, record.disability_end):
            return record.disability_start - start - withheld
        disabled_months = record.disability_end - record.disability_start
    return full - start - (withheld + disabled_months if reached(sheet, full) else 0)


@compilable
def _months_delayed(law: Law, person: Person, record: Record, sheet: Sheet) -> int:
    start, born = widened(min(record.retirement_start, person.gone)), widened(person.born)
    if start <= record.full_retirement or not reached(sheet, start):
        return 0
    # The credits of the year of claiming wait for the next January, the last age, or death.
    last_credit = born + law[person.birth_year + 62].last_credit_age_months
    all_count = reached(sheet, min(12 * (start // 12 + 1), last_credit, person.gone))
    return delayed_credit_months(
        law, born, widened(max(record.insured_from, record.full_retirement)), start, all_count
    )
