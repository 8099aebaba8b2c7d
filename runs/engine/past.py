"""What no reform changes, and so is kept: the lives, and everyone's state on 1 January 2026."""

import hashlib
from collections.abc import Callable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from ...agents.cohort import Rolls
from ...agents.cohort.extras import BYTES_A_PERSON
from ...agents.lives import Lives, draw_lives
from ...agents.lives.memory import check_memory
from ...calibration.support.threads import Progress
from ...calibration.support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR
from ...institutions.law import Law
from ...institutions.rules import Rules
from ..store import cache
from ..store.cache import Kept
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

    Without `keep` they are not written to disk, where a stream of replicates would push all else out.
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
        if keep and cache.keep("lives", key, lives):
            _on_disk[lives] = key
    return _last_lives.setdefault(key, lives)


def opening_rolls(law: Law, lives: Lives, watch: Watch | None = None) -> Rolls:
    """The rolls on 1 January 2026. `watch` is shown them after each earlier year, from the first birth on."""
    key = None if watch else _key_of_past(law, lives)
    if key and (snapshots := cache.fetch("past", key)) is not None:
        return Rolls(law, lives, snapshots=snapshots)
    rolls = Rolls(law, lives)
    for year in range(FIRST_COHORT, FIRST_PROJECTED_YEAR):
        rolls.step(year)
        if watch:
            watch(rolls, year)
    rolls.forget_outlook()  # kept or not, so that 2026 is added up in one order
    if key:
        cache.keep("past", key, rolls.snapshots())
    return rolls


def kept_with_past(law: Law, lives: Lives, read: Sequence[np.ndarray], work: Callable[[], Kept]) -> Kept:
    """The result of `work`, which depends on the opening rolls and on the arrays `read`."""
    key = _key_of_past(law, lives, read)
    return cache.kept("past", key, work) if key else work()


def _key_of_past(law: Law, lives: Lives, others: Sequence[np.ndarray] = ()) -> tuple[LivesKey, str] | None:
    """None for a past that is not to be kept. A year reads no later year's law."""
    if lives not in _on_disk or law.moves_pay[:FIRST_PROJECTED_YEAR].any():
        return None
    digest = hashlib.sha256()
    for array in *(law[name][:FIRST_PROJECTED_YEAR] for name in law.dtype.names or ()), *others:
        digest.update(array.tobytes())
    return _on_disk[lives], digest.hexdigest()
