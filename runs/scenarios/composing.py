"""How a scenario's definitions become one set of rules, with each provision on its own terms.

Provisions whose terms do not collide both act. Otherwise the later replaces the earlier whole, from its own
start. What a user writes replaces nothing: it changes the terms that it names.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...calibration.support.errors import InputError
from ...institutions.rules import Rules, catalog, current_law
from ...institutions.rules.mechanisms import Terms, collisions, has_effect, mechanisms, needed_rules, terms_of
from ...institutions.rules.packages import Package, Variant
from ...institutions.rules.rule import Replacement
from ..store.defaults import SCENARIO as CURRENT_LAW
from .definition import BUILT_IN, Definition, first_year, lineages, located
from .shipped import builtin_definition, is_package

Keeps = Callable[[Definition, str], bool]  # whether a definition's changes to a rule are made


@dataclass(frozen=True)
class Part:
    """What is replaced whole: a provision, or one mechanism of a package's own rules."""

    definition: Definition
    terms: Terms

    @cached_property
    def start(self) -> int:
        return first_year(change for steps in self.terms.values() for change in steps)


@dataclass(frozen=True)
class Ending:
    """`part` is in force until `later` starts."""

    part: Part
    later: Part
    colliding: Sequence[str]

    @property
    def is_void(self) -> bool:
        return self.later.start <= self.part.start

    def ended_rules(self) -> set[str]:
        """All but those that price what has accrued under the part, unless the later one prices it anew."""
        return {
            name
            for name in self.part.terms
            if self.is_void or not catalog()[name].outlasts or has_effect(name, self.later.terms)
        }

    def record(self) -> Replacement:
        earlier = self.part.definition
        own = sorted(self.part.terms) if is_package(earlier) else []
        names = earlier.name, self.later.definition.name
        return Replacement(
            *names, ", ".join(own), self.later.start, ", ".join(self.colliding), not self.is_void
        )


class Composition:
    """The parts of some definitions, the first of which is current law, and what becomes of each."""

    def __init__(self, definitions: Sequence[Definition]) -> None:
        self._definitions, self._lineages = definitions, lineages(definitions)
        self._endings = self._find_endings([part for each in definitions[1:] for part in _parts(each)])

    def rules(self) -> Rules:
        years = sorted({0, *(each.later.start for each in self._endings if not each.is_void)})
        variants = {
            Variant(year, reader): rules for year in years for reader, rules in self._era(year).items()
        }
        if len(variants) == 1 and not self._endings:
            return variants[Variant()]
        return Package(variants, [each.record() for each in self._endings])

    def acting(self) -> list[Definition]:
        """The definitions, less the changes that are replaced before they start."""
        void = self._ended(0)
        return [
            each.keeping(lambda name, each=each: (each.name, name) not in void) for each in self._definitions
        ]

    def _find_endings(self, parts: Sequence[Part]) -> list[Ending]:
        """From the last part back, since one that never takes effect replaces nothing."""
        endings, replacers = [], []
        for part in reversed(parts):
            found = [
                Ending(part, later, colliding)
                for later in replacers
                if part.definition.name not in self._lineages[later.definition.name]  # which it amends
                and (colliding := collisions(part.terms, later.terms))
            ]
            ending = min(found, key=lambda each: each.later.start, default=None)
            if ending:
                _check_divisible(ending)
                endings.insert(0, ending)
            if part.definition.source == BUILT_IN and not (ending and ending.is_void):
                replacers.append(part)
        return endings

    def _ended(self, year: int) -> set[tuple[str, str]]:
        """The names of each definition and rule that has been replaced by the era that opens in `year`."""
        return {
            (each.part.definition.name, name)
            for each in self._endings
            if each.is_void or each.later.start <= year
            for name in each.ended_rules()
        }

    def _era(self, year: int) -> dict[str, Rules]:
        """An era's rules, by reader. It leaves out the provisions that are over, or yet to replace one."""
        absent = self._ended(year) | {
            (each.later.definition.name, name)
            for each in self._endings
            if year < each.later.start and not each.is_void
            for name in each.later.terms
        }
        own = [
            each.keeping(lambda name, each=each: (each.name, name) not in absent)
            for each in self._definitions
        ]
        named = {name for each in own[1:] for name in each.rule_names}
        shared = {name: readers for name in named if (readers := _readers_at_odds(name, own[1:]))}
        by_reader = {
            reader: _laid(own, _as_read_by(reader, shared)) for reader in {""}.union(*shared.values())
        }
        for carrier in {name for each in self._definitions[1:] for name in each.rule_names}:
            if catalog()[carrier].carries:
                by_reader[carrier] = _laid(own, self._carried_by(carrier, own))
        return by_reader

    def _carried_by(self, carrier: str, definitions: Sequence[Definition]) -> Keeps:
        """The terms that stand beside the carrier, and amendments of them. A user's takes what it extends."""
        setters = [each for each in definitions[1:] if carrier in each.rule_names]
        members = {each.name for each in setters}.union(
            *(self._lineages[each.name] for each in setters if each.source != BUILT_IN)
        )
        named = {name for each in definitions[1:] if each.name in members for name in each.rule_names}

        def keeps(definition: Definition, name: str) -> bool:
            amends = name in named and not members.isdisjoint(self._lineages[definition.name])
            return definition.name in (CURRENT_LAW, *members) or catalog()[name].assumption or amends

        return keeps


