"""Everyone's state under one law, and the phases that take it through a year."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.pages import give_back, keep_sparse
from ...calibration.support.structs import Table, dtype_of, new_table
from ...calibration.support.threads import for_each, in_lanes, thread_count
from ...calibration.support.timeline import AGES, FIRST_COHORT, YEARS
from ...institutions.benefits.amounts import AMOUNTS
from ...institutions.benefits.best_years import BestYears
from ...institutions.benefits.earnings_test import WITHHOLDING
from ...institutions.benefits.kinds import Kind
from ...institutions.benefits.pia import Tally
from ...institutions.benefits.record import MARRIAGE, RECORD
from ...institutions.law import Law
from ...institutions.law.income_table import INCOME_YEAR, IncomeLaw
from ..lives import Lives
from ..sample.holdings import stages
from ..sample.sample import sample_of
from . import world as tables
from .adjustments import adjust
from .benefit_tax import add_to_lifetimes, levy
from .earnings_test import charge_earnings
from .entitlements import MOST_SPELLS, reassess
from .hardship import find_hardship
from .history import HISTORY, History, add_to_history
from .opening import open_records
from .payments import pay
from .records import review
from .snapshots import Snapshot
from .ssi import pay_ssi
from .work import work
from .world import World

PEOPLE_A_LANE = 20_000  # with fewer, handing work to another thread costs more than it saves
COMMON_AMOUNTS = 2  # few have more sets of amounts in a year
# What no table of results reads, once the last year is over.
WORKING_STATE = (
    *("amounts", "tallies", "entitlements", "holdings", "payees", "withholdings", "adjustments", "filings"),
    *("back_pay", "benefit", "from_di", "paid_before"),
    *("next_review", "kept_until", "next_assessment", "yearly_pias"),
)
WORKING_RECORDS = "tallies", "yearly_pias", "withholdings", "filings"  # of these, the largest by person
FREED_EVERY_YEARS = 10
SAMPLE_COLUMNS = (
    *("vitals", "weight", "ssi_savings", "disabled_child"),
    *("working_ages", "children", "first_child"),
)
# Room for a year's entitlements, for each member. A real household's copies all have their events at once.
ENTITLEMENTS_A_PERSON, ENTITLEMENTS_A_COPY = 3, 16
# The columns of the law that say who is entitled in a year, whenever the entitlement began.
ENTITLING = "divorce_months", "student_age_months", "students_of_retired", "school_from_age_months"


class Rolls:
    """Common arrays, of which each cohort owns a slice. A phase is one compiled call for each core.

    A year reads no later year's law, so the tables may be amended between years.
    """

    def __init__(
        self,
        law: Law,
        lives: Lives,
        stated: Table[tables.Stated] | None = None,
        snapshots: Mapping[str, Snapshot] | None = None,
        income_law: IncomeLaw | None = None,
        keeps_history: bool = True,
    ) -> None:
        """Nobody has been born yet, unless `snapshots` give the state of other rolls of the same lives.

        Without `keeps_history` they give totals, but nothing of any person's earlier years.
        """
        self.lives, self.law, self.sample = lives, law, sample_of(lives)
        sizes = np.diff(lives.starts)
        room = MOST_SPELLS + sizes * (ENTITLEMENTS_A_PERSON if stated is None else ENTITLEMENTS_A_COPY)
        self._state = _new_state(len(lives.people), int(self.sample.marriage_starts[-1]), room)
        earnings = np.ascontiguousarray(lives.earnings.T, np.float32)
        given = {
            "law": law,
            "income_law": new_table(INCOME_YEAR, YEARS) if income_law is None else income_law,
            "people": lives.people,
            "means": lives.means,
            "stages": stages(),
            "stated": new_table(dtype_of(tables.Stated), 0) if stated is None else stated,
            "drawn_earnings": earnings,
            "earnings": earnings,
            "cohorts": np.zeros((len(sizes), 3), np.int64),
            "is_taken": np.zeros(len(sizes), bool),
        }
        given |= {name: getattr(self.sample, name) for name in SAMPLE_COLUMNS}
        lanes = min(thread_count(), len(lives.people) // PEOPLE_A_LANE + 1)
        self._lanes = [
            World(**given, **self._state, **_scratch(sizes.max(), room.max())) for _ in range(lanes)
        ]
        self._cohorts, self.keeps_history = self.sample.cohorts, keeps_history
        self.history = History(lives, keeps_history)
        self._state |= {f"history_{name}": getattr(self.history, name) for name in HISTORY}
        if snapshots:
            for_each(lambda name: snapshots[name].restore(self._state[name]), list(snapshots))
        else:
            self.run(open_records, self._cohorts, self.sample.marriage_starts)
        self.first_review_year = int(self.world.next_review.min())
        self._kept_until = np.maximum.reduceat(self.world.kept_until, self._cohorts[:, 1])
        self.records, self.awards = self.world.records, self.world.awards
        self.totals, self.payments = self.world.totals, self.world.payments

    @property
    def world(self) -> World:
        return self._lanes[0]

    @property
    def earnings(self) -> Floats:
        """By person and age, as multiples of the wage index, in the years that have been stepped."""
        return self.world.earnings.T

    @property
    def paid(self) -> Floats:
        """Scheduled dollars, by person and age. `history` gives a year or a cohort for much less."""
        return self.history.whole.dollars

    @property
    def kind(self) -> Ints:
        """Likewise, of each year's last payment."""
        return self.history.whole.kind

    @property
    def years(self) -> range:
        """From the first birth to the last death."""
        return range(int(self._cohorts[0, 0]), int(self._cohorts[-1, 0]) + AGES)

    def living(self, year: int) -> Ints:
        """The cohorts that may have living members: a birth year, a first row and an end for each."""
        first, end = np.searchsorted(self._cohorts[:, 0], [year - AGES, year], side="right")
        return self._cohorts[first:end]

    def work(self, year: int, cohorts: Ints) -> None:
        """`cohorts`, here and below, are as `living` gives them."""
        if not len(self.world.stated) and year - self.years.start < self.sample.working_ages[0]:
            return  # nobody is old enough yet, and a first run leaves `work` to its second process to compile
        if self.law[year].hardship_years > 0:
            self.run(find_hardship, cohorts, year)
        has_moved_pay = self.world.earnings is not self.world.drawn_earnings
        if self.law.moves_pay[year] and not has_moved_pay:
            self.replace(earnings=self._earnings_before(year))
        self.run(work, cohorts, year, has_moved_pay)
        self.world.worked_year[0] = year

    def claim(self, year: int, cohorts: Ints) -> None:
        """Review the records, those of the dead too, and then reassess whoever an event concerns."""
        now, before = self.law[year], self.law[year - 1]
        if now.divorce_months != before.divorce_months:  # which opens old claims, and moves future ones
            np.minimum(self.world.next_review, year, out=self.world.next_review)
        if any(getattr(now, name) != getattr(before, name) for name in ENTITLING):
            self.reassess_everyone(year)
        kept = self._cohorts[(self._cohorts[:, 0] <= year) & (year <= self._kept_until)]
        self.run(review, kept, year)
        self.run(reassess, cohorts, year)
        if year % FREED_EVERY_YEARS == 0 and len(kept):
            self._free_the_dead(year, kept[0, 1])

    def draw(self, year: int, cohorts: Ints, earnings_test: bool = True) -> None:
        if self.law[year].adjusts_people:
            self.run(adjust, cohorts, year)
        if earnings_test:
            self.run(charge_earnings, cohorts, year, False)
            self.run(charge_earnings, cohorts, year, True, in_order=True)  # a worker may be a dependant too
        self.run(pay, cohorts, year)
        if self.keeps_history:
            self.history.make_room(year, cohorts, self.world.cohort_rolls["payees"])
            self.run(add_to_history, cohorts, year, *(getattr(self.history, name) for name in HISTORY))

    def tax_benefits(self, year: int, cohorts: Ints) -> None:
        self.run(levy, cohorts, year)

    def settle(self, year: int, cohorts: Ints, shares: tuple[float, float], pays_ssi: bool) -> None:
        """Note each life's tax, and pay SSI, given the `shares` of benefits that OASI and DI can pay."""
        if self.keeps_history:
            self.run(add_to_lifetimes, cohorts, year, shares)
        if pays_ssi:
            self.run(pay_ssi, cohorts, year, shares)

    def step(self, year: int) -> None:
        """The phases that benefits need, where nothing else has to happen between them."""
        cohorts = self.living(year)
        self.work(year, cohorts)
        self.claim(year, cohorts)
        self.draw(year, cohorts)

    def finished(self, next_year: int) -> "Rolls":
        """These rolls, stepped to the last death and closed."""
        for year in range(next_year, self.years.stop):
            self.step(year)
        self.close()
        return self

    def reassess_everyone(self, year: int) -> None:
        """All who are born by the next `year` to be stepped: a new law may move the dates they wait for."""
        self.world.next_assessment[: self._born_before(year + 1)] = year

    def world_in(self, year: int) -> World:
        """With the payments of an earlier year in place of the last one's."""
        dollars, kind = self.history.in_year(year)
        return self.world.replaced(benefit=dollars.astype(float), kind=kind)

    def lifetime_tax(self) -> Floats:
        """The funds' income tax on each life's benefits, shared within couples: by person, and by basis."""
        world = self.world
        borne = [
            np.bincount(world.marriages.spouse, each, len(world.own_tax)) for each in world.spouses_tax.T
        ]
        return world.own_tax + np.column_stack(borne)

    def snapshots(self) -> dict[str, Snapshot]:
        """All that the years so far have written. Keep or restore it before the next is stepped."""
        return dict(zip(self._state, for_each(Snapshot.of, list(self._state.values())), strict=True))

    def close(self) -> None:
        """After the last year, free the working state. Records, and earnings and payments by age, stay."""
        for name in WORKING_STATE:
            give_back(np.asarray(self._state[name]))

    def replace(self, **arrays: Any) -> None:
        self._lanes = [lane.replaced(**arrays) for lane in self._lanes]

    def run(
        self, phase: Callable[..., None], cohorts: Ints, *arguments: object, in_order: bool = False
    ) -> None:
        """Call a compiled `phase(world, *arguments)` for these cohorts on each core, or `in_order` on one.

        Each takes the next cohort when it is free. Totals are kept by cohort, so that changes no result.
        """
        world, count = self.world, len(cohorts)
        world.cohorts[:count], world.is_taken[:count], world.is_taken[count:] = cohorts, False, True
        in_lanes(lambda lane: phase(self._lanes[lane], *arguments), 1 if in_order else len(self._lanes))

    def _born_before(self, year: int) -> int:
        return int(self.lives.starts[np.clip(year - FIRST_COHORT, 0, len(self.lives.birth_years))])

    def _earnings_before(self, year: int) -> Floats:
        """A copy of the years so far. What is never written takes no memory."""
        drawn, earnings = self.world.drawn_earnings, np.zeros(self.world.drawn_earnings.shape, np.float32)
        for age in range(self.sample.working_ages[0], self.sample.working_ages[1] + 1):
            end = self._born_before(year - age)
            earnings[age, :end] = drawn[age, :end]
        return earnings

    def _free_the_dead(self, year: int, first_kept_row: int) -> None:
        """Give back the memory of cohorts whose last death, and its review in the next year, are over."""
        state, cohort = (
            self._state,
            min(max(year - AGES - 1 - FIRST_COHORT, 0), len(self.lives.birth_years) - 1),
        )
        rows, entitlements = slice(self.lives.starts[cohort]), state["cohort_rolls"].first_entitlement[cohort]
        first_amounts, *later_amounts = np.asarray(state["amounts"])
        for part in (
            first_amounts[:first_kept_row],
            state["entitlements"][:entitlements],
            *(each[rows] for each in (*later_amounts, *(state[name] for name in WORKING_RECORDS))),
        ):
            give_back(np.asarray(part))


