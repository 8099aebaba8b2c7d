"""Who gains and loses, who is poor, and what each generation gets for its taxes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...results.comparison.effects import BIRTH_DECADE
from ...results.comparison.plans import unfinanced
from ...results.groups.errors import MARGIN, is_noise
from ...results.groups.labels import in_reading_order
from ...scenarios.cautions import caveats
from ..tables import groups
from ..tables.provisions import FIFTHS
from .document import Section
from .plots import Pen, Plot, colour, error_bars, grid, lines, on_one_axis
from .views import Compared, Focus, Viewed, dollar_year, in_sentence, named

DECADES = range(1950, 2021, 10)
BASES = ("scheduled", "payable")
_OF_SCHEDULED = "% of lifetime benefits scheduled under current law"
_NOTICEABLE = 0.5  # percent of lifetime benefits
_CHARTED = {"age": "age", "household_quintile": "fifth of lifetime household earnings"}


def _by_quintile(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    rows = rows[(rows.characteristic == "household_quintile") & rows.birth_decade.isin(DECADES)]
    table = rows.pivot(index="birth_decade", columns="category", values=column).rename(columns=FIFTHS)
    return table.rename_axis(columns="Fifth of household earnings").astype(float)


def _lifetime(run: Viewed, basis: str, column: str) -> pd.DataFrame:
    return _by_quintile(run.table("lifetime_profiles").query(f"basis == '{basis}'"), column)


def _net_change(comparison: Compared, basis: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """In a couple's benefits less all taxes on both, as a percent of scheduled benefits; and its error."""
    rows = comparison.table("lifetime_changes").query(f"basis == '{basis}' and measure == 'pv_net_shared'")
    scheduled = _lifetime(comparison.base, "scheduled", "pv_benefits")
    change, error = (100 * _by_quintile(rows, name) / scheduled for name in ("change", "standard_error"))
    return change, error


def people_sentence(comparison: Compared) -> str:
    scheduled, payable = (
        _ends_text(*(each.loc[BIRTH_DECADE].to_numpy() for each in _net_change(comparison, basis)))
        for basis in BASES
    )
    return (
        f"Take households born in the {BIRTH_DECADE}s, and their lifetime benefits less taxes, as a share of "
        f"today's scheduled benefits. Under {in_sentence(comparison.reform)}, {scheduled}. "
        f"Counting only what can be paid, {payable}."
    )


def _ends_text(changes: np.ndarray, errors: np.ndarray) -> str:
    if np.abs(changes).max() + MARGIN * errors.max() < _NOTICEABLE:
        return f"no fifth gains or loses as much as {_NOTICEABLE}%"
    ends = [
        f"the {name} fifth {'gains' if change > 0 else 'loses'} {abs(change):.1f}% (±{MARGIN * error:.1f})"
        for name, change, error in zip(
            ("lowest-earning", "highest"), changes[[0, -1]], errors[[0, -1]], strict=True
        )
        if abs(change) >= 0.05 and not is_noise(change, error)
    ]
    return " and ".join(ends) or "this sample shows no change for the lowest or the highest fifth"


def benefits_section(comparisons: Sequence[Compared], focus: Focus) -> Section | None:
    """One year's, where the runs hold the same people."""
    tables, plots = [], []
    for each in comparisons:
        if not len(changes := each.table("benefit_changes")):
            continue
        found = (
            groups.benefits_table(changes, *focus),
            groups.incomes_table(each.table("income_changes"), *focus),
            groups.taxes_table(each.table("tax_changes"), focus.year, dollar_year(each.reform)),
        )
        tables += [named(table, each, comparisons) for table in found if table]
        lead = f"{each.reform.scenario}: " * (len(comparisons) > 1)
        plots += [_changes_plot(changes, focus.year, name, f"{lead}By {by}") for name, by in _CHARTED.items()]
    text = (
        "Scheduled benefits are what each law promises. Payable ones are what its funds can pay, so a reform "
        "that cuts scheduled benefits may raise payable ones."
    )
    title, paragraphs = f"Winners and losers in {focus.year}", [text, *_left_out(comparisons)]
    return Section(title, paragraphs, on_one_axis(plots), tables) if tables else None


def _left_out(comparisons: Sequence[Compared]) -> list[str]:
    """What the tables of people charge to nobody."""
    return [
        f"In {in_sentence(each.reform)}, {text}"
        for each in comparisons
        for text in caveats(each.reform.rules, each.base.rules)
        + unfinanced(each.base.table("treasury"), each.reform.table("treasury"))
    ]


def _changes_plot(changes: pd.DataFrame, year: int, characteristic: str, title: str) -> Plot:
    rows = changes.query(f"year == {year} and ages == '60+' and characteristic == '{characteristic}'")
    rows = pd.DataFrame(in_reading_order(rows[rows.basis.isin(BASES)]))
    labels = rows.category.replace(FIFTHS)
    values, errors = (
        rows.assign(label=labels)
        .pivot(index="label", columns="basis", values=name)
        .loc[labels.unique(), list(BASES)]
        for name in ("percent_change", "percent_change_se")
    )
    unit = f"% change in people's own benefits at 60 and over, {year}"
    return error_bars(title, unit, values.rename_axis(index=None), MARGIN * errors)


