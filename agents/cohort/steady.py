"""Steady people: those paid on their own record alone, or not at all, for whom a year brings only a COLA.

They are most beneficiaries in most years, and are paid without reading their record or their relatives'. A
spell lasts until the next date that their last sheet met, or until their record or a spouse's has news.
"""

from typing import Annotated

import numpy as np

from ...calibration.support.compiled import compilable
from ...calibration.support.structs import dtype_of
from ...institutions.benefits.claiming import benefit_scale, retirement_benefit
from ...institutions.benefits.kinds import Kind
from ...institutions.law import Law
from ...institutions.law.rounding import dollar_below
from ..lives.people import NOBODY
from .amounts import FIRST_DECEMBER_COLA, latest, special_minimum
from .schedule import Schedule, may_be_child
from .sheet import Sheet
from .state import World, is_stated, paid_in

# Amounts that get the same COLAs keep their order, unless they are so close that rounding can swap them.
CLEARLY_LOWER, ROUNDING_DOLLARS = 0.98, 5


class Steady:
    months_early: Annotated[int, "i2"]
    months_delayed: Annotated[int, "i2"]
    kind: Annotated[int, "i1"]
    sex: Annotated[int, "i1"]


STEADY = dtype_of(Steady)


@compilable
def is_steady_year(law: Law, year: int) -> bool:
    """Whether the law treats every benefit alike from last year's payments to this year's."""
    has_one_cola = year > FIRST_DECEMBER_COLA and law[year - 1].cola == law[year - 1].disability_cola
    return (
        has_one_cola
        and law[year - 1].cola >= 0
        and not law[year].is_uneven
        and law[year].older_change == 0
        and law[year].couple_share == 0
    )


@compilable
def start_spell(world: World, row: int, sheet: Sheet, schedule: Schedule, steady: Steady) -> None:
    """Note the years that will be like the sheet of this year's last month, if any."""
    person, year = world.people[row], paid_in(sheet.month)
    schedule.steady_until[row] = 0
    if is_stated(world) or sheet.excess > 0 or world.records[row].back_pay > 0:
        return
    if sheet.kind == Kind.NONE.value:
        if sheet.worker != NOBODY or may_be_child(person, year):  # a parent's news ends no spell
            return
        schedule.rival_limit[row] = np.inf
    else:
        room = CLEARLY_LOWER * sheet.own_pia - ROUNDING_DOLLARS
        if max(sheet.rival, special_minimum(world.law, latest(world, row), year)) > room:
            return
        share = max(world.law[person.birth_year + 62].spouse_share, 1e-9)
        schedule.rival_limit[row] = room / share * (sheet.worker == NOBODY)
    steady.months_early, steady.months_delayed = sheet.months_early, sheet.months_delayed
    steady.kind, steady.sex = sheet.kind, person.sex
    schedule.steady_until[row] = paid_in(sheet.next_event) - 1


@compilable
def steady_benefit(law: Law, birth_year: int, year: int, pia: float, steady: Steady) -> float:
    own = retirement_benefit(law[birth_year + 62], pia, steady.months_early + 0, steady.months_delayed + 0)
    return dollar_below(own * benefit_scale(law[year], 0)) * (steady.kind != Kind.NONE.value)
