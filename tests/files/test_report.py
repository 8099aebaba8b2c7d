import base64
import html
import io
import json
import re

import pandas as pd
import pytest

from bendpoint.runs import InputError, report, run

MARKUP = '</script><img src=x onerror="alert(1)">'
SECTIONS = [
    *("The answer", "Income and cost", "Reserves", "Scheduled and payable benefits", "Winners and losers"),
    *("Lifetime returns", "Rules that changed", "Provenance", "Limits"),
]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    scenario = folder / "higher-tax.toml"
    scenario.write_text(f"description = '{MARKUP}'\n[rules]\npayroll_tax_rate = 0.144\n")
    where = {"db": folder / "runs.db", "sample": 50_000}
    page = report(scenario, output=folder / "report.html", **where).read_text(encoding="utf-8")
    return page[: page.index("</main>")], run(**where, people=False), run(scenario, **where, people=False)


def download(page, name):
    encoded = re.search(f'download="{name}.csv" href="data:text/csv;base64,([^"]+)"', page)[1]
    return pd.read_csv(io.BytesIO(base64.b64decode(encoded)), index_col=0)


def test_it_leads_with_the_stored_answer_and_ends_with_rules_and_limits(made):
    page, baseline, reform = made
    before, after = (each.table("summary").set_index("fund").loc["oasdi"] for each in (baseline, reform))
    assert re.findall("<h2>(.*)</h2>", page) == SECTIONS
    assert f"run out in {before.depletion_year}" in page
    assert (
        f"closes {1 - after.actuarial_balance_pct / before.actuarial_balance_pct:.0%} of the shortfall"
        in page
    )
    assert re.search(r"payroll_tax_rate</td>\s*<td[^>]*>0.124</td>\s*<td[^>]*>0.144 from 2027", page)


def test_each_chart_has_a_unit_and_its_data(made):
    page, _, reform = made
    assert (
        page.count("<figure>") == len(re.findall('class="unit">[^<]', page)) == page.count("download=") > 10
    )
    rates = download(page, "income-and-cost-rates-higher-tax")
    stored = reform.table("annual").query("fund == 'oasdi'").set_index("year")
    assert rates["Income"].to_dict() == pytest.approx(stored.income_rate_pct.to_dict())
    assert rates.loc[2026, "Trustees' income"] == 12.91  # 2026 Trustees Report, table IV.B1
    drawn = json.loads(re.search('<script type="application/json">(.*?)</script>', page)[1])["data"][0]
    assert drawn["y"] == pytest.approx(download(page, "income-and-cost-rates-current-law").Cost.tolist())


def test_a_tax_rise_costs_a_young_cohort_its_extra_tax(made):
    page, baseline, _ = made
    group = baseline.table("cohort_outcomes").query("2020 <= birth_year < 2030 and earnings_quintile == 3")
    taxes, benefits = (group[column] @ group.people for column in ("pv_taxes", "pv_benefits"))
    cells = download(page, "higher-tax-against-current-law-both-as-scheduled")
    assert cells.loc["2020s", "Middle"] == pytest.approx(-100 * (2 / 12.4) * taxes / benefits, rel=1e-4)


def test_users_text_stays_text(made):
    assert MARKUP not in made[0]
    assert MARKUP in html.unescape(made[0])


def test_a_slip_in_the_name_replaces_nothing(bendpoint, write, tmp_path):
    scenario = write("description = 'mine'", "mine.toml")
    done = bendpoint("report", "-o", scenario)
    assert (done.code, scenario.read_text()) == (2, "description = 'mine'")
    with pytest.raises(InputError, match="there is no folder"):
        report(output=tmp_path / "absent" / "report.html")
    assert list(tmp_path.iterdir()) == [scenario]


@pytest.mark.slow
def test_funded_plans_show_the_treasurys_side_and_what_accounts_pay(tmp_path):
    where = {"db": tmp_path / "runs.db", "sample": 20_000}
    plans = ["personal-accounts", "new-fund", "trust-fund-equities", "target-fund"]
    page = report(*plans, output=tmp_path / "report.html", **where).read_text(encoding="utf-8")
    assert re.findall("<h2>(.*)</h2>", page)[6:8] == ["The transition", "Accounts"]
    assert page.count("Counting the Treasury") == len(plans)
    assert "adds sampling noise" not in page
    outcomes = run("personal-accounts", **where).table("account_outcomes").query("2010 <= birth_year < 2020")
    total = 100 * (outcomes.total @ outcomes.people) / (outcomes.scheduled_benefit @ outcomes.people)
    parts = download(page, "retirement-income-by-generation-personal-accounts").drop(columns="unit")
    assert parts.loc[2010].sum() == pytest.approx(total)
