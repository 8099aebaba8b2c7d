"""Who gains and who loses, by group. Each table is given the rows of a view, and picks its year and basis."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import groupby
from operator import itemgetter
from typing import Any

import pandas as pd

from ...results.groups.errors import is_noise
from ...results.groups.labels import CHARACTERISTICS, HEADLINE_GROUPS, group_label, in_reading_order
from .table import TextTable, figures_table, with_error, written

Row = Mapping[Hashable, Any]

BASES = {
    "scheduled": "scheduled benefits",
    "payable": "payable benefits",
    "mixed": "the reform's scheduled benefits against the baseline's payable",
}
_CHANGES = {
    "percent_with_cut": ("% with a cut", ".0f"),
    "percent_with_rise": ("% with a rise", ".0f"),
    "percent_change_p10": ("% change: 10th percentile", "+z.1f"),
    "percent_change_p50": ("Median", "+z.1f"),
    "percent_change_p90": ("90th", "+z.1f"),
    "percent_change": ("Of the total", "+z.1f"),
}
_TAXES = {
    "percent_with_cut": ("% who pay less", ".0f"),
    "percent_with_rise": ("% who pay more", ".0f"),
    "change_p10": ("Change: 10th percentile", "+z,.0f"),
    "change_p50": ("Median", "+z,.0f"),
    "change_p90": ("90th", "+z,.0f"),
    "change": ("Mean", "+z,.0f"),
}
# Measure: its heading, the factor to the unit shown, and how to write it.
_LIFETIME = {
    "benefit_tax_ratio": ("Benefits to taxes", 1, ".2f"),
    "real_irr": ("Real return, %", 100, "z.1f"),
    "replacement_rate": ("Replacement rate, %", 100, ".0f"),
    "share_under_poverty": ("Years under poverty, %", 100, ".0f"),
    "gini": ("Gini", 1, ".2f"),
}
_DECADES_SHOWN = range(1950, 2041, 10)
_KEY = ["characteristic", "category"]
_CUTS = "A cut or a rise is one of 1% or more."


def benefits_table(
    changes: pd.DataFrame, year: int, basis: str, ages: str = "60+", groups: Iterable[str] = HEADLINE_GROUPS
) -> TextTable:
    """The last columns are on the other of the two bases."""
    rows, other = changes[(changes.year == year) & (changes.ages == ages)], _other(basis)
    beside = ["percent_with_cut", "percent_change"]
    others = rows[rows.basis == other].set_index(_KEY)[[*beside, *(f"{name}_se" for name in beside)]]
    rows = rows[(rows.basis == basis) & (rows.sample_size > 0)].join(others.add_prefix("other_"), _KEY)
    columns = _CHANGES | {
        "other_percent_with_cut": (f"With {other} benefits: % with a cut", ".0f"),
        "other_percent_change": ("% change of the total", "+z.1f"),
    }
    who = "beneficiaries" if ages == "all" else "beneficiaries 60 and over"
    newly_paid = rows[rows.characteristic == "all"].newly_paid.sum() / 1e6
    others_paid = f"The reform also pays {newly_paid:.1f} million whom the baseline does not."
    note = f"{_CUTS} {others_paid * bool(newly_paid >= 0.05)}"
    caption = f"{year}, {who}: the change in a person's own benefit, with {BASES[basis]}"
    return _of_changes(rows[rows.characteristic.isin(list(groups))], columns, caption, note.strip())


def incomes_table(changes: pd.DataFrame, year: int, basis: str) -> TextTable:
    rows = changes[
        (changes.year == year) & (changes.basis == basis) & changes.characteristic.isin(HEADLINE_GROUPS)
    ]
    caption = f"{year}, beneficiaries 60 and over: the change in household income, with {BASES[basis]}"
    return _of_changes(rows, _CHANGES, caption, f"It is a person's and any spouse's, before tax. {_CUTS}")


def taxes_table(changes: pd.DataFrame, year: int, dollar_year: int) -> TextTable | None:
    rows = changes[(changes.year == year) & changes.characteristic.isin(HEADLINE_GROUPS)]
    if not (rows.percent_with_cut + rows.percent_with_rise).any():
        return None
    caption = f"{year}, taxpayers 31 and over: the change in a person's yearly tax, in {dollar_year} dollars"
    return _of_changes(rows, _TAXES, caption, "The employer's share is included.")


def poverty_rows(changes: pd.DataFrame, year: int, basis: str) -> pd.DataFrame:
    """At 65 and over, in the nearest year that has them. There is no mixed basis for poverty."""
    rows = changes[(changes.basis == _other(_other(basis))) & (changes.population == "65+")]
    return rows[rows.year == min(rows.year, key=lambda each: abs(each - year))]


def poverty_table(changes: pd.DataFrame, year: int, basis: str) -> TextTable:
    def cells(row: Row) -> list[str]:
        return [
            f"{row['base']:.1f}→{row['reform']:.1f}",
            with_error(row["change"], row["standard_error"], "+z.2f"),
            *(written(row[name] / 1000, ",.0f") for name in ("people_lifted", "people_pushed_under")),
            f"{row['base_wage_indexed']:.1f}→{row['reform_wage_indexed']:.1f}",
        ]

    rows = poverty_rows(changes, year, basis)
    columns = ["% poor", "Change, points", "Lifted, thousands", "Pushed under, thousands"]
    caption = f"{rows.year.iloc[0]}, poverty at 65 and over, with {BASES[rows.basis.iloc[0]]}"
    shown = _by_group(rows[rows.characteristic.isin(HEADLINE_GROUPS)], cells)
    return figures_table(["", *columns, "% under a line that follows wages"], shown, caption)


def lifetime_tables(changes: pd.DataFrame, basis: str, decade: int) -> list[TextTable]:
    table = changes[changes.basis == basis]
    cohorts = table[(table.characteristic == "all") & table.birth_decade.isin(_DECADES_SHOWN)]
    by_decade = [
        _lifetime_row(f"Born {first}s", rows)
        for first, rows in groupby(cohorts.to_dict("records"), itemgetter("birth_decade"))
    ]
    groups = table[(table.birth_decade == decade) & table.characteristic.isin(CHARACTERISTICS[1:])]
    by_group = [
        _lifetime_row(group_label(*key), rows)
        for key, rows in groupby(in_reading_order(groups), itemgetter(*_KEY))
        if key[1] != "none"
    ]
    columns = ["", "Own taxes, % change", "Own benefits, % change", *(each[0] for each in _LIFETIME.values())]
    about = f"change in present values, then baseline → reform, for {BASES[basis]}"
    note = "Marital status is that at 62, and the type of benefit the one drawn longest."
    return [
        figures_table(columns, by_decade, f"Lifetimes: {about}"),
        figures_table(columns, by_group, f"Lifetimes of those born in the {decade}s", note),
    ]


def _other(basis: str) -> str:
    return "scheduled" if basis == "payable" else "payable"


def _of_changes(
    rows: pd.DataFrame, columns: Mapping[str, tuple[str, str]], caption: str, note: str
) -> TextTable:
    def cells(row: Row) -> list[str]:
        return [with_error(row[name], row[f"{name}_se"], style) for name, (_, style) in columns.items()]

    return figures_table(["", *(each[0] for each in columns.values())], _by_group(rows, cells), caption, note)


def _by_group(rows: pd.DataFrame, cells: Callable[[Row], list[str]]) -> list[list[str]]:
    return [
        [group_label(*itemgetter(*_KEY)(row)) + _flags(row["thin"], row.get("near_zero_base")), *cells(row)]
        for row in in_reading_order(rows)
    ]


def _lifetime_row(label: str, rows: Iterable[Row]) -> list[str]:
    measures = {row["measure"]: row for row in rows}
    cells = [label + _flags(measures["pv_benefits"]["thin"], False)]
    for row in measures["pv_taxes"], measures["pv_benefits"]:
        error = 100 * row["standard_error"] / (row["base"] or 1)
        cells.append(with_error(row["percent_change"], error, "+z.1f") + _flags(False, row["near_zero_base"]))
    for measure, (_, factor, style) in _LIFETIME.items():
        row = measures[measure]
        sides = [written(factor * row[side], style) for side in ("base", "reform")]
        is_unsure = sides[0] != sides[1] and is_noise(row["change"], row["standard_error"])
        flag = _flags(False, row["near_zero_base"] and measure == "benefit_tax_ratio")
        cells.append(("({})" if is_unsure else "{}").format("→".join(sides)) + flag if any(sides) else "")
    return cells


def _flags(thin: object, near_zero_base: object) -> str:
    return " *" * bool(thin) + " †" * bool(near_zero_base)
