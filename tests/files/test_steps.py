"""The calculator's defaults, and that its steps account for every dollar."""

import re
from datetime import date

import pytest

from bendpoint.runs import benefit


def dollars(text):
    return float(re.sub("[$,]", "", text))


def test_the_announced_cola_is_the_default():
    """December 2026's is 3.6% (91 FR 67380), and the Trustees expected 2.7%."""
    asked = {"pia": 2000, "born": "1958-03-10", "claim": "full", "month": "2027-01"}
    found = [benefit(**asked, **more)["benefits"].iloc[0] for more in ({}, {"announced": False})]
    assert [each.benefit for each in found] == [2072, 2054]
    assert "before that December's COLA" in found[0].notes


def test_no_best_month_has_passed(tmp_path):
    today = date.today()
    born = date(today.year - 63, 1, 15)
    tables = benefit(
        pia=2000, born=born, claim=70, lifetime=True, discount_rate=0.15, db=tmp_path / "a.db", sample=100_000
    )
    assert set(tables["lifetime"].query("plan == 'best'").claim) == {f"{today:%Y-%m}"}


@pytest.mark.parametrize(
    "reform",
    [
        {"cola_cap": 20_000},
        {"benefit_cap": 30_000, "benefit_change_all": -0.1},
        {"means_test_cut": 0.2, "addition": 0.05, "addition_to": "benefit"},
    ],
)
def test_each_change_that_a_reform_makes_has_a_step(reform):
    steps = benefit(pia=4000, born="1970-03-10", claim=67, month=90, set=reform)["steps"]
    own = steps[steps.scenario != "current-law"].set_index("step").value
    changes = sum(map(dollars, own[["Change"]]))
    assert changes != 0
    assert dollars(own["Before the reform's changes"]) + changes == pytest.approx(
        dollars(own["Monthly benefit"]) + 0.5, abs=0.52
    )


def test_a_dead_spouses_reindexed_pia_has_a_step():
    """Section 202(e)(2)(B). A widow at the full age gets the whole of it."""
    late = {"birth_date": "1965-05-02", "salary": 60_000, "death_date": "2005-06-01"}
    tables = benefit(pia=0, born="1966-03-10", claim=67, spouse=late)
    steps = tables["steps"].set_index("step").value
    assert int(dollars(steps["Re-indexed PIA"])) == tables["benefits"].benefit[0]


@pytest.mark.parametrize(("salary", "is_spared"), [(30_000, True), (150_000, False)])
def test_a_long_career_at_low_pay_may_still_claim_at_62(salary, is_spared):
    """C2.3 spares 25 years of work with an AIME under 65% of the wage index."""
    tables = benefit(None, "ocact-c2.3", salary=salary, born="1990-03-10", claim=62)
    before, after = tables["benefits"].itertuples()
    assert ((after.benefit_month, after.benefit) == (before.benefit_month, before.benefit)) == is_spared
    assert (tables["claiming_ages"].groupby("scenario").month.min().nunique() == 1) == is_spared
