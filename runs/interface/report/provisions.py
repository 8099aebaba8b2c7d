"""What a reform is, in plain sentences made from its rules, and what each part of it does."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ....institutions.rules import Rules
from ....institutions.rules.rule import Replacement
from ...scenarios.definition import Definition
from ...scenarios.shipped import PROVISION, is_provision
from ...store.schema.inputs import ASSUMPTIONS_LAYER
from ..tables.provisions import provision_tables
from .document import Section
from .terms import leading_rule, rule_sentences, rule_words

_OTHER_ASSUMPTIONS = "It changes the assumptions about the economy or the population."


def reform_section(title: str, description: str, parts: Sequence[Definition], rules: Rules) -> Section:
    points = [" ".join([_part_text(part), *_fate(part, rules.replacements)]) for part in parts]
    is_told = not description or any(part.description == description for part in parts)
    return Section(title, [] if is_told else [f"{description.rstrip('.')}."], points=points)


def effects_section(
    title: str, effects: pd.DataFrame, parts: Sequence[Definition], solvency_changes: pd.DataFrame
) -> Section:
    text = (
        "A provision may do more or less beside others than alone. Its part in the package takes in its "
        "share of those interactions, so the parts add up to the whole in any order."
    )
    named = effects.assign(
        provision=effects.provision.replace({part.name: part_label(part) for part in parts})
    )
    return Section(title, [text], tables=provision_tables(named, solvency_changes))


def part_label(part: Definition) -> str:
    if is_provision(part):
        return f"{part.description} ({part.name.removeprefix(PROVISION).upper()})"
    if part.description:
        return f"{part.description} ({part.name})"
    return rule_words(leading_rule(part.changes)) if part.changes else part.name


def _fate(part: Definition, replacements: Sequence[Replacement]) -> Iterator[str]:
    for each in replacements:
        if part.name in (each.earlier, each.replaced_rules):  # a group of rules is named for them
            what = "This" if each.replaced_rules in ("", part.name) else "Part of this"
            fate = f"ends in {each.year}" if each.took_effect else "never takes effect"
            yield f"{what} {fate}, because {each.later} replaces it."


def _part_text(part: Definition) -> str:
    lead = [f"{part_label(part)}." if is_provision(part) else f"{part.description.rstrip('.')}."]
    own = [change for layer, change in part.values if layer != ASSUMPTIONS_LAYER]
    others = [_OTHER_ASSUMPTIONS] * (len(own) < len(part.values))
    return " ".join([*lead * bool(part.description), *others, *rule_sentences(own)])
