"""One run: draw the lives, and step them and the institutions through the years."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...agents.cohort.agents import Cohort, Living
from ...agents.lives import Lives
from ...calibration.support.errors import InputError
from ...calibration.support.threads import Progress
from ...institutions.finance.capital import Capital, has_feedback
from ...institutions.finance.system import System
from ...institutions.plugins import installed
from ...institutions.rules import Change, Rules, catalog
from ...institutions.rules.values import assumptions_of
from .legislature import Drafter, Legislature, draft
from .model import Model
from .past import Watch, opening_rolls
from .plans import Plan, plans_under
from .samples import lives_under
from .state import RunState


@dataclass(frozen=True, eq=False)
class Simulation(RunState):
    """A run in full, with every person's every year."""

    plans: Sequence[Plan]


class SocialSecurity(Model[Living]):
    """The model with simulated people. It opens on 1 January 2026, with their earlier years behind them."""

    legislature: Legislature

    def __init__(
        self, legislature: Legislature, lives: Lives, watch: Watch | None = None, keeps_history: bool = True
    ) -> None:
        """`watch` is shown the rolls after each year, from the first birth on."""
        super().__init__(legislature)
        self.living = Living(
            self,
            opening_rolls(legislature.law, lives, legislature.income_law, watch, keeps_history),
            self.system,
        )
        self.cohorts: dict[int, Cohort] = self.living.cohorts
        self._watch = watch or (lambda rolls, year: None)
        self.open_plans(plan(self.system) for plan in plans_under(legislature.rules))
        self.capital = None
        if has_feedback(legislature.rules):
            baseline = under_current_law(legislature.rules, lives)
            self.capital = Capital(self.system, baseline.books.by_year(baseline.treasury.net_debts))

    def step(self) -> None:
        if not self.running:
            raise InputError(f"the model has finished: its last member died in {self.living.last_year}")
        super().step()
        if self.capital and self.year < self.system.books.years.stop:
            self.legislature.follow(self.capital.advance(self.year - 1, self.institutions), self.year)
        self._watch(self.living.rolls, self.year - 1)
        self.running = self.year <= max(self.living.last_year, self.system.books.years[-1])

    def finish(self, progress: Progress | None = None, whole_lives: bool = True) -> None:
        """Step to the horizon, and with `whole_lives` on until the last person has died."""
        first, last = self.year, self.living.last_year if whole_lives else self.system.books.years[-1]
        while self.running and (whole_lives or self.year <= last):
            self.step()
            if progress:
                progress("Stepping through the years", self.year - first, last + 1 - first)

    def amend(self, changes: Sequence[Change]) -> None:
        """Change the rules from this year on, and open any plan that they bring."""
        if self.year > self.system.books.years[-1]:
            raise InputError(f"it is {self.year}, and the ledger closed in {self.system.books.years[-1]}")
        opened = {type(plan) for plan in self.plans}
        for change in changes:
            _check_enactable(change, self.year, opened)
        self.legislature.enact(changes, self.year)
        self.living.rolls.reassess_everyone(self.year)
        self.open_plans(
            plan(self.system) for plan in plans_under(self.legislature.rules) if plan not in opened
        )

    @property
    def simulation(self) -> Simulation:
        living = self.living
        return Simulation(
            self.legislature.rules, living.rolls, living.extras, living.incomes, self.system, self.plans
        )

    def release(self) -> None:
        """Let go of the run's arrays now. A Mesa model refers to itself, and would wait for the collector."""
        self.remove_all_agents()
        self.living.cohorts.clear()
        del self.living, self.plans, self.institutions, self._watch


def _check_enactable(change: Change, year: int, opened: set[type[Plan]]) -> None:
    rule, fix = catalog()[change.rule], "put it in the scenario that the model is built from"
    if rule.shapes_lives:
        raise InputError(f"{rule.name} decides how lives are drawn, and they have been drawn; {fix}")
    if rule.dated_by == "whole run":
        # A provision's rule is judged by the law that it makes, and a plan's terms are free until it opens.
        plans = {plan for plugin in installed() if plugin.name == rule.plugin for plan in plugin.plans}
        if not rule.law_only and (not plans or plans & opened):
            raise InputError(f"{rule.name} holds for the whole run, so it would change the past; {fix}")
    elif change.year < year:
        raise InputError(f"{rule.name} is dated {change.year}, which has passed; date it {year} or later")


def open_model(
    rules: Rules,
    sample: int,
    seed: int,
    progress: Progress | None = None,
    watch: Watch | None = None,
    keep: bool = True,
    keeps_history: bool = True,
) -> SocialSecurity:
    legislature = Legislature(rules)  # first, so that bad rules are refused before the long part
    return SocialSecurity(legislature, lives_under(rules, sample, seed, progress, keep), watch, keeps_history)


def simulate(
    rules: Rules,
    sample: int = 2000,
    seed: int = 1,
    progress: Progress | None = None,
    watch: Watch | None = None,
    keep: bool = True,
    whole_lives: bool = True,
) -> Simulation:
    """Without `whole_lives` it stops at the horizon and keeps nobody's history, which will do for totals."""
    return finished(
        open_model(rules, sample, seed, progress, watch, keep, whole_lives), progress, whole_lives
    )


def simulate_lives(rules: Rules, lives: Lives, drafter: Drafter = draft) -> Simulation:
    return finished(SocialSecurity(Legislature(rules, drafter), lives), None)


def under_current_law(rules: Rules, lives: Lives) -> System:
    """The finances of the same people on the same assumptions, with no reform."""
    model = SocialSecurity(Legislature(assumptions_of(rules)), lives, keeps_history=False)
    return finished(model, None, whole_lives=False).system


def finished(model: SocialSecurity, progress: Progress | None, whole_lives: bool = True) -> Simulation:
    try:
        model.finish(progress, whole_lives)
        model.living.rolls.close()
        return model.simulation
    finally:
        model.release()