def winners_section(baseline: Viewed, comparisons: Sequence[Compared]) -> Section:
    cut = _lifetime(baseline, "payable", "pv_benefits_net") - _lifetime(
        baseline, "scheduled", "pv_benefits_net"
    )
    cut = 100 * cut / _lifetime(baseline, "scheduled", "pv_benefits")
    cells = {
        f"{each.reform.scenario} against current law, both as {basis}": _net_change(each, basis)
        for each in comparisons
        for basis in BASES
    } or {"If nothing is done: payable against scheduled benefits": (cut, None)}
    # One scale for all, set by the bulk of the cells so that one outlier does not wash the rest out.
    reach = max(float(np.nanpercentile(np.abs(pd.concat(each for each, _ in cells.values())), 95)), 1.0)
    paragraphs = [
        "Each cell is the change in a group's lifetime benefits after income tax, less its lifetime payroll "
        "taxes, in present value. The employer's share is included, and couples share both. Groups are "
        "decades of birth and fifths of lifetime household earnings."
    ]
    paragraphs += _left_out(comparisons)
    if not all(len(each.table("benefit_changes")) for each in comparisons):
        paragraphs.append("A scenario that changes demography draws other people, so its errors are larger.")
    plots = [
        grid(
            title,
            _OF_SCHEDULED,
            table.rename(index="{}s".format),
            reach,
            None if error is None else MARGIN * error,
        )
        for title, (table, error) in cells.items()
    ]
    return Section("Winners and losers over a lifetime", paragraphs, plots)


def poverty_sentence(comparison: Compared, focus: Focus) -> str:
    changes, told = comparison.table("poverty_changes"), []
    for basis in BASES[::-1]:
        row = groups.poverty_rows(changes, focus.year, basis).query("characteristic == 'all'").iloc[0]
        moves = f"goes from {row.base:.1f}% to {row.reform:.1f}% (±{MARGIN * row.standard_error:.1f})"
        is_same = abs(row.change) < 0.05 or is_noise(row.change, row.standard_error)
        told.append((row.year, f"stays about {row.base:.1f}%" if is_same else moves))
    return (
        f"In {told[0][0]}, counting only what can be paid, the share of people 65 and over who are poor "
        f"{told[0][1]} under {in_sentence(comparison.reform)}. With scheduled benefits it {told[1][1]}."
    )


def poverty_section(baseline: Viewed, comparisons: Sequence[Compared], focus: Focus) -> Section:
    runs = [baseline, *(each.reform for each in comparisons)]
    text = (
        "The official thresholds follow prices, so poverty fades by itself as real wages grow. "
        "A line that follows wages shows who falls behind."
    )
    plots = [
        _by_basis(title, "% of people 65 and over", runs, column)
        for column, title in (
            ("poverty_pct", "Under the official threshold"),
            ("poverty_wage_indexed_pct", "Under a line that follows wages"),
        )
    ]
    tables = [
        named(groups.poverty_table(each.table("poverty_changes"), focus.year, basis), each, comparisons)
        for each in comparisons
        for basis in BASES
    ]
    sentences = [poverty_sentence(each, focus) for each in comparisons]
    return Section("Poverty", [*sentences, text], on_one_axis(plots), tables)


def _by_basis(title: str, unit: str, runs: Sequence[Viewed], column: str) -> Plot:
    series, pens = {}, []
    for number, run in enumerate(runs):
        rows = run.table("income_profiles").query("population == '65+' and characteristic == 'all'")
        series |= {
            f"{run.scenario}, {basis}": rows[rows.basis == basis].set_index("year")[column] for basis in BASES
        }
        pens += [Pen(colour(number), "dash", 1.5), Pen(colour(number))]
    return lines(title, unit, pd.DataFrame(series), pens)


def returns_section(comparisons: Sequence[Compared], reforms: int) -> Section:
    """With no `reforms`, the one comparison is of the baseline with itself."""
    sides = [
        (comparisons[0].base, comparisons[0], "base"),
        *((each.reform, each, "reform") for each in comparisons[:reforms]),
    ]
    plots = []
    for basis in BASES:
        series = {}
        for run, comparison, side in sides:
            rows = comparison.table("lifetime_changes").query(
                "measure == 'real_irr' and characteristic == 'all'"
            )
            shown = rows[(rows.basis == basis) & rows.birth_decade.isin(DECADES)]
            series[run.scenario] = 100 * shown.set_index("birth_decade")[side]
        plots.append(
            lines(
                f"Real rate of return, with {basis} benefits",
                "% a year above inflation",
                pd.DataFrame(series),
            )
        )
    text = "This is the rate at which a generation's payroll taxes, both shares, buy its benefits."
    return Section("Lifetime returns", [text], on_one_axis(plots))
