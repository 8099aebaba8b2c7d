import base64
import html
import io
import json
import re

import pandas as pd
import pytest

from bendpoint.runs import InputError, compare, report, run

pytestmark = pytest.mark.slow

MARKUP = '</script><img src=x onerror="alert(1)">'
SECTIONS = [
    *("The finding", "The reform", "Finances", "The ten-year budget", "Winners and losers in 2050"),
    *("Winners and losers over a lifetime", "Poverty"),
    *("Lifetime returns", "Example workers", "Risk", "Rules and assumptions", "Provenance", "Limits"),
]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    scenario = folder / "higher-tax.toml"
    scenario.write_text(f"description = '{MARKUP}'\n[rules]\npayroll_tax_rate = 0.144\n")
    where = {"db": folder / "runs.db", "sample": 50_000}
    page = report(scenario, output=folder / "report.html", **where).read_text(encoding="utf-8")
    stored = compare("current-law", scenario, people=False, **where)
    return page[: page.index("</main>")], stored.base, stored.reform, stored


def download(page, name):
    encoded = re.search(f'download="{name}.csv" href="data:text/csv;base64,([^"]+)"', page)[1]
    return pd.read_csv(io.BytesIO(base64.b64decode(encoded)), index_col=0)


def test_it_leads_with_the_stored_answer_and_ends_with_rules_and_limits(made):
    page, baseline, reform, _ = made
    before, after = (each.table("summary").set_index("fund").loc["oasdi"] for each in (baseline, reform))
    assert re.findall("<h2>(.*)</h2>", html.unescape(page)) == SECTIONS
    assert "The payroll tax rate rises from 12.4% to 14.4% from 2027." in page
    assert "higher-tax" not in page[: page.index("<h2>Provenance")]
    assert f"run out in {before.depletion_year}" in page
    assert (
        f"closes {1 - after.actuarial_balance_pct / before.actuarial_balance_pct:.0%} of the shortfall"
        in page
    )
    assert re.search(r"payroll_tax_rate</td>\s*<td[^>]*>0.124</td>\s*<td[^>]*>0.144 from 2027", page)


def test_each_chart_has_a_unit_and_its_data(made):
    page, _, reform, _ = made
    assert (
        page.count("<figure>") == len(re.findall('class="unit">[^<]', page)) == page.count("download=") > 10
    )
    rates = download(page, "income-and-cost-rates")
    stored = reform.table("annual").query("fund == 'oasdi'").set_index("year")
    assert rates["The reform: income"].to_dict() == pytest.approx(stored.income_rate_pct.to_dict())
    assert rates.loc[2026, "Trustees' cost"] == 15.37  # 2026 Trustees Report, table IV.B1
    drawn = json.loads(re.search('<script type="application/json">(.*?)</script>', page)[1])["data"][0]
    assert drawn["y"] == pytest.approx(rates["Current law: cost"].tolist())


def test_winners_and_returns_are_those_of_the_views(made):
    page, baseline, reform, stored = made
    group = "basis == 'scheduled' and birth_decade == 2020 and category == '3'"
    before, after = (each.table("lifetime_profiles").query(group).iloc[0] for each in (baseline, reform))
    gain = after.pv_benefits_net - before.pv_benefits_net - (after.pv_taxes - before.pv_taxes)
    cells = download(page, "the-reform-against-current-law-both-as-scheduled")
    assert 0 > cells.loc["2020s", "Middle"] == pytest.approx(100 * gain / before.pv_benefits)
    returns = stored.table("lifetime_changes").query(
        "basis == 'scheduled' and measure == 'real_irr' and category == 'all'"
    )
    drawn = download(page, "real-rate-of-return-with-scheduled-benefits")["The reform"]
    assert drawn.tolist() == pytest.approx(
        (100 * returns.set_index("birth_decade").reform[drawn.index]).tolist()
    )


def test_charts_side_by_side_share_an_axis_and_a_law_keeps_its_colour(made):
    figures = [
        json.loads(each) for each in re.findall('<script type="application/json">(.*?)</script>', made[0])
    ]
    ranges = [each["layout"]["yaxis"]["range"] for each in figures if "range" in each["layout"]["yaxis"]]
    assert ranges[::2] == ranges[1::2] != []
    traces = [
        trace for each in figures for trace in each["data"] if trace.get("name", "").startswith("The reform")
    ]
    assert len({trace["line"]["color"] for trace in traces}) == 1 < len(traces)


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


@pytest.mark.exhaustive
def test_funded_plans_show_the_treasurys_side_and_what_accounts_pay(tmp_path):
    where = {"db": tmp_path / "runs.db", "sample": 100_000}
    plans = ["personal-accounts", "new-fund", "trust-fund-equities", "target-fund"]
    page = report(*plans, output=tmp_path / "report.html", **where).read_text(encoding="utf-8")
    assert re.findall("<h2>(.*)</h2>", page).count("Personal accounts") == 1
    assert page.count("Counting the Treasury") == len(plans)
    assert "adds sampling noise" not in page
    outcomes = run("personal-accounts", **where).table("account_outcomes").query("2010 <= birth_year < 2020")
    total = 100 * (outcomes.total @ outcomes.people) / (outcomes.scheduled_benefit @ outcomes.people)
    parts = download(page, "retirement-income-by-generation-reform-1").drop(columns="unit")
    assert parts.loc[2010].sum() == pytest.approx(total)
