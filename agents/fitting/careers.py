"""Fits how lasting people's tendencies to work and to earn are."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import circulant
from scipy.optimize import lsq_linear

from ...calibration.fitting.benchmarks import aime_percentiles
from ...calibration.fitting.sources import Sources
from ...calibration.people.earnings_distribution import EVER_OVER_MAXIMUM_PCT, LONG_LOW_CAREER_PCT
from ...calibration.support.arrays import Floats
from ..cohort import apply_law
from ..lives import FEMALE, MALE
from ..lives.conditions import Conditions, reference_law
from ..lives.drawing import draw_individuals
from ..lives.parameters import LifeParameters
from . import moments
from .dynamics import SHARES, dynamics, persistence, published_dynamics, published_persistence
from .vectors import SEED, flat, with_values

# Each parameter's bounds, and how far one round may move it.
SEARCH = {
    "work_lasting": (0.1, 0.8, 0.08),
    "work_persistence": (0.6, 0.95, 0.03),
    "work_with_pay": (0.1, 0.8, 0.08),
    "pay_lasting": (0.1, 0.8, 0.06),
    "pay_passing": (0.015, 0.3, 0.015),
    "pay_persistence": (0.7, 0.98, 0.012),
    "marginal_pay": (0.0, 2.5, 0.25),
    "steady_low_share": (0.0, 0.1, 0.01),
    "young_work_drift": (0.0, 0.5, 0.05),
    "young_pay_drift": (0.0, 0.6, 0.05),
    "young_levelling": (0.0, 1.0, 0.15),
    "shocks_with_pay": (-0.4, 0.4, 0.06),
    "staying_retired": (0.0, 2.0, 0.2),
    "claimed_pay": (0.0, 2.5, 0.3),
}
ROUNDS, SAMPLE = 3, 1500
DAMPING = 0.02  # a full move costs as much as this error, so that noise cannot carry a parameter away
COHORTS, W2_COHORTS = range(1923, 1986), (1946, 1962)
FITTED_CORRELATIONS = ["spearman_1", "spearman_2", "spearman_4"]
FITTED_LAG = 10  # of the NLSY79's
RECORDS_WEIGHT, LOG_SHARES_WEIGHT = 1.5, 0.2  # so that the two kinds' tolerances count about alike
SURVEY_WEIGHT = 3  # one figure for each sex stands for all the longer lags
YEARS_EMPLOYED = [10, 15, 20, 25, 30, 33, 35]
RETIREES_WEIGHT = 5  # these count retirees of both sexes; the rest are mostly of men's W-2s


def fit_careers(sources: Sources, conditions: Conditions, parameters: LifeParameters) -> LifeParameters:
    """The parameters, with those of SEARCH fitted to published statistics of careers.

    The figures are too noisy for derivatives, so each round fits a plane through trials that move them all.
    """

    def simulated(values: Floats) -> Floats:
        lives = draw_individuals(conditions, COHORTS, SAMPLE, SEED, with_values(parameters, SEARCH, values))
        earnings = moments.prime_age_earnings(lives, MALE, *W2_COHORTS)
        benefits = apply_law(reference_law(), lives)
        return _statistics(
            dynamics(lives),
            persistence(lives, FITTED_LAG),
            np.bincount(np.isfinite(earnings).sum(axis=1)).cumsum() / len(earnings),
            moments.ever_over_maximum_pct(lives),
            [moments.aime_distribution(benefits, lives, sex) for sex in (MALE, FEMALE)],
            [100 * moments.insured_share(benefits, lives, sex) for sex in (MALE, FEMALE)],
            [moments.long_low_career_pct(benefits, lives, sex) for sex in (MALE, FEMALE)],
        )

    published, values, rng = _published(sources), flat(parameters, SEARCH), np.random.default_rng(SEED)
    low, high, reach = np.repeat(
        list(SEARCH.values()), [np.size(parameters[name]) for name in SEARCH], axis=0
    ).T
    for _ in range(ROUNDS):
        steps = _even_steps(len(values)) * rng.choice([-1.0, 1.0], len(values))
        figures = np.array([simulated(values + reach * step) for step in steps])
        centre, *slopes = np.linalg.lstsq(np.column_stack([np.ones(len(steps)), steps]), figures)[0]
        limits = np.maximum((low - values) / reach, -1), np.minimum((high - values) / reach, 1)
        plane = np.vstack([np.transpose(slopes), DAMPING * np.eye(len(values))])
        move = lsq_linear(plane, np.pad(published - centre, (0, len(values))), limits).x
        values = (values + reach * move).round(3)
    return with_values(parameters, SEARCH, values)


def _even_steps(count: int) -> Floats:
    """Plackett and Burman's design of 24 trials: each parameter goes up and down, unrelated to any other."""
    signs = np.where(np.isin(np.arange(23), np.arange(1, 23) ** 2 % 23), -1.0, 1.0)
    return np.vstack([circulant(signs), -np.ones(23)])[:, :count]


def _statistics(
    records: pd.DataFrame,
    after_ten_years: ArrayLike,
    years_employed: Floats,
    ever_over_pct: float,
    *retirees_pct: ArrayLike,
) -> Floats:
    retirees = np.hstack([np.ravel(each) for each in retirees_pct]) / 100
    return np.hstack(
        [
            RECORDS_WEIGHT * records[FITTED_CORRELATIONS].to_numpy().ravel(),
            LOG_SHARES_WEIGHT * np.log(records[SHARES].to_numpy()).ravel(),
            SURVEY_WEIGHT * np.array(after_ten_years),
            years_employed[YEARS_EMPLOYED],
            ever_over_pct / 100,
            RETIREES_WEIGHT * retirees,
        ]
    )


def _published(sources: Sources) -> Floats:
    insured = sources.supplement("4.C5", edition=2015).query("row == '65-69'").set_index("panel")
    return _statistics(
        published_dynamics(sources).drop(index="22-74", level="age"),
        published_persistence(sources, FITTED_LAG),
        sources.table("people/earnings/gkos_years_employed_cdf.csv").percent_of_men.to_numpy() / 100,
        EVER_OVER_MAXIMUM_PCT,
        aime_percentiles(sources),
        insured["2015 | Percentage fully insured"][["Male", "Female"]].to_numpy(float),
        LONG_LOW_CAREER_PCT,
    )
