"""What a plan is, and the plans that the installed plug-ins bring. docs/plugins.md is the guide."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple, Protocol

import pandas as pd

from ...institutions.plugins import Installed, by_name

if TYPE_CHECKING:
    from ...agents.cohort.members import Members
    from ...calibration.support.arrays import Flags, Floats, Ints
    from ...institutions.finance.books import Institution
    from ...institutions.finance.system import System
    from ...institutions.rules import Rules
    from .state import RunState


class Measure(NamedTuple):
    """How a headline figure is shown."""

    label: str
    style: str = ",.1f"  # as `format` takes it
    missing: str = "none"  # in place of a figure that does not exist
    unit: float = 1  # the figure is divided by it


class Promise(NamedTuple):
    """A yearly flow whose worth depends on the markets. `risk` gives its spread, and `value` its price."""

    flow: str  # its name in `risk`
    valued_as: str  # and in `value`
    label: str


@dataclass(frozen=True)
class Results:
    """`measures` go to the view `plan_results`, and each table to the plug-in's view of that name."""

    measures: Mapping[str, float | None] = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)


@dataclass(frozen=True)
class Chart:
    """For the report: a line or bars for each column, against the index."""

    title: str
    unit: str
    data: pd.DataFrame
    kind: Literal["lines", "stacked bars"] = "lines"


class StoredRun(Protocol):
    @property
    def scenario(self) -> str: ...
    def table(self, view: str) -> pd.DataFrame: ...


class Outcome(NamedTuple):
    """What a plan may need of a finished run, beyond its own books."""

    simulation: "RunState"
    with_people: bool  # whether tables with a row for each person are wanted
    whole_lives: bool = True  # if not, the run has stopped at the horizon, and only its finances are wanted

    @property
    def quintiles(self) -> "Ints":
        """Of lifetime earnings, by person."""
        return self.simulation.ranks.earnings_quintile


class Plan:
    """A plan deals with people and settles with the other institutions. Override what yours needs."""

    name: str  # set it on the class
    title: ClassVar[str] = ""  # of its section in the report
    about: ClassVar[str] = ""  # that section's text
    measures: ClassVar[Mapping[str, Measure]] = {}
    events: ClassVar[Mapping[str, str]] = {}  # labels for those of `happenings`
    # Views that `compare` shows of the reform, each with what makes its title and text for a birth decade.
    compared: ClassVar[Mapping[str, Callable[[pd.DataFrame, int], tuple[str, pd.DataFrame]]]] = {}
    # "module:name" of its own `risks.plans.Repricing`, if scaling its transfers would not do.
    repricing: ClassVar[str] = ""
    outlasts_ledger: ClassVar[bool] = False  # whether its measures need the years after the horizon
    is_personal: ClassVar[bool] = False  # whether it deals with a household alike, whoever else there is
    bytes_a_person: ClassVar[int] = 1000  # for the memory check

    def __init__(self, system: "System") -> None:
        self.system, self.books = system, system.books

    @classmethod
    def applies(cls, rules: "Rules") -> bool:
        """Whether a scenario has this plan in any year."""
        raise NotImplementedError

    def deal(self, members: "Members") -> None:
        """Take contributions and make payments, once the year's earnings and benefits are known."""

    def wage_indexed_benefit(self, members: "Members") -> "Floats":
        """What each would be scheduled without price indexing of the formula. It steps people again."""
        from .wage_indexed import wage_indexed

        return wage_indexed(members.rolls, self.books, members.year).world.benefit[members.person_id]

    def offsets(self, person_id: "Ints") -> "Floats | float":
        """For a personal plan: what it kept back of these people's benefits in the year just dealt."""
        return 0.0

    def settle(self, year: int) -> None:
        """Deal with the markets and other institutions. In `risk`, each amount is an array of paths."""

    def institutions(self) -> "Mapping[str, Institution]":
        """Those that settle for it, in order and by name."""
        return {self.name: self}

    def results(self, outcome: Outcome) -> Results:
        return Results()

    def explain(self, person_id: int) -> Iterable[tuple[str, str, str]]:
        """Steps for `bendpoint explain`: each a name, a value, and how it came about."""
        return ()

    @classmethod
    def shown(cls, measures: Mapping[str, float]) -> list[tuple[str, str]]:
        """Each stored measure's label and text, with those that have labels first."""
        rows = []
        for name in dict.fromkeys([*(each for each in cls.measures if each in measures), *measures]):
            how, value = cls.measures.get(name, Measure(name)), measures[name]
            rows.append((how.label, how.missing if pd.isna(value) else format(value / how.unit, how.style)))
        return rows

    @classmethod
    def verdict(cls, measures: Mapping[str, float]) -> str:
        """A sentence to follow the measures."""
        return ""

    @classmethod
    def charts(cls, run: StoredRun) -> Iterable[Chart]:
        return ()

    @classmethod
    def promises(cls, rules: "Rules") -> Iterable[Promise]:
        return ()

    def promised(self) -> "Mapping[str, Floats]":
        """Each promise's flow, by path and by year of the ledger."""
        return {}

    def happenings(self) -> "Mapping[str, Flags]":
        """Whether each of its `events` happens, by path and by year of the ledger."""
        return {}


@cache
def installed_plans() -> dict[str, type[Plan]]:
    return by_name("plan", _checked_plans)


def plans_under(rules: "Rules") -> list[type[Plan]]:
    return [plan for plan in installed_plans().values() if plan.applies(rules)]


def promises_under(rules: "Rules") -> list[Promise]:
    return [promise for plan in plans_under(rules) for promise in plan.promises(rules)]


def measures_of(plan_results: pd.DataFrame, plan: str) -> dict[str, float]:
    own = plan_results.loc[plan_results.plan == plan]
    return dict(zip(own.measure, own.value, strict=True))


def _checked_plans(plugin: Installed) -> Iterator[tuple[str, type[Plan]]]:
    for plan in plugin.plans:
        if not (isinstance(plan, type) and issubclass(plan, Plan)):
            raise plugin.refusal(
                f"lists {plan!r} among its plans, which is no subclass of bendpoint.runs.Plan"
            )
        if not (isinstance(getattr(plan, "name", None), str) and plan.name):
            raise plugin.refusal(f"brings the plan {plan.__name__}, which has no name")
        if plan.applies.__func__ is Plan.applies.__func__:
            raise plugin.refusal(f"brings the plan {plan.name}, which has no method `applies`")
        yield plan.name, plan
