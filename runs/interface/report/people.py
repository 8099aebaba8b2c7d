"""Who gains and loses, who is poor, and what each generation gets for its taxes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...results.comparison.effects import BIRTH_DECADE, YEAR
from ...results.comparison.plans import unfinanced
from ...results.groups.labels import HEADLINE_GROUPS, group_label, in_reading_order
from ...scenarios.cautions import caveats
from ..summaries import FIFTHS
from .document import Section, TextTable
from .plots import Pen, Plot, colour, grid, lines, on_one_axis
from .views import Compared, Viewed, in_sentence

DECADES = range(1950, 2021, 10)
BASES = ("scheduled", "payable")
_OF_SCHEDULED = "% of lifetime benefits scheduled under current law"
_NOTICEABLE = 0.5  # percent of lifetime benefits
_THIN = "* Too few simulated people to rely on."


def _by_quintile(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    rows = rows[(rows.characteristic == "household_quintile") & rows.birth_decade.isin(DECADES)]
    table = rows.pivot(index="birth_decade", columns="category", values=column).rename(columns=FIFTHS)
    return table.rename_axis(columns="Fifth of household earnings")


def _lifetime(run: Viewed, basis: str, column: str) -> pd.DataFrame:
    return _by_quintile(run.table("lifetime_profiles").query(f"basis == '{basis}'"), column)


def _net_change(before: Viewed, after: Viewed, bases: Sequence[str]) -> pd.DataFrame:
    """In benefits after income tax, less payroll taxes, as a percent of scheduled benefits."""
    old, new = (
        _lifetime(run, basis, "pv_benefits_net") - _lifetime(run, basis, "pv_taxes")
        for run, basis in zip((before, after), bases, strict=True)
    )
    return 100 * (new - old) / _lifetime(before, "scheduled", "pv_benefits")


def people_sentence(comparison: Compared) -> str:
    scheduled, payable = (
        _ends_text(_net_change(comparison.base, comparison.reform, [basis] * 2).loc[BIRTH_DECADE])
        for basis in BASES
    )
    return (
        f"Under {in_sentence(comparison.reform)}, of people born in the {BIRTH_DECADE}s and counting taxes "
        f"too, {scheduled} of scheduled lifetime benefits. "
        f"Counting only what can be paid, {payable}."
    )


def _ends_text(changes: pd.Series | pd.DataFrame) -> str:
    values = np.asarray(changes)
    if np.abs(values).max() < _NOTICEABLE:
        return f"no fifth of households gains or loses as much as {_NOTICEABLE}%"
    lowest, highest = (
        f"{'gains' if round(each, 1) >= 0 else 'loses'} {abs(each):.1f}%" for each in values[[0, -1]]
    )
    return f"the lowest-earning fifth {lowest} and the highest {highest}"


def winners_section(baseline: Viewed, comparisons: Sequence[Compared]) -> Section:
    cells = {
        f"{each.reform.scenario} against current law, both as {basis}": _net_change(
            baseline, each.reform, [basis] * 2
        )
        for each in comparisons
        for basis in BASES
    } or {"If nothing is done: payable against scheduled benefits": _net_change(baseline, baseline, BASES)}
    # One scale for all, set by the bulk of the cells so that one outlier does not wash the rest out.
    reach = max(float(np.nanpercentile(np.abs(pd.concat(cells.values())), 95)), 1.0)
    paragraphs = [
        "Each cell is the change in a group's lifetime benefits after income tax, less its lifetime payroll "
        "taxes, in present value. The employer's share is included, and couples share both. Groups are "
        "decades of birth and fifths of lifetime household earnings."
    ]
    for each in comparisons:
        paragraphs += [
            f"In {in_sentence(each.reform)}, {text}"
            for text in caveats(each.reform.rules, baseline.rules)
            + unfinanced(baseline.table("treasury"), each.reform.table("treasury"))
        ]
    tables = [_groups_table(each) for each in comparisons if len(each.table("benefit_changes"))]
    if len(tables) < len(comparisons):
        paragraphs.append("A scenario that changes demography draws other people, which adds sampling noise.")
    plots = [
        grid(title, _OF_SCHEDULED, table.rename(index="{}s".format), reach) for title, table in cells.items()
    ]
    return Section("Winners and losers", paragraphs, plots, tables, _thin_note(tables))


def _groups_table(comparison: Compared) -> TextTable:
    key = ["characteristic", "category"]
    changes = comparison.table("benefit_changes").query(f"year == {YEAR} and ages == '60+'")
    payable = changes[changes.basis == "payable"]
    taxes = comparison.table("tax_changes").query(f"year == {YEAR}")
    rows = changes[changes.basis == "scheduled"].set_index(key)
    rows = rows.assign(
        payable=payable.set_index(key).percent_change,
        tax=taxes.assign(change=taxes.reform_tax - taxes.base_tax).set_index(key).change,
    )
    columns = {
        "percent_with_cut": ("% with a cut", ".0f"),
        "percent_with_rise": ("% with a rise", ".0f"),
        "percent_change": ("% change, as scheduled", "+z.1f"),
        "payable": ("% change, as payable", "+z.1f"),
        "tax": (f"Workers' tax, {comparison.reform.rules.dollar_year[-1]:.0f} dollars", "+z,.0f"),
    }
    title = f"{comparison.reform.scenario} in {YEAR}: benefits from 60, and the yearly tax of workers over 30"
    return _by_group(rows.reset_index(), columns, title)


def _by_group(table: pd.DataFrame, columns: dict[str, tuple[str, str]], title: str) -> TextTable:
    rows = [
        [group_label(row["characteristic"], row["category"]) + " *" * bool(row["thin"])]
        + ["" if pd.isna(row[name]) else format(row[name], style) for name, (_, style) in columns.items()]
        for row in in_reading_order(table[table.characteristic.isin(HEADLINE_GROUPS)])
    ]
    return TextTable(
        ["", *(heading for heading, _ in columns.values())], rows, title, range(1, len(columns) + 1)
    )


def _thin_note(tables: Sequence[TextTable]) -> list[str]:
    return [_THIN] if any(row[0].endswith("*") for table in tables for row in table.rows) else []


def _poverty(comparison: Compared) -> pd.DataFrame:
    """In YEAR at 65 and over, by group, with a column for each basis and side."""
    rows = comparison.table("poverty_changes").query(f"year == {YEAR} and population == '65+'")
    scheduled, payable = (
        rows[rows.basis == basis].set_index(["characteristic", "category"]) for basis in BASES
    )
    return scheduled.join(payable[["base", "reform"]].add_suffix("_payable")).reset_index()


def poverty_sentence(comparison: Compared) -> str:
    row = _poverty(comparison).query("characteristic == 'all'").iloc[0]
    return (
        f"In {YEAR}, {row.reform_payable:.1f}% of people 65 and over are poor under "
        f"{in_sentence(comparison.reform)} and {row.base_payable:.1f}% under current law, counting only what "
        f"can be paid. With scheduled benefits the shares are {row.reform:.1f}% and {row.base:.1f}%."
    )


def poverty_section(baseline: Viewed, comparisons: Sequence[Compared]) -> Section:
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
    columns = {
        "base": ("Current law, scheduled", ".1f"),
        "reform": ("Reform, scheduled", ".1f"),
        "base_payable": ("Current law, payable", ".1f"),
        "reform_payable": ("Reform, payable", ".1f"),
    }
    tables = [
        _by_group(_poverty(each), columns, f"{each.reform.scenario} in {YEAR}: % poor at 65 and over")
        for each in comparisons
    ]
    return Section(
        "Poverty", [*map(poverty_sentence, comparisons), text], on_one_axis(plots), tables, _thin_note(tables)
    )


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
