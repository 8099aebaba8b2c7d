"""Sampling errors from one run. `benchmarks/errors.py` sets them beside the spread over seeds."""

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs import compare
from bendpoint.runs.interface.report.people import poverty_sentence
from bendpoint.runs.interface.report.views import Focus
from bendpoint.runs.interface.tables.table import with_error
from bendpoint.runs.results.cohort_noise import aligned_noise, error_of_sum, noise
from bendpoint.runs.results.groups.people import categories
from bendpoint.runs.results.groups.statistics import Grouping

SAMPLE = 100_000


def test_the_errors_of_a_mean_and_a_median_are_the_textbooks():
    """For independent normal draws they are s / sqrt(n), and sqrt(pi / 2) times that."""
    rng, size, count = np.random.default_rng(1), 2000, 40
    values = rng.normal(5, 3, size * count)
    groups = {
        "group": categories(rng.permutation(np.arange(size * count) % count), [f"{n}" for n in range(count)])
    }
    found = Grouping(groups, np.ones(len(values))).with_errors(
        lambda each: {"mean": each.means(values)[0], "median": each.percentiles(values)[0]}
    )
    assert found["mean_se"].mean() == pytest.approx(3 / size**0.5, rel=0.1)
    assert found["median_se"].mean() == pytest.approx(3 * (np.pi / 2 / size) ** 0.5, rel=0.1)


def test_roughness_between_cohorts_recovers_the_noise_that_was_put_in():
    """Forty cohorts are paid in a year, and each is off by 1% for life. A reform starts with 1950."""
    years, ages = np.arange(2026, 2101), np.arange(62, 102)[:, None]
    people, stated = pd.DataFrame(1.0, ages.ravel(), years), []
    for seed in range(20):
        luck = np.random.default_rng(seed).normal(1, 0.01, 2200)[years - ages]
        flow = people * luck * 1.04 ** (years - 2026) * (years - ages >= 1950)
        stated.append(error_of_sum(noise(flow, people), (years == 2060) / 1.04**34))
    assert np.mean(stated) == pytest.approx(0.01 * 40**0.5, rel=0.15)


def test_a_taxs_noise_is_found_beside_a_phase_in():
    years = np.arange(2026, 2101)
    totals = np.minimum(years - 2026, 10) * np.random.default_rng(1).normal(1, 0.002, len(years))
    rough = aligned_noise(pd.DataFrame([totals, totals], [30, 31], years))
    assert error_of_sum(rough, 1.0 * (years == 2060)) == pytest.approx(20 * 0.002, rel=0.35)


@pytest.mark.parametrize(
    ("change", "error", "text"), [(0.4, 0.25, "(+0.4 ±0.5)"), (-1.2, 0.25, "-1.2 ±0.5"), (0.0, 0.001, "+0.0")]
)
def test_a_change_within_its_margin_is_in_parentheses(change, error, text):
    assert with_error(change, error, "+z.1f") == text


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return {"db": tmp_path_factory.mktemp("errors") / "x.db", "sample": SAMPLE, "people": False}


def test_one_run_fills_the_errors_of_every_view(small):
    found = compare("current-law", "ocact-b1.2+ocact-e2.1", **small)
    for view in "benefit_changes", "income_changes", "tax_changes", "poverty_changes", "lifetime_changes":
        rows = found.table(view).query("characteristic == 'sex' and not thin").dropna(subset=["people"])
        rows = rows.dropna(subset=["change"]) if "change" in rows else rows
        errors = rows.filter(regex="_se$|standard_error").astype(float)
        assert errors.notna().all(axis=None), view
        assert errors.gt(0).any(axis=None), view
    budget = found.table("budget_changes")[1:]
    assert budget.filter(like="_se").drop(columns="outlays_se").gt(0).all(axis=None)
    assert budget.outlays_se[2:].gt(0).all()  # it takes two years for the new credit to reach a benefit
    assert found.table("solvency_changes").query("measure.str.contains('balance')").standard_error.gt(0).all()


@pytest.mark.slow
def test_other_people_bring_larger_errors_and_no_budget_before_the_change(small):
    others = compare("current-law", "current-law", set={"lawful_immigration.2028": 800_000}, **small)
    same = compare("current-law", "cola_change=-0.0001", **small)
    errors = [
        each.table("lifetime_changes")
        .query("measure == 'pv_benefits' and birth_decade == 2000")
        .standard_error
        for each in (others, same)
    ]
    assert errors[0].median() > 20 * errors[1].median()
    assert others.table("budget_changes").year.min() == 2028


def test_no_sentence_tells_of_a_change_that_is_noise(small):
    slight = compare("current-law", "cola_change=-0.0001", **small)
    assert poverty_sentence(slight, Focus()).count("stays about") == 2
    deep = compare("current-law", "benefit_change_all=-0.4", **small)
    assert poverty_sentence(deep, Focus()).count("goes from") == 2
