"""`build_model`: the model itself, to step, look into and amend."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...calibration.files.formats.text import quoted
from ...calibration.support.arguments import checked
from ...calibration.support.errors import InputError
from ..engine.legislature import Legislature
from ..engine.samples import lives_under
from ..engine.simulation import SocialSecurity
from ..scenarios import Settings, load_scenario
from ..scenarios.cautions import warn_of_enacted
from ..scenarios.definition import located
from ..scenarios.resolve import Reference
from ..scenarios.settings import as_mapping, settings_definition
from ..store import defaults
from ..store.database import Database
from ..store.plugin_views import declared_table, declared_views
from .running.jobs import Job
from .views.on_demand import MAKERS, RunViews

# Their rows for a year hold as soon as that year has been stepped.
_BY_YEAR = ("annual", "ledger", "cohort_years", "beneficiaries", "treasury")


class Experiment(SocialSecurity):
    """A run that is stepped by hand. Nothing of it is stored."""

    def __init__(self, job: Job) -> None:
        rules, self.scenario = job.scenario.rules, job.scenario
        with located(job.scenario.definitions[-1].place):
            super().__init__(Legislature(rules), lives_under(rules, job.sample, job.seed))
        self._views: RunViews | None = None

    def enact(self, rules: Mapping[str, Any]) -> None:
        """Change the law from `year` on. `rules` is a [rules] table, whose dates default to `year`.

        A change to the past or to how lives are drawn is refused, and then nothing changes.
        """
        if not isinstance(rules, Mapping) or not all(isinstance(name, str) for name in rules):
            raise InputError(
                f'enact() takes rules by name, as in {{"cola_change": -0.01}}, not {quoted(repr(rules))}'
            )
        definition = settings_definition(self.scenario.name, as_mapping(rules), "enact()", start=self.year)
        with located(definition.place):
            if definition.delay:
                raise InputError("delay is no rule; give each rule its own start")
            self.amend(definition.changes)
        warn_of_enacted(self.scenario, definition, self.legislature.rules)

    def table(self, view: str) -> pd.DataFrame:
        """Any view of a run. Those by year have the years stepped so far; the others need the whole run."""
        views = [*MAKERS, "plan_results", *declared_views()]
        if view not in views:
            raise InputError(f"a run has no view {quoted(str(view))}; use one of {', '.join(views)}")
        is_known = view in _BY_YEAR or (
            view == "summary" and self.year >= self.legislature.rules.valuation_years.stop
        )
        if self.running and is_known:
            rows = RunViews(lambda _: self.simulation).table(view)
            rows = rows.loc[rows.year < self.year] if view in _BY_YEAR else rows
        else:
            rows = self._finished(view)
        table = declared_table(view)
        rows = rows.reindex(columns=[column.name for column in table.columns if column.name != "run_id"])
        keys = [column.name for column in table.primary_key if column.name != "run_id"]
        rows = rows.astype({name: str for name in rows if isinstance(rows[name].dtype, pd.CategoricalDtype)})
        return rows.sort_values(keys, ignore_index=True) if keys else rows

    def _finished(self, view: str) -> pd.DataFrame:
        if self.year in self.system.books.years:
            raise InputError(f"{view} needs the whole run, and it is {self.year}; call finish() first")
        self.finish()  # nothing can be enacted after the horizon, so this leaves nothing out
        run = self.simulation
        views = self._views = self._views or RunViews(lambda _: run)
        return views.table(view) if view in MAKERS else views.of_plans().get(view, pd.DataFrame())


@checked
def build_model(
    scenario: Reference = defaults.SCENARIO,
    *,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
) -> Experiment:
    """A scenario's Mesa model on 1 January 2026. See `step`, `enact`, `finish` and `table`."""
    return Experiment(Job.checked(load_scenario(scenario, db, set), sample, seed))
