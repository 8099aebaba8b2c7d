"""The calendar. A yearly series is an array indexed by the calendar year itself: `awi[2026]`."""

FIRST_COHORT = 1917  # the first to reach 62 under the wage-indexed formula
FIRST_TAX_YEAR = 1937
FIRST_REPORTED_YEAR = 2015  # by then hardly anyone born before the first cohort is left
# These three are those of the Trustees Report that ships. A scenario's own dates are among its rules.
FIRST_PROJECTED_YEAR = 2026  # also the year in which the ledger opens
FIRST_REFORM_YEAR = 2027
LAST_PROJECTED_YEAR = 2100
VALUATION_YEARS = 75
LATEST_HORIZON = 2200

AGES = 120  # nobody lives into the year of their 120th birthday
FIRST_WORKING_AGE, LAST_WORKING_AGE = 15, 89  # nobody simulated has earnings outside these ages
YEARS = LATEST_HORIZON + AGES + 10  # the length of every yearly series

# A month is 12 * year + (0 for January ... 11 for December).
NO_YEAR = 2700
NEVER = 12 * NO_YEAR
