"""The sampling error of a stored run's 75-year balance."""

from ....institutions.rules import economy_of
from ...store import defaults
from ..cohort_noise import error_of_sum, noise
from .stored_runs import Run

_FLOWS = """SELECT year - birth_year AS age, year, alive, benefits, taxable_payroll
FROM cohort_years WHERE run_id = :run AND year BETWEEN :first AND :last"""


def sampling_note(run: Run) -> str | None:
    """A sentence on the error of a sample smaller than the default, or None for any other run."""
    if run.sample <= defaults.SAMPLE or run.replicates > 1:  # a pooled run has measured errors
        return None
    if run.finances_only:
        return "This is a small sample. Its sampling error is given without --finances-only."
    return f"This is a small sample. Sampling error of the 75-year balance: about {balance_error(run):.2f}."


def balance_error(run: Run) -> float:
    """The standard error of the combined funds' balance, in % of payroll. Payroll has next to none."""
    period = run.rules.valuation_years
    rows = run.store.frame(_FLOWS, {"run": run.id, "first": period[0], "last": period[-1]})
    people, benefits, payroll = (
        rows.pivot(index="age", columns="year", values=name).fillna(0.0)
        for name in ("alive", "benefits", "taxable_payroll")
    )
    discount = 1 / economy_of(run.rules).accumulation[period]
    return error_of_sum(noise(benefits, people), 100 * discount / (payroll.sum().to_numpy() @ discount))
