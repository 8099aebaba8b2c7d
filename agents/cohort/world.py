"""The tables that a year's steps read and write. Unless one says otherwise, it has a row for each person."""

from collections.abc import Iterator
from typing import Annotated, Generic, Protocol, TypeVar, overload

from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.compiled import compilable
from ...calibration.support.shared import Shared, take
from ...calibration.support.structs import Column, Real, Table, Whole
from ...calibration.support.timeline import AGES, FIRST_COHORT, NEVER
from ...institutions.benefits.amounts import Amounts, pia_in
from ...institutions.benefits.best_years import BestYears
from ...institutions.benefits.earnings_test import Withholding
from ...institutions.benefits.months import Spell, last_month, new_spell, reached
from ...institutions.benefits.pia import Tally
from ...institutions.benefits.record import Marriages, Records
from ...institutions.law import Law
from ...institutions.law.income_table import IncomeLaw
from ..lives.people import Means, People
from ..sample.holdings import Stage
from ..sample.sample import Child, Vitals

MOST_AMOUNTS = 6  # a year may bring a recomputation, a disability and its end, a retirement and a death
# What a record is waiting for, besides its next dated event.
NO_PIA, CREDITS, COLA_ONLY, OLD_AGE_EARNINGS, OTHER_EARNINGS = range(5)
NOT_SPARED, SPARED_OWN_PIA, SPARED_WHOLE = range(3)  # of a disabled widow(er)'s reduction for age

Row = TypeVar("Row")


class Grid(Protocol[Row]):
    """A table of records with several axes."""

    @overload
    def __getitem__(self, key: tuple[int, ...], /) -> Row: ...
    @overload
    def __getitem__(self, key: int, /) -> Table[Row]: ...
    def __setitem__(self, key: tuple[int, ...], row: Row, /) -> None: ...


class Entitlement:
    """A person's right to a benefit on one record, in the months from `first` until `end`."""

    worker: int  # whose record it is
    marriage: int  # the person's row of the marriage that it rests on, or NOBODY
    first: Annotated[int, "i2"]
    end: Annotated[int, "i2"]
    start: Annotated[int, "i2"]  # when the entitlement itself began, which may be before `first`
    months_early: Annotated[int, "i2"]
    months_delayed: Annotated[int, "i2"]
    credits_before: Annotated[int, "i2"]  # any month withheld before this one leaves `months_early`
    relation: Annotated[int, "i1"]
    kind: Annotated[int, "i1"]
    spared: Annotated[int, "i1"]
    is_former_spouse: bool  # and so outside the family maximum
    bears_workers_test: bool  # whether the worker's earnings are charged against it
    has_child_in_care: bool  # as a widow(er), who then gets no less than a mother or father
    shares_with_children: bool
    has_filed_own: bool
    awaits_award: bool  # so its benefits are held as back pay
    share: float  # of the worker's PIA
    factor: float  # for the person's own age
    workers_factor: float  # for that of a worker who has died
    reindexed_pia: float  # with this year's COLAs; 0 unless the worker died before 62


class Holding:
    """Where a person's entitlements are."""

    first: int
    count: Annotated[int, "i2"]
    assessed: Annotated[int, "i2"]  # the last year in which they were decided afresh


class AwardFields(Generic[Real, Whole]):
    """For reports: the last benefit started on a record in life, or else the computation at death."""

    aime: Real
    pia: Real
    first_benefit: Real  # the own part of it, for a retired worker not converted from disability
    month: Annotated[Whole, "i2"]
    eligibility_year: Annotated[Whole, "i2"]  # 0 where there is no computation


class Awards(AwardFields[Column, Column], Table[AwardFields[float, int]]):
    """Everyone's."""


class WorkPlan:
    """How a reform of the retirement ages moves a person's work from 62 on."""

    onset: Annotated[int, "i2"]  # of a disability claim that it brings on, or NEVER
    last_full_age: Annotated[int, "i1"]
    years_longer: Annotated[int, "i1"]


