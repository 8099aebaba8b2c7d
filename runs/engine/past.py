"""Everyone's state on 1 January 2026, which no reform changes, and so is kept."""

import hashlib
from collections.abc import Callable
from weakref import WeakKeyDictionary

from ...agents.cohort import Rolls
from ...agents.cohort.ssi import AS_SCHEDULED
from ...agents.lives import Lives
from ...calibration.support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR
from ...institutions.law import Law
from ...institutions.law.income_table import FIRST_TAXED_YEAR, IncomeLaw
from ..store import cache

LivesKey = tuple[str, int, int]
Watch = Callable[[Rolls, int], None]

on_disk: WeakKeyDictionary[Lives, LivesKey] = WeakKeyDictionary()  # those whose past is worth keeping too


def opening_rolls(
    law: Law, lives: Lives, income_law: IncomeLaw, watch: Watch | None = None, keeps_history: bool = True
) -> Rolls:
    """The rolls on 1 January 2026. `watch` is shown them after each earlier year, from the first birth on."""
    key = None if watch else _key_of_past(lives, law, income_law)
    if key and (snapshots := cache.fetch("past", (key, keeps_history))) is not None:
        return Rolls(law, lives, snapshots=snapshots, income_law=income_law, keeps_history=keeps_history)
    rolls = Rolls(law, lives, income_law=income_law, keeps_history=keeps_history)
    for year in range(FIRST_COHORT, FIRST_PROJECTED_YEAR):
        rolls.step(year)
        if year >= FIRST_TAXED_YEAR:
            rolls.tax_benefits(year, rolls.living(year))
            rolls.settle(year, rolls.living(year), AS_SCHEDULED, pays_ssi=False)
        if watch:
            watch(rolls, year)
    rolls.reassess_everyone(FIRST_PROJECTED_YEAR)  # since other laws will share this past
    if key:
        cache.keep("past", (key, keeps_history), rolls.snapshots())
    return rolls


def _key_of_past(lives: Lives, law: Law, income_law: IncomeLaw) -> tuple[LivesKey, str] | None:
    """None for a past that is not to be kept. A year reads no later year's law."""
    if lives not in on_disk or law.moves_pay[:FIRST_PROJECTED_YEAR].any():
        return None
    digest = hashlib.sha256()
    for table in law, income_law:
        for name in table.dtype.names or ():
            digest.update(table[name][:FIRST_PROJECTED_YEAR].tobytes())
    return on_disk[lives], digest.hexdigest()
