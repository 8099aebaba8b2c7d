"""One run: draw the lives, apply the law to them, and step the model to the horizon."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..agents.accounts.savers import INCOME
from ..agents.entitlements import Benefits, apply_law
from ..agents.lives import Lives, draw_lives
from ..agents.threads import Progress
from ..calibration.arrays import Floats
from ..calibration.economy import Economy
from ..calibration.errors import InputError
from ..calibration.timeline import AGES, FIRST_PROJECTED_YEAR
from ..institutions.law import Law, economy_of, law_table
from ..institutions.rules import Rules
from .model import SocialSecurity

MOST_DOLLARS, MOST_REAL_GROWTH = 1e28, 1e9  # benefits are held in single precision

_last_lives: dict[tuple[str, int, int], Lives] = {}  # only one set is kept: it is most of a run's memory


@dataclass(frozen=True, eq=False)
class Simulation:
    rules: Rules
    economy: Economy
    law: Law
    lives: Lives
    benefits: Benefits
    model: SocialSecurity  # with benefits as scheduled

    @cached_property
    def total_benefits(self) -> Floats:
        """Scheduled benefits and what funded plans add to them, in nominal dollars by person and age."""
        added = self.model.savers.added
        return self.benefits.paid + added[INCOME] if INCOME in added else self.benefits.paid


def simulate(rules: Rules, sample: int = 2000, seed: int = 1, progress: Progress | None = None) -> Simulation:
    economy, law = _checked_law(rules)  # first, so that bad rules are refused before the long part
    return _simulation(rules, economy, law, lives_under(rules, sample, seed, progress), progress)


def simulate_lives(rules: Rules, lives: Lives, progress: Progress | None = None) -> Simulation:
    economy = economy_of(rules)
    return _simulation(rules, economy, law_table(rules, economy), lives, progress)


def _simulation(
    rules: Rules, economy: Economy, law: Law, lives: Lives, progress: Progress | None
) -> Simulation:
    benefits = apply_law(law, lives, progress)
    model = SocialSecurity(rules, economy, law, lives, benefits).run_to_horizon()
    return Simulation(rules, economy, law, lives, benefits, model)


def _checked_law(rules: Rules) -> tuple[Economy, Law]:
    """Refuses rules that contradict each other or that no dollar amount can follow."""
    with np.errstate(all="ignore"):
        economy = economy_of(rules)
        years = slice(FIRST_PROJECTED_YEAR, int(rules.horizon_year[-1]) + AGES)
        real = np.log(np.array([economy.awi, economy.accumulation])[:, years] / economy.cpi[years])
        in_a_lifetime = np.abs(real[:, AGES:] - real[:, :-AGES]).max()
        if not (in_a_lifetime < np.log(MOST_REAL_GROWTH) and economy.awi[years].max() < MOST_DOLLARS):
            raise InputError(
                "inflation, real_wage_growth or real_interest_rate compounds beyond what can be computed; "
                "they are fractions a year, and an extreme one needs a later value that ends it"
            )
    return economy, law_table(rules, economy)


def lives_under(rules: Rules, sample: int, seed: int, progress: Progress | None = None) -> Lives:
    """Every reform of the same assumptions, sample and seed gets the same people."""
    key = rules.digest(lives_only=True), sample, seed
    if key not in _last_lives:
        _last_lives.clear()
        _last_lives[key] = draw_lives(rules, sample, seed, progress)
    return _last_lives[key]
