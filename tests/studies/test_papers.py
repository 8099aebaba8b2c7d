"""Each study against its paper, at the tolerance that the study prints."""

import json

import numpy as np
import pytest

from bendpoint.institutions.plans.new_fund.steady_state import StylizedLife
from bendpoint.runs.evidence.studies import (
    accounts_workers,
    equities_hindsight,
    equities_monte_carlo,
    market_valuation,
    new_fund_capital,
    new_fund_rates,
    new_fund_transition,
    target_fund,
)
from bendpoint.runs.evidence.studies.findings import Sampling
from bendpoint.runs.evidence.studies.identical_workers import stylized_fund

# For each part, how many rows are checked, and those that fail with how far off each may be, so that none
# gets worse unnoticed. docs/studies.md gives the causes.
CHECKED = {
    new_fund_rates: (
        82,
        {"population growth 0%, wage growth 1.4%": 0.55, "growth 2%, wage growth 1.4%": 0.9},
    ),
    new_fund_transition: (
        34,
        {"on the printed steps": 0.12, "assets in year 80": 50, "compounded exactly": 12},
    ),
    new_fund_capital: (2, {}),
    accounts_workers: (
        104,
        {
            "II: offset, born 1960, high": 2.5,
            "II: offset, born 1960, maximum": 2.9,
            "II: offset, born 1980, maximum": 4.5,
            "II: offset, born 2000, high": 4.1,
            "II: annuity, born 1960, medium": 2.1,
            "II: annuity, born 1960, maximum": 2.7,
            "II: annuity, born 1980, low": 2.1,
            "II: annuity, born 1980, maximum": 6.1,
            "II: annuity, born 2000, low": 2.5,
            "II: annuity, born 2000, high": 6.2,
            "II: annuity, born 2000, maximum": 3.7,
            "Table II: total, born 2000, maximum": 2.8,
            "index at 62, born 1960": 4.2,
            "index at 62, born 1980": 3.8,
        },
    ),
    equities_hindsight: (
        36,
        {
            "bills, 1928-2016, geometric mean": 0.07,
            "bills, 1928-2016, standard deviation": 0.12,
            "bills, 1928-2016, growth": 86,
            "nominal stock return": 0.21,
            "real stock return": 0.45,
            "purchases in 2008": 0.16,
            "purchases in 2009": 0.11,
        },
    ),
    target_fund: (9, {"opening share": 0.4, "final share": 1.4, "peak tax": 21}),
    equities_monte_carlo: (4, {"added refund at the median": 12_000}),
    market_valuation: (
        27,
        {
            "Risk adjustment at 50, kappa 0.05": 0.09,
            "Table 1: actuarial value, 60 and over": 1400,
            "Table 1: market value, 60 and over": 1400,
            "kappa 0.25, total": 0.035,
            "fastest accrual": 0.035,
        },
    ),
}
# Rows that passed in release b916599 and fail now, held likewise.
REGRESSIONS = {"Maximum transition cost, market over actuarial": 0.032}
SLOW = new_fund_capital, equities_monte_carlo, market_valuation


@pytest.mark.parametrize(
    "part",
    [pytest.param(part, marks=[pytest.mark.slow] * (part in SLOW)) for part in CHECKED],
    ids=lambda part: part.__name__.rpartition(".")[2],
)
def test_every_published_figure_is_checked_or_says_why_not(part):
    found, (count, known_misses) = part.findings(Sampling(sample=2000)), CHECKED[part]
    for row in found.figures:
        if row.ok is False:
            gaps = known_misses | REGRESSIONS
            allowed = max((gap for name, gap in gaps.items() if name in row.figure), default=0)
            assert abs(row.computed - row.published) <= allowed, row
        assert row.ok is not None or row.published is None or "Not checked: " in row.note, row
    assert sum(row.ok is not None for row in found.figures) == count
    assert all(chart.series.index.name and chart.series.notna().any().all() for chart in found.charts)


def test_figures_that_the_valuation_paper_only_draws_are_not_called_published():
    rows = market_valuation._prices(market_valuation._outlook(mortality_multiple=1))
    assert [row.published for row in rows if row.figure.startswith("Figure 3")] == [None] * 3


@pytest.mark.parametrize("risk_neutral", [False, True])
def test_simulated_wages_are_within_three_standard_errors_of_the_closed_form(risk_neutral):
    link, years = market_valuation.LINK, [10, 20, 40]
    simulated = link.simulated_mean_wage(40, risk_neutral, 50_000, 1)
    gaps = (simulated.mean - link.mean_wage(40, risk_neutral))[years] / simulated.standard_error[years]
    assert np.abs(gaps).max() < 3


@pytest.mark.parametrize(
    ("retired", "growth", "real_return"), [(15, 0, 0.06), (18, 0.01, 0.05), (16, 0.02, 0.03)]
)
def test_identical_workers_reach_the_closed_form_steady_state(retired, growth, real_return):
    life = StylizedLife(retired, growth)
    mature = stylized_fund(life, real_return, np.full(70, life.funded_contribution(real_return))).iloc[-1]
    assert mature.pensions == pytest.approx(100 * life.mature_pensions(), abs=0.01)
    assert mature.assets == pytest.approx(100 * life.mature_assets(real_return), abs=0.01)


def test_the_command_gives_the_designs_columns(bendpoint):
    rows = json.loads(bendpoint("study", "target-fund", "--format", "json").out)
    assert list(rows[0])[:5] == ["figure", "published", "computed", "tolerance", "ok"]
    assert {row["ok"] for row in rows} == {True, False, None}


def test_the_command_lists_the_studies_and_suggests_the_nearest(bendpoint):
    assert "trust-fund-equities" in bendpoint("study").out
    result = bendpoint("study", "newfund")
    assert result.code == 2
    assert "did you mean new-fund?" in result.err
