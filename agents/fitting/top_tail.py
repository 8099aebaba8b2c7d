"""The top of the model's earnings distribution, for the rule that sets the maximum by a share of it."""

from pathlib import Path

import numpy as np

from ...calibration.fitting.sources import Sources, write_parameters
from ...institutions.rules import current_law
from ..lives.conditions import conditions_under

MULTIPLES = [1, 1.25, 1.5, 2, 3, 5, 10, 30, 100]
YEARS = range(2030, 2101, 10)


def fit_top_tail(sources: Sources, out: Path) -> None:
    conditions = conditions_under(current_law())
    pay, workers = conditions.pay, conditions.population.present * conditions.employment
    excess = np.zeros((len(YEARS), len(MULTIPLES)))
    for place, year in enumerate(YEARS):
        width = np.diff(pay.edges)
        earnings = pay.median[year][..., None] * np.diff(pay.curves[year][:, pay.group]) / width
        for step, multiple in enumerate(MULTIPLES):
            excess[place, step] = (
                workers[year] * ((earnings - multiple * conditions.maximum[year]).clip(0) @ width)
            ).sum()
    write_parameters(
        out / "top_tail.json",
        "The model's earnings above each multiple of the maximum, relative to the first; mean of 2030-2100.",
        multiples=MULTIPLES,
        excess=(excess / excess[:, :1]).mean(axis=0),
    )
