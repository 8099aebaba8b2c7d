"""Puts a researcher's panel in place of the simulated earnings of the cohorts it covers."""

from collections.abc import Iterator

import numpy as np

from ...calibration.files.formats.series import spans
from ...calibration.people.attachments import Panel
from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import AGES, FIRST_REPORTED_YEAR
from .conditions import reference_law
from .people import Lives, People


def with_panel(lives: Lives, panel: Panel) -> Lives:
    """Each member of a covered birth year and sex takes the history of one person in the panel.

    They are matched by rank of earnings, so that higher earners still live longer and marry each other, and
    a panel member is used in proportion to their weight. Years that it does not observe stay simulated.
    Its education and race, where it has them, come with the history.
    """
    people, earnings, awi = lives.people.copy(), lives.earnings.copy(order="F"), reference_law().awi
    for birth_year, rows, donors in _matched_groups(lives, panel):
        histories = panel.earnings[donors] / awi[birth_year : birth_year + AGES]
        able = _able_to_work(people[rows], birth_year)
        compared = able & ~np.isnan(histories).all(axis=0)
        seen = compared.any(axis=1)  # the absent would otherwise use up the lowest ranks
        rows, able, compared = rows[seen], able[seen], compared[seen]
        own_means = (earnings[rows] * compared).sum(axis=1) / compared.sum(axis=1)
        matches = _matches(own_means, np.nanmean(histories, axis=1), panel.weight[donors])
        earnings[rows] = np.where(able & ~np.isnan(histories[matches]), histories[matches], earnings[rows])
        for trait, given in ("education", panel.education), ("race", panel.race):
            if given is not None:
                taken = given[donors[matches]]
                people[trait][rows] = np.where(taken < 0, people[trait][rows], taken)
    changed = Lives(people, earnings)
    # Rates are shares of payroll, and a year with none has no rate.
    if idle := set(range(FIRST_REPORTED_YEAR, lives.birth_years.stop)) - _paid_years(changed):
        raise InputError(
            f"with this panel nobody earns anything in {spans(idle)}, so there is no payroll; check its "
            "column of earnings, and leave a year that it does not observe empty, not 0"
        )
    return changed


def _matched_groups(lives: Lives, panel: Panel) -> Iterator[tuple[int, Ints, Ints]]:
    """A birth year, some members, and those of the panel who share their sex and, if any do, nativity."""
    people = lives.people
    for birth_year, sex in np.unique(np.column_stack([panel.birth_year, panel.sex]), axis=0).tolist():
        if birth_year not in lives.birth_years:
            continue
        rows = np.arange(len(people))[lives.cohort(birth_year)]
        rows = rows[(people.sex[rows] == sex) & ~people.disabled_child[rows]]
        donors = np.flatnonzero((panel.birth_year == birth_year) & (panel.sex == sex))
        if panel.nativity is None:
            yield birth_year, rows, donors
            continue
        for abroad in (False, True):
            alike = donors[panel.nativity[donors] != (not abroad)]
            yield (
                birth_year,
                rows[(people.arrival[rows] > people.born[rows]) == abroad],
                alike if len(alike) else donors,
            )


def _paid_years(lives: Lives) -> set[int]:
    """The years in which anyone has earnings."""
    return {
        birth_year + age
        for birth_year in lives.birth_years
        for age in np.flatnonzero(lives.earnings[lives.cohort(birth_year)].any(axis=0)).tolist()
    }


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
