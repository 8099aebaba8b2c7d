"""One worker's first benefit at each claiming age, under several laws."""

from collections.abc import Sequence

import pandas as pd

from ...calibration.files.records import EarningsRecord
from ...institutions.rules import Rules
from .answers import answer_of
from .asking import FULL_AGE, Options, with_options
from .claims import ANNOUNCED, Question, calculator_under


def steady_worker(birth_year: int, salary: float) -> EarningsRecord:
    """Born in the middle of the year, and paid `salary` at 2026 wages for a whole career."""
    options = Options(f"{birth_year}-07-02", FULL_AGE, work={"salary": salary})
    return with_options(EarningsRecord("the worker"), options)


def benefits_by_age(
    records: Sequence[EarningsRecord], laws: Sequence[Rules], announced: bool = False
) -> tuple[pd.DataFrame, list[str]]:
    """The rows of the calculator's `claiming_ages`, with each `worker`'s and `law`'s place, and its notes."""
    figures = [ANNOUNCED] * announced
    calculators, rows, notes = [calculator_under(rules.changed(*figures)) for rules in laws], [], []
    for worker, record in enumerate(records):
        for law, calculator in enumerate(calculators):
            answer = answer_of(Question(record, calculator, calculators[0]), "the law", None, None, True)
            rows += [row | {"worker": worker, "law": law} for row in answer["claiming_ages"]]
            notes += answer["notes"]
    return pd.DataFrame(rows), list(dict.fromkeys(notes))