def collide(earlier: Sequence[Definition], later: Sequence[Definition]) -> bool:
    """Whether a provision among the later definitions would replace any of the earlier."""
    replacers = [part for each in later if each.source == BUILT_IN for part in _parts(each)]
    return any(
        collisions(part.terms, other.terms)
        for each in earlier
        for part in _parts(each)
        for other in replacers
    )


def _parts(definition: Definition) -> Iterator[Part]:
    """Assumptions are no part of a law, unless a provision was written with them."""
    terms = terms_of(definition.changes)
    law = [name for name in terms if not catalog()[name].assumption]
    for names in mechanisms(law) if is_package(definition) else [list(terms)] * bool(law):
        yield Part(definition, {name: terms[name] for name in names})


def _check_divisible(ending: Ending) -> None:
    if ending.is_void:
        return
    earlier, later = ending.part.terms, ending.later.terms
    for name in sorted(earlier.keys() | later.keys()):
        rule = catalog()[name]
        values = [[step.value for step in terms.get(name, [])] for terms in (earlier, later)]
        if not (rule.follows_the_years or rule.law_only or values[0] == values[1]):
            raise InputError(
                f"{ending.later.definition.name} cannot replace {ending.part.definition.name} midway, in "
                f"{ending.later.start}, because {name} is dated by {rule.dated_by}; leave one of them out"
            )


def _readers_at_odds(name: str, definitions: Sequence[Definition]) -> set[str]:
    """The mechanisms in use that read a term, if they disagree on it. "" stands for all without a copy."""
    separate = catalog()[name].separate_for
    in_use = (
        needed_rules(name) & {rule for each in definitions for rule in each.rule_names} if separate else ()
    )
    readers = {reader if reader in separate else "" for reader in in_use}
    setters = [each for each in definitions if name in each.rule_names]
    sources = {tuple(each.name for each in setters if _reaches(each, name, reader)) for reader in readers}
    return readers if len(sources) > 1 else set()


def _reaches(definition: Definition, name: str, reader: str) -> bool:
    """A provision's value for a shared term reaches only the mechanisms that it sets."""
    own = set(catalog()[name].separate_for) & definition.rule_names
    return definition.source != BUILT_IN or definition.name == CURRENT_LAW or reader in own or not own


def _as_read_by(reader: str, shared: Mapping[str, set[str]]) -> Keeps:
    return lambda definition, name: reader not in shared.get(name, ()) or _reaches(definition, name, reader)


def _laid(definitions: Sequence[Definition], keeps: Keeps) -> Rules:
    rules = current_law()
    for definition in definitions:
        if definition.name == CURRENT_LAW and definition.terms == builtin_definition(CURRENT_LAW).terms:
            continue
        changes = [change for change in definition.changes if keeps(definition, change.rule)]
        if changes or definition.attached:
            with located(definition.place):
                rules = rules.changed(*changes, attached=definition.attached)
    return rules
