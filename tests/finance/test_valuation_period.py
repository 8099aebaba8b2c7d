"""The 75 years as data: `valuation_year`, and next year's workbook."""

import numpy as np
import openpyxl
import pytest

from bendpoint.runs import compare, run
from bendpoint.runs.scenarios import load_scenario
from bendpoint.runs.scenarios.beside import beside_current_law

SAMPLE = 100_000


def combined(done):
    return done.table("annual").query("fund == 'oasdi'").set_index("year")


def test_the_balance_of_a_later_period_follows_from_the_yearly_accounts(tmp_path):
    """The Trustees' definition (2026 report, section IV.B.4), with the yield read off the interest."""
    done = run(db=tmp_path / "a.db", sample=SAMPLE, set={"valuation_year": 2027}, finances_only=True)
    annual = combined(done)
    years, opening = annual.loc[2027:2101], annual.reserves.loc[2026:2100].to_numpy()
    income = years.payroll_tax + years.tax_on_benefits + years.other_income
    flow = (income - years.cost).to_numpy()
    # Interest is opening * (g * g - 1) + flow * (g - 1), where g is half a year's growth.
    roots = [np.roots([a, b, -(a + b + c)]) for a, b, c in zip(opening, flow, years.interest, strict=True)]
    growth = np.array([min(each, key=lambda g: abs(g - 1.02)) for each in roots])
    discount = growth / np.cumprod(growth**2)
    target = years.cost[2101] ** 2 / years.cost[2100] * discount[-1] / growth[-1]
    unfunded = -opening[0] - flow @ discount
    summary = done.table("summary").set_index("fund").loc["oasdi"]
    assert summary.unfunded_obligation == pytest.approx(unfunded)
    assert summary.actuarial_balance_pct == pytest.approx(
        -100 * (unfunded + target) / (years.taxable_payroll @ discount)
    )
    assert summary.final_year_balance_pct == pytest.approx(years.balance_pct[2101], rel=1e-12)


@pytest.fixture
def next_years(shared_data, tmp_path):
    """The 2026 workbook as it will look: a year more of history and of projection, and other reserves."""
    book = openpyxl.load_workbook(shared_data / "finances/original/SingleYearTRTables_TR2026.xlsx")
    edited = openpyxl.Workbook()
    for sheet in book:
        rows, own = [list(row) for row in sheet.iter_rows(values_only=True)], edited.create_sheet(sheet.title)
        rows[0][0] = rows[0][0].replace("2026 OASDI", "2027 OASDI")
        for before, row in zip([None, *rows], rows, strict=False):
            if sheet.title == "VI.G2" and str(row[0]) == "2026":
                row[5] = 2400.0
            own.append(row)
            if str(row[0]) == "2100" and str(before[0]) == "2099":
                pairs = zip(before[1:], row[1:], strict=True)
                own.append([2101, *(2 * b - a if type(a) in (int, float) else b for a, b in pairs)])
    edited.save(tmp_path / "2027.xlsx")
    (tmp_path / "report.toml").write_text('[files]\ntrustees_workbook = "2027.xlsx"')
    (tmp_path / "reform.toml").write_text('extends = "report.toml"\n[rules]\npayroll_tax_rate = 0.14')
    return tmp_path


@pytest.mark.shared
def test_next_years_workbook_moves_the_period_the_reserves_the_dollars_and_the_start(next_years):
    where = {"db": next_years / "a.db", "sample": SAMPLE, "people": False}
    both = compare(next_years / "report.toml", next_years / "reform.toml", **where)
    rules, first = both.base.rules, combined(both.base).loc[2027]
    assert (rules.valuation_years[0], rules.valuation_years[-1], rules.dollar_year[0]) == (2027, 2101, 2027)
    assert first.trust_fund_ratio_pct / 100 * first.cost == pytest.approx(2400e9, rel=1e-4)
    assert rules.trustees_cost_rate[2050] > 0.15
    assert both.reform.rules.payroll_tax_rate[[2027, 2028]].tolist() == [0.124, 0.14]
    with_setting = load_scenario(next_years / "report.toml", set={"payroll_tax_rate": 0.14})
    assert with_setting.rules.digest() == both.reform.rules.digest()
    baseline, _ = beside_current_law([next_years / "reform.toml"], where["db"], None)
    assert baseline.rules.digest() == rules.digest()
