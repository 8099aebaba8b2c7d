"""The part of the law table that is empty under current law. Pairs are for one person and for a couple."""

from typing import Annotated, Generic

from ...calibration.support.arrays import Floats
from ...calibration.support.structs import Real, Whole

MOST_WORK_YEARS = 45
NEW_FORMULA_BENDS = 8
BRACKETS = 6 + NEW_FORMULA_BENDS  # current law's three, two new bend points', and progressive indexing's
# The choices of rules, in their order.
FOUR_CREDITS, ANY_CREDITS, LEVEL_OF_EARNINGS = range(3)
AT_ELIGIBILITY, AT_FIRST_STEP, IN_EACH_YEAR = range(3)


class ReformFields(Generic[Real, Whole]):
    # By calendar year
    is_uneven: Whole  # 1 once benefits may change by something other than one COLA for all
    adds_to_pias: Whole  # 1 if any PIA may have an addition
    adjusts_people: Whole  # 1 if any person's benefit may be adjusted for income, age or marriage
    converted_keep_cola: Whole
    formula_reaches_from: Whole  # the year whose formula earlier cohorts get too, or 0
    cola_index: Real  # all COLAs before this year
    pia_addition: Real  # this and the next are multiples of an average earner's PIA
    benefit_addition: Real
    addition_by_age: Whole
    addition_from: Whole
    addition_steps: Whole
    addition_repeats_after: Whole
    addition_fixed_at: Whole
    addition_since: Whole  # its first year
    addition_income_limit: Annotated[Floats, "f8", 2]  # every limit and cap is infinite where there is none
    supplement: Annotated[Floats, "f8", 2]
    supplement_offset: Real
    supplement_income_limit: Annotated[Floats, "f8", 2]
    means_test_from: Annotated[Floats, "f8", 2]
    means_test_to: Annotated[Floats, "f8", 2]
    cola_income_limit: Annotated[Floats, "f8", 2]
    cola_share_above_limit: Real
    cola_cap: Real
    cola_cap_scales: Whole
    older_cola_change: Real
    older_cola_born_before: Whole  # the first year of birth that is too young for it
    benefit_cap: Real
    couples_cap: Real  # or 0
    benefit_cap_scales: Whole
    couple_counts_own: Whole
    student_age_months: Whole
    students_of_retired: Whole
    school_from_age_months: Whole
    death_month_share: Real
    # By year of eligibility
    flat_pia: Real
    disability_flat_pia: Real
    converted_keep_pia: Whole  # 1 if a formula that spares the disabled does so for life
    yearly_weight: Real
    yearly_years: Real  # this and the next are multiples of the computation years
    yearly_divisor: Real
    counts_care: Whole  # 1 if years of care are credited, dropped or counted as work
    care_credit_months: Whole  # these three are the age until which a child needs care, or 0
    care_dropout_months: Whole
    minimum_care_months: Whole
    care_dropout_years: Whole
    care_dropout_per_child: Whole
    care_credit: Real
    care_credit_years: Whole
    minimum_scale: Annotated[Floats, "f8", MOST_WORK_YEARS + 1]  # the PIA, by years of work
    enhancement_scale: Annotated[Floats, "f8", MOST_WORK_YEARS + 1]  # the rise in the PIA, likewise
    enhancement_aimes: Annotated[Floats, "f8", 2]  # with all of it, and with none
    minimum_year: Whole
    minimum_earnings: Real
    minimum_care_years: Whole
    minimum_care_adds: Whole  # 1 if a year of both work and care counts twice
    minimum_prorated: Whole
    means_test_cut: Real
    hardship_years: Whole
    hardship_aimes: Annotated[Floats, "f8", 2]  # with all the relief, and with none
    conversion_reduction: Real
    lump_sum_share: Real
    lump_sum_months: Real  # what a dollar a month for life is worth
    joint_survivor_share: Real
    joint_survivor_reduction: Real
    dependant_cap: Real  # a PIA at eligibility
    dependant_cap_weight: Real
    dependant_cap_spouses_only: Whole
    # The formula with only those changes that reach current beneficiaries
    carried_bends: Annotated[Floats, "f8", BRACKETS]
    carried_factors: Annotated[Floats, "f8", BRACKETS]
    carried_disability_factors: Annotated[Floats, "f8", BRACKETS]
    carried_flat_pia: Real
    carried_disability_flat_pia: Real
