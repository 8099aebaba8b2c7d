"""Plans that borrow or invest: the Treasury's side, and what the accounts come to."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ...calibration.timeline import LAST_VALUATION_YEAR
from ..running import Run
from .cohorts import QUINTILES
from .document import Section
from .finances import PAYROLL
from .plots import Plot, bars, lines
from .views import combined_years

COHORTS_SHOWN = range(2010, 2020)  # the first to spend a whole career under a plan that starts in 2027
_NEW_FUND_FLOWS = {
    "scheduled_cost_pct": "Scheduled cost",
    "annuities_pct": "New Fund annuities",
    "contributions_pct": "Contributions",
    "subsidy_pct": "Government subsidy",
}
_NEW_FUND_ASSETS = {"assets_pct": "New Fund", "oasi_reserves_pct": "OASI", "combined_assets_pct": "Together"}


def treasury_sentence(baseline: Run, reform: Run) -> str:
    """So that borrowing never reads as a saving."""
    if not _draws_on_outside_money(reform):
        return ""
    before, after = (_by_year(run, "treasury").net_debt_pct_gdp.iloc[-1] for run in (baseline, reform))
    after, before = (
        f"net {'debt' if debt > 0 else 'assets'} of {abs(debt):.0f}% of GDP" for debt in (after, before)
    )
    return (
        "Counting the Treasury's side, paying every scheduled benefit leaves the government with "
        f"{after} in {LAST_VALUATION_YEAR}, against {before} under current law."
    )


def transition_section(runs: Sequence[Run]) -> Section | None:
    plans = list(filter(_draws_on_outside_money, runs))
    if not plans:
        return None
    books = {run.scenario: _by_year(run, "treasury") for run in [runs[0], *plans]}
    cost, debt = (
        pd.DataFrame({name: rows[column] for name, rows in books.items()})
        for column in ("net_cost_pct_gdp", "net_debt_pct_gdp")
    )
    text = (
        "The Treasury and the trust funds are taken as one here, so that money passed between them cancels "
        "out. Scheduled benefits are paid in full, by borrowing where need be. Markets are taken to earn "
        "their expected returns."
    )
    plots = [
        lines("Yearly net cost to the government", "% of GDP", cost),
        lines("Debt run up since 2026, less market assets", "% of GDP", debt),
    ]
    return Section("The transition", [text], [*plots, *(plot for run in plans for plot in _plan_plots(run))])


def accounts_section(runs: Sequence[Run]) -> Section | None:
    outcomes = {run.scenario: run.table("account_outcomes") for run in runs}
    plots = [plot for name, rows in outcomes.items() if len(rows) for plot in _income_plots(name, rows)]
    text = (
        "What retirees live on in their first whole year, against the benefit that wage indexing would give "
        "them. Markets are taken to earn their expected returns every year."
    )
    return Section("Accounts", [text], plots) if plots else None


def _draws_on_outside_money(run: Run) -> bool:
    return bool(len(run.table("plan_results")) or run.table("treasury").general_revenue.any())


def _by_year(run: Run, view: str) -> pd.DataFrame:
    return run.table(view).astype({"year": int}).set_index("year").loc[:LAST_VALUATION_YEAR]


def _plan_plots(run: Run) -> Iterator[Plot]:
    def named(rows: pd.DataFrame, names: dict[str, str]) -> pd.DataFrame:
        return rows[list(names)].rename(columns=names)

    share_of_gdp = 100 / combined_years(run).gdp
    if len(accounts := _by_year(run, "account_years")):
        held = named(
            accounts, {"assets": "Accounts and annuity reserves", "transition_debt": "Transition debt"}
        )
        yield lines(f"Assets and debt: {run.scenario}", "% of GDP", held.mul(share_of_gdp, axis=0))
    if len(new_fund := run.table("new_fund_transition").set_index("year")):
        yield lines(f"Who pays the pensions: {run.scenario}", PAYROLL, named(new_fund, _NEW_FUND_FLOWS))
        yield lines(f"Assets: {run.scenario}", PAYROLL, named(new_fund, _NEW_FUND_ASSETS))
    if len(holdings := _by_year(run, "trust_fund_holdings")):
        held = named(holdings, {"stocks": "Stocks", "bonds": "Bonds"}).mul(share_of_gdp, axis=0)
        yield bars(f"What the trust funds hold: {run.scenario}", "% of GDP", held, stacked=True)


def _income_plots(scenario: str, rows: pd.DataFrame) -> Iterator[Plot]:
    # Pooled annuities pay part of the scheduled benefit, and an own annuity may pay more than it.
    from_accounts = rows.annuity + rows.new_fund_annuity.clip(upper=rows.total - rows.annuity)
    parts = pd.DataFrame(
        {
            "Social Security, after any offset": rows.total - from_accounts - rows.guarantee,
            "Annuity from the account": from_accounts,
            "Guarantee": rows.guarantee,
        }
    )
    unit = "% of the wage-indexed benefit"

    def shares(groups: pd.Series) -> pd.DataFrame:
        scheduled = (rows.scheduled_benefit * rows.people).groupby(groups).sum()
        totals = parts.loc[:, parts.any()].mul(rows.people, axis=0).groupby(groups).sum()
        return 100 * totals.div(scheduled, axis=0)

    decades = (rows.birth_year // 10 * 10).loc[rows.birth_year.between(1960, 2039)]
    yield bars(
        f"Retirement income by generation: {scenario}", unit, shares(decades.rename("decade_of_birth")), True
    )
    quintiles = rows.earnings_quintile.loc[rows.birth_year.isin(COHORTS_SHOWN)]
    by_quintile = shares(quintiles).rename(index=QUINTILES).rename_axis("fifth_of_lifetime_earnings")
    yield bars(
        f"Retirement income of those born in the {COHORTS_SHOWN[0]}s: {scenario}", unit, by_quintile, True
    )
