"""A simulation's results, as the frames that are stored."""

import pandas as pd

from ...engine.plans import Outcome
from ...engine.simulation import Simulation
from .cohorts import beneficiaries_table, cohort_years_table
from .cross_sections import Survey
from .finances import Finances
from .plans import plan_tables
from .profiles import income_profiles, lifetime_profiles

YEARLY_VIEWS = ("annual", "ledger", "cohort_years", "beneficiaries", "treasury")
RUN_VIEWS = (
    "summary",
    *YEARLY_VIEWS,
    "cohort_outcomes",
    "people",
    "income_profiles",
    "lifetime_profiles",
    "plan_results",
)


def yearly_tables(simulation: Simulation) -> dict[str, pd.DataFrame]:
    """`YEARLY_VIEWS`, whose rows for a year hold as soon as that year has been stepped."""
    finances = Finances(simulation)
    return {
        "annual": finances.annual(),
        "ledger": finances.ledger(),
        "cohort_years": cohort_years_table(simulation),
        "beneficiaries": beneficiaries_table(simulation),
        "treasury": finances.treasury(),
    }


def result_tables(
    simulation: Simulation, people: bool = True, survey: Survey | None = None
) -> dict[str, pd.DataFrame]:
    survey = survey or Survey(simulation, keeps_years=False)
    lifetimes = survey.lifetimes
    tables = {"summary": Finances(simulation).summary(), **yearly_tables(simulation)}
    tables["cohort_outcomes"] = lifetimes.cohort_outcomes()
    tables |= {"income_profiles": income_profiles(survey), "lifetime_profiles": lifetime_profiles(survey)}
    tables |= plan_tables(simulation.plans, Outcome(simulation, lifetimes.ranks.earnings_quintile, people))
    return tables | {"people": lifetimes.people()} if people else tables
