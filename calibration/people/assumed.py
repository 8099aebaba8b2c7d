"""Every constant of simulated lives that is neither fitted nor law, with its meaning and its source.

Each entry reads `NAME: Annotated[type, meaning, source] = value`. docs/constants.md is made from them.
A shift of a hidden score is in standard deviations. A `Curve` is linear between its points and flat outside.
"""

import inspect
import sys
from typing import Annotated, NamedTuple, get_args

Pair = tuple[float, float]
Curve = tuple[tuple[float, ...], tuple[float, ...]]  # the points' positions, then their values
ASSUMED = "assumed"

# Work and pay

FIRST_CAREER_AGE: Annotated[int, "Age from which earnings count as career earnings", ASSUMED] = 22
SETTLING_AGES: Annotated[Pair, "Ages between which the restlessness of youth fades", ASSUMED] = 20, 40
RETIRING_AGE: Annotated[int, "Age from which a year without work is likelier to be for good", ASSUMED] = 60
PAY_SHOCK_SKEW: Annotated[
    float,
    "Log spread of shocks to pay, which are mostly small gains and now and then a large loss",
    "assumed; the shape follows Guvenen, Karahan, Ozkan and Song (2021)",
] = 1.2
MARGINAL_WORK: Annotated[float, "Those within this of the lowest work score earn less", ASSUMED] = 1.0
CLAIMED_WORK: Annotated[float, "Shift of the work score after the year of the planned claim", ASSUMED] = -1.0
ONSET_YEAR_PAY: Annotated[float, "Shift of the pay score in the year of becoming disabled", ASSUMED] = -0.7
UNCOVERED_SHARE: Annotated[
    float,
    "Share who spend a career in jobs outside the program, mostly in government",
    "SSA (2025): the offsets for such pensions reached about 3 million, or 5% of aged beneficiaries",
] = 0.05
UNCOVERED_WORK: Annotated[float, "Shift of the work score in a career outside the program", ASSUMED] = -3.0
UNCOVERED_ENTRY: Annotated[Pair, "Ages between which a career outside the program starts", ASSUMED] = 22, 36
UNCOVERED_YEARS: Annotated[int, "Length of a career outside the program", ASSUMED] = 30
UNCOVERED_PAY: Annotated[float, "Median pay in such a career, over the wage index", ASSUMED] = 0.85
UNCOVERED_PAY_SPREAD: Annotated[float, "Rise in its log for each unit of earning power", ASSUMED] = 0.35
STEADY_LOW_WORK: Annotated[float, "Lasting work score of those who work steadily at low pay", ASSUMED] = 1.2
STEADY_LOW_PAY: Annotated[float, "Their lasting pay score", ASSUMED] = -1.8
PRIME_AGES: Annotated[
    tuple[int, int], "Ages over which pay is averaged to set traits and wealth", ASSUMED
] = 25, 60
BLACK_NOT_HISPANIC: Annotated[
    Pair, "Share of Black people who are not Hispanic: US-born, others", ASSUMED
] = 0.96, 0.85
OLDEST_SURVEYED_AGE: Annotated[int, "Age at which older cohorts have the survey's traits", ASSUMED] = 85

# Migration

ADULT_AGE: Annotated[int, "Age from which an immigrant arrives without parents", ASSUMED] = 18
IMMIGRANT_PAY: Annotated[float, "Shift of the pay score of those who arrive as adults", ASSUMED] = -0.15
UNAUTHORIZED_WORK: Annotated[float, "Shift of the work score without permanent residence", ASSUMED] = -0.8
UNAUTHORIZED_PAY: Annotated[float, "Shift of the pay score without permanent residence", ASSUMED] = -0.5
OTHERS_UNCOVERED: Annotated[
    float,
    "Share of the workers without permanent residence whose pay is not reported",
    "3.9 of 8.3 million in 2010: Goss, SSA's Chief Actuary, to the Retirement Research Consortium (2015)",
] = 0.47
OTHERS_ELIGIBLE: Annotated[
    Curve,
    "Share of those who never become permanent residents that may draw benefits, by birth year",
    "Assumed, after the Trustees' method for retired workers; section 202(y) bars dependants alike",
] = (1938, 2024), (0.3, 0.1)
SETTLING: Annotated[float, "Yearly factor by which an immigrant's chance of leaving falls", ASSUMED] = 0.88
LAST_RESORT: Annotated[float, "Anyone else's chance of leaving, over a new arrival's", ASSUMED] = 1e-4

