"""Rows that say of themselves that they are not the worker's own covered pay."""

import re
from bisect import bisect
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...support.arrays import Flags, Floats
from ...support.errors import InputError
from ..formats.series import YEAR
from ..formats.table import Table
from ..formats.text import plain, quoted
from .columns import NON_COVERED, PERSON, PROGRAM, SOMEONE_ELSE, Heading, meaning, mentions, names_program

_LABEL = re.compile(
    rf"(my )?(?:{NON_COVERED}|{SOMEONE_ELSE})( s)?( earnings| wages| pay| income| job| work)?"
    r"|pension|wage base"
    r"|(social security |ss |fica |medicare |payroll |income )?tax(es)?( paid| withheld)?"
)
_MEDICARE = r"medicare( earnings| wages)?"
_OTHER_IDS = r"ssn|social security (number|no)|(first|full) name|employee( name)?|taxpayer|owner|whose"
_OF_COVER = rf"{NON_COVERED}|{PROGRAM}|is|job|work|by|under|paid|into|subject|to|tax(ed)?|exempt|from|y n"
_LONGEST_HEADING = 8  # words; a longer line is the page's text
_NOT_OWN = "marks an amount that is not the worker's own covered pay"
_ANSWERS = {False: ("no", "n", "false", "0"), True: ("yes", "y", "true", "1")}


def is_question(table: Table, column: int) -> bool:
    """Whether a column says yes or no to a heading such as "Covered" or "Paid FICA?"."""
    name = table.names[column]
    is_plain = bool(re.fullmatch(rf"(is )?(covered|{NON_COVERED})", name))
    is_about_cover = names_program(name) and not re.sub(rf"\b(?:{_OF_COVER})\b", "", name).strip()
    if not (is_plain or is_about_cover):
        return False
    answers = {text.lower() for text in table.distinct(column)[1]} - {""}
    return answers <= {*_ANSWERS[False], *_ANSWERS[True]} and (is_plain or bool(answers - {"0", "1"}))


def check_labels(table: Table, dollars: Floats) -> None:
    """Refuse pay in a row marked "Spouse" or "Tax", or marked "no" in a column headed "Covered"."""
    for column, name in enumerate(table.names):
        is_text = not pd.api.types.is_numeric_dtype(table.grid.cells[column])
        if is_question(table, column):
            codes, texts = table.distinct(column)
            answers = _ANSWERS[mentions(name, f"{NON_COVERED}|exempt")]
            marked = [text.lower() in answers for text in texts]
        elif is_text and meaning(name) in (Heading.UNKNOWN, Heading.UNFAMILIAR_PAY):
            codes, texts = table.distinct(column)
            marked = [_is_label(text) for text in texts]
        else:
            continue
        fix = f"{_NOT_OWN}; remove the row, or the mark"
        table.refuse(np.array(marked, dtype=bool)[codes] & (dollars > 0), column, fix)


def _is_label(text: str) -> bool:
    """A remark such as "excludes $900 not covered" is about some other amount."""
    if not re.match(r"\W*[A-Za-z]", text):
        return False
    name = plain(text)
    is_aside = re.search(rf"\d|\b(excl|except|plus|also|rest|other|some|part|covered by (?!{PROGRAM}))", name)
    is_not_covered = mentions(name, NON_COVERED) and names_program(name) and not is_aside
    return is_not_covered or bool(_LABEL.fullmatch(name))


def check_repeats(table: Table, is_repeated: Flags) -> None:
    """Rows of one year are added up, so refuse a total or Medicare's wages among them, or a second person."""
    has_ids = table.find(*PERSON) is not None
    for column, name in enumerate(table.names if is_repeated.any() else ()):
        codes, texts = table.distinct(column)
        overlaps = [bool(re.fullmatch(rf"(sub ?)?total|sum|{_MEDICARE}", plain(text))) for text in texts]
        fix = "would be added to the year's other rows; keep only those that add up to its covered pay"
        table.refuse(np.array(overlaps)[codes] & is_repeated, column, fix)
        is_tax = name == "employee" and not np.isnan(table.legible_numbers(column)).all()
        if re.fullmatch(_OTHER_IDS, name) and not (has_ids or is_tax) and len({*texts} - {""}) > 1:
            raise InputError(  # without the cell, which may be an SSN
                f"{table.source}: column {quoted(table.headings[column])} shows more than one person; "
                "give each a file, or a label in a column headed id"
            )


def check_sections(table: Table, years: dict[int, int], texts: Iterable[tuple[int, str]]) -> None:
    """Refuse a year that comes again below a line of text, and a section headed "Spouse" or the like.

    `years` is that of each of one person's rows, and `texts` are the numbered lines that are no rows.
    """
    breaks = sorted(texts)
    numbers = [number for number, _ in breaks]
    sections: dict[int, int] = {}  # by year: how many lines of text stand above it
    for row, year in years.items() if breaks else ():
        section = bisect(numbers, table.grid.cells.index[row])
        if sections.setdefault(year, section) != section:
            raise InputError(
                f"{table.place(row)}: {year} comes again, in a second table; keep one, or if both hold "
                "this worker's pay, remove the lines between them"
            )
    if len(used := set(sections.values())) < 2:  # a whole file may be the spouse's, and say so
        return
    for number, text in breaks[max(min(used) - 1, 0) : max(used)]:
        is_title = number < table.grid.cells.index[min(years)]  # which may well speak of benefits
        if _heads_other_amounts(text, table) and (not is_title or _is_label(text)):
            raise InputError(
                f"{table.grid.place(number)}: {quoted(text.strip())} {_NOT_OWN}; "
                "remove the rows below it, or the line"
            )


def _heads_other_amounts(text: str, table: Table) -> bool:
    name = plain(text)
    if set(name.split()) <= set(" ".join(table.names).split()):  # the header again, as on a new page
        return False
    if header := re.fullmatch(rf"(?:{YEAR}) (?P<rest>\D+)", name):
        return meaning(header["rest"]) == Heading.NOT_EARNINGS
    is_no_pay = re.fullmatch(rf"(\w+ ){{0,3}}benefits?( estimates?)?|{_MEDICARE}", name)
    return bool(is_no_pay) or (len(name.split()) <= _LONGEST_HEADING and _is_label(text))
