"""The funded plans from the command line."""

import json

import pytest

PLANS = ["personal-accounts", "new-fund", "trust-fund-equities", "target-fund"]


def test_hindsight_gives_the_papers_ratio_and_starts_in_any_year(bendpoint):
    def years(start):
        result = bendpoint("hindsight", "trust-fund-equities", "--from", start, "--format", "json")
        return {row["year"]: row for row in json.loads(result.out)}

    assert years(1997)[2016]["years_of_cost"] == pytest.approx(3.8, abs=0.15)  # Burtless et al., table 3
    crash = years(2008)[2008]
    assert crash["reserves"] < crash["actual_reserves"]


def test_dividends_are_an_option_of_the_target_fund(bendpoint):
    paid, unpaid = (
        json.loads(bendpoint("hindsight", "target-fund", "--from", 1990, flag, "--format", "json").out)[-1][
            "fund"
        ]
        for flag in ("--dividends", "--no-dividends")
    )
    assert paid > 1.5 * unpaid


@pytest.mark.parametrize(
    ("arguments", "fix"),
    [
        (["hindsight", "target-fund", "--from", 1950], "use 1990 to 2024"),
        (["hindsight", "current-law", "--from", 1990], "set trust_fund_equity_ceiling"),
        (["run", "--set", "account_rate={ 2009 = 0.04 }"], "start it in 2026 or later"),
        (["run", "target-fund", "--set", "target_fund_margin=0.05"], "raise target_fund_return"),
    ],
)
def test_bad_input_says_what_to_do_and_stores_nothing(bendpoint, tmp_path, arguments, fix):
    result = bendpoint(*arguments)
    assert result.code == 2
    assert fix in result.err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize("plan", PLANS)
def test_compare_shows_the_treasury_and_each_quintile(bendpoint, plan):
    tables = json.loads(bendpoint("compare", "current-law", plan, "--format", "json").out)
    debt = {
        row["year"]: row["change"] for row in tables["treasury_changes"] if row["measure"] == "debt_pct_gdp"
    }
    assert debt[2026] == 0
    assert debt[2030] != 0
    assert {row["plan"] for row in tables["plan_results"]} == {plan}
    assert tables["benefit_changes"]
    assert "earnings_quintile" in {row["characteristic"] for row in tables["lifetime_changes"]}
    assert "The Treasury and Trust Funds together" in bendpoint("compare", "current-law", plan).out


@pytest.mark.slow
def test_run_says_plainly_whether_the_new_fund_works(bendpoint):
    assert "the New Fund does not work" in bendpoint("run", "new-fund").out
    unswapped = ["--set", "payroll_tax_rate=0.17", "--set", "new_fund_swap=no"]
    assert "holds less than it owes" in bendpoint("run", "new-fund", *unswapped).out
    assert "the New Fund works" in bendpoint("run", "new-fund", "--set", "payroll_tax_rate=0.17").out


@pytest.mark.slow
def test_pozens_formula_costs_more_and_turns_positive_later(bendpoint):
    rows = json.loads(bendpoint("study", "personal-accounts", "--sample", 20_000, "--format", "json").out)
    assert [row["ok"] for row in rows if row["figure"].startswith("Pozen's formula")] == [True, True]