# Disability and death

AWARD_DELAY_MONTHS: Annotated[int, "From onset to award, but within the next year", ASSUMED] = 18
MOST_DEATHS_AMONG_DISABLED: Annotated[float, "Largest share of deaths among the disabled", ASSUMED] = 0.6
FEWEST_STAYING_DISABLED: Annotated[float, "Least share of the rolls expected to stay a year", ASSUMED] = 0.5
DISABLED_CHILD_COHORTS: Annotated[
    Pair, "Birth years between which the share disabled from childhood rises", ASSUMED
] = 1960, 1990
DISABLED_CHILD_EXITS: Annotated[
    float,
    "Yearly share of disabled adult children whose benefit ends by marriage, recovery or a larger benefit",
    "Annual Statistical Supplement 2015, table 6.F2: 12,800 of about a million in 2014",
] = 0.012
DISABLED_CHILD_EXIT_AGE: Annotated[int, "Age from which a disabled child's benefit may end", ASSUMED] = 20
DISABLED_CHILD_FRAILTY: Annotated[float, "A disabled child's multiple of typical mortality", ASSUMED] = 5.0
FRAILTY_AGES: Annotated[
    tuple[int, ...], "Ages at which career earnings are ranked anew to set mortality", ASSUMED
] = tuple(range(25, 66, 5))
GRADIENT_FADES: Annotated[Pair, "Ages between which earnings cease to affect mortality", ASSUMED] = 60, 100

# Marriage. Only the numbers of people by marital status are published, not the flows between them.

YOUNGEST_BRIDE: Annotated[int, "Youngest age at marriage", ASSUMED] = 17
OLDEST_BRIDE: Annotated[int, "A woman's oldest age at marriage", ASSUMED] = 85
LAST_FIRST_MARRIAGE_AGE: Annotated[int, "Those not ready to marry by this age never are", ASSUMED] = 55
MEN_READY_EARLIER_YEARS: Annotated[int, "How long men are ready before they usually marry", ASSUMED] = 2
MENS_WAIT_YEARS: Annotated[int, "Mean wait before a man would marry again", ASSUMED] = 4
MOST_REMARRIAGE: Annotated[Curve, "A woman's highest yearly chance of remarrying, by age", ASSUMED] = (
    (48, 60),
    (0.35, 0.015),
)
HUSBAND_OLDER: Annotated[float, "Share of gaps in age in which the husband is the older", ASSUMED] = 0.77
AGE_GAPS_TRIED: Annotated[int, "Cohorts in which a woman looks for a husband each year", ASSUMED] = 8
CANDIDATES: Annotated[int, "Suitable men, of whom she marries the nearest in age at arrival", ASSUMED] = 3
MEN_MET: Annotated[int, "Men whom she meets to find them, at most", ASSUMED] = 60
RANKED_EARNINGS_CAP: Annotated[
    float, "Most of a year's pay that counts in a match, over the wage index", ASSUMED
] = 2.4
BREADWINNER_FADES: Annotated[
    Curve, "Strength of the preference for a husband who earns more, by the wife's birth year", ASSUMED
] = (1945, 1985), (1.0, 0.5)
UNLIKE_FADES: Annotated[
    Curve, "How far wives of higher earners earned less, by the wife's birth year", ASSUMED
] = (1955, 1970), (1.0, 0.0)
DIVORCE_HAZARD: Annotated[float, "Yearly hazard of divorce just after the wedding", ASSUMED] = 0.025
DIVORCE_DECAY_YEARS: Annotated[int, "Years in which that hazard falls by a factor of e", ASSUMED] = 20
DIVORCE_BY_WEDDING_YEAR: Annotated[Curve, "Multiple of that hazard, by year of the wedding", ASSUMED] = (
    (1945, 1970, 1985, 2005),
    (0.4, 1.0, 1.0, 0.8),
)
FRAIL_DEATH_AGE: Annotated[int, "Those who will die before this age count as frail", ASSUMED] = 72
FRAIL_ONSET_AGE: Annotated[int, "Those who will be disabled before this age count as frail", ASSUMED] = 55
FRAIL_MARRY_LATER: Annotated[float, "Shift of the frail in the queue to marry", ASSUMED] = 0.6
FRAIL_MULTIPLE: Annotated[float, "Multiple of divorce, and of a man's wait, for the frail", ASSUMED] = 2.0