class Adjustment:
    """What a reform does to one person's whole benefit this year, for their income, age or marriage."""

    from_colas: float  # this and the next are changes, as shares of the benefit
    change: float  # which includes `from_colas`
    monthly: float  # dollars added
    cap_change: float  # yearly dollars added to the law's cap on benefits


class Filing:
    """A person's last tax return."""

    partner: int  # whose income counts with their own: a spouse, a late spouse, or NOBODY
    marriage: int  # their row of a marriage that lasts, or NOBODY
    since: Annotated[int, "i2"]  # the two above hold from this year until the next
    until: Annotated[int, "i2"]
    year: Annotated[int, "i2"]  # that of the dollars below
    other_income: float  # the couple's, as far as it is taxed, apart from benefits
    to_funds: float  # this and the next are the tax on the person's own benefits
    to_medicare: float


class TaxReturn:
    """A beneficiary's `TaxUnit`, and the tax on all of its benefits."""

    row: int
    aged: float
    other_income: float
    preferred: float
    benefits: float
    first_tier: float
    higher_tiers: float
    current_law_first_tier: float  # this and the next are only for a reform that looks back to them
    current_law_second_tier: float


class Stated:
    """What a real person tells the calculator, in place of what the simulation draws or decides."""

    dollars: Annotated[Floats, "f8", AGES]
    aime: float  # as for eligibility in 2026; taken in place of the earnings, unless it is negative
    claim: int  # of retirement and spouse's benefits: filing for one is filing for both (section 202(r))
    survivor_claim: int
    suspends: int  # this and the next are NEVER unless they are given
    resumes: int
    work_stops: int  # the first month without pay, or NEVER if it is not known
    leaves_school: int  # the first month out of secondary school, or NEVER if it is not known
    cares_for_disabled: bool  # and so has a disabled child in care at any age
    stays_home: bool  # with any child under 3, in a year without pay
    insured: bool  # whatever the earnings
    born_on_2nd: bool  # and so has each age throughout its first month
    onset_after_1st: bool  # so the waiting period starts a month later


class CohortRoll:
    """A cohort's part of `entitlements`, and the length of its list of `payees`."""

    first_entitlement: int
    room: int
    payees: int


class TotalsFields(Generic[Real]):
    """The whole country's, for one cohort at one age."""

    workers: Real
    earnings: Real
    taxable_payroll: Real  # what current law would tax, had nobody responded
    payroll_tax: Real
    oasi_benefit_tax: Real
    di_benefit_tax: Real
    medicare_benefit_tax: Real
    oasi_tax_replaced: Real  # this and the next are what the Treasury makes good of that tax
    di_tax_replaced: Real
    ssi: Real
    ssi_payable: Real


class Totals(TotalsFields[Column], Grid[TotalsFields[float]]):
    """By cohort and age."""


class PaymentFields(Generic[Real]):
    """A total for the whole country. The count and the monthly amounts are of December's payments."""

    dollars: Real
    people: Real
    monthly: Real


class Payments(PaymentFields[Column], Grid[PaymentFields[float]]):
    """By cohort, age, sex and kind."""


