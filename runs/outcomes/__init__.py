"""A simulation's results, as the frames that are stored."""

import pandas as pd

from ..funded.tables import funded_tables
from ..simulation import Simulation
from .cohorts import beneficiaries_table, cohort_years_table
from .finances import Finances
from .lifetimes import Lifetimes


def result_tables(simulation: Simulation, people: bool = True) -> dict[str, pd.DataFrame]:
    finances = Finances(simulation)
    lifetimes = Lifetimes(simulation, finances.payable_share)
    tables = {
        "summary": finances.summary(),
        "annual": finances.annual(),
        "ledger": finances.ledger(),
        "cohort_years": cohort_years_table(simulation, finances.payable_share),
        "beneficiaries": beneficiaries_table(simulation),
        "cohort_outcomes": lifetimes.cohort_outcomes(),
    }
    tables |= funded_tables(finances, lifetimes, people)
    return tables | {"people": lifetimes.people()} if people else tables