# Children

YOUNGEST_MOTHER: Annotated[int, "A mother's youngest age", ASSUMED] = 14
YOUNGEST_FATHER: Annotated[int, "An unmarried father's youngest age", ASSUMED] = 16
LATE_WEDDING_MONTHS: Annotated[int, "A man who weds the mother this soon after is the father", ASSUMED] = 11
UNMARRIED_FERTILITY: Annotated[float, "An unmarried woman's births over a married one's", ASSUMED] = 0.45
KNOWN_FATHER: Annotated[float, "Share of unmarried births whose father is known", ASSUMED] = 0.8
FATHER_OLDER_YEARS: Annotated[
    Pair, "How much older an unmarried father is: mean and standard deviation", ASSUMED
] = 2.5, 5.0
PARENTS_TRIED: Annotated[int, "Draws after which a child is left without a parent", ASSUMED] = 12
MOTHERS_MET: Annotated[int, "Draws after which a mother need not be like her child", ASSUMED] = 40
MOTHER_OF_OTHER_RACE: Annotated[
    float, "Chance of a mother of another race, over one of the same", ASSUMED
] = 0.02
MOTHER_STEP_APART: Annotated[float, "The same for each step between their educations", ASSUMED] = 0.6
DISABLED_CHILDS_PARENTS: Annotated[
    float, "Fall in the log chance of a disabled child for each unit of a parent's earning power", ASSUMED
] = 0.5
LEAVES_EDUCATION: Annotated[tuple[float, ...], "Age at the end of full-time study, by education", ASSUMED] = (
    16.5,
    18.5,
    20.0,
    22.5,
    25.0,
)

# Claiming

AT_BIRTHDAY: Annotated[
    tuple[float, ...], "Share of the claims at each age from 62 to 66 that start in its first month", ASSUMED
] = 0.8, 0.25, 0.25, 0.5, 0.25
CHANCE_OF_RETIRING: Annotated[
    Curve, "Chance of becoming a retired worker, by earning power", "assumed, from the model's own results"
] = (-2, 0, 1, 2), (0.25, 0.74, 0.86, 0.91)
OWN_CAREER: Annotated[
    float, "Mean pay, over the wage index, above which people look first to their own record", ASSUMED
] = 0.15
ALL_FILE_FROM: Annotated[
    Pair,
    "Birth years between which men with a career come to file on a wife's record as others do",
    "assumed; for births after 1953 one application covers both benefits (section 202(r))",
] = 1947, 1957
WIDOWER_OWN_FILING: Annotated[float, "Share of widowers who also file on their own record", ASSUMED] = 1.0

# Other income. A yearly fall is against the wage index, so it includes about 1.1% of real wage growth.

