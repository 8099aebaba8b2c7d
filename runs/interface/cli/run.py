"""`bendpoint run`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from ....calibration.support.errors import InputError
from ...store import defaults
from ..tables.measures import MEASURES, measure_text
from .options import (
    DatabaseOption,
    DelayOption,
    FinancesOnlyOption,
    Format,
    FormatOption,
    PeopleOption,
    ReplicatesOption,
    SampleOption,
    ScenariosArgument,
    SchedulerOption,
    SeedOption,
    SetOption,
    WorkersOption,
    with_delay,
)
from .output import Rows, print_note, print_sampling_error, print_scenario_notes, print_table
from .plans import print_plan_results

if TYPE_CHECKING:
    from ...results.running.jobs import Tables
    from ...results.running.stored_runs import Run
    from ...scenarios import Scenario

_YEARS_SHOWN = 2030, 2035, 2040, 2050, 2075  # between the first and the last of the 75
_FUNDS_NOTE = {
    "combined": "Each fund pays its own benefits. OASDI, and the tables of people, take the two as one.\n",
    "separate": "Each fund pays its own benefits, in OASDI and the tables of people too.\n",
}


def run(
    scenarios: ScenariosArgument = None,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
    people: PeopleOption = True,
    finances_only: FinancesOnlyOption = False,
    histories: Annotated[
        str | None,
        typer.Option(
            metavar="YEARS", help="Store person_years for these birth years: 1975, 1970-1979 or all."
        ),
    ] = None,
    replicates: ReplicatesOption = 1,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Simulate scenarios, store the results and print the outlook."""
    import pandas as pd

    from ...results.running.jobs import Job
    from ...results.running.stored_runs import run_job, with_histories
    from ...scenarios import load_scenario
    from ...store.database import Store
    from .terminal import above_progress, progress_bar

    if histories is not None and (replicates != 1 or scheduler):
        raise InputError("--histories is for one sample, run here; leave out --replicates and --scheduler")
    loaded = [
        load_scenario(each, db, with_delay(settings, delay)) for each in scenarios or [defaults.SCENARIO]
    ]
    summaries, shown = [], set[int]()

    def show_finances(place: int, tables: "Tables") -> None:
        with above_progress():
            _print_outlook(tables, loaded[place])
        shown.add(place)

    for place, scenario in enumerate(loaded):
        with progress_bar() as progress:
            if replicates == 1 and scheduler is None:
                job = with_histories(Job.checked(scenario, sample, seed, people, finances_only), histories)
                done = run_job(
                    Store(db),
                    job,
                    progress,
                    partial(show_finances, place) if format is Format.table else None,
                )
            else:
                from ...results.running.pooling import pooled_run

                where = {"db": db, "workers": workers, "scheduler": scheduler, "progress": progress}
                done = pooled_run(
                    scenario, replicates, sample=sample, seed=seed, finances_only=finances_only, **where
                )
        if format is Format.table:
            if place not in shown:
                _print_outlook({view: done.table(view) for view in ("summary", "annual")}, scenario)
            print_plan_results(done.table("plan_results"))
            _print_notes(done, scenario)
        else:
            print_scenario_notes(scenario, format)
            print_sampling_error(done, format)
        summaries.append(done.table("summary"))
    if format is not Format.table:
        print_table(pd.concat(summaries), format)


def _print_outlook(tables: "Tables", scenario: "Scenario") -> None:
    from ...scenarios.stored import edited_names
    from ...store.records import with_edits

    funds = ["oasi", "di", "oasdi"]
    summary = tables["summary"].set_index("fund").loc[funds]
    rows = [
        [label, *(measure_text(name, cell) for cell in summary[name])]
        for name, (label, _) in MEASURES.items()
    ]
    description = with_edits(scenario.description, ", ".join(edited_names(scenario.definitions)))
    title = f"{scenario.name}: {description}" if description else scenario.name
    print_table(Rows(["", *map(str.upper, funds)], rows), Format.table, title)
    print_note(_FUNDS_NOTE[scenario.rules.choice("payable_funds")])

    annual, period = tables["annual"], scenario.rules.valuation_years
    years = [period[0], *(year for year in _YEARS_SHOWN if year in period), period[-1]]
    shown = annual[(annual.fund == "oasdi") & annual.year.isin(years)]
    columns = {"year": "Year", "income_rate_pct": "Income", "cost_rate_pct": "Cost", "balance_pct": "Balance"}
    styles = {"Income": ".2f", "Cost": ".2f", "Balance": "+.2f"}
    print_table(shown[list(columns)].rename(columns=columns), Format.table, "OASDI, % of payroll", styles)


def _print_notes(done: "Run", scenario: "Scenario") -> None:
    from ...scenarios.definition import assumption_text

    print_scenario_notes(scenario, Format.table)
    for term in scenario.assumed:
        print_note(assumption_text(term))
    if done.replicates > 1:
        errors = done.table("sampling_errors").set_index(["fund", "measure"]).standard_error
        print_note(f"Sampling error of the 75-year balance: {errors['oasdi', 'actuarial_balance_pct']:.3f}.")
    print_sampling_error(done, Format.table)
    pooled = f"{done.replicates} pooled samples of " if done.replicates > 1 else ""
    print_note(
        f"Run {done.id} in {done.store.name}: {pooled}1 person in {done.sample:,}, seed {done.seed}.\n"
    )
