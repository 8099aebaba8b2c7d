"""Runs the engine over every cohort: first each person's own record, then what all records pay."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compilable, compiled
from ...calibration.timeline import AGES, FIRST_COHORT
from ...institutions.benefits.covered import payroll_tax
from ...institutions.benefits.pia import PiaHistory, new_pia_history
from ...institutions.law import Law
from ..lives import Lives
from ..lives.people import Person
from ..threads import Progress, for_each
from .dependants import fill_dollars
from .kinds import Kind
from .payments import PAYMENTS, Scratch, pay_cohort
from .records import RECORD, fill_record
from .spells import MOST_SPELLS, SPELL, World

# By age, for the whole country. `alive` is on 1 July, and the payroll is what current law would tax.
WORK = np.dtype([(name, "f8") for name in ("alive", "workers", "earnings", "taxable_payroll", "payroll_tax")])


@dataclass(frozen=True, eq=False)
class Benefits:
    records: Any  # RECORD, by person
    # By person and age
    pia: Floats  # monthly, for the payments of that year
    paid: Floats  # nominal dollars, as scheduled
    kind: Ints  # a Kind: that of the year's last payment
    # By cohort from FIRST_COHORT, and age
    work: Any  # WORK
    payments: Any  # PAYMENTS, also by sex and kind


def apply_law(law: Law, lives: Lives, progress: Progress | None = None) -> Benefits:
    shape, cohorts = lives.earnings.shape, len(lives.birth_years)
    benefits = Benefits(
        records=np.zeros(shape[0], RECORD).view(np.recarray),
        pia=np.zeros(shape, np.float32),
        paid=np.zeros(shape, np.float32),
        kind=np.zeros(shape, np.int8),
        work=np.zeros((cohorts, AGES), WORK).view(np.recarray),
        payments=np.zeros((cohorts, AGES, 2, len(Kind)), PAYMENTS).view(np.recarray),
    )
    world = World(law, lives.people, lives.earnings, benefits.records, benefits.pia)

    def own_records(birth_year: int) -> None:
        rows, work = lives.cohort(birth_year), benefits.work[birth_year - FIRST_COHORT]
        _fill_records(world, rows.start, rows.stop, work, np.zeros(AGES), new_pia_history())

    def payments(birth_year: int) -> None:
        rows, totals = lives.cohort(birth_year), benefits.payments[birth_year - FIRST_COHORT]
        spells = np.zeros(MOST_SPELLS + 1, SPELL).view(np.recarray)
        scratch = Scratch(np.zeros(AGES), np.zeros(AGES), new_pia_history(), spells)
        pay_cohort(world, rows.start, rows.stop, benefits.paid, benefits.kind, totals, scratch)

    for_each(own_records, lives.birth_years, "Computing PIAs", progress)
    for_each(payments, lives.birth_years, "Paying benefits", progress)
    return benefits


@compiled
def _fill_records(
    world: World, first: int, end: int, work: Any, dollars: Floats, history: PiaHistory
) -> None:
    for row in range(first, end):
        person = world.people[row]
        fill_dollars(world.law, person, world.earnings[row], dollars)
        fill_record(world.law, person, dollars, world.records[row], world.pia[row], history)
        _add_work(world.law[person.birth_year :], person, dollars, work)


@compilable
def _add_work(law_by_age: Law, person: Person, dollars: Floats, work: Any) -> None:
    weight, start = person.weight, 12 * person.birth_year
    for totals in work[(person.arrival - start + 6) // 12 : (person.gone - start + 6) // 12]:  # each 1 July
        totals.alive += weight
    for age, earned in enumerate(dollars[: (person.gone - start) // 12 + 1]):
        if earned > 0:
            law, totals = law_by_age[age], work[age]
            taxable, tax = min(earned, law.current_law_maximum), payroll_tax(law, earned)
            totals.workers += weight
            totals.earnings += weight * earned
            totals.taxable_payroll += weight * taxable
            totals.payroll_tax += weight * tax
