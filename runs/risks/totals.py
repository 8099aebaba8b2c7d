"""All that `risk` keeps of the whole run, so that its people can be let go."""

from pkgutil import resolve_name

from ...agents.cohort.totals import benefits_by_fund, by_year, tax_by_fund
from ...institutions.finance.balancing import without_balancing
from ..engine.simulation import Simulation
from .plans import Repricing
from .retirees import Retirements, quintiles_of


class RunTotals:
    """Series go by calendar year. `in_force` are the rules with the run's own balancing built in."""

    def __init__(self, run: Simulation) -> None:
        work, books = run.benefits.totals, run.system.books
        self.rules, self.in_force, self.horizon = run.rules, without_balancing(books.rules), run.horizon
        self.balancing_levels = run.system.balancing.levels
        self.taxes = tax_by_fund(books.rules, by_year(work.payroll_tax))
        self.benefits = benefits_by_fund(by_year(run.benefits.payments.dollars))
        self.benefit_tax_rates, self.replaced_tax_rates = books.benefit_tax_rates, books.replaced_tax_rates
        self.payroll, self.workers = by_year(work.taxable_payroll), by_year(work.workers)
        self.retirements = Retirements.of(run, quintiles_of(run))
        self.plans: list[Repricing] = [
            (resolve_name(plan.repricing) if plan.repricing else Repricing)(plan, run) for plan in run.plans
        ]
