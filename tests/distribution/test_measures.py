"""Small cases worked by hand."""

import numpy as np
import pandas as pd
import pytest

from bendpoint.agents.lives import new_people
from bendpoint.runs.distribution.groups import marital_status
from bendpoint.runs.distribution.statistics import gini
from bendpoint.runs.distribution.yearly import benefit_changes


def everyone(base, reform, weight):
    groups = {"all": pd.Categorical(["all"] * len(base))}
    return benefit_changes(*(np.array(each, float) for each in (base, reform, weight)), groups).iloc[0]


def test_gini_is_half_the_mean_difference_over_the_mean():
    values, weights = np.array([5.0, 0, 1, 1, 9]), np.array([1.0, 2, 3, 1, 0.5])
    mean_difference = weights @ np.abs(values[:, None] - values) @ weights / weights.sum() ** 2
    assert gini(values, weights) == pytest.approx(mean_difference / 2 / np.average(values, weights=weights))


def test_a_years_table_weighs_people_and_ignores_changes_under_one_percent():
    row = everyone([1000] * 5 + [0], [800, 990, 995, 1000, 1050, 700], [15, 10, 30, 30, 15, 7])
    assert (row.percent_with_cut, row.percent_with_rise) == (25, 15)
    percentiles = row.percent_change_p10, row.percent_change_p50, row.percent_change_p90
    assert percentiles == pytest.approx((-20, -0.5, 5))
    assert row.percent_change == pytest.approx((-3000 - 100 - 150 + 750) / 1000)
    assert (row.people, row.newly_paid, row.sample_size) == (100, 7, 5)


def test_thin_groups_and_tiny_bases_are_flagged():
    def flags(base):
        row = everyone(base, [20_000] * len(base), [1] * len(base))
        return row.thin, row.near_zero_base

    assert flags([20_000] * 99) == (True, False)
    assert flags([20_000] * 100) == (False, False)
    assert flags([20_000] * 80 + [30] * 20) == (False, True)


def test_marital_status_follows_one_life():
    person = new_people(1)
    person.married[0, :2], person.ended[0, :2], person.divorced[0, :2] = (100, 300), (200, 400), (1, 0)
    statuses = [marital_status(person, month)[0] for month in (99, 100, 250, 399, 400)]
    assert statuses == ["never_married", "married", "divorced", "married", "widowed"]
    person.gone = 400  # their own death ended it
    assert marital_status(person, 500)[0] == "married"
