"""Real households, stepped through the years by the same code as the simulated cohorts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.errors import InputError
from ...calibration.support.structs import Table, dtype_of, new_table
from ...calibration.support.timeline import AGES, FIRST_TAX_YEAR, NEVER
from ...institutions.benefits.cases import attainment_month, month_of
from ...institutions.benefits.months import new_spell, paid_in
from ...institutions.law import Law
from ..cohort.benefits import Benefit, after_earnings_test, monthly_benefit
from ..cohort.rolls import Rolls
from ..cohort.world import Stated, World
from ..lives import Lives, new_people
from ..lives.people import MOST_MARRIAGES, People, Person

CLAIM, SURVIVOR_CLAIM, DEATH = range(3)  # the last axis of `dates`


@dataclass(frozen=True)
class Member:
    """One real person. Months are 12 * year + month - 1, and NEVER is for what does not happen."""

    birth_date: date
    earnings: Mapping[int, float] = field(default_factory=dict)  # by year: covered, and not capped
    claim_month: int = NEVER  # for retirement and spouse's benefits
    survivor_claim_month: int = NEVER
    suspend_month: int = NEVER  # the first without retirement benefits, at the person's request
    resume_month: int = NEVER
    onset_date: date | None = None
    recovery_month: int = NEVER
    death_month: int = NEVER
    aime: float | None = None  # in place of earnings, at the wages of eligibility in 2026
    insured: bool = False  # whatever the earnings
    work_stops_month: int = NEVER  # the first without pay, if it is known
    side: int = 0  # 0 or 1; a child's two parents are on different sides
    parents: Sequence[int] = ()  # places in the household
    family_from_month: int = 0  # no benefit as a child, or for the care of one, is claimed before it
    disabled_child: bool = False  # disabled before 22
    leaves_school_month: int = NEVER  # if it is known
    cares_for_disabled: bool = False
    stays_home: bool = True  # with any child under 3, in a year without pay


class Marriage(NamedTuple):
    """Between two places in the household."""

    one: int
    other: int
    wedding_month: int
    divorce_month: int = NEVER


class Household(NamedTuple):
    members: Sequence[Member]
    marriages: Sequence[Marriage] = ()

    def dates(self, copies: int = 1) -> Ints:
        """The members' own months, indexed [copy, place, CLAIM or SURVIVOR_CLAIM or DEATH]."""
        own = [(one.claim_month, one.survivor_claim_month, one.death_month) for one in self.members]
        return np.tile(np.array(own, np.int32), (copies, 1, 1))


