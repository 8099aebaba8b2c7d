"""The lives of a run: from memory, from the cache, or drawn."""

from ...agents.cohort.extras import BYTES_A_PERSON
from ...agents.lives import Lives, draw_lives
from ...agents.lives.memory import check_memory
from ...agents.sample.ranks import ranks_of
from ...calibration.support.threads import Progress
from ...institutions.rules import Rules
from ..store import cache
from .compiling import share_compiling
from .past import LivesKey, on_disk
from .plans import plans_under

_last_lives: dict[LivesKey, Lives] = {}  # only one set stays in memory: it is much of a run's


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
        on_disk[lives] = key
    else:
        lives = draw_lives(rules, sample, seed, progress, extra)
        if keep and rules.attached.panel is None:
            ranks_of(lives)  # which are then kept too, with the sample's columns
            if cache.keep("lives", key, lives):
                on_disk[lives] = key
    return _last_lives.setdefault(key, lives)
