"""Phase-ins that would pass through values which nobody meant."""

from collections.abc import Sequence

from ...calibration.support.errors import InputError
from .declared import catalog
from .rule import Change
from .values import Rules


def check_phase_ins(changes: Sequence[Change], base: Rules) -> None:
    """Refuse steps from or to 0 where 0 means none: a tenth of a cap is far harsher than the cap."""
    for place, change in enumerate(changes):
        name = change.rule
        if change.phase_in == 1 or not catalog()[name].zero_is_off:
            continue
        before = base.changed(*(each for each in changes[:place] if each.rule == name))
        first, last = before.series[name][change.year], before.changed(change).series[name][-1]
        if last and not first:
            raise InputError(
                f"{name} cannot be phased in from 0, which means none. Where does it start? Write "
                f"[FIRST_VALUE, {{ start = {change.year + 1}, value = {last:.12g}, "
                f"phase_in = {change.phase_in - 1} }}]"
            )
        if first and not change.add and change.value == 0:
            raise InputError(
                f"{name} cannot be phased out to 0, which means none. Phase it to its last value, "
                "and set it to 0 in the year after"
            )
