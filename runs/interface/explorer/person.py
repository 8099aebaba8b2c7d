"""Someone like me: what the page asks of a person, and their benefits for life."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pandas as pd
from pydantic import BaseModel, ConfigDict, Field

from ....agents.household.households import Household, Marriage, Member
from ....calibration.files.records import EarningsRecord
from ....calibration.files.records.choice import Wanted
from ....calibration.files.records.forms import records_in_text
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_PROJECTED_YEAR
from ....institutions.finance.books import Books
from ...calculator.asking import Options, with_options
from ...calculator.claims import ANNOUNCED, Question, calculator_under
from ...results.views.examples import Flows, flows_of
from ..report.document import Section
from ..report.plots import Pen, colour, lines, on_one_axis
from ..report.views import last_year
from ..tables.table import figures_table
from .scoring import Side

Typed = int | float | str
LAST_AGE, SHOWN_AGES, WIDOWED_AT = 100, (70, 80, 90), 80
# Each field: what a message calls it, and its least and most.
_LIMITS = {
    "born": ("The year of birth", 1940, 2030),
    "salary": ("The yearly pay", 0, 100_000_000),
    "claim": ("The claiming age", 62, 70),
}
_TERMS = (
    "Amounts are for a month, in today's dollars, before income tax. Payable benefits are what the "
    "retirement fund can pay on its own, as the law stands. This is an estimate, not advice."
)


class FieldError(InputError):
    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


class Person(BaseModel):
    """Numbers may come as they were typed."""

    model_config = ConfigDict(extra="forbid")

    born: Typed = 1985
    salary: Typed = 60_000
    claim: Typed = 67
    record: str = ""
    column: str = Field(default="", description="The record's column of earnings, or several joined by +.")
    spouse_born: Typed = Field(default="", description="Empty for a single person.")
    spouse_salary: Typed = 0
    spouse_claim: Typed = 67

    def number(self, field: str) -> int:
        name, least, most = _LIMITS[field.removeprefix("spouse_")]
        typed = re.sub(r"[$,\s]", "", str(getattr(self, field)))
        if not re.fullmatch(r"\d{1,12}(\.\d*)?" if "salary" in field else r"\d{1,12}(\.0*)?", typed):
            raise FieldError(f"{name} needs a whole number from {least} to {most}.", field)
        if not least <= float(typed) <= most:
            raise FieldError(f"{name} is {float(typed):.0f}; use {least} to {most}.", field)
        return round(float(typed))

    def workers(self) -> list[EarningsRecord]:
        """With a pasted record, the salary is that of the years to come."""
        born, salary, claim = map(self.number, _LIMITS)
        record, work = EarningsRecord("you"), {"salary": salary}
        if self.record.strip():
            record, work = self._pasted(), {"future_earnings": salary}
        with _in_record():
            found = [
                with_options(record, Options(record.birth_date or f"{born}-07-02", str(claim), work=work))
            ]
        if str(self.spouse_born).strip():
            born, salary, claim = (self.number(f"spouse_{name}") for name in _LIMITS)
            options = Options(f"{born}-07-02", str(claim), work={"salary": salary})
            found.append(with_options(EarningsRecord("your spouse"), options))
        return found

    def _pasted(self) -> EarningsRecord:
        columns = tuple(name.strip() for name in self.column.split("+") if name.strip())
        with _in_record():
            first, *others = records_in_text(self.record, "The record", Wanted(columns, "“Earnings column”"))
        if others:
            raise FieldError(f"The record holds {len(others) + 1} workers; paste one person's.", "record")
        return first


@contextmanager
def _in_record() -> Iterator[None]:
    """A reader's message is for the command line, where a tab is written out and a field is a flag."""
    try:
        yield
    except FieldError:
        raise
    except InputError as error:
        text = re.sub(r"\\[tn]", " ", str(error))
        raise FieldError(re.sub(r"(?<!\w)--([a-z-]+)", r"the field for \1", text), "record") from None


