"""Real workers' benefits under current law and any scenario. Nothing is written anywhere."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...calibration.errors import InputError
from ...calibration.records import Record, read_records
from ...institutions.benefits.calculator import Calculator
from ...institutions.benefits.cases import Award, Case, attainment_month, month_text
from ...institutions.rules import Change
from ...institutions.rules.rule import ALWAYS
from ..scenarios import Settings
from ..scenarios.beside import beside_current_law
from ..scenarios.resolve import Reference
from ..store.database import Database
from .claims import Options, asked_case, birth_date_of, claiming_in, claiming_months, completed
from .steps import age_text, award_steps

Row = dict[str, Any]
Answer = dict[str, Any]  # one worker under one scenario: figures, and lists of rows

DETAILS = ("family", "claiming_ages", "steps", "earnings")
_AWARD_FIGURES = [
    *("insured", "aime", "pia", "family_maximum", "benefit", "quarters_of_coverage", "eligibility_year"),
    *("computation_years", "pia_at_eligibility", "method", "reduction_months", "delayed_credit_months"),
]


def benefit(
    file: str | PathLike[str],
    *scenarios: Reference,
    born: date | str | None = None,
    claim: date | str | int | None = None,
    future_earnings: float | None = None,
    announced: bool = False,
    db: Database = None,
    set: Settings = None,
) -> dict[str, pd.DataFrame]:
    """The monthly benefits of the workers in a file, under current law and each scenario.

    Gives the tables `benefits` and `family`, and for a single worker `claiming_ages`, `steps` and `earnings`.
    """
    options = Options(born, claim, future_earnings)
    return answer_tables(answers(Path(file), scenarios, options, announced, db, set))


def answers(
    file: Path, scenarios: Sequence[Reference], options: Options, announced: bool, db: Database, set: Settings
) -> list[Answer]:
    records = read_records(file)
    if options.born is not None and len({record.birth_date for record in records}) > 1:
        raise InputError(f"{file}: its workers have their own birth dates; leave out --born")
    records = [completed(record, options) for record in records]
    figures = [Change("figures", ALWAYS, "announced")] if announced else []
    calculators = {
        scenario.name: Calculator(scenario.rules.changed(*figures))
        for scenario in beside_current_law(scenarios, db, set)
    }
    baseline = next(iter(calculators.values()))
    found = []
    for record in records:
        try:
            for name, calculator in calculators.items():
                answer = _answer(record, name, options, calculator, baseline, detailed=len(records) == 1)
                found.append(_plain(answer))
        except InputError as error:
            raise InputError(f"{record.place}: {error}") from None
    return found


def _plain(value: Any) -> Any:
    """With Python's numbers in place of NumPy's, which JSON does not take."""
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_plain(part) for part in value]
    return value.item() if isinstance(value, np.generic) else value


def answer_tables(found: list[Answer]) -> dict[str, pd.DataFrame]:
    rows: dict[str, list[Row]] = defaultdict(list)
    for answer in found:
        figures = {key: value for key, value in answer.items() if key not in DETAILS}
        rows["benefits"].append(figures | {"notes": " ".join(answer["notes"])})
        for detail in filter(answer.__contains__, DETAILS):
            rows[detail] += [
                {"id": answer["id"], "scenario": answer["scenario"]} | row for row in answer[detail]
            ]
    return {
        name: pd.DataFrame(table, columns=None if table else ["id", "scenario", "benefit"]).convert_dtypes()
        for name, table in rows.items()
    }


def _answer(
    record: Record,
    scenario: str,
    options: Options,
    calculator: Calculator,
    baseline: Calculator,
    detailed: bool,
) -> Answer:
    """Every scenario is asked about the same month, so that their amounts compare."""
    case, notes = asked_case(record, options, baseline), list(record.notes)
    earliest = calculator.earliest_month(case.birth_date)
    if calculator is not baseline and record.kind == "retirement" and case.entitlement_month < earliest:
        case = claiming_in(earliest, record, options, calculator)
        notes.append(f"Under {scenario} benefits cannot start before {month_text(earliest)}, which is shown.")
    if calculator.rules.account_rate.any() or calculator.rules.new_fund_contribution.any():
        notes.append(
            f"Under {scenario} this is the formula's benefit, before any account, annuity or offset."
        )
    award = calculator.calculate(case)
    answer = {
        "id": record.id,
        "scenario": scenario,
        "benefit_month": month_text(case.benefit_month),
        **{name: getattr(award, name) for name in _AWARD_FIGURES},
        "family": [vars(relative) for relative in award.family],
        "figures": calculator.rules.choice("figures"),
        "approximate": record.approximate,
        "notes": notes,
    }
    return answer | _details(record, case, award, options, calculator) if detailed else answer


def _details(record: Record, case: Case, award: Award, options: Options, calculator: Calculator) -> Answer:
    months = claiming_months(record, calculator) if record.kind == "retirement" else []
    return {
        "claiming_ages": [_claiming_row(month, record, options, calculator) for month in months],
        "steps": [step._asdict() for step in award_steps(case, award)],
        "earnings": [year._asdict() for year in award.years],
    }


def _claiming_row(month: int, record: Record, options: Options, calculator: Calculator) -> Row:
    award = calculator.calculate(claiming_in(month, record, options, calculator))
    return {
        "age": age_text(month - attainment_month(birth_date_of(record))),
        "month": month_text(month),
        "pia": award.pia,
        "benefit": award.benefit,
        "benefit_2026_dollars": round((award.benefit or 0) / float(calculator.economy.cpi[month // 12])),
    }
