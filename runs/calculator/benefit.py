"""Real households' benefits under current law and any scenario. Nothing of theirs is written anywhere."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ...calibration.files.records.record import WORK_KEYS
from ...calibration.support.errors import InputError
from ..results.running.jobs import Progress
from ..scenarios import Settings
from ..scenarios.beside import beside_current_law
from ..scenarios.definition import located
from ..scenarios.resolve import Reference
from ..store.database import Database
from .answers import DETAILS, Answer, Row, answer_of
from .asking import Options, Source, asked_records
from .claims import ANNOUNCED, Question, calculator_under
from .earnings import When
from .lifetime import ADVICE, Outlook, lifetime_rows
from .payable import payable_shares


@dataclass(frozen=True)
class Setting:
    """The laws and figures under which people are asked about."""

    scenarios: Sequence[Reference] = ()
    announced: bool = True
    yearly_wages: bool = False
    db: Database = None
    set: Settings = None
    sample: int | None = None
    progress: Progress | None = None


def benefit(
    file: str | PathLike[str] | Mapping[str, Any] | None = None,
    *scenarios: Reference,
    born: date | str | None = None,
    claim: When | None = None,
    suspend: When | None = None,
    resume: When | None = None,
    month: When | None = None,
    pia: float | str | None = None,
    spouse: str | PathLike[str] | Mapping[str, Any] | None = None,
    future_earnings: float | str | None = None,
    salary: float | str | None = None,
    start_work: When | None = None,
    stop_work: When | None = None,
    pay_growth: float | str | None = None,
    earnings_column: str | int | Sequence[str | int] | None = None,
    lifetime: bool = False,
    as_of: date | str | None = None,
    discount_rate: float | str | None = None,
    announced: bool = True,
    yearly_wages: bool = False,
    db: Database = None,
    sample: int | None = None,
    set: Settings = None,
) -> dict[str, pd.DataFrame]:
    """The benefits of the workers in a file and of their families, under current law and each scenario.

    Gives the tables `benefits`, `family` and `household`; for a single worker also `claiming_ages`,
    `claiming_months`, `steps` and `earnings`; and with `lifetime`, which stores a run of each scenario to
    learn what is payable, `lifetime` and `income`. They are estimates, not advice.

    `file` and `spouse` are paths, or dictionaries with the keys of a household file. `claim`, `suspend`,
    `resume`, `month`, `start_work` and `stop_work` are months, or ages such as 66.5 or "62y 1m".
    `future_earnings` is dollars at 2026 wages, or "last". A career's `salary`, or a `pia`, needs no file.
    `earnings_column` names a table's column by its heading or its number from 1; several are added together.
    """
    columns = earnings_column if isinstance(earnings_column, list | tuple) else [earnings_column]
    work = future_earnings, salary, start_work, stop_work, pay_growth
    options = Options(
        born,
        claim,
        pia,
        dict(zip(WORK_KEYS, work, strict=True)),
        tuple(str(column) for column in columns if column is not None),
        month,
        spouse=spouse if isinstance(spouse, Mapping) else {"record": spouse},
        suspend=suspend,
        resume=resume,
    )
    source = file if file is None or isinstance(file, Mapping) else Path(file)
    setting = Setting(scenarios, announced, yearly_wages, db, set, sample)
    return answer_tables(answers(source, options, setting, Outlook.asked(lifetime, as_of, discount_rate)))


def answers(source: Source, options: Options, setting: Setting, outlook: Outlook | None) -> list[Answer]:
    records = asked_records(source, options)
    if outlook and len(records) > 1:
        raise InputError(f"{source}: holds {len(records)} workers; --lifetime is for one household")
    figures = [ANNOUNCED] * setting.announced
    scenarios = beside_current_law(setting.scenarios, setting.db, setting.set)
    calculators = [
        calculator_under(each.rules.changed(*figures), not setting.yearly_wages) for each in scenarios
    ]
    shares, found = {}, []
    for record in records:
        for scenario, calculator in zip(scenarios, calculators, strict=True):
            question, name = Question(record, calculator, calculators[0]), scenario.name
            is_cut = scenario.rules.choice("benefits_paid") == "payable"
            if (is_cut or outlook) and name not in shares:
                with located(record.place):  # a fault in the case is told before the long part
                    calculator.household(question.case(options.month))
                shares[name] = payable_shares(scenario, setting.db, setting.sample, setting.progress)
            with located(record.place):
                answer = answer_of(
                    question, name, options.month, shares[name] if is_cut else None, len(records) == 1
                )
                if outlook:
                    answer |= lifetime_rows(question, outlook, shares[name], with_scheduled=not is_cut)
                    answer["notes"] += [outlook.note(), ADVICE]
            found.append(answer)
    return found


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
