"""The Chief Actuary's example workers."""

import pytest

from bendpoint.calibration.support.tables import fitted
from bendpoint.runs import compare

SAMPLE = 200_000


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    db = tmp_path_factory.mktemp("examples") / "x.db"

    def under(reform):
        table = compare("current-law", reform, db=db, sample=SAMPLE, people=False).table("worker_examples")
        return table.set_index(["household", "earner", "birth_year", "age"]).sort_index()

    return under


def test_under_current_law_they_match_the_trustees(examples):
    """2026 Trustees Report, table V.C7: those who claim at 65, by the year of that age from 2026."""
    single = examples("current-law").base["single"]
    for level, (at_65, _) in fitted("benchmarks")["scaled_worker_benefits"].items():
        ours = [single[level.removeprefix("steady_"), born, 65] for born in range(1970, 2021, 10)]
        assert ours == pytest.approx(at_65[2035 - 2026 : 2086 - 2026 : 10], rel=0.005), level


def test_a_couple_has_a_spouses_benefit_or_two_of_their_own(examples):
    """At 65 a worker has 86.67% of the PIA, and a spouse 41.67% (section 202(q))."""
    at_75 = examples("current-law").base.xs(("medium", 1990, 75), level=[1, 2, 3])
    assert at_75.one_earner_couple / at_75.single == pytest.approx(1 + 41.667 / 86.667, abs=0.001)
    assert at_75.two_earner_couple == pytest.approx(2 * at_75.single)


def test_a_cola_cut_grows_with_age_and_a_higher_maximum_shows_above_it(examples):
    single = examples("cola_change=-0.01+ocact-e2.1+responses=none").loc["single"]
    shares = single.percent_of_scheduled["medium", 2010]
    assert shares.tolist() == pytest.approx(
        [100 * (1.014 / 1.024) ** (age - 62) for age in shares.index], rel=0.002
    )
    taxes = (single.reform_lifetime_tax / single.base_lifetime_tax).xs((2010, 65), level=[1, 2])
    assert taxes[["maximum", "twice_maximum"]].tolist() == pytest.approx([1, 2])


def test_an_added_account_is_paid_for_and_paid_out(examples):
    row = examples("account_rate=0.02+account_funding=add-on").loc["single", "medium", 2010, 75]
    assert row.reform_lifetime_tax / row.base_lifetime_tax == pytest.approx(14.4 / 12.4, rel=0.001)
    assert row.reform - row.base == pytest.approx(row.reform_account)
    assert row.reform_account > 0.1 * row.base