class World(Shared):
    # The law, by year
    law: Law
    income_law: IncomeLaw
    # The sample
    people: People
    vitals: Table[Vitals]
    weight: Floats
    means: Means
    stages: Grid[Stage]
    ssi_savings: Floats
    disabled_child: Flags
    children: Table[Child]  # each parent's together
    first_child: Ints  # a parent's first row there
    stated: Table[Stated]  # empty in a simulation
    drawn_earnings: Floats  # by age and person, as multiples of the wage index
    working_ages: Ints  # the first and the last at which anyone has earnings
    # Work
    earnings: Floats  # the same array, until a reform moves anyone's pay
    wages: Floats  # the year's covered earnings, in dollars
    worked_year: Ints  # that year, alone
    work_plans: Table[WorkPlan]
    # Records
    records: Records
    marriages: Marriages
    amounts: Grid[Amounts]  # the latest and then any earlier ones of the year, by person
    tallies: Table[Tally]  # of each record's last computation
    yearly_pias: Table[BestYears]  # likewise, where a reform applies the formula to each year
    awards: Awards
    # The calendar
    waits_for: Ints
    next_review: Ints  # the next year with a dated event on the record
    kept_until: Ints  # the last year in which anyone could draw on it
    next_assessment: Ints  # the next year in which the person's entitlements may change
    # Entitlements
    entitlements: Table[Entitlement]  # only those of the year; each cohort's together, by person
    holdings: Table[Holding]
    cohort_rolls: Table[CohortRoll]  # by cohort
    payees: Ints  # in each cohort's own rows: the members who may be paid this year
    is_charged: Flags  # whether the earnings test has a hold on the year's payments, or the next's
    withholdings: Table[Withholding]
    adjustments: Table[Adjustment]
    # Payments, in nominal dollars as scheduled
    back_pay: Floats  # disability benefits that wait for the award
    benefit: Floats  # this and the next two are of the last year that was paid
    from_di: Floats
    kind: Ints  # of its last payment
    paid_before: Ints  # the latest year before that one in which the person was paid
    paying_record: Ints  # the last other person on whose record this one drew, or NOBODY
    payments: Payments
    totals: Totals
    # The income tax on benefits
    filings: Table[Filing]
    own_tax: (
        Floats  # the funds' part, scheduled and payable, valued in 2026: what a person bears of their own
    )
    spouses_tax: Floats  # and by marriage, what the spouse bears of it
    # The phase in hand
    cohorts: Ints  # a birth year, a first row and an end for each that it covers
    is_taken: Flags  # whether a thread has begun on each
    # Scratch space, of which each thread has its own
    returns: Grid[TaxReturn]  # single and joint
    new_entitlements: Table[Entitlement]
    by_age: Floats  # three rows
    members: Ints
    new_payees: Ints


@compilable
def take_cohorts(world: World) -> Iterator[tuple[int, int, int]]:
    """The birth year, first row and end of each cohort on which no other thread has begun.

    They come through the `World` because Numba never frees an array that a generator is given.
    """
    for place in range(len(world.cohorts)):
        if take(world.is_taken, place):
            yield world.cohorts[place, 0], world.cohorts[place, 1], world.cohorts[place, 2]


@compilable
def is_stated(world: World) -> bool:
    return len(world.stated) > 0


@compilable
def fixed_draw(row: int, prime: int) -> float:
    """A uniform draw that a person keeps under every law. Each prime gives another."""
    return row * prime**0.5 % 1


@compilable
def has_pia(world: World, row: int) -> bool:
    return world.amounts[0, row].eligibility_year > 0


@compilable
def latest(world: World, row: int) -> Amounts:
    return world.amounts[0, row]


@compilable
def amounts_in(world: World, row: int, spell: Spell) -> Amounts:
    """For a spell of the year that the records stand in."""
    place = 0
    while not reached(spell, world.amounts[place, row].since):
        place += 1
    return world.amounts[place, row]


@compilable
def entitlements_of(world: World, row: int) -> range:
    holding = world.holdings[row]
    return range(holding.first, holding.first + holding.count)


@compilable
def children_of(world: World, row: int) -> range:
    """A parent's rows of `children`, the youngest first."""
    return range(world.first_child[row], world.first_child[row + 1])


@compilable
def payees_of(world: World, birth_year: int, first_row: int) -> range:
    """A cohort's places in `payees`."""
    return range(first_row, first_row + world.cohort_rolls[birth_year - FIRST_COHORT].payees)


@compilable
def closing_pia(world: World, row: int, year: int) -> float:
    """For the last month that the year pays, or 0 on a record that has none."""
    spell = new_spell()
    spell.month, spell.until = last_month(year), NEVER
    return float(pia_in(world.law, amounts_in(world, row, spell), spell)) if has_pia(world, row) else 0.0
