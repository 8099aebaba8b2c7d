"""The earnings that a benefit rests on: the file's, those it asks to have projected, and assumed ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ...agents.household.calculator import Calculator
from ...calibration.files.formats.dates import parse_age, parse_month
from ...calibration.files.formats.numbers import parse_number
from ...calibration.files.formats.series import spans
from ...calibration.files.formats.text import quoted
from ...calibration.files.records import EarningsRecord
from ...calibration.files.records.lines import in_full
from ...calibration.files.records.record import MOST_DOLLARS
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, LATEST_HORIZON, NEVER
from ...institutions.benefits.cases import attainment_month, month_of, month_text

When = date | str | float  # a month, or an age

_USUAL_FIRST_AGE = 22
_WORKING_AGES = range(10, 100)
_FASTEST_GROWTH = 0.25
_ADD_PAY = "add --future-earnings DOLLARS, or --future-earnings last to carry the last pay forward"


@dataclass(frozen=True)
class Work:
    """What the user says of pay that no record holds, as written."""

    future_earnings: str | None = None  # dollars at 2026 wages, or "last"
    salary: str | None = None  # the same for a whole career, in place of a record
    start_work: str | None = None
    stop_work: str | None = None  # the first month without pay
    pay_growth: str | None = None  # a year, in place of the wage index's

    def __post_init__(self) -> None:
        if self.salary is not None and self.future_earnings is not None:
            raise InputError("--salary already covers the years to come; leave out --future-earnings")
        if self.start_work is not None and self.salary is None:
            raise InputError("--start-work goes with --salary; a record shows when work began")
        if not self.assumes_pay and self.pay_growth is not None:
            raise InputError(f"--pay-growth applies to assumed pay; {_ADD_PAY}")
        self.dollars()
        self.growth_rate()

    @property
    def assumes_pay(self) -> bool:
        return self.salary is not None or self.future_earnings is not None

    def dollars(self) -> float | None:
        """A year's assumed pay at 2026 wages, or None where the user gave no amount."""
        option = "--future-earnings" if self.salary is None else "--salary"
        given = self.future_earnings if self.salary is None else self.salary
        text = str(given).strip()
        if given is None or (self.salary is None and text.lower() == "last"):
            return None
        dollars = parse_number(in_full(text))
        if dollars is None or "%" in text or not 0 <= dollars <= MOST_DOLLARS:
            raise InputError(f"{option} is {quoted(given)}; give dollars a year, 0 or more")
        return dollars

    def growth_rate(self) -> float | None:
        if self.pay_growth is None:
            return None
        rate = parse_number(str(self.pay_growth))
        if rate is None or abs(rate) > _FASTEST_GROWTH:
            raise InputError(
                f"--pay-growth is {quoted(self.pay_growth)}; "
                f"write 3% or 0.03, up to {_FASTEST_GROWTH:.0%} a year"
            )
        return rate


def month_at(when: When, born: date, option: str) -> int:
    """The month that `when` names, or in which someone reaches that age."""
    age_months = parse_age(str(when), option)
    if age_months is None:
        return month_of(parse_month(str(when), option))
    return attainment_month(born) + age_months