def own_section(person: Person, runs: Sequence[Side]) -> Section:
    workers = person.workers()
    with _in_record():
        lives = {run.scenario: _Life(workers, run, runs[0]) for run in runs}
    pens = [
        pen for place in range(len(runs)) for pen in (Pen(colour(place), "dash", 1.5), Pen(colour(place)))
    ]
    plots, rows = [], []
    whose: dict[str, tuple[int, int | None]] = {"Your benefit": (0, None)}
    if len(workers) > 1:
        whose |= {"Your spouse's benefit": (1, None), f"Yours, if your spouse dies at {WIDOWED_AT}": (0, 1)}
        whose[f"Your spouse's, if you die at {WIDOWED_AT}"] = 1, 0
    for title, (place, dies) in whose.items():
        table = pd.concat(
            [life.monthly(place, dies).add_prefix(f"{name}, ") for name, life in lives.items()], axis=1
        )
        plots.append(lines(title, "dollars a month, at today's prices", table[table.any(axis=1)], pens))
        shown = table.loc[list(SHOWN_AGES if dies is None else SHOWN_AGES[-1:])]
        rows += [
            [f"{title}, at age {age}", *(f"${each:,.0f}" for each in row)] for age, row in shown.iterrows()
        ]
    columns = [f"{name}, {basis}" for name in lives for basis in ("scheduled", "payable")]
    totals = pd.DataFrame({name: life.totals() for name, life in lives.items()})
    money = [
        [str(name), *(f"${each:z,.0f}" for each in row)]
        for name, row in totals[totals.any(axis=1)].iterrows()
    ]
    tables = [
        figures_table(["", *columns], rows, ""),
        figures_table(["", *lives], money, "Taxes and accounts"),
    ]
    return Section(
        "Someone like you", [*_years_read(workers[0]), _TERMS], on_one_axis(plots), tables, workers[0].notes
    )


def _years_read(record: EarningsRecord) -> Iterator[str]:
    if years := sorted(record.earnings):
        yield f"Your record gave {len(years)} years of pay, from {years[0]} to {years[-1]}."


class _Life:
    """A person's or a couple's, under one run's law, with the figures announced since the report."""

    def __init__(self, workers: Sequence[EarningsRecord], run: Side, baseline: Side) -> None:
        calculator, today = (calculator_under(each.rules.changed(ANNOUNCED)) for each in (run, baseline))
        cases = [Question(worker, calculator, today).case() for worker in workers]
        self._members = [
            Member(case.birth_date, case.earnings, case.entitlement_month, case.entitlement_month, side=side)
            for side, case in enumerate(cases)
        ]
        self._born = [member.birth_date.year for member in self._members]
        self._law, self._books = calculator.law, Books(calculator.rules, calculator.economy)
        years = run.table("annual").query("fund == 'oasi'").set_index("year").loc[: last_year(run)]
        share = (years.benefits_payable / years.benefits).reindex(range(len(self._law)))
        self._payable, self._cpi = share.ffill().fillna(1).to_numpy(), calculator.economy.cpi
        self._settled = run.tables["settlements"]
        self._together = self._flows(None)

    def _flows(self, dies: int | None) -> Flows:
        members = [
            replace(each, death_month=12 * (born + WIDOWED_AT) + 11) if place == dies else each
            for place, (each, born) in enumerate(zip(self._members, self._born, strict=True))
        ]
        marriages = [Marriage(0, 1, 12 * (max(self._born) + 22))] * (len(members) - 1)
        household = Household(members, marriages)
        return flows_of(household, self._law, self._books, self._settled, max(self._born) + LAST_AGE)

    def monthly(self, place: int, dies: int | None) -> pd.DataFrame:
        """By age, from the first whole year of benefits or from today, with any account's income."""
        flows, ages = (
            self._together if dies is None else self._flows(dies),
            pd.RangeIndex(62, LAST_AGE + 1, name="age"),
        )
        years = self._born[place] + ages.to_numpy()
        benefits, account = flows.benefits[place, years], flows.account[place, years]
        is_shown = (flows.benefits[place, years - 1] > 0) & (years >= FIRST_PROJECTED_YEAR)
        amounts = {"scheduled": benefits + account, "payable": benefits * self._payable[years] + account}
        return pd.DataFrame(amounts, ages).mul(is_shown / 12 / self._cpi[years], axis=0)

    def totals(self) -> dict[str, float]:
        flows, at_80 = self._together, self._born[0] + WIDOWED_AT
        paid = np.flatnonzero(flows.taxes.any(axis=0))
        a_month = flows.account[0, at_80] / 12 / self._cpi[at_80]
        offset = flows.offset[0, at_80] / 12 / self._cpi[at_80]
        return {
            "The household's payroll tax for life, with employers' share": flows.taxes[:, paid].sum(axis=0)
            @ (1 / self._cpi[paid]),
            f"Your account pays a month, at {WIDOWED_AT}": a_month + offset,
            "For which your benefit is offset by": offset,
        }
