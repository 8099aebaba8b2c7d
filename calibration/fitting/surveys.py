"""The household surveys with the model's codes, and the regressions that are run on them."""

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri

from ..support.arrays import Floats
from .sources import Sources

MARRIED, WIDOWED, DIVORCED, SEPARATED, NEVER_MARRIED = range(1, 6)  # the Census Bureau's codes


def acs_people(sources: Sources) -> pd.DataFrame:
    """Adults in the 2024 American Community Survey. An associate's degree counts as some college."""
    people = sources.table("incomes/micro/acs2024_persons.csv.gz")
    return people.assign(
        sex=people.sex - 1,
        race=np.minimum(people.race, 4) - 1,
        education=np.array([0, 0, 1, 2, 2, 3, 4])[people.education],
    )


def scf_families(sources: Sources) -> pd.DataFrame:
    """Families in the 2019 and 2022 Surveys of Consumer Finances."""
    families = sources.table("incomes/micro/scf_2019_2022_families.csv.gz")
    return families.assign(
        race=np.minimum(families.race, 4) - 1,
        education=np.digitize(families.educ, [8, 9, 12, 13]),
        married=families.married == 1,
    )


def normal_scores(values: pd.Series, weight: pd.Series, within: pd.Series) -> pd.Series:
    """Each value's weighted rank in its group, on the normal scale. Equal values share the middle rank."""
    tied = weight.groupby([within, values]).sum()
    rank = (tied.groupby(level=0).cumsum() - tied / 2) / tied.groupby(level=0).transform("sum")
    return pd.Series(ndtri(rank.loc[pd.MultiIndex.from_arrays([within, values])].to_numpy()), values.index)


def linear_fit(features: Floats, outcome: Floats, weight: Floats) -> tuple[Floats, float]:
    """Weighted least squares: the coefficients, and the standard deviation of what they leave."""
    root = np.sqrt(weight)
    coefficients = np.linalg.lstsq(features * root[:, None], outcome * root)[0]
    return coefficients, float(np.sqrt(np.average((outcome - features @ coefficients) ** 2, weights=weight)))


def logit_fit(features: Floats, happens: Floats, weight: Floats) -> Floats:
    """Weighted logistic regression, by Newton's method."""
    coefficients = np.zeros(features.shape[1])
    for _ in range(12):
        chance = expit(features @ coefficients)
        curvature = (features.T * weight * chance * (1 - chance)) @ features
        coefficients += np.linalg.solve(curvature, features.T @ (weight * (happens - chance)))
    return coefficients
