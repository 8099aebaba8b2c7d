"""The Act's provisions, in the order in which they fill the law table."""

from . import adjustments, ages, family, formula, minimums, new_formula, pia_deflation, slower_growth, tax

PROVISIONS = [
    tax.coverage,
    tax.payroll_tax,
    tax.second_band,
    tax.extra_bands,
    tax.wider_coverage,
    formula.colas,
    formula.cola_index,
    formula.pia_formula,
    formula.new_bend_point,
    new_formula.new_formula,
    formula.new_earnings_bend_point,
    formula.secondary_formula,
    formula.computation_years,
    new_formula.yearly_formula,
    new_formula.child_care,
    new_formula.current_beneficiaries,
    slower_growth.price_indexing,
    slower_growth.longevity_indexing,
    pia_deflation.pia_deflation,
    formula.benefit_changes,
    minimums.special_minimum,
    minimums.new_minimum,
    ages.retirement_ages,
    ages.hardship_relief,
    ages.age_adjustments,
    ages.earnings_test,
    family.family_benefits,
    family.couple_survivor_benefit,
    family.government_pension_offset,
    family.dependant_cap,
    adjustments.additions,
    adjustments.means_tests,
    adjustments.older_colas,
    adjustments.lump_sums,
    adjustments.note_adjustments,
]
# Those that add up the table's earlier years, and so run again on one that is joined from several eras.
CUMULATIVE = [formula.cola_index, minimums.special_minimum, adjustments.note_adjustments]