class Pay:
    """One person's earnings under the calculator's wage index, for a claim in the month `claim`."""

    def __init__(self, record: EarningsRecord, claim: int, calculator: Calculator) -> None:
        self.record, self.claim, self.calculator, self.work = record, claim, calculator, Work(**record.work)
        self.recorded = dict(record.earnings)
        if record.projection is not None:
            maximum = calculator.law.current_law_maximum
            self.recorded = record.projection.earnings(record.earnings, calculator.economy.awi, maximum)
        if self.work.salary is not None and (self.recorded or record.pia is not None):
            raise InputError("a salary stands in for a record or a PIA; beside them, use future_earnings")
        self.stop = self._stop()

    def earnings(self) -> dict[int, float]:
        earnings, awi = dict(self.recorded), self.calculator.economy.awi
        if not self.work.assumes_pay:
            return earnings
        (known_year, pay), rate = self._known_pay(), self.work.growth_rate()
        for year, months in self._months_worked().items():
            growth = float(awi[year] / awi[known_year])
            if rate is not None and year > known_year:
                growth = (1 + rate) ** (year - known_year)
            earnings[year] = pay * growth * (months / 12)
        return earnings

    def known_stop(self) -> int:
        """The first month without pay, if the user gave one that the record bears out, and else NEVER."""
        return NEVER if self.work.stop_work is None or self._years_after_stop() else self.stop

    def notes(self) -> Iterator[str]:
        if self.work.salary is not None:
            yield "An approximation: a salary stands in for the earnings record, which is on ssa.gov."
        if self.work.assumes_pay:
            yield self._assumed_note()
        elif self.record.not_recorded:
            yield (
                f"Earnings for {spans(self.record.not_recorded)} are not yet recorded. They are left out, so "
                "the benefit may turn out higher; --future-earnings puts in an estimate."
            )

    def _assumed_note(self) -> str:
        """Names the years whose pay is assumed, and the past ones that are left empty."""
        filled, (year, pay), rate = self._months_worked(), self._known_pay(), self.work.growth_rate()
        growth = (
            "moving with the average wage" if rate is None else f"then changing by {100 * rate:g}% a year"
        )
        note = "No year's pay is assumed: none is unrecorded, or yet to come before work stops."
        if filled:
            note = f"Earnings for {spans(filled)} are assumed: ${pay:,.0f} a year in {year}, {growth}."
        if self.work.stop_work is not None:
            note += f" Work stops in {month_text(self.stop)}."
            if later := self._years_after_stop():
                note += f" The file's earnings for {spans(later)} still count."
        if self.record.pia is not None:
            return f"{note} Beside a known PIA, pay counts only in the earnings test."
        past = range(self._first_month() // 12, min(FIRST_PROJECTED_YEAR, self.stop // 12))
        if empty := set(past) - set(filled):
            note += f" None are counted for {spans(empty)}; add them, or mark them 'not yet recorded'."
        return note

    def _years_after_stop(self) -> list[int]:
        return [year for year, dollars in self.recorded.items() if dollars and 12 * year >= self.stop]

    def _known_pay(self) -> tuple[int, float]:
        """The year and the pay from which that of other years is worked out."""
        if (dollars := self.work.dollars()) is not None:
            return FIRST_PROJECTED_YEAR, dollars
        paid = [(year, dollars) for year, dollars in self.recorded.items() if dollars > 0]
        if not paid:
            raise InputError("there is no pay to carry forward; give --future-earnings in dollars")
        return max(paid)

    def _months_worked(self) -> dict[int, int]:
        """For each year whose pay is assumed. Of a record's past, only years not yet recorded are."""
        first, stop = self._first_month(), min(self.stop, 12 * (LATEST_HORIZON + 1))
        if self.work.salary is None:
            first = max(first, 12 * FIRST_PROJECTED_YEAR)
        years = range(first // 12, stop // 12 + 1)
        months = {year: min(stop, 12 * year + 12) - max(first, 12 * year) for year in years}
        last = self._last_chance() if self.work.stop_work is None else stop
        months |= {year: min(last - 12 * year, 12) for year in self.record.not_recorded}
        return {year: count for year, count in sorted(months.items()) if count > 0}

    def _first_month(self) -> int:
        """The first month after the record's last year, or else that in which work starts."""
        if self.recorded:
            return 12 * (max(self.recorded) + 1)
        if self.work.start_work is None:
            return 12 * (birth_date_of(self.record).year + _USUAL_FIRST_AGE)
        return self._working_month(self.work.start_work, "--start-work")

    def _last_chance(self) -> int:
        """No pay is assumed from an onset of disability or a death on."""
        events = filter(None, (self.record.onset_date, self.record.death_date))
        return min(map(month_of, events), default=NEVER)

    def _stop(self) -> int:
        """By default January of the claim's year, since later pay is not in the first benefit."""
        if self.work.stop_work is None:
            return min(self.claim // 12 * 12, self._last_chance())
        stop = self._working_month(self.work.stop_work, "--stop-work")
        if self.work.salary is not None and stop <= (first := self._first_month()):
            raise InputError(f"--stop-work is {month_text(stop)}, but work starts in {month_text(first)}")
        if not (self.work.assumes_pay or self.recorded.get((stop - 1) // 12)):
            raise InputError(f"--stop-work is {month_text(stop)}, but no pay is given until then; {_ADD_PAY}")
        return min(stop, self._last_chance())

    def _working_month(self, when: When, option: str) -> int:
        born = birth_date_of(self.record)
        month = month_at(when, born, option)
        if (month - attainment_month(born)) // 12 not in _WORKING_AGES:
            ages = f"{_WORKING_AGES[0]} to {_WORKING_AGES[-1]}"
            raise InputError(
                f"{option} is {month_text(month)}, for a worker born {born}; use an age from {ages}"
            )
        return month


def birth_date_of(record: EarningsRecord) -> date:
    assert record.birth_date is not None  # `asking.asked_records` saw to it
    return record.birth_date
