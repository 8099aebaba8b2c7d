"""Runs the engine over every cohort: first each person's own record, then what all records pay."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compiled
from ...calibration.timeline import AGES, FIRST_COHORT
from ...institutions.benefits.pia import PiaHistory, new_pia_history
from ...institutions.law import Law
from ..lives import Lives
from ..threads import Progress, for_each
from .earnings import Work, add_work, fill_dollars, law_columns
from .kinds import Kind
from .payments import PAYMENTS, Scratch, pay_cohort
from .records import RECORD, fill_record
from .spells import MOST_SPELLS, SPELL, World


@dataclass(frozen=True, eq=False)
class Benefits:
    records: Any  # RECORD, by person
    # By person and age
    pia: Floats  # monthly, for the payments of that year
    paid: Floats  # nominal dollars, as scheduled
    kind: Ints  # a Kind: that of the year's last payment
    # By cohort from FIRST_COHORT, and age
    work: Work
    payments: Any  # PAYMENTS, also by sex and kind


def world_of(law: Law, lives: Lives, benefits: Benefits) -> World:
    return World(law, law_columns(law), lives.people, lives.earnings, benefits.records, benefits.pia)


def apply_law(law: Law, lives: Lives, progress: Progress | None = None) -> Benefits:
    shape, cohorts = lives.earnings.shape, len(lives.birth_years)
    benefits = Benefits(
        records=np.zeros(shape[0], RECORD).view(np.recarray),
        pia=np.zeros(shape, np.float32),
        paid=np.zeros(shape, np.float32),
        kind=np.zeros(shape, np.int8),
        work=Work(*np.zeros((len(Work._fields), cohorts, AGES))),
        payments=np.zeros((cohorts, AGES, 2, len(Kind)), PAYMENTS).view(np.recarray),
    )
    world = world_of(law, lives, benefits)

    def own_records(birth_year: int) -> None:
        rows = lives.cohort(birth_year)
        work = Work(*(totals[birth_year - FIRST_COHORT] for totals in benefits.work))
        _fill_records(world, rows.start, rows.stop, work, np.zeros(AGES), np.zeros(AGES), new_pia_history())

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
    world: World, first: int, end: int, work: Work, dollars: Floats, taxes: Floats, history: PiaHistory
) -> None:
    for row in range(first, end):
        fill_dollars(world, row, dollars)
        fill_record(world.law, world.people[row], dollars, world.records[row], world.pia[row], history)
        add_work(world, row, dollars, taxes, work)
