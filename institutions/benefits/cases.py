"""What the calculator is asked about one worker, and what it answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

LIVING_RELATIONS = ("spouse", "divorced_spouse", "spouse_with_child", "child")
SURVIVOR_RELATIONS = ("widow", "divorced_widow", "disabled_widow", "widow_with_child", "child")


def month_of(day: date) -> int:
    return 12 * day.year + day.month - 1


def attainment_month(birth_date: date) -> int:
    """A person attains an age on the day before the birthday."""
    return month_of(birth_date - timedelta(days=1))


def month_text(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"


@dataclass(frozen=True)
class Relative:
    relation: str
    birth_date: date
    entitlement_month: int
    onset_date: date | None = None  # of a disabled widow(er)


@dataclass(frozen=True)
class Case:
    """A survivor case if there is a death, else a disability case if there is an onset, else retirement."""

    birth_date: date
    earnings: Mapping[int, float]  # year -> covered earnings, not capped
    entitlement_month: int
    benefit_month: int
    onset_date: date | None = None
    death_date: date | None = None
    family: Sequence[Relative] = ()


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
class Award:
    """Monthly amounts for the benefit month, before any earnings test. Benefits are 0 where not payable."""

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
    # The worker's own, so None for a dead one.
    reduction_months: int | None = None
    delayed_credit_months: int | None = None
    benefit: int | None = None
    family: list[RelativeBenefit] = field(default_factory=list)
