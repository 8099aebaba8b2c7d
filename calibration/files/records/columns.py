"""The names that people give the columns of earnings tables, as patterns over plain names."""

import re
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise

from ..formats.series import YEAR
from ..formats.table import has
from ..formats.text import plain

PERSON = (r"id|(person|worker|individual|case|respondent) ?(id|number|no)?|pid", r"name|who|earner")
BIRTH_DATE = r"birth ?date|date of birth|dob|born"
BIRTH_YEAR = r"birth ?(year|yr)|year of birth|yob|byear|cohort"
SEX = r"sex|gender"
WEIGHT = r"(sample |sampling |survey |person )?(weights?|wgt|wt)"
EDUCATION = r"educ(ation)?( level)?|educational attainment|schooling"
RACE = r"race|ethnicity|race (and )?ethnicity"
NATIVITY = r"nativity|birth ?place|place of birth"
IDENTIFYING = (YEAR, *PERSON, BIRTH_DATE, BIRTH_YEAR, SEX, "male|female", WEIGHT, EDUCATION, RACE, NATIVITY)

_PAY = r"earnings?|earned|earn|wages?|income|pay|salary|salaries|compensation|gross|amount"
PROGRAM = r"social security|soc sec|ss|ssa|oasdi|fica|seca|covered"
_SELF_EMPLOYMENT = r"self ?emp\w*|se|s e|sei|seca|nese|sch(ed|edule)? [cf]|1099|freelanc\w+"
_FURTHER_PAY = (
    r"tips?|bonus(es)?|commissions?|overtime|business|consulting|gig|side|second|2nd|extra|additional"
    r"|(job|employer) ?[2-9b]|farm\w*|military|contract\w*|profits?|other (earnings|wages|pay|jobs?)"
    r"|part time|summer job|moonlight\w*|partnership|k 1"
)
NON_COVERED = rf"(non|not|un|no|without|outside|outside of) ?(taxed|taxable|{PROGRAM})"
SOMEONE_ELSE = r"spouses?|spousal|wife|wifes|husbands?|partners?"
_NOT_OWN_COVERED_PAY = "|".join(
    [
        NON_COVERED,
        SOMEONE_ELSE,
        r"medicare|hi|exempt|excess|above|over|thousands|000s?|railroad",
        r"maximum|max|cap|limit|ceiling|threshold|base(?! (pay|salary))|awi",
        r"tax|taxes|withheld|withholding|contributions?|deductions?|deferred|401 ?k|take home|net pay",
        r"household|hh|family|joint|couple|child|parents?",
        r"mother|father|sp|national|average|avg|mean|median|cumulative|running|lifetime|to date",
        r"index|indexed|indexing|adjusted|adj|inflation|real|constant|todays?|\d{4} (dollars|usd)",
        r"benefits?|pia|aime|pensions?|interest|dividends?|investments?|rental|capital|unearned|unemployment",
        r"monthly|month|mo|weekly|biweekly|week|wk|hourly|hours?|hr|weeks|credits?|quarters?|qcs?",
        r"k$|box [2456]",  # thousands; a W-2's taxes and Medicare wages
        r"age|rate|factor|ratio|percent|pct|growth|change|raise|log|ln|lag|prior|previous|rank|flag",
    ]
)
# Phrases that describe pay, although they hold one of the words above.
_HARMLESS = (
    r"\b(pre|before) ?(tax(es)?|deductions)\b|\bsubject to\b|\b(not|non|un) ?(indexed|adjusted|capped)\b"
    r"|\b(capped at|up to)( the)?( taxable| wage)? (maximum|max|base|cap|limit)\b|\btax year\b"
    r"|\btips( and)? other comp(ensation)?\b"  # box 1 of a W-2
)
_NEUTRAL = (
    r"me|my|mine|your|own|worker|s|annual|yearly|year|per|total|taxed|taxable|for|of|in|the|and|usd|us|dollars?"
    r"|nominal|actual|reported|w ?2|box \d|labou?r|employment|work|base|net|from|capped|uncapped"
)


class Heading(IntEnum):
    """What a heading says of its column. Of the first five, an earlier one is preferred."""

    COVERED_PAY = 0  # "Taxed Social Security earnings"
    PROGRAM = 1  # "Social Security", which may as well be the tax, the wage base or taxable benefits
    PAY = 2  # "Wages"
    DESCRIBED_PAY = 3  # "Total annual pay"
    UNFAMILIAR_PAY = 4  # "Pat's pay"
    SELF_EMPLOYMENT = 5
    FURTHER_PAY = 6  # "Bonus", which another column may or may not include
    UNKNOWN = 7
    NOT_EARNINGS = 8
    IDENTIFYING = 9


