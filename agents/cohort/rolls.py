"""Everyone's state under one law, and the phases that take it through a year."""

from collections.abc import Callable, Sequence

import numpy as np

from ...calibration.people.assumed import ADULT_AGE
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.pages import give_back, keep_sparse
from ...calibration.support.structs import Table, new_table
from ...calibration.support.threads import for_each, in_lanes, thread_count
from ...calibration.support.timeline import AGES, FIRST_COHORT, FIRST_WORKING_AGE, LAST_WORKING_AGE
from ...institutions.benefits.kinds import Kind
from ...institutions.law import Law
from ..lives import Lives
from .adjustments import adjust
from .desk import Desk, new_desk
from .earnings import Payroll, Work, earn
from .earnings_test import charge_earnings
from .payments import PAYMENT, Drawn, Payments, pay
from .records import review
from .schedule import enrol, new_schedule
from .snapshots import Snapshot, arrays_in
from .state import ADJUSTMENT, AMOUNTS, MOST_AMOUNTS, RECORD, STATED, TALLY, TIE, Records, Stated, World
from .steady import STEADY

PEOPLE_A_LANE = 20_000  # with fewer, handing work to another thread costs more than it saves
RARE_AGE, COMMON_AMOUNTS = 104, 2  # few live past this age, or have more sets of amounts in a year
FREED_EVERY_YEARS = 5  # doing it yearly would add a tenth to a small run


