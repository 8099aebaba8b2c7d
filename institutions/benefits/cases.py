"""What the calculator is asked about a worker and family, and what it answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal, NamedTuple

from ...calibration.support.timeline import NEVER
from .claiming import WAITING_MONTHS

LIVING_RELATIONS = ("spouse", "divorced_spouse", "spouse_with_child", "child")
SURVIVOR_RELATIONS = ("widow", "divorced_widow", "disabled_widow", "widow_with_child")


def month_of(day: date) -> int:
    return 12 * day.year + day.month - 1


def attainment_month(birth_date: date) -> int:
    """A person attains an age on the day before the birthday."""
    return month_of(birth_date - timedelta(days=1))


def disability_start(onset_date: date) -> int:
    """The first month of disability benefits, after a waiting period of whole months."""
    return month_of(onset_date) + (onset_date.day > 1) + WAITING_MONTHS


def month_text(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"


@dataclass(frozen=True)
class Details:
    """What else may be known of anyone in a case. None leaves a month to the calculator."""

    aime: float | None = None  # in place of earnings, at the wages of eligibility in 2026
    claim_month: int | None = None  # of the person's own retirement benefit, and so of a spouse's
    survivor_claim_month: int | None = None
    recovery_month: int = NEVER
    work_stops_month: int = NEVER
    suspend_month: int = NEVER
    resume_month: int = NEVER
    relief: float = 0.0  # the share of a rise in the ages that hardship spares, as `Calculator.relief` finds


@dataclass(frozen=True)
class Relative:
    """A spouse, former spouse or child of the worker, who may have a record too."""

    relation: str
    birth_date: date
    entitlement_month: int | None = None  # the claim to the benefit that the relation names
    onset_date: date | None = None
    death_date: date | None = None
    earnings: Mapping[int, float] = field(default_factory=dict)
    details: Details = Details()
    wedding_month: int | None = None  # by default long enough ago, and so is a divorce
    divorce_month: int | None = None
    remarriage_month: int | None = None
    other_parent: int | None = None  # a child's, counting the family from 1; 0 if not among them
    leaves_school_month: int = NEVER

    @property
    def is_former_spouse(self) -> bool:
        return self.relation.startswith("divorced") or self.divorce_month is not None


@dataclass(frozen=True)
class Case:
    """A worker and family in one month. `entitlement_month` starts the benefits of the case's `kind`."""

    birth_date: date
    earnings: Mapping[int, float]  # year -> covered earnings, not capped
    entitlement_month: int
    benefit_month: int
    onset_date: date | None = None
    death_date: date | None = None
    family: Sequence[Relative] = ()
    details: Details = Details()

    @property
    def kind(self) -> Literal["retirement", "disability", "survivor"]:
        if self.death_date and month_of(self.death_date) <= max(self.benefit_month, self.entitlement_month):
            return "survivor"
        is_disabled = self.onset_date and self.details.claim_month != self.entitlement_month
        return "disability" if is_disabled else "retirement"


class EarningsYear(NamedTuple):
    year: int
    earnings: float
    credited: float
    indexed: float
    counted: bool  # among the highest, which make the AIME


@dataclass(frozen=True)
class RelativeBenefit:
    relation: str
    reindexed_pia: float | None
    original_benefit: float
    after_family_maximum: float
    reduction_months: int
    benefit: int


@dataclass(frozen=True)
class MemberBenefit:
    """All that one person gets for a month. The total is rounded once, so it may exceed its parts by $1."""

    kind: str
    family_kind: str  # of the family benefit alone
    own_pia: float
    own_benefit: int
    family_benefit: int  # what another's record adds
    benefit: int
    after_earnings_test: float
    reason: str  # why the worker gets nothing, or a relative nothing on another's record


class Workings(NamedTuple):
    """What lies between a person's entitlements and their benefit for a month."""

    on_other_record: RelativeBenefit
    other_rule: str  # any that sets a widow(er)'s benefit in place of the reduction for age, in words
    entitled_to: float  # on all records together
    changes: Sequence[tuple[str, float]]  # that a reform then makes: each one's cause and dollars


@dataclass(frozen=True)
class Award:
    """Amounts for the benefit month, before that month's earnings test. A benefit not payable is 0."""

    insured: bool
    quarters_of_coverage: int
    eligibility_year: int
    computation_years: int
    years: list[EarningsYear]
    aime: int
    brackets: list[tuple[float, float]]  # (top of the bracket, factor)
    pia_at_eligibility: float
    years_of_coverage: int
    special_minimum_pia: float
    method: str
    pia: float
    family_maximum: float
    pia_addition: float = 0.0  # the part of `pia` that a reform adds after eligibility
    # The worker's own, so None for a dead one.
    first_month: int | None = None  # of benefits; insured status may come after the claim
    reduction_months: int | None = None
    delayed_credit_months: int | None = None
    taken_as_lump_sum: float = 0.0
    is_converted_early: bool = False
    benefit: int | None = None
    family: list[RelativeBenefit] = field(default_factory=list)
    members: list[MemberBenefit] = field(default_factory=list)  # the worker, and then the family
    workings: list[Workings] = field(default_factory=list)  # of each of them