class Households:
    """Copies of a household under one law, which differ in their `dates`. By default there is one.

    `rows[copy, place]` is a member's row on the rolls.
    """

    def __init__(
        self, law: Law, household: Household, dates: Ints | None = None, earnings_test: bool = True
    ) -> None:
        dates = household.dates() if dates is None else dates
        members, copies = household.members, len(dates)
        people = new_people(len(members))
        stated: Table[Stated] = new_table(dtype_of(Stated), len(members))
        order = np.argsort([attainment_month(member.birth_date) // 12 for member in members], kind="stable")
        for row, place in enumerate(order):
            _describe(members[place], people[row], stated[row])
        people, stated = _repeated(people, copies), _repeated(stated, copies)
        self.rows: Ints = copies * np.argsort(order) + np.arange(copies)[:, None]
        stated["claim"][self.rows] = dates[..., CLAIM]
        stated["survivor_claim"][self.rows] = dates[..., SURVIVOR_CLAIM]
        people.death[self.rows] = dates[..., DEATH]
        people["gone"] = np.minimum(people.death, 12 * (people.birth_year + AGES) - 1)
        _relate(household, self.rows, people)
        no_earnings = np.zeros((len(people), AGES), np.float32, order="F")
        self.rolls = Rolls(law, Lives(people, no_earnings), stated)
        # From the year before the first event, whose pay is charged against a first benefit for December.
        self.year = self.rolls.first_review_year - 2
        worked = [year for member in members for year, dollars in member.earnings.items() if dollars]
        self._last_work_year = max(worked, default=0)
        # The year after the last pay settles what is left of its charge, and the one after that clears it.
        self._last_tested_year = self._last_work_year + 2 if earnings_test else 0

    def step_to(self, year: int) -> None:
        """Go on through `year`, whose payments are for the months from the December before to November."""
        for self.year in range(self.year + 1, year + 1):  # noqa: B020
            cohorts, is_tested = self.rolls.living(self.year), self.year <= self._last_tested_year
            self.rolls.work(self.year, cohorts)
            self.rolls.claim(self.year, cohorts)
            self.rolls.draw(self.year, cohorts, is_tested)

    def benefit(self, row: int, month: int) -> Benefit:
        """A member's for a month, before that month's earnings test. Ask about the years in order."""
        return self._month(row, month, is_tested=False)[0]

    def paid_for(self, row: int, month: int) -> float:
        """What the earnings test leaves of it."""
        return self._month(row, month, is_tested=True)[1]

    def _month(self, row: int, month: int, is_tested: bool) -> tuple[Benefit, float]:
        if paid_in(month) < self.year >= self.rolls.first_review_year:
            raise ValueError(f"the households have already passed {paid_in(month)}")
        self.step_to(paid_in(month))
        return _benefit_in(self.rolls.world, int(row), int(month), is_tested)

    def payments_in(self, year: int, places: Sequence[int]) -> tuple[Floats, Floats]:
        """What some members are paid together in a year, and the part of it that DI pays, by copy."""
        self.step_to(year)
        world, (total, from_di) = self.rolls.world, np.zeros((2, len(self.rows)))
        for first in self.rows[0, list(places)]:  # a member's copies lie together
            if year < self.rolls.lives.people[first].birth_year + AGES:
                total += world.benefit[first : first + len(total)]
                from_di += world.from_di[first : first + len(total)]
        return total, from_di


@compiled
def _benefit_in(world: World, row: int, month: int, is_tested: bool) -> tuple[Benefit, float]:
    spell, year = new_spell(), paid_in(month)
    spell.month, spell.until = month, NEVER
    benefit = monthly_benefit(world, row, year, is_tested, spell)
    return benefit, after_earnings_test(world, row, benefit, year, spell)[0]


def _repeated(table: Any, times: int) -> Any:
    """Each record so many times. Copying bytes is many times faster than copying records."""
    repeated = np.repeat(np.asarray(table).view(np.uint8).reshape(len(table), -1), times, axis=0)
    return repeated.view(table.dtype).reshape(-1).view(np.recarray)


def _describe(member: Member, person: Person, stated: Stated) -> None:
    born = attainment_month(member.birth_date)
    person.born, person.birth_year, person.sex = born, born // 12, member.side
    person.arrival, person.disabled_child = max(born, member.family_from_month), member.disabled_child
    person.recovery, person.files_own_as_widow = member.recovery_month, True
    if member.onset_date:
        person.onset = person.award = month_of(member.onset_date)
        stated.onset_after_1st = member.onset_date.day > 1
    stated.aime, stated.insured = -1 if member.aime is None else member.aime, member.insured
    stated.born_on_2nd, stated.work_stops = member.birth_date.day == 2, member.work_stops_month
    stated.leaves_school, stated.cares_for_disabled = member.leaves_school_month, member.cares_for_disabled
    stated.suspends, stated.resumes = member.suspend_month, member.resume_month
    stated.stays_home, by_age = member.stays_home, stated.dollars
    for year, dollars in member.earnings.items():
        if not 0 <= dollars < np.inf:
            raise InputError(f"the earnings of {year} are {dollars}; use 0 or more")
        if dollars and not max(born // 12, FIRST_TAX_YEAR) <= year < born // 12 + AGES:
            raise InputError(
                f"there are earnings in {year}, for a worker born {member.birth_date}; check both"
            )
        if dollars:
            by_age[year - born // 12] = dollars


def _relate(household: Household, rows: Ints, people: People) -> None:
    """`one` and the like hold a member's row in every copy."""
    for marriage in sorted(household.marriages, key=lambda each: each.wedding_month):
        one, other = rows[:, marriage.one], rows[:, marriage.other]
        widowed = np.minimum(people.gone[one], people.gone[other])
        ones, others = people.marriages[one[0]], people.marriages[other[0]]
        if max(ones, others) == MOST_MARRIAGES:
            raise InputError(
                f"a person has more than {MOST_MARRIAGES} spouses and former spouses; leave one out"
            )
        for row, place, spouse, spouses_place in [(one, ones, other, others), (other, others, one, ones)]:
            people.spouse[row, place], people.spouses_marriage[row, place] = spouse, spouses_place
            people.married[row, place] = marriage.wedding_month
            people.ended[row, place] = np.minimum(marriage.divorce_month, widowed)
            people.divorced[row, place] = marriage.divorce_month <= widowed
            people.marriages[row] += 1
    for member, child in zip(household.members, rows.T, strict=True):
        for place in member.parents:
            people.parent[child, household.members[place].side] = rows[:, place]
