"""A comparison laid out for reading."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

import pandas as pd

from ....calibration.support.errors import InputError
from ...results.comparison.comparing import Comparison
from ...results.comparison.plans import plan_tables, treasury_changes
from ...results.groups.labels import CHARACTERISTICS, HEADLINE_GROUPS, group_label, in_reading_order
from ...store.results import read_results
from ..summaries import Summary, budget_summary, provision_summaries
from .options import Format
from .output import Rows, check_table_name, print_note, print_table
from .plans import print_compared
from .run import MEASURES, measure_text

_BASES = {
    "scheduled": "scheduled benefits",
    "payable": "payable benefits",
    "mixed": "the reform's scheduled benefits against the baseline's payable",
}
_YEARLY = {
    "percent_with_cut": ("% cut", ".0f"),
    "percent_with_rise": ("% rise", ".0f"),
    "percent_change_p10": ("10th", "+z.1f"),
    "percent_change_p50": ("Median", "+z.1f"),
    "percent_change_p90": ("90th", "+z.1f"),
}
_TAXES = {
    "percent_with_cut": ("% less", ".0f"),
    "percent_with_rise": ("% more", ".0f"),
    "change_p10": ("10th", "+z,.0f"),
    "change_p50": ("Median", "+z,.0f"),
    "change_p90": ("90th", "+z,.0f"),
}
# Measure: its heading, the factor to the unit shown, and how to write it.
_LIFETIME = {
    "benefit_tax_ratio": ("Benefits\nto taxes", 1, ".2f"),
    "real_irr": ("Real\nreturn %", 100, "z.1f"),
    "replacement_rate": ("Replace-\nment %", 100, ".0f"),
    "share_under_poverty": ("Under\npoverty %", 100, ".0f"),
    "gini": ("Gini", 1, ".2f"),
}
_TOTALS = ("solvency_changes", "budget_changes")
_DECADES_SHOWN = range(1950, 2041, 10)


def selected(
    comparison: Comparison, basis: str, ages: str, finances_only: bool = False
) -> dict[str, pd.DataFrame]:
    base, reform = comparison.base, comparison.reform
    tables = {view: comparison.table(view) for view in _TOTALS}
    if not finances_only:
        yearly = comparison.table("benefit_changes")
        tables |= {
            "benefit_changes": yearly[(yearly.basis == basis) & (yearly.ages == ages)],
            "tax_changes": comparison.table("tax_changes"),
            "poverty_changes": comparison.table("poverty_changes"),
            "lifetime_changes": read_results(
                reform.store, "lifetime_changes", reform.id, base_run_id=base.id, basis=basis
            ),
        }
    return tables | {"treasury_changes": treasury_changes(base, reform), **plan_tables(reform, finances_only)}


def print_totals(tables: Mapping[str, pd.DataFrame], base: str, reform: str) -> None:
    if "solvency_changes" in tables:
        _print_solvency(tables["solvency_changes"], f"{reform} against {base}: OASDI")
    if "budget_changes" in tables:
        _print_summaries([budget_summary(tables["budget_changes"])])


def for_people(
    comparison: Comparison, tables: Mapping[str, pd.DataFrame], decade: int, only: str | None
) -> None:
    check_table_name(only, tables)
    if "lifetime_changes" in tables and decade not in set(decades := tables["lifetime_changes"].birth_decade):
        raise InputError(f"--born: nobody simulated was born then; use {decades.min()} to {decades.max()}")
    for name, table in tables.items():
        if only not in (None, name):
            continue
        if name in _TOTALS:
            print_totals({name: table}, comparison.base.scenario, comparison.reform.scenario)
        elif name == "provision_effects":
            _print_summaries(provision_summaries(table) if len(table) else [])
        elif name == "benefit_changes":
            _print_years(comparison, table)
            _print_caveats(comparison)
        elif name == "tax_changes":
            _print_taxes(table, int(comparison.base.rules.dollar_year[-1]))
        elif name == "poverty_changes":
            _print_poverty(table, comparison.years, tables["lifetime_changes"].basis.iloc[0])
        elif name == "lifetime_changes":
            _print_lifetimes(table, decade)
            _print_caveats(comparison)
        else:
            print_compared(name, table, decade)
    base, reform = comparison.base, comparison.reform
    print_note(
        f"Runs {base.id} and {reform.id} in {base.store.name}: 1 person in {base.sample:,}, seed {base.seed}."
    )
    if base.replicates > 1:
        print_note(f"Pooled from {base.replicates} samples; ± gives one standard error.")


def _print_summaries(summaries: Sequence[Summary]) -> None:
    for each in summaries:
        print_table(Rows(each.columns, each.rows), Format.table, each.title)


def _print_caveats(comparison: Comparison) -> None:
    for text in comparison.caveats:
        print_note(f"Note: {text}\n")


def _with_error(text: str, error: float, style: str) -> str:
    return text if pd.isna(error) or not text else f"{text} ±{error:{style}}"


def _written(value: float, style: str) -> str:
    return "" if pd.isna(value) else format(value, style)


def _print_solvency(table: pd.DataFrame, title: str) -> None:
    combined = table[table.fund == "oasdi"].set_index("measure").to_dict("index")
    rows = []
    for measure, (label, style) in MEASURES.items():
        row, scale = combined[measure], 1e12 if measure == "unfunded_obligation" else 1
        change = _written(row["change"] / scale, f"+z{style.lstrip('+')}")
        sides = [measure_text(measure, row[side]) for side in ("base", "reform")]
        rows.append([label, *sides, _with_error(change, row.get("standard_error", math.nan) / scale, ".3f")])
    print_table(Rows(["", "Baseline", "Reform", "Change"], rows), Format.table, title)
    if abs(response := combined["actuarial_balance_pct"]["response"]) >= 0.0005:
        print_note(f"People's responses make {response:+.3f} of the change in the 75-year balance.\n")


def _print_years(comparison: Comparison, table: pd.DataFrame) -> None:
    if not comparison.same_people:
        print_note(
            "These scenarios draw different people, so no one can be followed from one to the other.\n"
        )
    for year, part in table.groupby("year"):
        rows = [
            [group_label(row["characteristic"], row["category"]) + _flags(row["thin"], row["near_zero_base"])]
            + [
                _with_error(_written(row[name], style), row[f"{name}_se"], ".1f")
                for name, (_, style) in _YEARLY.items()
            ]
            for row in in_reading_order(
                part[(part.characteristic != "birth_decade") & (part.sample_size > 0)]
            )
        ]
        who = "beneficiaries" if part.ages.iloc[0] == "all" else "beneficiaries 60 and over"
        title = f"{year}, {who}: who has a cut or a rise, and the % change in {_BASES[part.basis.iloc[0]]}"
        print_table(Rows(["", *(heading for heading, _ in _YEARLY.values())], rows), Format.table, title)
        everyone = part[part.characteristic == "all"].newly_paid.sum()
        if everyone > 0:
            print_note(
                f"The reform also pays {everyone / 1e6:.1f} million people whom the baseline does not.\n"
            )
        _print_key(rows)


def _print_taxes(table: pd.DataFrame, dollar_year: int) -> None:
    for year, part in table.groupby("year"):
        if not (part.percent_with_cut + part.percent_with_rise).any():
            continue
        rows = [
            [group_label(row["characteristic"], row["category"]) + _flags(row["thin"], False)]
            + [_written(row[name], style) for name, (_, style) in _TAXES.items()]
            for row in in_reading_order(part[part.characteristic.isin(HEADLINE_GROUPS)])
        ]
        title = (
            f"{year}, taxpayers 31 and over: who pays less or more, and the change in {dollar_year} dollars"
        )
        print_table(Rows(["", *(heading for heading, _ in _TAXES.values())], rows), Format.table, title)
        _print_key(rows)


def _print_poverty(table: pd.DataFrame, years: Sequence[int], basis: str) -> None:
    """For the nearest years that have a profile."""
    basis = "payable" if basis == "payable" else "scheduled"
    table = table[
        (table.basis == basis) & (table.population == "65+") & table.characteristic.isin(HEADLINE_GROUPS)
    ]
    for year in sorted({min(table.year.unique(), key=lambda each: abs(each - asked)) for asked in years}):
        rows = [
            [
                group_label(row["characteristic"], row["category"]) + _flags(row["thin"], False),
                f"{row['base']:.1f}→{row['reform']:.1f}",
                _with_error(_written(row["change"], "+z.1f"), row["standard_error"], ".1f"),
                *(_written(row[name] / 1000, ",.0f") for name in ("people_lifted", "people_pushed_under")),
                f"{row['base_wage_indexed']:.1f}→{row['reform_wage_indexed']:.1f}",
            ]
            for row in in_reading_order(table[table.year == year])
        ]
        columns = [
            "",
            "% poor",
            "Change",
            "Lifted,\nthousands",
            "Pushed under,\nthousands",
            "% under a wage-\nindexed line",
        ]
        print_table(
            Rows(columns, rows), Format.table, f"{year}, poverty at 65 and over, with {_BASES[basis]}"
        )
        _print_key(rows)


def _print_lifetimes(table: pd.DataFrame, decade: int) -> None:
    cohorts = table[(table.characteristic == "all") & table.birth_decade.isin(_DECADES_SHOWN)]
    by_decade = [
        _lifetime_row(f"Born {first}s", rows)
        for first, rows in groupby(cohorts.to_dict("records"), itemgetter("birth_decade"))
    ]
    groups = table[(table.birth_decade == decade) & table.characteristic.isin(CHARACTERISTICS[1:])]
    by_group = [
        _lifetime_row(group_label(*key), rows)
        for key, rows in groupby(in_reading_order(groups), itemgetter("characteristic", "category"))
        if key[1] != "none"
    ]
    columns = [
        "",
        "Taxes\n% change",
        "Benefits\n% change",
        *(heading for heading, _, _ in _LIFETIME.values()),
    ]
    about = f"change in present values, then baseline → reform, for {_BASES[table.basis.iloc[0]]}"
    print_table(Rows(columns, by_decade), Format.table, f"Lifetimes: {about}")
    print_table(Rows(columns, by_group), Format.table, f"Lifetimes of those born in the {decade}s")
    _print_key(by_decade + by_group)


def _lifetime_row(label: str, rows: Iterable[dict[Hashable, Any]]) -> list[str]:
    measures = {row["measure"]: row for row in rows}
    cells = [label + _flags(measures["pv_benefits"]["thin"], False)]
    for row in measures["pv_taxes"], measures["pv_benefits"]:
        error = 100 * row["standard_error"] / row["base"] if row["base"] else row["standard_error"]
        cells.append(
            _with_error(_written(row["percent_change"], "+z.1f"), error, ".1f")
            + _flags(False, row["near_zero_base"])
        )
    for measure, (_, factor, style) in _LIFETIME.items():
        sides = [_written(factor * measures[measure][side], style) for side in ("base", "reform")]
        flag = _flags(False, measures[measure]["near_zero_base"] and measure == "benefit_tax_ratio")
        cells.append("→".join(sides) + flag if any(sides) else "")
    return cells


def _flags(thin: bool, near_zero_base: bool) -> str:
    return " *" * bool(thin) + " †" * bool(near_zero_base)


def _print_key(rows: list[list[str]]) -> None:
    text = "".join(map("".join, rows))
    key = {"*": "Too few simulated people to rely on.", "†": "Its base is near zero."}
    if shown := [f"{mark} {meaning}" for mark, meaning in key.items() if mark in text]:
        print_note("  ".join(shown) + "\n")
