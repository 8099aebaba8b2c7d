"""Benefits on another person's record (sections 202(b) to (g), 202(k) and 203(a))."""

from ...calibration.support.compiled import compilable
from ..law.rounding import dime_below, dime_of_year
from ..law.table import Law, LawYear

WIDOW_LIMIT_FLOOR = 0.825


@compilable
def family_maximum(law: Law, eligibility_year: int, aime: float, pia: float, disabled: bool) -> float:
    """The most that a record pays in a month, from the PIA at eligibility and before any COLA."""
    if disabled:
        return dime_of_year(max(min(0.85 * aime, 1.5 * pia), pia), eligibility_year)
    bends = law[eligibility_year].family_bends
    first, second, third = min(pia, bends[0]), min(pia, bends[1]), min(pia, bends[2])
    total = 1.5 * first + 2.72 * (second - first) + 1.34 * (third - second) + 1.75 * (pia - third)
    return dime_of_year(total, eligibility_year)


@compilable
def within_family_maximum(original: float, all_originals: float, room: float) -> float:
    """Shares are cut in proportion, before any reduction for age. A living worker's PIA takes up room."""
    return original if all_originals <= room else dime_below(original * max(room, 0.0) / all_originals)


@compilable
def widow_limit(pia: float, workers_benefit: float) -> float:
    """The most for the widow(er) of a worker who claimed early (section 202(e)(2)(D))."""
    return max(workers_benefit, dime_below(WIDOW_LIMIT_FLOOR * pia))


@compilable
def widows_benefit(share: float, spared: float, factor: float) -> float:
    """A widow(er)'s share, reduced for age but for the part that a disability spares (section 202(q)(3))."""
    return spared + dime_below((share - spared) * factor)


@compilable
def spouses_excess(own_pia: float, delayed_credits: float, share: float, factor: float) -> float:
    """Dual entitlement: the spouse's share over one's own PIA, reduced on its own (section 202(q)(3)).

    The dollars of one's own delayed credits use up the excess, and only then raise the total.
    """
    return max(dime_below(max(share - own_pia, 0.0) * factor) - delayed_credits, 0.0)


@compilable
def excess_over_later_benefit(own_benefit: float, share: float, factor: float) -> float:
    """A spouse's benefit that came first stays as it was, and pays the difference (section 202(k)(3))."""
    return max(dime_below(share * factor) - own_benefit, 0.0)


@compilable
def share_under_cap(law: LawYear, pia: float, is_spouse_of_retired: bool) -> float:
    """The part of a living worker's PIA at eligibility on which a dependant draws."""
    if law.dependant_cap_weight == 0 or (law.dependant_cap_spouses_only and not is_spouse_of_retired):
        return 1.0
    return 1 - law.dependant_cap_weight * max(1 - law.dependant_cap / max(pia, 1.0), 0.0)