def words(heading: str) -> str:
    """A heading's plain name, with the words of `FicaEarnings` and `ssearnings` set apart."""
    name = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    return re.sub(r"\b(ss|fica|medicare|spouse|noncovered)(?=earnings|wages|tax)", r"\1 ", name)


def mentions(name: str, pattern: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", name))


def names_program(heading: str) -> bool:
    return mentions(words(heading), PROGRAM)


def meaning(heading: str) -> Heading:
    if has([plain(heading)], *IDENTIFYING):
        return Heading.IDENTIFYING
    name = re.sub(r"\bsubject to (.*) tax(es)?\b", r"\1", words(heading))
    name = re.sub(r"\bbox 3\b", "ss wages", name)  # of a W-2
    name = " ".join(re.sub(_HARMLESS, " ", name).split())
    if mentions(name, _NOT_OWN_COVERED_PAY) or "%" in heading:
        return Heading.NOT_EARNINGS
    is_part = not mentions(name, r"and|plus|incl|including|with")
    is_familiar = not re.sub(rf"\b(?:{_SELF_EMPLOYMENT}|{_PAY}|{PROGRAM}|{_NEUTRAL})\b", "", name).strip()
    if is_part and mentions(name, _SELF_EMPLOYMENT):
        return Heading.SELF_EMPLOYMENT if is_familiar else Heading.FURTHER_PAY
    if is_part and mentions(name, _FURTHER_PAY):
        return Heading.FURTHER_PAY
    if is_familiar and mentions(name, PROGRAM):
        is_pay = mentions(name, r"earnings?|earned|wages?|pay|salary|covered")
        return Heading.COVERED_PAY if is_pay else Heading.PROGRAM
    if not mentions(name, _PAY):
        return Heading.UNKNOWN
    if not is_familiar or name in ("gross", "compensation", "earn"):
        return Heading.UNFAMILIAR_PAY
    return Heading.PAY if re.fullmatch(_PAY, name) else Heading.DESCRIBED_PAY


def without_count(name: str) -> str:
    """A plain name without the number that programs add to a repeated heading: `year 1`, `year2`."""
    return re.sub(r"(?<=[a-z]) ?\d$", "", name)


def year_columns(names: Sequence[str], stems: Sequence[str] = ()) -> dict[int, int]:
    """The year of each column of a wide table: `1984`, `earnings_1984`, `y1984`.

    With `stems`, only the columns whose names are one of those and a year.
    """
    stem = "|".join(re.escape(plain(stem)) for stem in stems)
    before = rf"(?:{stem}) ?|" if stems else rf"(?:(?:{_PAY}|inc|ss|year|yr|[xye]) ?)?"
    pattern = rf"(?P<before>{before})(?P<year>(?:19|20|21)\d\d)(?: 0|(?P<after> (?:{stem or _PAY})))?"
    return {
        column: int(found["year"])
        for column, name in enumerate(names)
        if (found := re.fullmatch(pattern, name)) and (not stems or found["before"] or found["after"])
    }


def is_long(names: Sequence[str]) -> bool:
    """Whether this is the header of a table with a row a year."""
    return has(names, YEAR) and not is_wide(names) and any(map(_is_about_pay, names))


def _is_about_pay(name: str) -> bool:
    return not has([name], YEAR) and mentions(words(name), f"{_PAY}|{PROGRAM}|{_SELF_EMPLOYMENT}")


def is_wide(names: Sequence[str], stems: Sequence[str] = ()) -> bool:
    """Whether three or more headings are years and no other is a figure, as $1,990 in a row of data is."""
    years = year_columns(names, stems)
    figures = [name for i, name in enumerate(names) if i not in years and re.fullmatch(r"[\d ]+", name)]
    if all(name.isdigit() or not name for name in names):  # as "2007, 1985, 1985" would be too
        return (
            len(years) >= 3 and not figures and all(0 < abs(b - a) <= 10 for a, b in pairwise(years.values()))
        )
    return len(years) >= 3 and not figures


def is_earnings_header(names: Sequence[str], named: Sequence[str] = ()) -> bool:
    """`named` are the headings that the user says hold the earnings."""
    has_named = has(names, YEAR) and any(plain(name) in names for name in named)
    return has_named or is_long(names) or is_wide(names) or is_wide(names, named)


def is_self_employment(name: str) -> bool:
    return mentions(words(name), _SELF_EMPLOYMENT)
