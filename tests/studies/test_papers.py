"""Each study against its paper, at the tolerance that the study prints."""

import json

import numpy as np
import pytest

from bendpoint.institutions.funded.steady_state import StylizedLife
from bendpoint.runs.studies import (
    accounts_workers,
    equities_hindsight,
    new_fund_rates,
    new_fund_transition,
    target_fund,
)
from bendpoint.runs.studies.findings import Sampling
from bendpoint.runs.studies.identical_workers import stylized_fund

CHECKED_FIGURES = {
    new_fund_rates: 77,
    new_fund_transition: 31,
    accounts_workers: 41,
    equities_hindsight: 25,
    target_fund: 6,
}


@pytest.mark.parametrize("part", CHECKED_FIGURES, ids=lambda part: part.__name__.rpartition(".")[2])
def test_the_reproducible_figures_are_reproduced(part):
    found = part.findings(Sampling())
    assert [figure for figure in found.figures if figure.ok is False] == []
    assert sum(figure.ok is True for figure in found.figures) == CHECKED_FIGURES[part]
    assert [figure for figure in found.figures if figure.ok is None and not figure.note] == []
    assert all(chart.series.index.name and chart.series.notna().any().all() for chart in found.charts)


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
    assert {row["ok"] for row in rows} == {True, None}


def test_the_command_lists_the_studies_and_suggests_the_nearest(bendpoint):
    assert "trust-fund-equities" in bendpoint("study").out
    result = bendpoint("study", "newfund")
    assert result.code == 2
    assert "did you mean new-fund?" in result.err
