"""The shipped provisions and plans, against the Chief Actuary's scores."""

import pandas as pd
import pytest

from bendpoint.runs import validate
from bendpoint.runs.evidence.validation import scores
from bendpoint.runs.scenarios.official import OfficialScore
from bendpoint.runs.scenarios.shipped import builtin_definition


def row(computed, name="ocact-x", **official):
    return next(scores.scored(name, OfficialScore(**official), pd.Series([computed, 0.0])))


@pytest.mark.parametrize(
    ("basis", "score", "within", "beyond"),
    [
        (2026, 2.0, 1.81, 1.79),
        (2026, -0.1, -0.119, -0.121),
        (2024, 2.0, 2.29, 2.31),
        (2017, 0.0, 0.029, 0.031),
    ],
)
def test_a_score_on_an_earlier_report_has_a_wider_tolerance(basis, score, within, beyond):
    assert [row(each, basis=basis, balance=score).ok for each in (within, beyond)] == [True, False]


def test_the_headline_leaves_out_plans_and_scores_that_were_in_view():
    rows = [row(computed, basis=2026, balance=1.0) for computed in (1.01, 0.95, 1.5)]
    rows += [
        row(1.0, basis=2026, balance=1.0, fitted="the base"),
        row(1.0, basis=2026, balance=1.0, in_view="the scale"),
        row(9.0, "plan-x", basis=2026, balance=1.0),
    ]
    matched, points, share = scores.overall(rows)
    assert (matched.computed, matched.ok) == (pytest.approx(200 / 3), False)
    assert [points.computed, share.computed] == pytest.approx([0.05, 5])


def test_a_few_can_be_chosen_by_name_or_pattern():
    table = validate(["OCACT-E1.[48]"], sample=100_000)
    assert table.figure.str.partition(",")[0].unique().tolist() == ["ocact-e1.4", "ocact-e1.8"]
    assert table.ok.all()


@pytest.mark.shared
def test_each_provision_carries_its_latest_published_score(shared_data):
    published = pd.read_csv(shared_data / "provisions" / "ocact_provisions.csv").sort_values("basis_year")
    latest = published.groupby("provision").tail(1).set_index("provision").rename(index=str.lower)
    for name in scores.matching(["ocact-*"]):
        official, expected = builtin_definition(name).official, latest.loc[name.removeprefix("ocact-")]
        if pd.isna(expected.change_actuarial_balance_pct):
            assert official is None, name
        else:
            assert official, name
            assert (official.basis, official.balance) == (
                expected.basis_year,
                expected.change_actuarial_balance_pct,
            ), name
