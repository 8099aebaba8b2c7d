"""Writes the pages that are made from the code and the scoreboard: `python docs/generate.py`."""

from functools import partial
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from markdown_tables import markdown_table
from scoreboard_pages import scoreboard_page, with_figures
from sqlalchemy import inspect

from bendpoint.calibration.people.assumed import Constant, constants
from bendpoint.calibration.support.timeline import FIRST_REFORM_YEAR
from bendpoint.institutions.rules import Rule, catalog, current_law
from bendpoint.runs.scenarios.listing import allowed, value_in
from bendpoint.runs.store.database import Store
from bendpoint.runs.store.plugin_views import declared_views, provide_tables
from bendpoint.runs.store.schema import VIEWS, metadata

DOCS = Path(__file__).parent
RULES_OPENING = f"""# Rules

Everything that a [scenario](scenarios.md) can change. `python docs/generate.py` writes this page from
the rules themselves, and `bendpoint rules RULE` shows one rule's values in every year.

- **Value** is current law's in {FIRST_REFORM_YEAR}.
- **Dated by** says what a year means. A calendar year reaches everyone from that year on. An eligibility year
  reaches those who turn 62, become disabled or die from that year on, for the rest of their lives.
- A rule marked † changes who lives, works and marries, so a run that changes it has other people.
"""
CONSTANTS_OPENING = """# Constants

The numbers behind simulated [lives](model.md#lives) that are neither fitted nor law. They are set in
`calibration/people/assumed.py`, from which `python docs/generate.py` writes this page. After changing one,
refit with `bendpoint calibrate`. A shift of a score is in standard deviations.
A curve is linear between its points.

"""
SCHEMA_OPENING = """# Schema

Every view and table that you can query, the same in SQLite and PostgreSQL. [SQL](sql.md) defines the terms
and has examples. `python docs/generate.py` writes this page from the database. Tables whose names start with
`stored_` hold the rows behind the views, and may change from one release to the next.
"""


def rule_row(rule: Rule) -> list[str]:
    value = value_in(current_law(), rule.name, FIRST_REFORM_YEAR)
    return [
        f"`{rule.name}`{' †' * rule.shapes_lives}",
        " ".join([rule.description, f"*{rule.source}*" if rule.source else ""]).strip().replace("\n", " "),
        value if isinstance(value, str) else f"{value:g}",
        allowed(rule) + ("" if rule.choices else f" ({rule.unit})"),
        rule.dated_by,
    ]


def rules_page() -> str:
    header = ["Rule", "Meaning", "Value", "Allowed", "Dated by"]
    return RULES_OPENING + "".join(
        f"\n## {topic.replace('_', ' ').capitalize()}\n\n{markdown_table(header, map(rule_row, rules))}"
        for topic, rules in groupby(catalog().values(), lambda rule: rule.topic)
    )


def constant_row(constant: Constant) -> list[str]:
    match constant.value:
        case (tuple(places), tuple(values)):
            text = ", ".join(f"{value:g} at {place:g}" for place, value in zip(places, values, strict=True))
        case tuple(values):
            text = ", ".join(f"{value:g}" for value in values)
        case value:
            text = f"{value:g}"
    return [f"`{constant.name}`", constant.meaning, text, constant.source]


def constants_page() -> str:
    header = ["Constant", "Meaning", "Value", "Source"]
    return CONSTANTS_OPENING + markdown_table(header, map(constant_row, constants()))


def schema_page() -> str:
    views = {name: view.about for name, view in VIEWS.items()}
    tables = {table.name: table.comment for table in metadata.tables.values() if table.comment}
    views |= {name: view.about for name, view in declared_views().items()}
    with TemporaryDirectory() as folder, Store(Path(folder, "empty.db")).writing() as connection:
        provide_tables(connection, ())
        found = inspect(connection)
        columns = {name: [column["name"] for column in found.get_columns(name)] for name in views | tables}

    def section(title: str, about: dict[str, str], unsaid: set[str]) -> str:
        rows = [
            [f"`{name}`", about[name], ", ".join(f"`{c}`" for c in columns[name] if c not in unsaid)]
            for name in sorted(about)
        ]
        return f"\n## {title}\n\n{markdown_table(['Name', 'Holds', 'Columns'], rows)}"

    return (
        SCHEMA_OPENING
        + section("Views, each with `run_id` and `scenario`", views, {"run_id", "scenario"})
        + section("Tables of rules", tables, set())
    )


def marked_page(name: str) -> str:
    return with_figures((DOCS / name).read_text(encoding="utf-8"))


PAGES = {
    "constants.md": constants_page,
    "rules.md": rules_page,
    "schema.md": schema_page,
    "scoreboard.md": scoreboard_page,
    **{name: partial(marked_page, name) for name in ("../README.md", "plans.md", "validation.md")},
}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (DOCS / name).write_text(page(), encoding="utf-8")
