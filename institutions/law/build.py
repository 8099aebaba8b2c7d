"""Builds the law table: each provision in turn fills or changes its part."""

from collections.abc import Callable

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.economy import Economy, project_economy
from ...calibration.timeline import YEARS
from ..rules import Rules
from .provisions import ages, family, formula, minimums, pia_deflation, slower_growth, tax
from .table import LAW_YEAR, Law

Provision = Callable[[Law, Rules, Economy], None]

PROVISIONS: list[Provision] = [
    tax.coverage,
    tax.payroll_tax,
    tax.second_band,
    formula.colas,
    formula.pia_formula,
    formula.new_bend_point,
    formula.secondary_formula,
    formula.computation_years,
    slower_growth.price_indexing,
    slower_growth.longevity_indexing,
    pia_deflation.pia_deflation,
    formula.benefit_changes,
    minimums.special_minimum,
    minimums.poverty_minimum,
    ages.retirement_ages,
    ages.age_adjustments,
    ages.earnings_test,
    family.family_benefits,
    family.couple_survivor_benefit,
]


def economy_of(rules: Rules) -> Economy:
    return project_economy(
        rules.inflation,
        rules.real_wage_growth,
        rules.real_interest_rate,
        rules.real_new_issue_rate,
        rules.payroll_share_of_gdp,
        announced=rules.choice("figures") == "announced",
    )


def amount_in_force(rules: Rules, rule: str) -> Floats:
    """A dollar rule's amount in each year, after indexing."""
    economy = economy_of(rules)
    law = law_table(rules, economy)
    fields = {
        "taxable_maximum": law.taxable_maximum,
        "second_band_threshold": law.second_band_threshold,
        "pia_bend_1": law.named_bends[:, 0],
        "pia_bend_2": law.named_bends[:, 1],
        "earnings_test_exempt": law.exempt_amount,
        "earnings_test_exempt_final_year": law.final_year_exempt_amount,
    }
    return fields[rule] if rule in fields else formula.added_bend(rules, economy, rule)


def law_table(rules: Rules, economy: Economy) -> Law:
    law = np.zeros(YEARS, LAW_YEAR).view(np.recarray)
    for provision in PROVISIONS:
        provision(law, rules, economy)
    return law
