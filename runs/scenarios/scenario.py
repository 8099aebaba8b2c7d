"""A scenario that has been read: its definitions, and the rules that they make."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_REFORM_YEAR
from ...institutions.rules import Change, Rules, catalog
from ...institutions.rules.phasing import check_phase_ins
from .composing import Composition
from .definition import Definition, first_year, lineages, located
from .delays import delayed
from .settings import Settings, as_mapping, settings_definition
from .stored import check_values


@dataclass(frozen=True)
class Scenario:
    """Current law, then each scenario extended, once and in order, then the scenario itself.

    `definitions` are as written. `acting` has them after any delay, less what is replaced before it starts.
    One with a `refusal` can be looked at, and not run.
    """

    definitions: tuple[Definition, ...]
    rules: Rules
    acting: tuple[Definition, ...] = ()
    refusal: str = ""

    @classmethod
    def of(cls, definitions: Iterable[Definition]) -> "Scenario":
        """A scenario to run."""
        return cls.opened(definitions).runnable()

    @classmethod
    def opened(cls, definitions: Iterable[Definition]) -> "Scenario":
        """A scenario to look at."""
        definitions = tuple(definitions)
        for definition in definitions:
            if definition.stored:
                check_values(definition)
        composition = Composition(delayed(definitions))
        rules, acting = composition.rules(), tuple(composition.acting())
        return cls(definitions, rules, acting, next(_refusals(definitions, acting), ""))

    def runnable(self) -> "Scenario":
        if self.refusal:
            raise InputError(self.refusal)
        return self

    @property
    def name(self) -> str:
        return self.definitions[-1].name

    @property
    def description(self) -> str:
        return self.definitions[-1].description

    @property
    def in_effect(self) -> list[Definition]:
        """Its definitions as written, but for those that are replaced before they start."""
        pairs = zip(self.definitions, self.acting, strict=True)
        return [written for written, acting in pairs if acting.values or not written.values]

    @property
    def assumed(self) -> list[str]:
        return [term for definition in self.in_effect for term in definition.assumed]

    @property
    def changes(self) -> list[Change]:
        """What it changes in current law."""
        return [change for definition in self.acting[1:] for change in definition.changes]

    def with_settings(self, settings: Settings, option: str = "--set") -> "Scenario":
        if not (mapping := as_mapping(settings)):
            return self
        start = self.rules.first_reform_year
        return Scenario.of((*self.definitions, settings_definition(self.name, mapping, option, start)))


def _refusals(written: Sequence[Definition], acting: Sequence[Definition]) -> Iterator[str]:
    """Why a scenario that can be read would not mean what it says."""
    for each in written:
        if each.idle_start not in (None, FIRST_REFORM_YEAR):  # which the explorer's files all have
            yield f"{each.place}: {idle_start_text(each, written)}"
    for place, each in enumerate(acting):
        if any(change.phase_in > 1 and catalog()[change.rule].zero_is_off for _, change in each.values):
            try:
                with located(each.place):
                    check_phase_ins(each.changes, Composition(acting[:place]).rules())
            except InputError as error:
                yield str(error)


def idle_start_text(definition: Definition, definitions: Sequence[Definition]) -> str:
    start, extended = definition.idle_start or 0, lineages(definitions)[definition.name]
    years = start - first_year(
        change for each in definitions[1:] if each.name in extended for change in each.changes
    )
    fix = f"write delay = {years}" if years > 0 else "use `delay`, which counts years"
    return (
        f"start is {start}, which moves nothing: it dates only the file's own rules that have no year. "
        f"To put off the whole reform, {fix}"
    )
