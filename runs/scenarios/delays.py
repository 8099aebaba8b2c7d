"""`delay`: a reform, with all that it extends, some years later."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_COHORT, FIRST_REFORM_YEAR
from ...institutions.rules import Change, Rules, catalog, economy_of
from ...institutions.rules.indexing import index_growth, indexing_of, nearest_multiple
from ...institutions.rules.mechanisms import has_effect, terms_of
from ...institutions.rules.rule import ALWAYS
from ..store.schema.inputs import RULES_LAYER
from .composing import Composition
from .definition import Definition, Layered


def delayed(definitions: Sequence[Definition]) -> list[Definition]:
    """The definitions with their dates moved, and so with no delay left to apply."""
    delays = _total_delays(definitions)
    return [
        _moved(each, delays[each.name], definitions[: place + 1]) if delays.get(each.name) else each
        for place, each in enumerate(definitions)
    ]


def _total_delays(definitions: Sequence[Definition]) -> dict[str, int]:
    """Each one's own delay, and that of the scenarios which extend it. Current law has none."""
    totals: dict[str, int] = {}
    for each in reversed(definitions[1:]):
        children = {totals[other.name]: other.name for other in definitions[1:] if each.name in other.extends}
        if len(children) > 1 and (each.is_law or each.extends):
            (years, child), (other_years, other), *_ = sorted(children.items())
            raise InputError(
                f"{each.name} comes {years} years late in {child}, and {other_years} in {other}; "
                "it applies once, so give it one delay"
            )
        totals[each.name] = each.delay + max(children, default=0)
    return totals


def _moved(definition: Definition, years: int, so_far: Sequence[Definition]) -> Definition:
    if not definition.is_law:
        return replace(definition, delay=0)
    on_time, terms = Composition(so_far).rules(), terms_of(definition.changes)
    earlier = terms_of(change for each in so_far[1:-1] for change in each.changes)
    # A date that the reform relies on moves even where it was left at its usual value.
    unstated = [
        Layered(RULES_LAYER, Change(name, FIRST_REFORM_YEAR, float(on_time.series[name][-1])))
        for name, rule in catalog().items()
        if rule.is_date and name not in terms | earlier
        if has_effect(name, terms) and not has_effect(name, earlier)
    ]
    values = [
        Layered(layer, _later(change, years, on_time)) for layer, change in (*definition.values, *unstated)
    ]
    late = f"{years} year{'s' * (years > 1)} later"
    description = f"{definition.description.rstrip('.')}, all {late}" if definition.description else ""
    return replace(definition, values=tuple(values), description=description, delay=0)


def _later(change: Change, years: int, on_time: Rules) -> Change:
    rule = catalog()[change.rule]
    if rule.is_date and not change.add:
        return replace(change, value=float(change.value) + years)
    is_for_all = rule.dated_by == "whole run" or (
        rule.dated_by == "birth year" and change.year <= FIRST_COHORT
    )
    if rule.assumption or is_for_all or change.year == ALWAYS:
        return change
    value = change.value
    if rule.is_indexed and not isinstance(value, str):
        growth = index_growth(indexing_of(rule, on_time.series), economy_of(on_time))
        if (factor := growth[change.year + 1 : change.year + years + 1].prod()) != 1:
            value = float(nearest_multiple(np.array(value * factor), rule.rounded_to or 1))
    return replace(change, year=change.year + years, value=value)
