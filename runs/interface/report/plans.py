"""Plans that borrow or invest: the Treasury's side, and each plan's own section."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ...engine.plans import Chart, Plan, installed_plans, measures_of
from ...results.running.stored_runs import Run
from ..tables.table import TextTable
from .document import Section
from .plots import Pen, Plot, bars, colour, lines
from .views import Viewed, last_year


def treasury_sentence(baseline: Viewed, reform: Viewed) -> str:
    """So that borrowing never reads as a saving."""
    if not _draws_on_outside_money(reform):
        return ""
    before, after = (_by_year(run, "treasury").net_debt_pct_gdp.iloc[-1] for run in (baseline, reform))
    after, before = (
        f"net {'debt' if debt > 0 else 'assets'} of {abs(debt):.0f}% of GDP" for debt in (after, before)
    )
    return (
        "Counting the Treasury's side, paying every scheduled benefit leaves the government with "
        f"{after} in {last_year(reform)}, against {before} under current law."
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
    pens = [Pen(colour(number)) for number, run in enumerate(runs) if run.scenario in books]
    plots = [
        lines("Yearly net cost to the government", "% of GDP", cost, pens),
        lines("Debt run up since 2026, less market assets", "% of GDP", debt, pens),
    ]
    return Section("The transition", [text], plots)


def plan_sections(runs: Sequence[Run]) -> Iterator[Section]:
    """A chart that two of a run's plans both draw is shown once."""
    shown: set[str] = set()
    for plan in installed_plans().values():
        own = [run for run in runs if plan.applies(run.rules)]
        drawn = (_plot(chart, run) for run in own for chart in plan.charts(run))
        plots = [plot for plot in drawn if plot.title not in shown]
        shown |= {plot.title for plot in plots}
        tables = [table for run in own if (table := _measures(plan, run)).rows]
        if plots or tables:
            yield Section(plan.title or plan.name, [plan.about] if plan.about else [], plots, tables)


def _plot(chart: Chart, run: Run) -> Plot:
    title = f"{chart.title}: {run.scenario}"
    if chart.kind == "lines":
        return lines(title, chart.unit, chart.data)
    return bars(title, chart.unit, chart.data, stacked=True)


def _measures(plan: type[Plan], run: Run) -> TextTable:
    rows = [
        (label.strip(), text) for label, text in plan.shown(measures_of(run.table("plan_results"), plan.name))
    ]
    return TextTable(["", run.scenario], rows, figures=[1])


def _draws_on_outside_money(run: Viewed) -> bool:
    return bool(len(run.table("plan_results")) or run.table("treasury").general_revenue.any())


def _by_year(run: Viewed, view: str) -> pd.DataFrame:
    return run.table(view).astype({"year": int}).set_index("year").loc[: last_year(run)]
