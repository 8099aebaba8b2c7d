"""The law as the benefit engine reads it: one record for each calendar year."""

from typing import Any

import numpy as np

Law = Any  # a record array of LAW_YEAR, indexed by year
LawYear = Any  # one of its records

BRACKETS = 5  # of the PIA formula: current law's three, one new one, and one for progressive indexing
SPECIAL_MINIMUM_STEPS = 21  # years of coverage over 10, from none to 20

# The choices of the rules on benefit credit, in their order.
FULL_CREDIT, NO_CREDIT, SECONDARY_CREDIT = range(3)

LAW_YEAR = np.dtype(
    [
        # By calendar year
        ("awi", "f8"),
        ("cola", "f8"),
        ("disability_cola", "f8"),
        ("tax_rate", "f8"),
        ("current_law_maximum", "f8"),
        ("taxable_maximum", "f8"),
        ("maximum_removed", "f8"),
        ("second_band_threshold", "f8"),
        ("second_band_rate", "f8"),
        ("new_earnings_credit", "i8"),
        ("second_band_credit", "i8"),
        ("quarter_of_coverage", "f8"),
        ("year_of_coverage", "f8"),
        ("special_minimum", "f8", SPECIAL_MINIMUM_STEPS),  # before the year's COLA
        ("special_minimum_family", "f8", SPECIAL_MINIMUM_STEPS),
        ("exempt_amount", "f8"),
        ("current_law_exempt_amount", "f8"),
        ("final_year_exempt_amount", "f8"),
        ("withholding_rate", "f8"),
        ("final_year_withholding_rate", "f8"),
        ("benefit_change", "f8"),
        ("older_change", "f8"),
        ("older_age_months", "i8"),
        ("couple_share", "f8"),
        ("couple_cap", "f8"),
        # By year of eligibility
        (
            "bends",
            "f8",
            BRACKETS,
        ),  # the top of each bracket, ascending; infinite for the last and unused ones
        ("named_bends", "f8", 2),  # the first and second of current law, wherever others are added
        ("factors", "f8", BRACKETS),
        ("disability_factors", "f8", BRACKETS),
        ("deflation_start_aime", "f8"),
        ("deflation_per_aime", "f8"),
        ("deflation_limit", "f8"),
        ("secondary_bend", "f8"),
        ("secondary_factors", "f8", 2),
        ("family_bends", "f8", 3),
        ("extra_computation_years", "i8"),
        ("extra_disability_years", "i8"),
        ("minimum_pia", "f8"),
        ("minimum_first_years", "f8"),
        ("minimum_full_years", "f8"),
        ("full_age_months", "i8"),
        ("current_law_full_age_months", "i8"),
        ("earliest_age_months", "i8"),
        ("widow_age_months", "i8"),
        ("last_credit_age_months", "i8"),
        ("early_reduction", "f8"),  # these three and the credit are a month's
        ("spouse_reduction", "f8"),
        ("further_reduction", "f8"),
        ("delayed_credit", "f8"),
        ("widow_reduction", "f8"),
        ("spouse_share", "f8"),
        ("survivor_share", "f8"),
        ("child_share", "f8"),
        ("surviving_child_share", "f8"),
        ("child_age_months", "i8"),
    ],
    align=True,
)
