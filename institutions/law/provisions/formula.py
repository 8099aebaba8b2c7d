"""The PIA formula, its COLAs, and flat changes to benefits."""

import numpy as np

from ....calibration.economy.projection import Economy
from ....calibration.people.earnings_distribution import aime_at_percentile
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_COHORT, YEARS
from ...rules import Rules
from ...rules.indexing import lagged
from ..table import BRACKETS, Law

CURRENT_COMPUTATION_YEARS = 35
NEVER_DISABLED = 2  # among the choices of `cola_change_reach`


def reaches_disabled(rules: Rules, reach_rule: str) -> Floats:
    """1 in the years when a rule whose first choice is `all` says so."""
    return 1.0 * (rules.series[reach_rule] == 0)


def best_years_total(careers: Floats) -> Floats:
    """The years that current law counts, of hypothetical workers' indexed earnings by age (last axis)."""
    return np.sort(careers)[..., -CURRENT_COMPUTATION_YEARS:].sum(axis=-1)


def maximum_earners_aime(law: Law, last_age: Floats, eligibility_years: Ints) -> Floats:
    """For a worker who earns the current-law maximum from 22 through `last_age`."""
    ages = np.arange(22, 71)
    years = np.clip(eligibility_years[:, None] + ages - 62, 0, YEARS - 1)
    awi = law.awi[..., years]
    indexing = np.where(ages < 60, awi[..., ages == 60] / awi, 1)
    indexed = law.current_law_maximum[..., years] * indexing * (ages <= last_age[eligibility_years, None])
    return best_years_total(indexed) / CURRENT_COMPUTATION_YEARS / 12


def changed_cola(
    rules: Rules, year: int, statutory: Floats, change: Floats | float
) -> tuple[Floats, Floats | float]:
    """A year's COLA, and the part of a cut that the floor blocks and that the next year's is to take."""
    cola = np.maximum(statutory + change, rules.cola_floor[year])
    blocked = np.maximum(statutory + change - cola, np.minimum(change, 0))
    return cola, 0.0 if rules.cola_change_lapses[year] else blocked


def colas(law: Law, rules: Rules, economy: Economy) -> None:
    cola, carried = np.maximum(economy.cola + rules.cola_change, rules.cola_floor), 0.0
    is_blocked = (cola > economy.cola + rules.cola_change) & (rules.cola_change < 0)
    for year in range(np.nonzero(is_blocked)[-1].min(initial=YEARS), cola.shape[-1]):
        cola[..., year], carried = changed_cola(
            rules, year, economy.cola[..., year], rules.cola_change[year] + carried
        )
    law.cola = cola
    law.disability_cola = np.where(reaches_disabled(rules, "cola_change_reach"), law.cola, economy.cola)
    law.converted_keep_cola = rules.cola_change_reach == NEVER_DISABLED


def cola_index(law: Law, rules: Rules, economy: Economy) -> None:
    law.cola_index = np.cumprod(1 + lagged(law.cola, 1) * (np.arange(YEARS) > FIRST_COHORT))


def pia_formula(law: Law, rules: Rules, economy: Economy) -> None:
    """Section 215(a)(1): the bend points of 1979, indexed to wages."""
    first, second = rules.in_force("pia_bend_1", economy), rules.in_force("pia_bend_2", economy)
    if (first > second).any():
        raise InputError(
            f"pia_bend_1 is above pia_bend_2 in {(first > second).argmax()}; raise pia_bend_2 too"
        )
    law.bends[:] = np.inf
    law.bends[:, :2] = law.named_bends = np.rint(np.column_stack([first, second]))
    law.factors = rules.pia_factor_3[:, None]
    law.factors[:, 0], law.factors[:, 1] = rules.pia_factor_1, rules.pia_factor_2
    law.disability_factors = law.factors
    law.converted_keep_pia = rules.conversion_prorated == 0


def split_bracket(law: Law, bend: Floats) -> Floats:
    """Add a bend point without changing any PIA, and give the place of the bracket that starts there.

    An infinite `bend` adds none in that year.
    """
    split = (law.bends < bend[:, None]).sum(axis=1, keepdims=True)
    source = np.arange(BRACKETS) - (np.arange(BRACKETS) > split)
    law.factors = np.take_along_axis(law.factors, source, axis=1)
    law.disability_factors = np.take_along_axis(law.disability_factors, source, axis=1)
    law.bends = np.sort(np.column_stack([law.bends, bend]))[:, :BRACKETS]
    return np.where(np.isfinite(bend[:, None]), split + 1, BRACKETS)


def bend_at_percentile(economy: Economy, percentile: Floats) -> Floats:
    return np.rint(aime_at_percentile(percentile) * lagged(economy.awi) / 12)


def new_bend_point(law: Law, rules: Rules, economy: Economy) -> None:
    if not rules.new_bend_factor_change.any():
        return
    bend = rules.in_force("new_bend_point", economy)
    bend = np.where(
        rules.new_bend_percentile > 0, bend_at_percentile(economy, rules.new_bend_percentile), bend
    )
    if not bend.any():
        raise InputError(
            "new_bend_factor_change has no bend point; set new_bend_point or new_bend_percentile"
        )
    new_bracket = np.arange(BRACKETS) == split_bracket(law, np.where(bend > 0, np.rint(bend), np.inf))
    law.factors = np.maximum(law.factors + new_bracket * rules.new_bend_factor_change[:, None], 0)
    law.disability_factors = law.factors


def new_earnings_bend_point(law: Law, rules: Rules, economy: Economy) -> None:
    if rules.new_earnings_bend_point.any():
        bend = rules.in_force("new_earnings_bend_point", economy)
        above = np.arange(BRACKETS) >= split_bracket(law, np.where(bend > 0, np.rint(bend), np.inf))
        for factors in "factors", "disability_factors":
            law[factors] = np.where(above, rules.new_earnings_factor[:, None], law[factors])


def secondary_formula(law: Law, rules: Rules, economy: Economy) -> None:
    bend = rules.in_force("secondary_bend_point", economy)
    law.secondary_bend = np.where(bend > 0, bend, np.inf)
    law.secondary_factors = np.column_stack([rules.secondary_factor_1, rules.secondary_factor_2])


def computation_years(law: Law, rules: Rules, economy: Economy) -> None:
    extra = np.floor(rules.computation_years + 1e-9) - CURRENT_COMPUTATION_YEARS
    law.extra_computation_years = extra
    law.most_dropout_years = np.ceil(rules.dropout_years - 1e-9)
    law.extra_disability_years = extra * reaches_disabled(rules, "computation_years_reach")


def benefit_changes(law: Law, rules: Rules, economy: Economy) -> None:
    for factors in (law.factors, law.disability_factors, law.secondary_factors):
        factors *= 1 + rules.benefit_change_new[:, None]
    law.flat_pia *= 1 + rules.benefit_change_new
    law.disability_flat_pia *= 1 + rules.benefit_change_new
    law.benefit_change = rules.benefit_change_all
    law.older_change = rules.benefit_change_older
    law.older_age_months = 12 * rules.benefit_change_older_age


def formula_amount(law: Law, aime: Floats, above: Floats | float = 0.0) -> Floats:
    """The part of each year's PIA, unrounded, that the AIME over `above` earns."""
    floor = np.broadcast_to(above, aime.shape)[:, None]
    reached = np.clip(law.bends, floor, np.maximum(aime[:, None], floor))
    return (np.diff(reached, prepend=floor) * law.factors).sum(axis=1) + law.flat_pia * (floor[:, 0] == 0)
