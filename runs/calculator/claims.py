"""From a record to a question for the calculator."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from ...agents.household.calculator import Calculator
from ...calibration.files.formats.dates import parse_age
from ...calibration.files.records import EarningsRecord, FamilyMember
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, NEVER
from ...institutions.benefits.cases import (
    Award,
    Case,
    Details,
    Relative,
    attainment_month,
    disability_start,
    month_of,
)
from ...institutions.rules import Change, Rules
from ...institutions.rules.rule import ALWAYS
from .asking import FULL_AGE
from .earnings import Pay, When, birth_date_of, month_at

ANNOUNCED = Change("figures", ALWAYS, "announced")


def own_record(member: FamilyMember) -> EarningsRecord:
    return member.own or EarningsRecord("", birth_date=member.birth_date, onset_date=member.onset_date)


@dataclass(frozen=True)
class Question:
    """A record under one scenario.

    Ages and a known PIA are read under current law, the `baseline`, so that scenarios' amounts compare.
    """

    record: EarningsRecord
    calculator: Calculator
    baseline: Calculator

    def case(self, asked_month: When | None = None) -> Case:
        """For the month that the user or the file names, or else the first in which all have claimed."""
        record, born = self.record, birth_date_of(self.record)
        if record.kind == "survivor" and record.death_date is None:
            raise InputError("a survivor case needs a date of death; add death_date")
        if record.kind == "disability" and record.onset_date is None:
            raise InputError("a disability case needs a date of onset; add onset_date")
        claim = self.own_claim(record)
        if claim is None and record.kind == "retirement":
            claim = self.baseline.full_retirement_month(born)
        details = self._details(record, claim)
        family = [self._relative(member) for member in record.family]
        death = month_of(record.death_date) if record.death_date else NEVER
        own_starts, survivors_start = self._own_starts(details.claim_month), self._survivors_start(death)
        month = _month(record.benefit_month)
        if asked_month is not None:
            month = month_at(asked_month, born, "--month")
        elif month is None:
            first = survivors_start if record.kind == "survivor" else own_starts[-1]
            if details.suspend_month != NEVER and record.kind != "survivor":
                first = min(details.resume_month, self.calculator.last_credit_month(born))
            month = max([first, *_family_events(details, family)])
        if claim is not None and details.claim_month and claim <= month and record.kind == "retirement":
            month = max(month, details.claim_month)  # a reform has put the claim off
        own_start = own_starts[-1 if own_starts[-1] <= month else 0]
        start = min(survivors_start, month) if month >= death else min(own_start, death)
        earnings = self.pay(record, details.claim_month).earnings()
        return Case(born, earnings, start, month, record.onset_date, record.death_date, family, details)

    def award(self, case: Case) -> Award:
        """A case in the terms of SSA's own calculator gets its answer, with no withheld month credited."""
        tested, record = self.calculator.calculate(case, earnings_test=True), self.record
        if record.entitlement_month is None or record.claim or record.work or record.kind != "retirement":
            return tested
        awarded = self.calculator.calculate(case)
        pairs = zip(awarded.members, tested.members, strict=True)
        members = [replace(one, after_earnings_test=other.after_earnings_test) for one, other in pairs]
        return replace(awarded, members=members)

    def own_claim(self, record: EarningsRecord) -> int | None:
        """The stated claim to retirement benefits. A dead worker's is an entitlement before the death."""
        if record.claim is not None:
            month = self._claim_month(record.claim, record, "--claim")
            earliest = self.baseline.earliest_month(birth_date_of(record))
            is_age = parse_age(record.claim, "--claim") is not None
            return earliest if is_age and month == earliest - 1 else month  # 62 for the whole month
        stated = _month(record.entitlement_month)
        if stated is None or record.kind == "disability":
            return None
        if record.death_date and stated >= month_of(record.death_date):
            return None
        is_for_disability = record.onset_date and stated < self.baseline.earliest_month(birth_date_of(record))
        return None if is_for_disability and record.kind == "survivor" else stated

    def pay(self, record: EarningsRecord, claim: int | None) -> Pay:
        until = self.baseline.full_retirement_month(birth_date_of(record)) if claim is None else claim
        return Pay(record, until, self.calculator)

    def relatives_pay(self, member: FamilyMember) -> Pay:
        own = own_record(member)
        claim = self.own_claim(own)
        if claim is None and member.relation.endswith("spouse"):
            claim = _month(member.entitlement_month)
        return self.pay(own, claim)

    def claiming_months(self) -> range:
        born = birth_date_of(self.record)
        first = self.calculator.earliest_month(born, self.relief)
        return range(first, max(self.calculator.last_credit_month(born), first) + 1)

    def is_round_age(self, month: int) -> bool:
        """Whether a claiming month is the first, the last, a birthday's or that of the full age."""
        born, months = birth_date_of(self.record), self.claiming_months()
        named = months[0], months[-1], self.calculator.full_retirement_month(born, self.relief)
        return month in named or (month - attainment_month(born)) % 12 == 0

    def _claim_month(self, claim: str, record: EarningsRecord, option: str) -> int:
        """`option` is the worker's; a relative's claim is named by its key."""
        born = birth_date_of(record)
        if claim.strip().lower() in (FULL_AGE, "fra"):
            return self.baseline.full_retirement_month(born)
        option = option if record is self.record else f"{record.place}, {option[2:].replace('-', '_')}"
        return month_at(claim, born, option)

    def _own_starts(self, claim: int | None) -> list[int]:
        """Of the worker's retirement and disability benefits, in order."""
        record = self.record
        if record.onset_date is None or record.kind == "retirement":
            return [claim or NEVER]
        stated = _month(record.entitlement_month) if record.kind == "disability" else None
        start = stated or disability_start(record.onset_date)
        is_too_late = start >= self.calculator.full_retirement_month(birth_date_of(record))
        return [start] if claim is None else [claim] if is_too_late else sorted([start, claim])

    def _survivors_start(self, death: int) -> int:
        stated = _month(self.record.entitlement_month) or 0
        starts = [_month(member.entitlement_month) or 0 for member in self.record.family]
        return stated if stated >= death else max([death, *starts])

    def _details(self, record: EarningsRecord, claim: int | None) -> Details:
        born, relief = birth_date_of(record), self._relief_of(record)
        if claim is not None and claim >= self.baseline.earliest_month(born):
            claim = max(claim, self.calculator.earliest_month(born, relief))
        as_survivor = record.survivor_claim
        return Details(
            self._aime(record),
            claim,
            self._claim_month(as_survivor, record, "--survivor-claim") if as_survivor else None,
            _month(record.recovery_month) or NEVER,
            self.pay(record, claim).known_stop(),
            self._claim_month(record.suspend, record, "--suspend") if record.suspend else NEVER,
            self._claim_month(record.resume, record, "--resume") if record.resume else NEVER,
            relief,
        )

    def _aime(self, record: EarningsRecord) -> float | None:
        if not record.pia:
            return None
        return self.baseline.aime_for(
            record.pia, birth_date_of(record), record.onset_date or record.death_date
        )

    @cached_property
    def relief(self) -> float:
        """The share of a rise in the ages that hardship spares the worker."""
        return self._relief_of(self.record)

    def _relief_of(self, record: EarningsRecord) -> float:
        born = birth_date_of(record)
        if not self.calculator.gives_relief(born):
            return 0.0
        return self.calculator.relief(born, self.pay(record, None).earnings(), self._aime(record))

    def _relative(self, member: FamilyMember) -> Relative:
        own = own_record(member)
        return Relative(
            member.relation,
            member.birth_date,
            _month(member.entitlement_month),
            member.onset_date,
            own.death_date,
            self.relatives_pay(member).earnings(),
            self._details(own, self.own_claim(own)),
            _month(member.wedding_month),
            _month(member.divorce_month),
            _month(member.remarriage_month),
            member.other_parent,
            _month(member.leaves_school_month) or NEVER,
        )


def _family_events(worker: Details, family: list[Relative]) -> Iterator[int]:
    """A spouse's own claim, or else the death and the worker's claim as a survivor."""
    for spouse in family:
        if spouse.death_date and spouse.relation != "child":
            yield from (month_of(spouse.death_date), worker.survivor_claim_month or 0)
        elif spouse.relation in ("spouse", "widow") and spouse.entitlement_month is None:
            yield from (spouse.details.claim_month or 0, spouse.details.survivor_claim_month or 0)


def _month(day: date | None) -> int | None:
    return month_of(day) if day else None


def claiming_in(question: Question, month: str) -> Question:
    record = replace(question.record, claim=month, entitlement_month=None, benefit_month=None)
    return replace(question, record=replace(record, suspend=None, resume=None))


def calculator_under(rules: Rules, steady_wages: bool = True) -> Calculator:
    """A real household's pay is as stated, so the wage index does not respond to the law either."""
    fixed = Change("responses", ALWAYS, "none"), Change("dollar_year", ALWAYS, FIRST_PROJECTED_YEAR)
    return Calculator(rules.changed(*fixed), steady_wages)
