"""Each person's own record: insured status, the PIA year by year, and when benefits on it start."""

from typing import Any

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.compiled import compilable
from ...calibration.people.disability import FIRST_DISABILITY_YEAR
from ...calibration.timeline import AGES, NEVER
from ...institutions.benefits.claiming import (
    WAITING_MONTHS,
    benefit_scale,
    delayed_credit_months,
    earnings_test_charge,
    full_retirement_month,
    retirement_benefit,
)
from ...institutions.benefits.family import family_maximum
from ...institutions.benefits.insured import (
    currently_insured,
    disability_insured,
    elapsed_years,
    fully_insured_from,
)
from ...institutions.benefits.pia import (
    Basis,
    PiaHistory,
    disability_basis,
    fill_pia_history,
    formula_pia,
    old_age_basis,
    with_colas,
)
from ...institutions.benefits.rounding import dime_below
from ...institutions.law import Law
from ..lives.people import Person

UNINSURED, CURRENTLY_INSURED, FULLY_INSURED = range(3)

RECORD = np.dtype(
    [
        # Of the last benefit started on the record in life, or else of the computation at 62 or at death.
        ("aime", "f8"),
        ("pia", "f8"),  # in that year's dollars
        ("first_benefit", "f8"),  # of a retired worker who was not converted from disability
        ("pia_year", "i4"),
        ("eligibility_year", "i4"),  # 0 where there is no computation
        ("computation_years", "i4"),
        # Months, or NEVER
        ("disability_start", "i4"),
        ("disability_end", "i4"),
        ("insured_from", "i4"),
        ("claim", "i4"),  # of any old-age benefit: filing for one is filing for all
        ("retirement_start", "i4"),
        ("full_retirement", "i4"),
        ("months_withheld", "i4"),
        # The family maximum as a multiple of the PIA
        ("family_ratio", "f8"),
        ("disability_family_ratio", "f8"),
        # For survivors
        ("insured_at_death", "i4"),
        ("pia_at_death", "f8"),
        ("paying_record", "i4"),  # the row of the last other person on whose record this one drew, or -1
    ],
    align=True,
)
Record = Any


@compilable
def claiming_month(law: Law, person: Person) -> int:
    """How a plan responds to a reform: claims at or after the full age move with it, those at 62 do not move,
    and those between move in proportion. Nobody claims before the earliest age or after credits stop."""
    cohort = law[person.birth_year + 62]
    full, planned = cohort.current_law_full_age_months, person.claim_age_months
    shift = (cohort.full_age_months - full) * min((planned - 745) / (full - 745), 1.0)
    age = max(planned + int(np.rint(shift)), cohort.earliest_age_months + 1)
    return person.born + min(age, cohort.last_credit_age_months)


@compilable
def fill_record(
    law: Law, person: Person, earnings: Floats, record: Record, pia: Floats, history: PiaHistory
) -> None:
    record.disability_start = record.disability_end = record.retirement_start = record.insured_from = NEVER
    record.full_retirement, record.claim = (
        full_retirement_month(law, person.born),
        claiming_month(law, person),
    )
    record.paying_record = -1
    if not person.authorized:  # section 214(c)
        return
    frozen_years = _disability(law, person, earnings, record, pia, history)
    if record.disability_end == record.full_retirement:
        _convert(law, person, record, pia)
    elif record.disability_end != person.gone and person.gone >= person.born + 12 * 62:
        _retirement(law, person, earnings, frozen_years, record, pia, history)
    if person.death != NEVER and (person.marriages > 0 or person.youngest_child >= 0):
        _at_death(law, person, earnings, frozen_years, record, pia, history)


