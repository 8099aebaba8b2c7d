"""Fits how lasting people's tendencies to work and to earn are."""

import numpy as np
from numpy.typing import ArrayLike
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
from .vectors import SEED, flat, with_values

# Each parameter's bounds, and how far one round may move it.
SEARCH = {
    "work_lasting": (0.1, 0.8, 0.1),
    "work_persistence": (0.6, 0.96, 0.03),
    "uncovered_share": (0.0, 0.12, 0.015),
    "pay_lasting": (0.1, 0.6, 0.06),
    "pay_passing": (0.04, 0.3, 0.03),
    "pay_persistence": (0.7, 0.97, 0.02),
    "marginal_pay": (0.0, 2.5, 0.25),
    "steady_low_share": (0.0, 0.1, 0.008),
}
ROUNDS, TRIALS = 3, 18
DAMPING = 0.08  # a full move costs as much as this error, so that noise cannot carry a parameter away
COHORTS = range(1946, 1963), range(1964, 1986, 3)  # today's retirees, and those of 2050
LAGS, YEARS_EMPLOYED = [1, 2, 5, 10, 20], [10, 15, 20, 25, 30, 33, 35]
RETIREES_WEIGHT = 5  # these count retirees of both sexes; the rest are mostly of men's W-2s


def fit_careers(sources: Sources, conditions: Conditions, parameters: LifeParameters) -> LifeParameters:
    """The parameters, with those of SEARCH fitted to published statistics of careers.

    The figures are too noisy for derivatives, so each round fits a plane through scattered trials.
    """

    def simulated(values: Floats) -> Floats:
        trial = with_values(parameters, SEARCH, values)
        lives, younger = (draw_individuals(conditions, years, 700, SEED, trial) for years in COHORTS)
        younger_benefits = apply_law(reference_law(), younger)
        earnings, benefits = moments.prime_age_earnings(lives, MALE), apply_law(reference_law(), lives)
        return _statistics(
            moments.log_correlations(earnings),
            np.bincount(np.isfinite(earnings).sum(axis=1)).cumsum() / len(earnings),
            moments.ever_over_maximum_pct(lives),
            [moments.aime_distribution(benefits, lives, sex) for sex in (MALE, FEMALE)],
            [100 * moments.insured_share(benefits, lives, sex) for sex in (MALE, FEMALE)],
            [moments.long_low_career_pct(younger_benefits, younger, sex) for sex in (MALE, FEMALE)],
        )

    published, values, rng = _published(sources), flat(parameters, SEARCH), np.random.default_rng(SEED)
    low, high, reach = np.repeat(
        list(SEARCH.values()), [np.size(parameters[name]) for name in SEARCH], axis=0
    ).T
    for _ in range(ROUNDS):
        steps = rng.choice([-1.0, 1.0], (TRIALS, len(values)))
        figures = np.array([simulated(values + reach * step) for step in steps])
        centre, *slopes = np.linalg.lstsq(np.column_stack([np.ones(TRIALS), steps]), figures)[0]
        limits = np.maximum((low - values) / reach, -1), np.minimum((high - values) / reach, 1)
        plane = np.vstack([np.transpose(slopes), DAMPING * np.eye(len(values))])
        move = lsq_linear(plane, np.pad(published - centre, (0, len(values))), limits).x
        values = (values + reach * move).round(3)
    return with_values(parameters, SEARCH, values)


def _statistics(
    correlation: Floats, years_employed: Floats, ever_over_pct: float, *retirees_pct: ArrayLike
) -> Floats:
    by_lag = [np.diagonal(correlation, lag).mean() for lag in LAGS]
    retirees = np.hstack([np.ravel(each) for each in retirees_pct]) / 100
    return np.hstack(
        [by_lag, years_employed[YEARS_EMPLOYED], ever_over_pct / 100, RETIREES_WEIGHT * retirees]
    )


def _published(sources: Sources) -> Floats:
    covariance = sources.table("people/earnings/gkos_autocovariance_log_earnings.csv", index_col=0).to_numpy()
    insured = sources.supplement("4.C5", edition=2015).query("row == '65-69'").set_index("panel")
    return _statistics(
        covariance / np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal())),
        sources.table("people/earnings/gkos_years_employed_cdf.csv").percent_of_men.to_numpy() / 100,
        EVER_OVER_MAXIMUM_PCT,
        aime_percentiles(sources),
        insured["2015 | Percentage fully insured"][["Male", "Female"]].to_numpy(float),
        LONG_LOW_CAREER_PCT,
    )
