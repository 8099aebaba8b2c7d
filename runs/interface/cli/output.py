"""The one printer of results: as a table for people, or as CSV or JSON for programs."""

import csv
import json
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ....calibration.files.formats.escaping import spreadsheet_text, terminal_text
from ....calibration.support.errors import InputError
from .options import Format

if TYPE_CHECKING:
    import pandas as pd

    from ...results.running.stored_runs import Run
    from ...scenarios import Scenario


class Rows(NamedTuple):
    """A table that needs no pandas, which takes half a second to import."""

    columns: Sequence[str]
    rows: Iterable[Sequence[Any]]


Table: TypeAlias = "pd.DataFrame | Rows"


def print_table(
    table: Table, format: Format, title: str = "", styles: Mapping[str, str] | None = None
) -> None:
    """`styles` gives format specifications by column, such as "+.2f"; CSV and JSON keep every digit."""
    columns, rows = _plain(table)
    if format is Format.json:
        print_json(_records(table))
    elif format is Format.csv:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(map(_csv_cell, columns))
        writer.writerows(map(_csv_cell, row) for row in rows)
    else:
        from .terminal import draw_table

        draw_table(columns, list(rows), title, styles or {})


def print_tables(
    tables: Mapping[str, Table],
    format: Format,
    only: str | None = None,
    titles: Mapping[str, str] | None = None,
    styles: Mapping[str, str] | None = None,
) -> None:
    """Several tables: one under another, or one JSON object of them. CSV holds only the first."""
    check_table_name(only, tables)
    if format is Format.json and only is None:
        print_json({name: _records(table) for name, table in tables.items()})
        return
    names = [only] if only else list(tables)[: 1 if format is Format.csv else None]
    for name in names:
        print_table(tables[name], format, (titles or {}).get(name, name), styles)


def check_table_name(name: str | None, tables: Mapping[str, Table]) -> None:
    if name is not None and name not in tables:
        raise InputError(f"--table: there is no table {name!r}; use one of {', '.join(tables)}")


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=2, default=str, allow_nan=False))


def print_note(text: str, format: Format = Format.table) -> None:
    """A sentence beside the results. It goes to standard error where a program reads them."""
    print(terminal_text(text), file=sys.stdout if format is Format.table else sys.stderr)


def print_scenario_notes(scenario: "Scenario", format: Format) -> None:
    from ..notes import scenario_notes

    # Loading has put the replacements on standard error, where these go for a program.
    told = set() if format is Format.table else {each.text for each in scenario.rules.replacements}
    for text in scenario_notes(scenario):
        if text not in told:
            print_note(f"Note: {text}", format)


def print_sampling_error(run: "Run", format: Format) -> None:
    """Say how noisy a run is, if its sample is smaller than the default."""
    from ...results.running.sampling_note import sampling_note

    if note := sampling_note(run):
        print_note(note, format)


def _plain(table: Table) -> tuple[list[str], Iterator[list[Any]]]:
    if isinstance(table, Rows):
        rows = table.rows
    else:
        rows = table.astype(object).where(table.notna(), None).itertuples(index=False, name=None)
    return [str(column) for column in table.columns], ([_cell(cell) for cell in row] for row in rows)


def _cell(value: Any) -> Any:
    if hasattr(value, "item"):  # a NumPy scalar
        value = value.item()
    if isinstance(value, Decimal):  # PostgreSQL's sums and roundings
        value = int(value) if value.as_tuple().exponent == 0 else float(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _records(table: Table) -> list[dict[str, Any]]:
    columns, rows = _plain(table)
    # A join can repeat a column's name, and an object cannot repeat a key.
    repeats = [columns[:place].count(name) for place, name in enumerate(columns)]
    keys = [f"{name}:{count}" if count else name for name, count in zip(columns, repeats, strict=True)]
    return [dict(zip(keys, row, strict=True)) for row in rows]


def _csv_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return spreadsheet_text(terminal_text(value) if sys.stdout.isatty() else value)
    return value
