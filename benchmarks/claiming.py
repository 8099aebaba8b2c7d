"""The search for a couple's best claiming months, beside a search over all pairs.

    python benchmarks/claiming.py

Each search finds the best pair as scheduled and as payable, once the code is compiled. The target is 2 s.
"""

import time
from typing import Any

import numpy as np
import pandas as pd

from bendpoint.agents.household.best_claims import all_plans, best_plans, values_of
from bendpoint.agents.household.calculator import Calculator
from bendpoint.runs.calculator.asking import Options, asked_records
from bendpoint.runs.calculator.claims import Question
from bendpoint.runs.calculator.lifetime import Outlook, Planner

TARGET_SECONDS = 2
CUT_YEAR, PAYABLE_SHARE = 2034, 0.78  # a stand-in for a run's shares; the time does not depend on them


def couple(one: dict[str, Any], other: dict[str, Any], *children: str) -> dict[str, Any]:
    family = [{"relation": "child", "birth_date": born} for born in children]
    return one | {"family": [other | {"relation": "spouse"}, *family]}


def earner(born: str, salary: int, **more: Any) -> dict[str, Any]:
    return {"birth_date": born, "salary": salary, **more}


COUPLES = {
    "near 62, one high earner": couple(
        earner("1965-03-10", 110_000, stop_work=61), earner("1966-08-02", 20_000, stop_work=59)
    ),
    "near 62, both work to 67": couple(earner("1965-03-10", 70_000), earner("1965-09-20", 65_000)),
    "15 years apart": couple(
        earner("1964-01-20", 120_000, stop_work=62), earner("1979-06-02", 45_000, stop_work=60)
    ),
    "aged 30": couple(earner("1995-04-04", 40_000), earner("1996-12-12", 130_000)),
    "with two children": couple(
        earner("1964-02-02", 90_000, stop_work=62), earner("1974-03-03", 25_000), "2013-05-05", "2016-07-07"
    ),
}


def measure(household: dict[str, Any], calculator: Calculator) -> dict[str, Any]:
    [record] = asked_records(household, Options())
    start = time.perf_counter()
    planner = Planner(Question(record, calculator, calculator), Outlook())
    prospects, shares = planner.prospects, np.ones((2, 2, len(planner.prospects.years)))
    shares[1, :, CUT_YEAR - prospects.years[0] :] = PAYABLE_SHARE
    weights = shares * planner.discounts()
    best = best_plans(prospects, planner.choices, weights)
    seconds, start = time.perf_counter() - start, time.perf_counter()
    plans = all_plans(prospects, planner.choices)
    values = np.concatenate(
        [values_of(prospects.expected(some), weights) for some in np.array_split(plans, 4)]
    )
    all_seconds = time.perf_counter() - start
    shortfall = values.max(axis=0) - values_of(prospects.expected(best), weights).diagonal()
    return {
        "pairs": len(plans),
        "seconds": seconds,
        "all_pairs_seconds": all_seconds,
        "dollars_short_of_best": abs(shortfall).max(),
        "met": seconds < TARGET_SECONDS,
    }


def main() -> None:
    calculator = Calculator()
    measure({"birth_date": "1965-03-10", "salary": 50_000}, calculator)  # compiles
    table = pd.DataFrame([{"couple": name, **measure(each, calculator)} for name, each in COUPLES.items()])
    print(table.to_string(index=False, float_format="{:.2f}".format))


if __name__ == "__main__":
    main()