class Rolls:
    """Common arrays, of which each cohort owns a slice. Those by age hold one age's values together.

    A phase is one compiled call for each core, over all the cohorts that it concerns. A year reads no later
    year's law, so the table may be amended between years.
    """

    def __init__(
        self, law: Law, lives: Lives, stated: Table[Stated] | None = None, snapshots: Sequence[Snapshot] = ()
    ) -> None:
        """Nobody has been born yet, unless `snapshots` give the state of other rolls of the same lives."""
        people, count, cohorts = lives.people, len(lives.people), len(lives.birth_years)
        self.lives, self.law = lives, law
        self.records: Records = new_table(RECORD, count)
        self.work = Work(*np.zeros((len(Work._fields), cohorts, AGES)))
        self.payments: Payments = new_table(PAYMENT, (cohorts, AGES, 2, len(Kind)))
        self.paid = np.zeros((count, AGES), np.float32, order="F")  # nominal dollars, as scheduled
        self.kind = np.zeros((count, AGES), np.int8, order="F")
        self.payroll = Payroll(
            *(np.array(people[name]) for name in ("weight", "arrival", "gone")), *np.zeros((2, count))
        )
        self.drawn = Drawn(
            np.zeros(count),
            np.zeros(count),
            self.paid,
            self.kind,
            self.payments,
            new_table(STEADY, count),
            self.payroll.weight,
        )
        ties = np.cumsum(people.marriages, dtype=np.int64)
        earnings = np.asfortranarray(lives.earnings, np.float32)  # another layout would be compiled afresh
        amounts = new_table(AMOUNTS, (MOST_AMOUNTS, count))
        self.world = World(
            law,
            people,
            earnings,
            earnings,
            lives.means,
            new_table(STATED, 0) if stated is None else stated,
            self.records,
            amounts,
            new_table(TIE, int(ties[-1])),
            new_table(TALLY, count),
            new_table(ADJUSTMENT, count),
            np.array([FIRST_COHORT]),
            np.zeros(count),
        )
        for rare in self.paid[:, RARE_AGE:], self.kind[:, RARE_AGE:], amounts[COMMON_AMOUNTS:]:
            keep_sparse(rare)
        self._schedule = new_schedule(count)
        self._charged = np.zeros(count, bool)
        spans = np.column_stack([lives.birth_years, lives.starts[:-1], lives.starts[1:]]).astype(np.int64)
        self._cohorts = spans[spans[:, 1] < spans[:, 2]]
        self._reviewed_until = np.zeros(len(self._cohorts), np.int16)
        lanes = min(thread_count(), count // PEOPLE_A_LANE + 1)
        self.desks = [new_desk(int(np.diff(lives.starts).max())) for _ in range(lanes)]

        if snapshots:
            for_each(lambda pair: Snapshot.restore(*pair), list(zip(snapshots, self._state(), strict=True)))
        else:
            first_ties = ties - people.marriages
            self._each_lane(self._cohorts, lambda own, _: enrol(self.world, own, first_ties, self._schedule))
        self.first_review_year = int(self._schedule.next_review.min())
        self._reviewed_until[:] = np.maximum.reduceat(self._schedule.review_until, self._cohorts[:, 1])

    @property
    def years(self) -> range:
        """From the first birth to the last death."""
        return range(int(self._cohorts[0, 0]), int(self._cohorts[-1, 0]) + AGES)

    def living(self, year: int) -> Ints:
        """The cohorts that may have living members: a birth year, a first row and an end for each."""
        first, end = np.searchsorted(self._cohorts[:, 0], [year - AGES, year], side="right")
        return self._cohorts[first:end]

    def died_out(self, year: int) -> slice:
        """The rows of cohorts whose last death, and its review in the next year, are over."""
        starts = self.lives.starts
        return slice(starts[min(max(year - AGES - 1 - FIRST_COHORT, 0), len(starts) - 1)])

    def earn(self, year: int, cohorts: Ints | None = None) -> None:
        """`cohorts`, here and below, are as `living` gives them, and by default all of those."""
        if self.law.moves_pay[year] and self.world.earnings is self.world.drawn_earnings:
            self.world = self.world._replace(earnings=_working_copy(self.world.earnings))
        self.run(earn, year, cohorts, self.payroll, self.work)

    def review(self, year: int) -> None:
        """The dead's records too, for their survivors."""
        self.world.present[0] = year
        if self.law[year].divorce_months != self.law[year - 1].divorce_months:  # which opens old claims
            next_review = self._schedule.next_review
            np.minimum(
                next_review, year, out=next_review, where=self.lives.people.birth_year <= year - ADULT_AGE
            )
        cohorts = self._cohorts[(self._cohorts[:, 0] <= year) & (year <= self._reviewed_until)]
        self.at_desks(review, year, cohorts, self._schedule, self.payroll.earnings)
        if year % FREED_EVERY_YEARS == 0 and len(cohorts):
            first_amounts, *later_amounts = np.asarray(self.world.amounts)
            give_back(first_amounts[: cohorts[0, 1]])  # nobody can draw on an older record any more
            for working in *later_amounts, np.asarray(self.world.tallies):
                give_back(working[self.died_out(year)])

    def charge_earnings(self, year: int, cohorts: Ints | None = None) -> None:
        self.at_desks(charge_earnings, year, cohorts, self._schedule, self.payroll.earnings, self._charged)

    def pay(self, year: int, cohorts: Ints | None = None) -> None:
        if self.law[year].adjusts_people:
            self.run(adjust, year, cohorts, self._schedule, self.paid)
        self.at_desks(pay, year, cohorts, self._schedule, self.drawn)

    def step(self, year: int) -> None:
        """All the phases, where nothing else has to happen between them."""
        self.earn(year)
        self.review(year)
        self.charge_earnings(year)
        self.pay(year)

    def finished(self, next_year: int) -> "Rolls":
        """These rolls, stepped to the last death and closed."""
        for year in range(next_year, self.years.stop):
            self.step(year)
        self.close()
        return self

    def forget_outlook(self) -> None:
        """Work out everyone's next payments afresh, since another law may move the dates they wait for."""
        self._schedule.steady_until[:] = self._schedule.rival_limit[:] = 0

    def snapshots(self) -> list[Snapshot]:
        """A copy of all that the years so far have written."""
        return for_each(Snapshot.of, self._state())

    def _state(self) -> list[np.ndarray]:
        """Every array but the law and the lives, once."""
        given = {
            id(each) for each in (self.law, self.world.people, self.world.drawn_earnings, self.world.means)
        }
        arrays = arrays_in(vars(self).values())
        return list({id(array): array for array in arrays if id(array) not in given}.values())

    def close(self) -> None:
        """After the last year, free the working state. Records, and earnings and payments by age, stay."""
        drawn, payroll = self.drawn, self.payroll
        of_last_year = drawn.benefit, drawn.from_di, payroll.earnings, payroll.payroll_tax
        for array in *of_last_year, *self._schedule, drawn.steady, self.world.highest_pia:
            give_back(np.asarray(array))
        self.world = self.world._replace(
            amounts=new_table(AMOUNTS, (1, 1)), ties=new_table(TIE, 0), tallies=new_table(TALLY, 0)
        )

    def run(self, phase: Callable[..., None], year: int, cohorts: Ints | None, *arrays: object) -> None:
        """Call a compiled `phase(world, cohorts, year, *arrays)` for each core's share of the cohorts."""
        chosen = self.living(year) if cohorts is None else cohorts
        self._each_lane(chosen, lambda own, _: phase(self.world, own, year, *arrays))

    def at_desks(self, phase: Callable[..., None], year: int, cohorts: Ints | None, *arrays: object) -> None:
        """As `run`, for a phase that also takes its lane's desk."""
        chosen = self.living(year) if cohorts is None else cohorts
        self._each_lane(chosen, lambda own, desk: phase(self.world, own, year, *arrays, desk))

    def _each_lane(self, cohorts: Ints, phase: Callable[[Ints, Desk], None]) -> None:
        """Lanes take cohorts in turn. Totals are kept by cohort, so results do not depend on the lanes."""
        lanes = len(self.desks)
        in_lanes(lambda lane: phase(np.array(cohorts[lane::lanes]), self.desks[lane]), lanes)


def _working_copy(earnings: Floats) -> Floats:
    """Ages at which nobody earns are never written, and so take no memory."""
    copy = np.zeros_like(earnings)
    for age, column in enumerate(earnings.T):
        if FIRST_WORKING_AGE <= age <= LAST_WORKING_AGE or column.any():
            copy[:, age] = column
    return copy


def apply_law(law: Law, lives: Lives) -> Rolls:
    """Step everyone from birth to death under a law that no fund or legislature changes."""
    rolls = Rolls(law, lives)
    return rolls.finished(rolls.years.start)