@compilable
def _keep(
    law: Law,
    person: Person,
    basis: Basis,
    start: int,
    last_year: int,
    record: Record,
    pia: Floats,
    history: PiaHistory,
) -> None:
    for age in range(basis.eligibility_year - person.birth_year, last_year - person.birth_year + 1):
        pia[age] = history[age].pia
    year = min(start // 12, last_year)
    row = history[year - person.birth_year]
    record.aime, record.pia, record.pia_year = row.aime, row.pia, year
    record.eligibility_year, record.computation_years = basis.eligibility_year, basis.computation_years
    amount = max(row.pia_at_eligibility, 1.0)
    record.family_ratio = family_maximum(law, basis.eligibility_year, row.aime, amount, False) / amount
    if basis.disabled:
        record.disability_family_ratio = (
            family_maximum(law, basis.eligibility_year, row.aime, amount, True) / amount
        )


@compilable
def _last_year(person: Person, month: int) -> int:
    return min(month // 12, person.birth_year + AGES - 1)


@compilable
def _disability(
    law: Law, person: Person, earnings: Floats, record: Record, pia: Floats, history: PiaHistory
) -> int:
    """Returns the years before 62 that the freeze takes out of later computations."""
    onset, born = int(person.onset), int(person.born)
    start, end = onset + WAITING_MONTHS, min(person.recovery, person.gone, record.full_retirement)
    if (
        start >= end
        or onset < 12 * FIRST_DISABILITY_YEAR
        or not disability_insured(law, earnings, born, onset)
    ):
        return 0
    record.disability_start, record.disability_end = start, end
    year = min(onset // 12, person.birth_year + 62)
    basis = disability_basis(law, year, elapsed_years(born, year))
    fill_pia_history(law, earnings, born, basis, _last_year(person, end), history)
    _keep(law, person, basis, start, _last_year(person, end), record, pia, history)
    return min(end // 12 + 1, person.birth_year + 62) - year


@compilable
def _convert(law: Law, person: Person, record: Record, pia: Floats) -> None:
    """At the full age the disability benefit goes on as a retirement benefit.

    A reform that spares the disabled applies from the next year, for the share of 22 to 62 not disabled.
    """
    record.claim = record.retirement_start = record.insured_from = record.full_retirement
    year, at_62 = record.full_retirement // 12, person.birth_year + 62
    aime = max(record.aime, 1.0) * law[at_62 - 2].awi / law[record.eligibility_year - 2].awi
    as_disabled = formula_pia(law[at_62], aime, True)
    as_retired = formula_pia(law[at_62], aime, False) / as_disabled if as_disabled > 0 else 1.0
    not_disabled = min(max(record.eligibility_year - person.birth_year - 22, 0) / 40, 1.0)
    amount = dime_below(stored_pia(pia, year - person.birth_year) * (1 - not_disabled * (1 - as_retired)))
    for later in range(year + 1, _last_year(person, int(person.gone)) + 1):
        pia[later - person.birth_year] = amount = with_colas(law, amount, later - 1, later, False)


@compilable
def _retirement(
    law: Law,
    person: Person,
    earnings: Floats,
    frozen_years: int,
    record: Record,
    pia: Floats,
    history: PiaHistory,
) -> None:
    born, year, last_year = int(person.born), person.birth_year + 62, _last_year(person, int(person.gone))
    elapsed = elapsed_years(born, year) - frozen_years
    record.insured_from = fully_insured_from(law, earnings, born, elapsed)
    if record.insured_from >= person.gone:
        return
    start = max(
        record.claim, record.insured_from, record.disability_end if record.disability_end != NEVER else 0
    )
    basis = old_age_basis(law, year, elapsed, 0)
    fill_pia_history(law, earnings, born, basis, last_year, history)
    _keep(law, person, basis, start, last_year, record, pia, history)
    if start < person.gone:
        record.retirement_start = start
        first = own_retirement_benefit(law, person, record, record.pia, start)
        record.first_benefit = first * benefit_scale(law[(start + 1) // 12], start - born)
        record.months_withheld = _months_withheld(law, person, earnings, record, pia)


@compilable
def yearly_charge(
    law: Law, person: Person, earnings: Floats, year: int, first_year: int, full_retirement: int
) -> float:
    """The earnings test. Someone who claims as they stop work earned that year's pay before claiming."""
    age = year - person.birth_year
    if year == first_year and (
        age + 1 == AGES or earnings[age + 1] <= law[year + 1].current_law_exempt_amount
    ):
        return 0.0
    return earnings_test_charge(law[year], float(earnings[age]), year, full_retirement)


@compilable
def _months_withheld(law: Law, person: Person, earnings: Floats, record: Record, pia: Floats) -> int:
    """Months with any withholding, which leave the reduction at the full age (section 202(q)(7))."""
    start, full, withheld = record.retirement_start, int(record.full_retirement), 0
    for year in range(start // 12, min(full, person.gone) // 12 + 1):
        charge = yearly_charge(law, person, earnings, year, start // 12, full)
        if charge > 0 and start < full:
            monthly = own_retirement_benefit(
                law, person, record, stored_pia(pia, year - person.birth_year), start
            )
            months = min(full, 12 * year + 12) - max(start, 12 * year)
            withheld += int(min(np.ceil(charge / max(monthly, 1.0)), months))
    return withheld


@compilable
def stored_pia(pia: Floats, age: int) -> float:
    """PIAs are kept in single precision, to save memory; this restores the exact dime."""
    return np.rint(10.0 * pia[age]) / 10


@compilable
def own_retirement_benefit(law: Law, person: Person, record: Record, pia: float, month: int) -> float:
    """For a worker who died before claiming, the benefit with the credits earned by then."""
    start = int(min(record.retirement_start, max(person.gone, record.full_retirement)))
    early = record.full_retirement - start - record.months_withheld * (month >= record.full_retirement)
    delayed = 0
    if start > record.full_retirement:
        delayed = delayed_credit_months(law, int(person.born), int(record.insured_from), start, month)
    return retirement_benefit(law[person.birth_year + 62], pia, early, delayed)


@compilable
def _at_death(
    law: Law,
    person: Person,
    earnings: Floats,
    frozen_years: int,
    record: Record,
    pia: Floats,
    history: PiaHistory,
) -> None:
    born, death = int(person.born), int(person.death)
    age = death // 12 - person.birth_year
    on_disability_pia = record.disability_end == death or record.disability_end == record.full_retirement
    if on_disability_pia or (record.insured_from < death and earnings[age] == 0):
        record.insured_at_death, record.pia_at_death = FULLY_INSURED, stored_pia(pia, age)
    else:
        year = min(death // 12, person.birth_year + 62)
        elapsed = max(elapsed_years(born, year) - frozen_years, 0)
        if fully_insured_from(law, earnings, born, elapsed) <= death:
            record.insured_at_death = FULLY_INSURED
        elif currently_insured(law, earnings, born, death):
            record.insured_at_death = CURRENTLY_INSURED
        else:
            return
        basis = old_age_basis(law, year, elapsed, death // 12)
        fill_pia_history(law, earnings, born, basis, death // 12, history)
        record.pia_at_death = history[age].pia
        if record.eligibility_year == 0:
            _keep(law, person, basis, death, death // 12, record, pia, history)
