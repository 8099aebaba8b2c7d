"""Any view of one run, made when it is first asked for."""

import weakref
from collections.abc import Callable, Iterable
from functools import cached_property

import pandas as pd

from ....calibration.support.threads import Progress
from ...engine.plans import Outcome
from ...engine.simulation import Simulation, SocialSecurity
from ...scenarios.definition import located
from ...store.schema.outcomes import FINANCE_VIEWS
from .cohorts import beneficiaries_table, cohort_years_table
from .cross_sections import Survey
from .finances import Finances
from .histories import marriages
from .plans import plan_tables
from .profiles import income_profiles, lifetime_profiles

Tables = dict[str, pd.DataFrame]


class RunViews:
    """`reach` steps the run to its horizon, or given True to the last death, and returns its state."""

    def __init__(self, reach: Callable[[bool], Simulation], keeps_years: bool = False) -> None:
        """`keeps_years` is for a survey whose years will be asked for again."""
        self._reach, self._keeps_years = reach, keeps_years
        self._tables: Tables = {}

    @classmethod
    def stepping(
        cls, model: SocialSecurity, place: str, progress: Progress | None, keeps_years: bool
    ) -> "RunViews":
        """Of a model that nothing else uses, and that goes when these do. `place` is named in its errors."""

        def reach(whole_lives: bool) -> Simulation:
            with located(place):
                model.finish(progress, whole_lives)
            if whole_lives:
                model.living.rolls.close()
            return model.simulation

        views = cls(reach, keeps_years)
        weakref.finalize(views, model.release)
        return views

    def table(self, view: str) -> pd.DataFrame:
        """One of `MAKERS`."""
        if view not in self._tables:
            self._tables[view] = MAKERS[view](self)
        return self._tables[view]

    def tables(self, views: Iterable[str]) -> Tables:
        return {view: self.table(view) for view in views}

    def finances(self) -> Tables:
        """The views that need nobody's own history."""
        run = self.whole if any(plan.outlasts_ledger for plan in self.to_horizon.plans) else self.to_horizon
        return self.tables(FINANCE_VIEWS) | plan_tables(run.plans, Outcome(run, False, whole_lives=False))

    def everything(self, people: bool = True) -> Tables:
        return self.tables(
            view for view in MAKERS if people or view not in ("people", "marriages")
        ) | self.of_plans(people)

    def of_plans(self, people: bool = True) -> Tables:
        return plan_tables(self.whole.plans, Outcome(self.whole, people))

    @cached_property
    def to_horizon(self) -> Simulation:
        return self._reach(False)

    @cached_property
    def of_funds(self) -> Finances:
        return Finances(self.to_horizon)

    @cached_property
    def whole(self) -> Simulation:
        return self._reach(True)

    @property
    def survey(self) -> Survey:
        """For the years to the horizon. What a plan's income displaces depends on the whole life."""
        return self.whole_survey if self.to_horizon.plans else self._survey

    @cached_property
    def whole_survey(self) -> Survey:
        self._reach(True)
        return self._survey

    @cached_property
    def _survey(self) -> Survey:
        return Survey(self.to_horizon, self._keeps_years)


MAKERS: dict[str, Callable[[RunViews], pd.DataFrame]] = {
    "summary": lambda views: views.of_funds.summary(),
    "annual": lambda views: views.of_funds.annual(),
    "ledger": lambda views: views.of_funds.ledger(),
    "treasury": lambda views: views.of_funds.treasury(),
    "beneficiaries": lambda views: beneficiaries_table(views.to_horizon),
    "income_profiles": lambda views: income_profiles(views.survey),
    "cohort_years": lambda views: cohort_years_table(views.whole),
    "cohort_outcomes": lambda views: views.whole_survey.lifetimes.cohort_outcomes(),
    "lifetime_profiles": lambda views: lifetime_profiles(views.whole_survey),
    "people": lambda views: views.whole_survey.lifetimes.people(),
    "marriages": lambda views: marriages(views.to_horizon.lives),
}


def result_tables(simulation: Simulation, people: bool = True) -> Tables:
    """Every view of a finished run."""
    return RunViews(lambda _: simulation).everything(people)
