"""A panel's optional columns of education, race and nativity."""

import re
from collections.abc import Iterator

import numpy as np

from ...people.traits import TRAITS
from ...support.arrays import Ints
from ...support.remarks import remark
from ..formats.table import Table
from ..formats.text import plain, quoted
from ..records import columns

UNKNOWN = -1
_HEADINGS = {"education": columns.EDUCATION, "race": columns.RACE, "nativity": columns.NATIVITY}
# For each category in order, other ways to write it.
_WORDS = {
    "education": (
        r"less than hs|no diploma|dropout",
        r"hs|high school (diploma|graduate)|ged",
        r"associates?( s)?( degree)?",
        r"bachelors?( s)?( degree)?|ba|bs",
        r"graduate degree|postgraduate|masters?( s)?|doctorate|phd|professional",
    ),
    "race": (
        r"non hispanic white|white non hispanic",
        r"non hispanic black|black non hispanic|african american",
        r"latin[oax]|hispanic or latino",
        r"asian|american indian|pacific islander|multiracial",
    ),
    "nativity": (r"u s|usa|united states|native|(us|native) born", r"foreign|foreign born|immigrant"),
}
_SILENT = ("", "na", "n a", "nan", "unknown", "missing")


def trait_columns(table: Table) -> Iterator[tuple[str, int, Ints]]:
    """Each trait that the table has, its column, and every row's category.

    Surveys number these categories in many ways, so a column of codes is set aside with a note.
    """
    for trait, names in TRAITS.items():
        if (column := table.find(_HEADINGS[trait])) is None:
            continue
        codes, texts = table.distinct(column)
        words = [plain(text) for text in texts]
        found = [_category(trait, word) for word in words]
        if strays := [
            text
            for text, word, place in zip(texts, words, found, strict=True)
            if place == UNKNOWN and word not in _SILENT
        ]:
            remark(
                f"{table.source}: {trait} is left to the model, because its column has {quoted(strays[0])}; "
                f"to use it, write {', '.join(names)}, or leave a cell empty."
            )
        else:
            yield trait, column, np.array(found)[codes]


def _category(trait: str, word: str) -> int:
    for place, (name, others) in enumerate(zip(TRAITS[trait], _WORDS[trait], strict=True)):
        if word == plain(name) or re.fullmatch(others, word):
            return place
    return UNKNOWN