RETIREMENT_AGES: Annotated[
    tuple[int, int],
    "Pensions and withdrawals start at the planned claim or disability, within these ages",
    ASSUMED,
] = 50, 66
PUBLIC_PENSION: Annotated[float, "A non-covered pension, as a share of all that career's pay", ASSUMED] = (
    0.018
)
PENSION_SPREAD: Annotated[float, "Log spread of pensions, for the same career", ASSUMED] = 0.7
PENSION_FALL: Annotated[float, "Yearly fall of a pension, since only some follow prices", ASSUMED] = 0.023
SURVIVORS_PENSION: Annotated[
    float, "Share of a pension that a widow(er) keeps: half, where that was chosen", ASSUMED
] = 0.35
BEQUEST: Annotated[
    float, "Share of a late spouse's savings left after last illness and other heirs", ASSUMED
] = 0.6
PENSIONS_REPLACED: Annotated[
    float, "Share of the pensions that later cohorts lack which accounts replace", ASSUMED
] = 0.5
SAVINGS_GROWTH: Annotated[float, "Holdings at retirement, over those surveyed at 50 to 64", ASSUMED] = 1.4
SAVINGS_BUILD_UP: Annotated[
    float, "Savings grow with this power of the share of working life gone", ASSUMED
] = 2.0
MOST_SAVINGS_SCORE: Annotated[
    float, "Highest score for savings and transfers; tax records give the top instead", ASSUMED
] = 2.0
TRANSFERS_SURVEYED_FROM: Annotated[
    int, "Age from which the survey's unnamed income is taken for transfers, not self-employment", ASSUMED
] = 75
MOST_PLAN_PAY: Annotated[
    float,
    "Most pay on which a pension or a retirement account builds, over the wage index",
    "26 U.S.C. 401(a)(17): $345,000 in 2024",
] = 4.9
SPENT_SAVINGS: Annotated[
    float, "Savings under this multiple of the wage index are spent by retirement", ASSUMED
] = 0.1
WITHDRAWAL_RATE: Annotated[float, "Share of a retirement account drawn each year", ASSUMED] = 0.055
ACCOUNTS_FALL: Annotated[float, "Yearly fall of an account that is being drawn", ASSUMED] = 0.03
ASSETS_DRAWN: Annotated[
    float, "Share of other assets spent each year, besides their taxed yield", ASSUMED
] = 0.04
ASSETS_FALL: Annotated[float, "Yearly fall of other assets in retirement", ASSUMED] = 0.02
RETIREES_SHARE: Annotated[
    float, "Share of taxed pensions and withdrawals that goes to the retired", ASSUMED
] = 0.9
PREFERRED_SHARE: Annotated[
    float, "Share of investment income that is taxed as capital gains are", ASSUMED
] = 0.6
FORTUNE_WITH_PAY: Annotated[
    float, "Correlation of a household's rank in capital income and in pay", ASSUMED
] = 0.7
REALIZED_GAINS: Annotated[float, "Share of investment income that is realized gains", ASSUMED] = 0.55
TAXED_INVESTMENT: Annotated[
    float,
    "Share of investment income left by 26 U.S.C. 1411, which spares expenses and active owners' gains",
    "fitted to the Chief Actuary's score of F9",
] = 0.56
PASSIVE_BUSINESS: Annotated[
    float, "Share of partnership and S corporation income that is passive", ASSUMED
] = 0.1
ACTIVE_BUSINESS: Annotated[
    float,
    "Share that is active and bears no self-employment tax",
    "fitted to the Chief Actuary's score of F8",
] = 0.665
BUSINESS_BY_AGE: Annotated[Curve, "Business income by age, over its peak", ASSUMED] = (
    (25, 45, 65, 85),
    (0.0, 1.0, 1.0, 0.3),
)

# Pay that current law does not cover

PUBLIC_TURNOVER: Annotated[float, "Yearly share of non-covered workers who change employer", ASSUMED] = 0.06
FAMILY_PREMIUM: Annotated[
    float,
    "A family's health premium in 2025, over the wage index",
    "KFF, Employer Health Benefits Survey 2025",
] = 0.375
SINGLE_PREMIUM: Annotated[
    float, "A single premium over a family's", "KFF, Employer Health Benefits Survey 2025"
] = 0.345
PREMIUM_GROWTH: Annotated[float, "Yearly growth of premiums over that of wages", ASSUMED] = 0.007
FAMILY_PLANS: Annotated[float, "Share of employers' health plans that cover a family", ASSUMED] = 0.45
HEALTH_PLAN_CHANCE: Annotated[float, "Share of the well paid who hold a plan through their job", ASSUMED] = (
    0.72
)
HEALTH_PLAN_PAY: Annotated[float, "Pay, over the wage index, at which that share is 63% reached", ASSUMED] = (
    0.45
)
EMPLOYERS_PENSIONS: Annotated[float, "Employers' contributions to pensions, over pay", ASSUMED] = 0.05
CAFETERIA_PAY: Annotated[
    float, "Pay set aside in cafeteria plans, over premiums", "fitted to the Chief Actuary's score of F4"
] = 0.3

# Responses

WAGES_IN_COMPENSATION: Annotated[float, "Share of a cut in compensation that falls on wages", ASSUMED] = 0.83
OTHER_MARGINAL_TAX: Annotated[float, "Income and Medicare taxes on a high earner's next dollar", ASSUMED] = (
    0.38
)
NATIONAL_INCOME: Annotated[float, "National income over GDP", ASSUMED] = 0.85


class Constant(NamedTuple):
    name: str
    value: float | tuple[float, ...] | Curve
    meaning: str
    source: str


def constants() -> list[Constant]:
    """The entries above, in order."""
    hints = inspect.get_annotations(sys.modules[__name__])
    return [Constant(name, globals()[name], *get_args(hint)[1:]) for name, hint in hints.items()]