def _new_state(count: int, marriages: int, room: Ints) -> dict[str, Any]:
    """The tables of the `World` that the years write, for cohorts with this `room` for entitlements."""
    cohorts = len(room)
    by_person = {"records": RECORD, "tallies": dtype_of(Tally), "withholdings": WITHHOLDING}
    by_person |= {
        "awards": dtype_of(tables.AwardFields),
        "holdings": dtype_of(tables.Holding),
        "filings": dtype_of(tables.Filing),
    }
    by_person |= {"yearly_pias": dtype_of(BestYears)}
    by_person |= {"work_plans": dtype_of(tables.WorkPlan), "adjustments": dtype_of(tables.Adjustment)}
    columns = dict.fromkeys(["wages", "back_pay", "benefit", "from_di"], "f8")
    columns |= dict.fromkeys(["next_review", "kept_until", "next_assessment", "paid_before"], "i2")
    columns |= {"waits_for": "i1", "kind": "i1", "is_charged": "?", "payees": "i4", "paying_record": "i4"}
    state = {
        **{name: new_table(dtype, count) for name, dtype in by_person.items()},
        **{name: np.zeros(count, dtype) for name, dtype in columns.items()},
        "marriages": new_table(MARRIAGE, marriages),
        "amounts": new_table(AMOUNTS, (tables.MOST_AMOUNTS, count)),
        "entitlements": new_table(dtype_of(tables.Entitlement), int(room.sum())),
        "cohort_rolls": new_table(dtype_of(tables.CohortRoll), cohorts),
        "payments": new_table(dtype_of(tables.PaymentFields), (cohorts, AGES, 2, len(Kind))),
        "totals": new_table(dtype_of(tables.TotalsFields), (cohorts, AGES)),
        "worked_year": np.zeros(1, np.int64),
        "own_tax": np.zeros((count, 2)),
        "spouses_tax": np.zeros((marriages, 2)),
    }
    state["cohort_rolls"].room, state["cohort_rolls"].first_entitlement = room, np.cumsum(room) - room
    for rare in state["entitlements"], state["amounts"][COMMON_AMOUNTS:]:
        keep_sparse(rare)
    return state


def _scratch(most_members: int, most_entitlements: int) -> dict[str, Any]:
    return {
        "returns": new_table(dtype_of(tables.TaxReturn), (2, most_members + 1)),
        "new_entitlements": new_table(dtype_of(tables.Entitlement), most_entitlements),
        "by_age": np.zeros((3, AGES)),
        "members": np.zeros(most_members + 1, np.int32),
        "new_payees": np.zeros(most_members + 1, np.int32),
    }


def apply_law(law: Law, lives: Lives, income_law: IncomeLaw | None = None) -> Rolls:
    """Step everyone from birth to death under a law that no fund or legislature changes."""
    rolls = Rolls(law, lives, income_law=income_law)
    return rolls.finished(rolls.years.start)
