"""Puts a researcher's panel in place of the simulated earnings of the cohorts it covers."""

import numpy as np

from ...calibration.arrays import Flags, Floats, Ints
from ...calibration.attachments import Panel
from ...calibration.timeline import AGES
from .conditions import reference_law
from .people import Lives, People


def with_panel(lives: Lives, panel: Panel) -> Lives:
    """Each member of a covered birth year and sex takes the history of one person in the panel.

    They are matched by rank of earnings, so that higher earners still live longer and marry each other, and
    a panel member is used in proportion to their weight. Years that it does not observe stay simulated.
    """
    earnings, awi = lives.earnings.copy(), reference_law().awi
    for birth_year, sex in np.unique(np.column_stack([panel.birth_year, panel.sex]), axis=0).tolist():
        if birth_year not in lives.birth_years:
            continue
        rows = np.arange(len(earnings))[lives.cohort(birth_year)]
        rows = rows[(lives.people.sex[rows] == sex) & ~lives.people.disabled_child[rows]]
        donors = (panel.birth_year == birth_year) & (panel.sex == sex)
        histories = panel.earnings[donors] / awi[birth_year : birth_year + AGES]
        able = _able_to_work(lives.people[rows], birth_year)
        compared = able & ~np.isnan(histories).all(axis=0)
        seen = compared.any(axis=1)  # the absent would otherwise use up the lowest ranks
        rows, able, compared = rows[seen], able[seen], compared[seen]
        own_means = (earnings[rows] * compared).sum(axis=1) / compared.sum(axis=1)
        taken = histories[_matches(own_means, np.nanmean(histories, axis=1), panel.weight[donors])]
        earnings[rows] = np.where(able & ~np.isnan(taken), taken, earnings[rows])
    return Lives(lives.people, earnings)


def _able_to_work(members: People, birth_year: int) -> Flags:
    """By member and age: alive, in the country, and not in a spell of disability."""
    years = birth_year + np.arange(AGES)
    arrival, gone, onset, recovery = (
        members[name][:, None] // 12 for name in ("arrival", "gone", "onset", "recovery")
    )
    return (arrival <= years) & (years <= gone) & ~((onset < years) & (years <= recovery))


def _matches(own_means: Floats, donor_means: Floats, donor_weights: Floats) -> Ints:
    """For each member, the donor at the same quantile."""
    quantiles = (own_means.argsort(kind="stable").argsort() + 0.5) / max(len(own_means), 1)
    order = donor_means.argsort(kind="stable")
    return order[np.searchsorted(np.cumsum(donor_weights[order]) / donor_weights.sum(), quantiles)]
