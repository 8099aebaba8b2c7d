"""The sampling error of the 75-year balance, estimated from a single run.

Each birth cohort is drawn on its own, and what a member adds to the balance changes smoothly from one cohort
to the next. So the roughness between neighbouring cohorts measures the noise in each.
"""

import numpy as np
import pandas as pd

from ....institutions.rules import economy_of
from ...store import defaults
from .stored_runs import Run

SECOND_DIFFERENCE_VARIANCE = 6  # of a - 2b + c, for independent terms whose variance is 1
_SIZES = """SELECT birth_year, max(alive) AS people FROM cohort_years
WHERE run_id = :run GROUP BY birth_year ORDER BY birth_year"""
_FLOWS = """SELECT birth_year, year, payroll_tax - benefits AS net, taxable_payroll AS payroll
FROM cohort_years WHERE run_id = :run AND year BETWEEN :first AND :last ORDER BY birth_year, year"""


def sampling_note(run: Run, base: Run | None = None) -> str | None:
    """A sentence on the error of a sample smaller than the default, or None for any other run."""
    if run.sample <= defaults.SAMPLE or run.replicates > 1:  # a pooled run has measured errors
        return None
    if run.finances_only or (base and base.finances_only):
        return "This is a small sample. Its sampling error is given without --finances-only."
    of_balance, of_change = balance_errors(run, base)
    errors = f"about {of_balance:.2f}"
    if of_change is not None:
        errors += f", and of its change: about {of_change:.3f}"
    return f"This is a small sample. Sampling error of the 75-year balance: {errors}."


def balance_errors(run: Run, base: Run | None = None) -> tuple[float, float | None]:
    """Standard errors of the combined funds' balance, and of its change from any `base`, in % of payroll."""
    cohorts = _cohort_shares(run)
    return _error(cohorts), _error(cohorts, _cohort_shares(base)) if base else None


def _error(cohorts: pd.DataFrame, base: pd.DataFrame | None = None) -> float:
    share = cohorts.share if base is None else cohorts.share.sub(base.share, fill_value=0)
    roughness = (share / cohorts.people).diff().diff().shift(-1) * cohorts.people
    return float(np.sqrt((roughness**2).sum() / SECOND_DIFFERENCE_VARIANCE))


def _cohort_shares(run: Run) -> pd.DataFrame:
    """By birth year: its size, and how far its taxes, benefits and payroll move the balance."""
    sizes = run.store.frame(_SIZES, {"run": run.id}).set_index("birth_year")
    period = run.rules.valuation_years
    flows = run.store.frame(_FLOWS, {"run": run.id, "first": period[0], "last": period[-1]})
    discount = 1 / economy_of(run.rules).accumulation[flows.year]
    net, payroll = ((flow * discount).groupby(flows.birth_year).sum() for flow in (flows.net, flows.payroll))
    share = 100 * (net - payroll * net.sum() / payroll.sum()) / payroll.sum()
    return sizes.assign(share=share.reindex(sizes.index, fill_value=0))
