"""Puts the sizes of people's responses in the law table, and moves the wage index as their pay moves."""

from dataclasses import replace

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.people.earnings_distribution import share_above
from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compiled
from ...calibration.support.structs import new_table
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, YEARS
from ..rules import Rules, catalog, current_law
from ..rules.indexing import lagged, statutory_amount
from .payroll_tax import pay_lost
from .provisions import formula, tax
from .table import LAW_YEAR, Law

# Earnings, as multiples of the taxable maximum, at which the fall in mean pay is worked out.
_MULTIPLES = np.append(0, np.geomspace(1, 100, 60))


def is_responsive(rules: Rules) -> bool:
    return rules.choice("responses") != "none"


def has_literature(rules: Rules) -> bool:
    return rules.choice("responses") == "literature"


def open_table(rules: Rules, economy: Economy) -> Law:
    """An empty table, but for what responses start from."""
    law: Law = new_table(LAW_YEAR, YEARS)
    law.wage_level, law.baseline_maximum = economy.awi, statutory_amount("taxable_maximum", economy)
    law.baseline_tax_rate = current_law().payroll_tax_rate
    law.pass_through = rules.response_pass_through * is_responsive(rules)
    law.earnings_elasticity = rules.response_earnings_elasticity * has_literature(rules)
    return law


def with_wage_index(rules: Rules, economy: Economy) -> Economy:
    """The economy whose wage index the law follows: that of the pay which a reform's taxes leave."""
    factor = 1 + rules.wage_index_change
    if is_responsive(rules):
        law = open_table(rules, economy)
        for provision in (tax.payroll_tax, tax.second_band, tax.extra_bands):
            provision(law, rules, economy)
        if (changed := _changes_tax(law)).any():
            lost = np.zeros((YEARS, len(_MULTIPLES)))
            _fill_pay_lost(law, _MULTIPLES, lost)
            taxable_share = rules.taxable_share[np.maximum(np.arange(YEARS), FIRST_PROJECTED_YEAR)]
            # The earnings between two multiples each lose the slope there. The last slope goes on.
            above = np.column_stack(
                [np.ones(YEARS), np.outer(1 - taxable_share, share_above(_MULTIPLES[1:]))]
            )
            slopes = np.diff(lost) / np.outer(law.baseline_maximum, np.diff(_MULTIPLES))
            mean_loss = np.vecdot(slopes, -np.diff(above)) + slopes[:, -1] * above[:, -1]
            factor = factor * (1 - np.where(changed, mean_loss, 0))
    return economy if (factor == 1).all() else replace(economy, awi=economy.awi * factor)


@compiled
def _fill_pay_lost(law: Law, multiples: Floats, lost: Floats) -> None:
    for year in range(len(law)):
        for place, multiple in enumerate(multiples):
            earnings = multiple * law[year].baseline_maximum
            lost[year, place] = pay_lost(law[year], earnings, earnings)


def _changes_tax(law: Law) -> np.ndarray:
    is_other_rate = (law.tax_rate != law.baseline_tax_rate) | (law.employer_share != 0.5)
    is_other_base = (law.taxable_maximum != law.baseline_maximum) | (law.maximum_removed > 0)
    return is_other_rate | is_other_base | (law.second_band_rate > 0) | (law.extra_bands > 0)


def close_table(law: Law, rules: Rules) -> None:
    """Once every provision has had its turn, size the responses that this law calls for."""
    responds, literature, usual = is_responsive(rules), has_literature(rules), current_law()
    relief = responds * np.clip(1 - law.withholding_rate / np.maximum(usual.earnings_test_rate, 1e-9), 0, 1)
    relief[usual.earnings_test_rate == 0] = 0
    law.earlier_claim_share = relief * rules.response_earlier_claiming
    law.work_without_test_years = relief * rules.response_work_without_test
    law.work_per_year_delayed = responds * rules.response_work_with_claiming
    law.disability_per_cut = responds * rules.response_disability_with_cut
    law.disability_per_year_barred = responds * rules.response_disability_with_wait
    later_months = law.full_age_months - law.current_law_full_age_months
    if literature:
        by_age = rules.response_work_with_full_age * np.maximum(later_months, 0) / 12
        law.work_years = by_age + rules.response_work_with_cut * _average_earners_cut(law)
    ages_differ = (later_months != 0) | (law.earliest_age_months > 12 * 62)
    is_steeper = (law.early_reduction > usual.early_reduction / 12) | (
        law.further_reduction > usual.early_reduction_further / 12
    )
    law.moves_retirement = responds * (ages_differ | is_steeper | (relief > 0) | (law.work_years > 0))
    moves_work = np.logical_or.accumulate(law.moves_retirement > 0)
    law.moves_pay = (
        responds * _changes_tax(law) | moves_work | (law.awi != law.wage_level) | (law.changes_coverage > 0)
    )


def _average_earners_cut(law: Law) -> Floats:
    """As a share of the PIA that current law's formula gives."""
    aime, usual = lagged(law.awi) / 12, current_law()
    first, second = (np.rint(bend * lagged(law.awi) / law.awi[1977]) for bend in (180, 1085))
    scheduled = usual.pia_factor_1 * first + usual.pia_factor_2 * (np.minimum(aime, second) - first)
    reformed = formula.formula_amount(law, aime) * (1 + law.benefit_change)
    cut = 1 - np.divide(reformed, scheduled, out=np.ones(YEARS), where=scheduled > 0)
    return np.maximum(cut.round(6), 0)


def responds_to(law: Law, rules: Rules) -> bool:
    """Whether any response has an effect under this law."""
    is_taxed_otherwise = _changes_tax(law) | (law.changes_coverage > 0)
    in_plans = any(
        (rules.series[name] != current_law().series[name]).any()
        for name, rule in catalog().items()
        if any(used.startswith("response_") for used in rule.uses)
    )
    return is_responsive(rules) and bool(is_taxed_otherwise.any() or law.moves_retirement.any() or in_plans)
