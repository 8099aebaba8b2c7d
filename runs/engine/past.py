"""What no reform changes, and so is kept: the lives, and everyone's state on 1 January 2026."""

import hashlib
from collections.abc import Callable
from weakref import WeakKeyDictionary

from ...agents.cohort import Rolls
from ...agents.cohort.extras import BYTES_A_PERSON
from ...agents.cohort.ssi import AS_SCHEDULED
from ...agents.lives import Lives, draw_lives
from ...agents.lives.memory import check_memory
from ...calibration.support.threads import Progress
from ...calibration.support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR
from ...institutions.law import Law
from ...institutions.law.income_table import FIRST_TAXED_YEAR, IncomeLaw
from ...institutions.rules import Rules
from ..store import cache
from .compiling import share_compiling
from .plans import plans_under

LivesKey = tuple[str, int, int]
Watch = Callable[[Rolls, int], None]

_last_lives: dict[LivesKey, Lives] = {}  # only one set stays in memory: it is much of a run's
_on_disk: WeakKeyDictionary[Lives, LivesKey] = WeakKeyDictionary()  # those whose past is worth keeping too


def lives_under(
    rules: Rules, sample: int, seed: int, progress: Progress | None = None, keep: bool = True
) -> Lives:
    """Every reform of the same assumptions, sample and seed gets the same people.

    Without `keep` they are not written to disk, where a stream of replicates would push all else out. Those
    drawn from a panel never are, since they hold real people's earnings.
    """
    share_compiling()
    key = rules.digest(lives_only=True), sample, seed
    by_fund = rules.choice("payable_funds") == "separate"
    extra = sum(plan.bytes_a_person for plan in plans_under(rules)) + by_fund * BYTES_A_PERSON
    if key in _last_lives:
        lives = _last_lives[key]
        if extra:
            held = len(lives.people) * lives.people.dtype.itemsize + lives.earnings.nbytes
            check_memory(len(lives.people), sample, extra, held)
        return lives
    _last_lives.clear()
    if (lives := cache.fetch("lives", key)) is not None:
        check_memory(len(lives.people), sample, extra)
        _on_disk[lives] = key
    else:
        lives = draw_lives(rules, sample, seed, progress, extra)
        if keep and rules.attached.panel is None and cache.keep("lives", key, lives):
            _on_disk[lives] = key
    return _last_lives.setdefault(key, lives)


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
    rolls.reassess_everyone()  # the dates that people wait for may differ under the laws that share this past
    if key:
        cache.keep("past", (key, keeps_history), rolls.snapshots())
    return rolls


def _key_of_past(lives: Lives, law: Law, income_law: IncomeLaw) -> tuple[LivesKey, str] | None:
    """None for a past that is not to be kept. A year reads no later year's law."""
    if lives not in _on_disk or law.moves_pay[:FIRST_PROJECTED_YEAR].any():
        return None
    digest = hashlib.sha256()
    for table in law, income_law:
        for name in table.dtype.names or ():
            digest.update(table[name][:FIRST_PROJECTED_YEAR].tobytes())
    return _on_disk[lives], digest.hexdigest()
