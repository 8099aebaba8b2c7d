"""What `risk` and `value` have added to the runs, if they were asked."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ...risks.valuation.labels import value_labels
from ..tables.table import TextTable
from .document import Section
from .finances import PAYROLL
from .plots import Pen, Plot, colour, fan, lines, on_one_axis
from .views import Viewed, last_year, latest_analysis

TRILLION = 1e12
_RANGES = {"9 paths in 10": ("p5", "p95"), "Half the paths": ("p25", "p75")}
_FANS = {
    "cost_rate_pct": ("Cost rate", PAYROLL),
    "net_debt_pct_gdp": ("Net debt run up since 2026", "% of GDP"),
}


def risk_sentence(run: Viewed) -> str:
    chances = _depletion_chances(run)
    if chances.empty:
        return ""
    lasting = 100 - chances.iloc[-1]
    return f"The funds last the 75 years, to {last_year(run)}, in {lasting:.0f}% of simulated futures."


def risk_section(runs: Sequence[Viewed]) -> Section | None:
    assessed = [
        (run, terms) for run in runs for terms in latest_analysis(run, "risk_analyses").to_dict("records")
    ]
    if not assessed:
        return None
    text = f"Each path is one future, drawn with the ups and downs of history. {assessed[0][1]['held_fixed']}"
    chances = pd.DataFrame({run.scenario: _depletion_chances(run) for run, _ in assessed})
    hues = {run.scenario: colour(number) for number, run in enumerate(runs)}
    fans = [list(_fans(run, hues[run.scenario])) for run, _ in assessed]
    plots = [plot for pair in zip(*fans, strict=True) for plot in on_one_axis(pair)]
    plots.append(
        lines(
            "Chance that the reserves have run out",
            "% of paths",
            chances,
            [Pen(hues[str(name)]) for name in chances],
        )
    )
    points = [
        f"{run.scenario}: {terms['paths']:,} paths of the {terms['process']} process; "
        f"path seed {terms['path_seed']}; volatility {terms['volatility']:.0%} of the fitted one."
        for run, terms in assessed
    ]
    return Section(
        "Risk",
        [*(f"{run.scenario}: {risk_sentence(run).replace('The', 'the', 1)}" for run, _ in assessed), text],
        plots,
        points=points,
    )


def value_section(runs: Sequence[Viewed]) -> Section | None:
    plots, tables = [], []
    for run in runs:
        for terms in latest_analysis(run, "value_analyses").to_dict("records"):
            unit = f"$ trillion of {terms['valuation_year']}"
            cohorts = latest_analysis(run, "value_cohorts").set_index("age").sort_index()
            values = pd.DataFrame({"Actuarial": cohorts.actuarial_value, "Market": cohorts.market_value})
            note = f"Accrual rule: {terms['accrual_rule']}. Kappa: {terms['kappa']:g}."
            plots.append(
                lines(f"Accrued benefits by age: {run.scenario}", unit, values / TRILLION, note=note)
            )
            tables.append(_value_table(run, f"{run.scenario}, in {unit}"))
    text = (
        "The actuarial value discounts expected payments at a safe rate. The market value also prices their "
        "risk. Wages follow the stock market in the long run, so benefits that follow wages are worth less. "
        "So are future payroll taxes, which can make an obligation net of taxes larger."
    )
    return Section("Market and actuarial value", [text], plots, tables) if plots else None


def _depletion_chances(run: Viewed) -> pd.Series:
    rows = latest_analysis(run, "risk_chances")
    rows = rows.loc[(rows.event == "depleted") & (rows.year <= last_year(run))]
    return 100 * rows.set_index("year").probability


def _fans(run: Viewed, hue: str) -> Iterator[Plot]:
    rows = latest_analysis(run, "risk_bands").set_index("year")
    for measure, (title, unit) in _FANS.items():
        bands = rows.loc[rows.measure == measure, ["p5", "p25", "p50", "p75", "p95"]]
        yield fan(f"{run.scenario}: {title.lower()}", unit, bands.loc[: last_year(run)], _RANGES, hue)


def _value_table(run: Viewed, caption: str) -> TextTable:
    summary = latest_analysis(run, "value_summary")
    found = {row["measure"]: row for row in summary.to_dict("records")}
    rows = [
        [
            label.strip(),
            *(f"{row[way] / TRILLION:z,.1f}" for way in ("actuarial", "market")),
            "" if pd.isna(row["ratio"]) else f"{row['ratio']:.2f}",
        ]
        for measure, label in value_labels(run.rules).items()
        if (row := found.get(measure))
    ]
    return TextTable(["", "Actuarial", "Market", "Ratio"], rows, caption, figures=range(1, 4))
