"""`bendpoint scenarios` and `bendpoint rules`."""

from typing import Annotated

import typer

from ...store import defaults
from .options import DatabaseOption, Format, FormatOption
from .output import print_note, print_scenario_notes, print_table


def scenarios(
    scenario: Annotated[
        str | None, typer.Argument(metavar="SCENARIO", help="Check this one and show what it changes.")
    ] = None,
    reset: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Restore a built-in's stored rules, or forget any other scenario."),
    ] = None,
    search: Annotated[
        str,
        typer.Option(
            metavar="WORDS", help="List those with these words in their name, description or rules."
        ),
    ] = "",
    kind: Annotated[
        str | None,
        typer.Option(
            "--kind", metavar="KIND", help="List one kind, such as cola, ages, payroll-tax or plan."
        ),
    ] = None,
    db: DatabaseOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List what can be run."""
    from ...evidence.misses import known_miss
    from ...scenarios import listing
    from ...scenarios.shipped import builtin_names

    if reset is not None:
        listing.reset_scenario(reset, db=db)
        print_note(f"{reset} is {'as shipped' if reset in builtin_names() else 'no longer stored'}.", format)
    if scenario is not None:
        _show_scenario(scenario, db, format)
    elif reset is None:
        table = listing.list_scenarios(db=db, search=search, kind=kind)
        misses = table.scenario.map(known_miss)
        if format is not Format.table:
            print_table(table.assign(known_miss=misses), format)
            return
        print_table(
            table.assign(description=table.description.mask(misses != "", table.description + " *")), format
        )
        for text in filter(None, misses):
            print_note(f"* {text}")


def _show_scenario(reference: str, db: str | None, format: Format) -> None:
    """A scenario that cannot be run is shown all the same. A file is being checked, so it then fails."""
    from ....institutions.law import economy_of, law_table
    from ...scenarios.definition import assumption_text, located
    from ...scenarios.listing import change_table
    from ...scenarios.resolve import open_scenario

    opened = open_scenario(reference, db)
    with located(opened.definitions[-1].place):
        law_table(opened.rules, economy_of(opened.rules))  # refuses rules that contradict each other
    title = f"{opened.name}: {opened.description}" if opened.description else opened.name
    print_table(change_table(opened.changes), format, title, {"value": "g", "change": "+g"})
    print_scenario_notes(opened, format)
    for term in opened.assumed:
        print_note(assumption_text(term), format)
    if opened.refusal and opened.definitions[-1].stored:
        print_note(f"It cannot be run: {opened.refusal}", format)
    else:
        opened.runnable()


def rules(
    rule: Annotated[
        str | None,
        typer.Argument(
            metavar="RULE", help="Show this rule's values by year, or the rules with this topic or word."
        ),
    ] = None,
    scenario: Annotated[
        str, typer.Option("--scenario", metavar="SCENARIO", help="Whose values to show.")
    ] = defaults.SCENARIO,
    db: DatabaseOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List what can be changed."""
    from ....institutions.rules import catalog, find_rule
    from ...scenarios import listing

    matching = [
        name for name, each in catalog().items() if rule is None or rule in name or rule == each.topic
    ]
    if rule is not None and (rule in catalog() or not matching):
        found = find_rule(rule)
        print_note(f"{found.description} {found.source}".strip(), format)
        print_note(
            f"Unit: {found.unit}. Dated by {found.dated_by}. Allowed: {listing.allowed(found)}.\n", format
        )
        style = ",.10g" if found.is_dollars else "g"
        print_table(listing.rule_history(rule, scenario, db=db), format, styles={"value": style})
        return
    table = listing.list_rules(scenario, db=db)
    table = table[table.rule.isin(matching)]
    if format is not Format.table:
        print_table(table, format)
        return
    for topic, part in table.groupby("topic"):
        print_table(part[["rule", "value", "description"]], format, str(topic), {"value": "g"})
    print_note("Values are those of 2027. `bendpoint rules RULE` gives a rule's unit, range and other years.")
