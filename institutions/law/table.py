"""The law as the benefit engine reads it: one record for each calendar year."""

from typing import Annotated

from ...calibration.support.arrays import Floats
from ...calibration.support.structs import Column, Real, Table, Whole, dtype_of
from .reform_table import BRACKETS, ReformFields
from .response_table import ResponseFields
from .tax_table import TaxFields

SPECIAL_MINIMUM_STEPS = 21  # years of coverage over 10, from none to 20


class LawFields(TaxFields[Real, Whole], ReformFields[Real, Whole], ResponseFields[Real, Whole]):
    """What the law says for one year."""

    # By calendar year
    awi: Real
    cola: Real
    disability_cola: Real
    quarter_of_coverage: Real
    year_of_coverage: Real
    special_minimum: Annotated[Floats, "f8", SPECIAL_MINIMUM_STEPS]  # before the year's COLA
    special_minimum_family: Annotated[Floats, "f8", SPECIAL_MINIMUM_STEPS]
    exempt_amount: Real
    current_law_exempt_amount: Real
    final_year_exempt_amount: Real
    waiting_months: Whole
    divorce_months: Whole
    withholding_rate: Real
    final_year_withholding_rate: Real
    benefit_change: Real
    older_change: Real
    older_age_months: Whole
    pension_offset: Real
    couple_share: Real
    couple_cap: Real  # a multiple of an average earner's PIA
    # By year of eligibility
    bends: Annotated[Floats, "f8", BRACKETS]  # each bracket's top; infinite for the last and unused
    named_bends: Annotated[Floats, "f8", 2]  # the first and second of current law, wherever others are added
    factors: Annotated[Floats, "f8", BRACKETS]
    disability_factors: Annotated[Floats, "f8", BRACKETS]
    deflation_start_aime: Real
    deflation_per_aime: Real
    deflation_limit: Real
    secondary_bend: Real
    secondary_factors: Annotated[Floats, "f8", 2]
    family_bends: Annotated[Floats, "f8", 3]
    average_earners_pia: Real
    combined_maximum: Real  # the most for a family on two parents' records
    extra_computation_years: Whole
    extra_disability_years: Whole
    most_dropout_years: Whole
    full_age_months: Whole
    current_law_full_age_months: Whole
    earliest_age_months: Whole
    widow_age_months: Whole
    last_credit_age_months: Whole
    early_reduction: Real  # these three and the credit are a month's
    spouse_reduction: Real
    further_reduction: Real
    delayed_credit: Real
    widow_reduction: Real
    spouse_share: Real
    survivor_share: Real
    child_share: Real
    surviving_child_share: Real
    child_age_months: Whole


LawYear = LawFields[float, int]
LAW_YEAR = dtype_of(LawFields)


class Law(LawFields[Column, Column], Table[LawYear]):
    """The law of every year: `law[2030].cola` is one year's, and `law.cola` the whole series."""
