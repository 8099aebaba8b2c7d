"""The shares of each race and education by cohort, and the published gaps between them."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..people.assumed import BLACK_NOT_HISPANIC
from ..people.attachments import SEXES
from ..people.traits import EDUCATIONS, RACES, SURVEY_YEAR
from ..support.arrays import Floats
from .sources import Sources, write_parameters
from .surveys import DIVORCED, NEVER_MARRIED, acs_people, normal_scores

SURVEYED_COHORTS = [1935, 1945, 1955, 1965, 1975, 1985]  # the young have not finished their education
PROJECTED_COHORTS = range(1935, 2059, 10)
RETIRED_AGES, RETIRED_IN = (67, 89), 2015
_CENSUS_RACES = ["white_alone_not_hispanic", "black_alone", "hispanic"]


def fit_trait_shares(sources: Sources, out: Path) -> None:
    people = acs_people(sources)
    decade = np.clip((SURVEY_YEAR - people.age - SURVEYED_COHORTS[0] + 5) // 10, 0, None)
    counts = np.zeros((decade.max() + 1, 2, 2, len(RACES), len(EDUCATIONS)))
    np.add.at(counts, (decade, people.sex, people.foreign_born, people.race, people.education), people.weight)
    counts = counts[: len(SURVEYED_COHORTS)]
    projections = sources.table("incomes/tables/census_projections_race_nativity.csv")
    write_parameters(
        out / "traits.json",
        """Census Bureau. Race is from the 2023 population projections, as [cohort, sex, nativity, race].
        Education is from the 2024 American Community Survey, on a further axis.""",
        digits=3,
        race_cohorts=list(PROJECTED_COHORTS),
        race=[_races(projections, cohort) for cohort in PROJECTED_COHORTS],
        education_cohorts=SURVEYED_COHORTS,
        education=counts / counts.sum(axis=-1, keepdims=True),
    )


def _races(projections: pd.DataFrame, birth_year: int) -> Floats:
    """As near to the age of 45 as the projections reach, by when most immigrants have come."""
    years = projections.year[projections.group == _CENSUS_RACES[0]].unique()
    year = years[np.abs(years - birth_year - 45).argmin()]
    bands = projections.columns[projections.columns.str.startswith("age_")]
    band = bands[min((year - birth_year) // 5, len(bands) - 1)]
    people = projections[projections.year == year].set_index(["sex", "nativity", "group"])[band].sort_index()
    named = np.array(
        [
            [
                (each := people[sex, nativity])[_CENSUS_RACES] / each["all"]
                for nativity in ("native", "foreign_born")
            ]
            for sex in SEXES
        ]
    )
    named[..., RACES.index("black")] *= BLACK_NOT_HISPANIC
    return np.concatenate([named, 1 - named.sum(axis=-1, keepdims=True)], axis=-1)


def group_gaps(people: pd.DataFrame) -> dict[str, Floats]:
    """How each race, and then each education, differs from everyone, in a frame laid out as the survey."""

    def means(ages: tuple[int, int], values: pd.Series) -> tuple[Floats, float]:
        weight = people.weight * people.age.between(*ages)
        by_group = [
            np.bincount(people[trait], weight * values) / np.bincount(people[trait], weight)
            for trait in ("race", "education")
        ]
        return np.concatenate(by_group), float(np.average(values, weights=weight))

    prime = people[people.age.between(35, 54)]
    scores = normal_scores(prime.wages, prime.weight, prime.sex).reindex(people.index, fill_value=0)
    return {
        "earnings": np.subtract(*means((35, 54), scores)),
        "disability": np.log(np.divide(*means((40, 59), people.disability))),
        "never_married": np.log(np.divide(*means((50, 74), people.marital == NEVER_MARRIED))),
        "divorced": np.log(np.divide(*means((50, 74), people.marital == DIVORCED))),
    }


def couples_unlikeness(one: pd.DataFrame, other: pd.DataFrame) -> Floats:
    """Among the married of 50 and over, the logs of the share of mixed race and the gap in education."""
    weight = (one.weight * (one.age >= 50)).to_numpy()
    gaps = (np.abs(one[trait].to_numpy() - other[trait].to_numpy()) for trait in ("race", "education"))
    return np.log([np.average(gap, weights=weight) for gap in (next(gaps) > 0, next(gaps))])


def published_gaps(sources: Sources) -> dict[str, Floats]:
    people = acs_people(sources)
    married = people.dropna(subset="spouse_person").astype({"spouse_person": int})
    spouses = married[["household", "spouse_person"]].merge(
        people, "left", left_on=["household", "spouse_person"], right_on=["household", "person"]
    )
    found = spouses.person.notna().to_numpy()
    couples = couples_unlikeness(married[found], spouses[found])
    return group_gaps(people) | {"mortality": _mortality_gaps(sources), "couples": couples}


def _mortality_gaps(sources: Sources) -> Floats:
    """The log of each group's death rate over everyone's, at 50 to 74."""
    table = sources.table("incomes/tables/mortality_by_education_race_2013_2015.csv").query("age >= '50'")
    levels = [*EDUCATIONS[:2], "some_college_or_associate", "bachelor_or_more", "bachelor_or_more"]
    groups = [(race, "all") for race in RACES] + [("all", level) for level in levels]
    ratios = table.groupby(["race", "education"]).ratio_to_same_sex_and_age.mean()
    return np.log([ratios[group] for group in groups])


def benefits_of_unmarried(sources: Sources, status: int) -> Floats:
    """By sex, the mean benefit of those with this marital status over everyone's, in about 2015."""
    people = sources.table("incomes/micro/acs2013_2017_income_sources_60plus.csv.gz")
    paid = people[people.age.between(*RETIRED_AGES) & (people.social_security > 0)]
    own, everyone = (
        np.bincount(each.sex - 1, each.weight * each.social_security) / np.bincount(each.sex - 1, each.weight)
        for each in (paid[paid.marital == status], paid)
    )
    return own / everyone
