"""A user's own table of yearly assumptions or returns: a column of years, and a column a rule."""

import difflib
import re
from pathlib import Path

import numpy as np

from ...calibration.files.formats.series import YEAR, check_consecutive, spans
from ...calibration.files.formats.table import Table, has, read_table
from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.remarks import remark
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR, LATEST_HORIZON
from ...institutions.rules import Change, Rule, catalog

_PERCENT = re.compile(r" (in )?(pct|percent|per cent)$")


def yearly_changes(path: Path) -> list[Change]:
    table = read_table(path, lambda names: has(names, YEAR), "year, and a rule's name for each series")
    years = table.whole_numbers(table.column("year", YEAR), 1900, LATEST_HORIZON)
    check_consecutive(years, table.place)
    columns = _rule_columns(table)
    if years.max() < FIRST_PROJECTED_YEAR:
        raise InputError(f"{path}: ends in {years.max()}; give years from {FIRST_PROJECTED_YEAR} on")
    if past := years[years < FIRST_PROJECTED_YEAR].tolist():
        remark(f"{path}: the rows for {spans(past)} are not used, since history cannot be changed.")
    table = table.only(years >= FIRST_PROJECTED_YEAR)
    years = years[years >= FIRST_PROJECTED_YEAR]
    if years.max() < LAST_PROJECTED_YEAR:
        remark(f"{path}: ends in {years.max()}, and that year's values hold from then on.")
    series = {name: _values(table, column, catalog()[_real(name)]) for name, column in columns.items()}
    changes = []
    for name, values in series.items():
        if name != _real(name):
            if "inflation" not in series:
                raise InputError(
                    f"{path}: {name} needs a column of inflation; add one, or give {_real(name)}"
                )
            values = np.round((1 + values) / (1 + series["inflation"]) - 1, 10)
        for row in np.argsort(years):
            change = Change(_real(name), int(years[row]), float(values[row]))
            try:
                catalog()[change.rule].check(change)
            except InputError as error:
                raise InputError(f"{table.place(row)}: {error}") from None
            changes.append(change)
    return changes


def _real(name: str) -> str:
    return re.sub("^nominal_", "real_", name)


def _rule_columns(table: Table) -> dict[str, int]:
    known = [name for name, rule in catalog().items() if rule.dated_by != "whole run" and not rule.choices]
    known += [name.replace("real_", "nominal_", 1) for name in known if name.startswith("real_")]
    columns: dict[str, int] = {}
    for column, plain_name in enumerate(table.names):
        name, heading = _PERCENT.sub("", plain_name).replace(" ", "_"), quoted(table.headings[column])
        if name in known:
            if _real(name) in map(_real, columns):
                raise InputError(f"{table.source}: column {heading} gives {_real(name)} again; keep one")
            columns[name] = column
        elif nearest := difflib.get_close_matches(name[:60], known, n=1, cutoff=0.72):
            raise InputError(f"{table.source}: column {heading} is not a rule; did you mean {nearest[0]}?")
        elif name and not re.fullmatch(YEAR, plain_name):
            remark(f"{table.source}: column {heading} is not a rule, and is not used.")
    if not columns:
        raise InputError(f"{table.source}: no column is named for a rule; `bendpoint rules` lists them")
    return columns


def _values(table: Table, column: int, rule: Rule) -> np.ndarray:
    if "%" in table.headings[column] or _PERCENT.search(table.names[column]):
        return table.numbers(column, "percent")
    values = table.numbers(column)
    bare = np.array(["%" not in text for text in table.texts(column)])
    # Ranges are wide enough for a hyperinflation, so they would let 2.4 for 2.4% through.
    if rule.unit == "fraction a year" and bare.any() and np.median(np.abs(values[bare])) > 0.5:
        fix = "add _pct to the column's name, or % to each value"
        table.refuse(bare & (np.abs(values) > 0.5), column, f"looks like a percentage, not a fraction; {fix}")
    return values
