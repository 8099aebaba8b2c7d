"""How earnings move over a life, measured as in the tables of real careers. See docs/careers.md."""

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from ...calibration.fitting.sources import Sources
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES
from ..lives import FEMALE, MALE, Lives
from ..lives.conditions import reference_law

SEXES = {"men": MALE, "women": FEMALE}
AGE_GROUPS = ["22-29", "30-44", "45-59", "60-74"]
CORRELATIONS = [f"spearman_{lag}" for lag in range(1, 5)]
SHARES = ["zero_between_two_working_years", "zero_next_to_one_working_year", "working_between_two_zero_years"]
RECORD_YEARS, COUNTED_YEARS = range(1994, 2007), range(1997, 2006, 2)
SURVEY_YEARS = [*range(1982, 1994), *range(1995, 2012, 2)]
SURVEY_RELIABILITY = 0.94
HUSBANDS_BORN = ["1920-39", "1940-49", "1950-59", "1960-75"]
LITTLE_PAY = 0.04  # of the wage index


def published_dynamics(sources: Sources) -> pd.DataFrame:
    return sources.table("careers/epuf_dynamics_1997_2005.csv").set_index(["sex", "age"])


def published_persistence(sources: Sources, lag: int) -> Floats:
    """Men's and women's, without the survey's noise."""
    table = sources.table("careers/nlsy79_rank_persistence.csv").query(f"lag_years == {lag}")
    return table.set_index("sex").spearman[["M", "F"]].to_numpy() / SURVEY_RELIABILITY


def published_spouses(sources: Sources) -> pd.Series:
    table = sources.table("careers/psid_spouses_long_run_earnings.csv")
    return table.set_index("husband_born").spearman[HUSBANDS_BORN]


def _spearman(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(rankdata(first), rankdata(second))[0, 1])


def _among_earners(first: Floats, second: Floats) -> float:
    both = (first > 0) & (second > 0)
    return _spearman(first[both], second[both])


def _earnings_in(lives: Lives, rows: np.ndarray, years: range | list[int]) -> Floats:
    ages = np.array(years) - lives.people.birth_year[rows, None]
    return lives.earnings[rows[:, None], ages.clip(0, AGES - 1)].astype(float)


def dynamics(lives: Lives, age_groups: list[str] = AGE_GROUPS) -> pd.DataFrame:
    """As in SSA's Earnings Public-Use File: of those with capped earnings in an even year of 1996-2006."""
    law, people = reference_law(), lives.people
    rows = np.flatnonzero((people.birth_year > 1920) & (people.birth_year < 1985))
    maximum = (law.current_law_maximum / law.awi)[RECORD_YEARS]
    capped = np.minimum(_earnings_in(lives, rows, RECORD_YEARS) / maximum, 1)
    is_listed, found = capped[:, 2::2].any(axis=1), {}
    for name, sex in SEXES.items():
        for group in age_groups:
            youngest, oldest = map(int, group.split("-"))
            ages = {year: year - people.birth_year[rows] for year in COUNTED_YEARS}
            chosen = is_listed & (people.sex[rows] == sex)
            found[name, group] = _of_group(
                {year: capped[chosen & (age >= youngest) & (age <= oldest)] for year, age in ages.items()}
            )
    return pd.DataFrame(found).T


def _of_group(by_year: dict[int, Floats]) -> dict[str, float]:
    """Odd lags look both ways, and even ones forward."""
    first, figures = RECORD_YEARS.start, {}
    for lag, name in enumerate(CORRELATIONS, 1):
        pairs = [
            _among_earners(capped[:, year - first], capped[:, other - first])
            for year, capped in by_year.items()
            for other in ([year - lag, year + lag] if lag % 2 else [year + lag])
            if other in RECORD_YEARS
        ]
        figures[name] = float(np.mean(pairs))
    before, now, after = np.vstack(
        [each[:, year - first - 1 : year - first + 2] for year, each in by_year.items()]
    ).T
    works, neighbours = now > 0, 1 * (before > 0) + (after > 0)
    shares = ~works[neighbours == 2], ~works[neighbours == 1], works[neighbours == 0], now[works] == 1
    return figures | {
        name: float(each.mean()) for name, each in zip([*SHARES, "at_max"], shares, strict=True)
    }


def persistence(lives: Lives, lag: int) -> list[float]:
    """By sex, as in the NLSY79: of those born in 1957-64 who were here in 1979, from age 25."""
    people, found = lives.people, []
    years = [year for year in SURVEY_YEARS if year + lag in SURVEY_YEARS]
    surveyed = (people.birth_year >= 1957) & (people.birth_year <= 1964) & (people.arrival < 12 * 1980)
    for sex in SEXES.values():
        rows = np.flatnonzero(surveyed & (people.sex == sex))
        is_adult = np.array(years) - people.birth_year[rows, None] >= 25
        pair = (_earnings_in(lives, rows, [year + each for year in years])[is_adult] for each in (0, lag))
        found.append(_among_earners(*pair))
    return found


def spouses_long_run(lives: Lives) -> pd.Series:
    """As in the PSID: of couples with ten years at 25-59 in 1968-2013 in which the husband had some pay."""
    people, years = lives.people, np.arange(1968, 2014)
    is_counted = (people.sex == MALE) & (people.birth_year >= 1920) & (people.birth_year <= 1975)
    husbands, place = np.nonzero(
        is_counted[:, None] & (np.arange(people.spouse.shape[1]) < people.marriages[:, None])
    )
    couple = husbands, people.spouse[husbands, place]
    pay = [_earnings_in(lives, rows, years.tolist()) for rows in couple]
    seen = (people.married[husbands, place, None] <= 12 * years) & (pay[0] > LITTLE_PAY)
    seen &= people.ended[husbands, place, None] >= 12 * years + 12
    for rows in couple:
        seen &= np.abs(years - people.birth_year[rows, None] - 42) <= 17
    kept = seen.sum(axis=1) >= 10
    his, hers = ((each * seen)[kept].sum(axis=1) / seen[kept].sum(axis=1) for each in pay)
    group = np.searchsorted([1940, 1950, 1960], people.birth_year[husbands[kept]], side="right")
    return pd.Series(
        {born: _spearman(his[group == each], hers[group == each]) for each, born in enumerate(HUSBANDS_BORN)}
    )
