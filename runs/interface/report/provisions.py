"""What a reform is, in plain sentences made from its rules, and what each part of it does."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import pandas as pd

from ....calibration.support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR
from ....institutions.rules import Change, Rule, Rules, catalog, current_law
from ....institutions.rules.rule import Replacement
from ...scenarios.definition import Definition
from ...scenarios.listing import value_in
from ...scenarios.shipped import PROVISION, is_provision
from ...store.schema.inputs import ASSUMPTIONS_LAYER
from ..summaries import BILLION, provision_summaries
from .document import Section, figures_table

MOST_STEPS_TOLD = 6
_OTHER_ASSUMPTIONS = "It changes the assumptions about the economy or the population."
_ABBREVIATIONS = {"pia", "cola", "cpi", "di", "gdp", "ssi", "aime"}
_SPANS = {"years": "years", "age": "years", "months": "months"}
_DATING = {"eligibility year": ", by year of eligibility", "birth year": ", by year of birth"}


def reform_section(title: str, description: str, parts: Sequence[Definition], rules: Rules) -> Section:
    points = [" ".join([_part_text(part), *_fate(part, rules.replacements)]) for part in parts]
    is_told = not description or any(part.description == description for part in parts)
    return Section(title, [] if is_told else [f"{description.rstrip('.')}."], points=points)


def effects_section(title: str, effects: pd.DataFrame, parts: Sequence[Definition]) -> Section:
    text = (
        "A provision may do more or less beside others than alone. Its part in the package takes in its "
        "share of those interactions, so the parts add up to the whole in any order."
    )
    named = effects.assign(
        provision=effects.provision.replace({part.name: part_label(part) for part in parts})
    )
    return Section(title, [text], tables=[figures_table(each) for each in provision_summaries(named)])


def part_label(part: Definition) -> str:
    if is_provision(part):
        return f"{part.description} ({part.name.removeprefix(PROVISION).upper()})"
    if part.description:
        return f"{part.description} ({part.name})"
    return "; ".join(dict.fromkeys(rule_words(change.rule) for change in part.changes)) or part.name


def rule_words(name: str) -> str:
    words = " ".join(word.upper() if word in _ABBREVIATIONS else word for word in name.split("_"))
    return words[0].upper() + words[1:]


def _fate(part: Definition, replacements: Sequence[Replacement]) -> Iterator[str]:
    for each in replacements:
        if part.name in (each.earlier, each.replaced_rules):  # a group of rules is named for them
            what = "This" if each.replaced_rules in ("", part.name) else "Part of this"
            fate = f"ends in {each.year}" if each.took_effect else "never takes effect"
            yield f"{what} {fate}, because {each.later} replaces it."


def _part_text(part: Definition) -> str:
    """A shipped provision's description was written for its rules, and says the same more briefly."""
    if is_provision(part) and not part.edited:
        return f"{part_label(part)}."
    lead = [f"{part.description.rstrip('.')}."] if part.description else []
    own = [change for layer, change in part.values if layer != ASSUMPTIONS_LAYER]
    others = [_OTHER_ASSUMPTIONS] * (len(own) < len(part.values))
    return " ".join([*lead, *others, *rule_sentences(own)])


def rule_sentences(changes: Sequence[Change]) -> Iterator[str]:
    for name, own in groupby(sorted(changes, key=lambda change: change.rule), lambda change: change.rule):
        rule, steps = catalog()[name], list(own)
        if len(steps) > MOST_STEPS_TOLD:
            yield f"{rule_words(name)} follows a path of its own from {steps[0].year}."
            continue
        told = [_step_text(rule, step, is_first=not place) for place, step in enumerate(steps)]
        yield f"{rule_words(name)} {', then '.join(told)}{_DATING.get(rule.dated_by, '')}."


def _step_text(rule: Rule, step: Change, is_first: bool) -> str:
    when = (
        f" in {step.year}"
        if step.phase_in == 1
        else f" in equal steps over {step.year}\u2013{step.year + step.phase_in - 1}"
    )
    is_for_all = rule.dated_by == "birth year" and (step.year, step.phase_in) == (FIRST_COHORT, 1)
    when = "" if rule.dated_by == "whole run" or is_for_all else when
    if rule.choices:
        return f"becomes \u201c{step.value}\u201d{when}"
    if isinstance(step.value, str):  # a share of a dollar amount
        return f"{'falls' if step.value.startswith('-') else 'rises'} by {step.value.lstrip('+-')}{when}"
    if step.add:
        return f"{'falls' if step.value < 0 else 'rises'} by {_size(rule, abs(step.value))}{when}"
    before = float(value_in(current_law(), rule.name, max(step.year, FIRST_PROJECTED_YEAR)))
    if not is_first or before in (0, step.value):
        return f"is set at {_amount(rule, step.value)}{when}"
    way = "falls" if step.value < before else "rises"
    return f"{way} from {_amount(rule, before)} to {_amount(rule, step.value)}{when}"


def _size(rule: Rule, change: float) -> str:
    number = _amount(rule, change).removesuffix("%")
    unit = "percentage points" if rule.unit.startswith("fraction") else _SPANS.get(rule.unit, "")
    return f"{number} {unit.removesuffix('s') if number == '1' else unit}".strip()


def _amount(rule: Rule, value: float) -> str:
    if rule.unit.startswith("fraction"):
        return f"{100 * value:.4g}%"
    if rule.is_dollars:
        return f"${value / BILLION:,.6g} billion" if abs(value) >= BILLION else f"${value:,.0f}"
    if rule.unit.startswith("multiple of"):
        return f"{value:.4g} {rule.unit.replace('multiple of', 'times')}"
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.5g}"
