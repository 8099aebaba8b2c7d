"""Small cases worked by hand."""

import numpy as np
import pandas as pd
import pytest

from bendpoint.agents.lives import new_people
from bendpoint.agents.sample.ranks import quintiles
from bendpoint.runs.results.comparison.yearly import benefit_changes
from bendpoint.runs.results.groups.people import marital_status, places_among
from bendpoint.runs.results.groups.statistics import Grouping


def everyone(base, reform, weight):
    groups = {"all": pd.Categorical(["all"] * len(base))}
    return benefit_changes(*(np.array(each, float) for each in (base, reform, weight)), groups).iloc[0]


def test_gini_is_half_the_mean_difference_over_the_mean():
    values, weights = np.array([5.0, 0, 1, 1, 9]), np.array([1.0, 2, 3, 1, 0.5])
    mean_difference = weights @ np.abs(values[:, None] - values) @ weights / weights.sum() ** 2
    (gini,) = Grouping({"all": pd.Categorical(["all"] * 5)}, weights).gini(values)
    assert gini == pytest.approx(mean_difference / 2 / np.average(values, weights=weights))


def test_each_groups_means_and_percentiles_are_numpys_of_its_members():
    rng, count = np.random.default_rng(5), 3000
    values, weight = np.where(rng.random(count) < 0.1, np.nan, rng.normal(size=count)), rng.random(count)
    groups = {  # -1 is no category, and nobody is in the last
        f"trait{size}": pd.Categorical.from_codes(rng.integers(-1, size, count), range(size + 1))
        for size in (1, 2, 7, 4, 30)
    }
    grouping = Grouping(groups, weight)
    (means,), percentiles = grouping.means(np.nan_to_num(values)), grouping.percentiles(values, (10, 50, 90))
    members = [each.codes == code for each in groups.values() for code in each.categories]
    for place, inside in enumerate(members):
        if not inside.any():
            assert np.isnan([means[place], *percentiles[:, place]]).all()
            continue
        assert means[place] == pytest.approx(
            np.average(np.nan_to_num(values)[inside], weights=weight[inside])
        )
        known = inside & ~np.isnan(values)
        expected = np.percentile(values[known], (10, 50, 90), weights=weight[known], method="inverted_cdf")
        assert percentiles[:, place].tolist() == expected.tolist()


def test_those_who_tie_fall_into_quintiles_in_their_own_order():
    values = np.random.default_rng(1).integers(0, 3, 1000).astype(float)
    in_order = quintiles(values, np.ones(1000))[np.argsort(values, kind="stable")]
    assert in_order.tolist() == np.repeat([1, 2, 3, 4, 5], 200).tolist()


def test_people_are_found_in_a_list_or_known_to_be_missing():
    place, is_listed = places_among(np.array([7, 0, 2, 9]), np.array([2, 5, 7]))
    assert (place[is_listed].tolist(), is_listed.tolist()) == ([2, 0], [True, False, True, False])
    nobody = np.array([], int)
    assert places_among(nobody, nobody)[0].size == 0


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
