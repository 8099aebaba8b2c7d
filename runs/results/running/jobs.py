"""One simulation to be made, in a form that can be sent to another process or machine."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from numbers import Integral
from typing import TYPE_CHECKING

import pandas as pd

from ....calibration.support.errors import InputError
from ....calibration.support.tables import calibration_version
from ....institutions.plugins import plugin_versions
from ...scenarios import Scenario
from ...scenarios.definition import located
from ...scenarios.stored import edited_names
from ...store.defaults import default_sample
from ...store.plugin_views import declared_views
from ...store.provenance import code_version
from ...store.records import RunKey

if TYPE_CHECKING:
    from ....agents.lives import Lives
    from ...engine.simulation import Simulation
    from ..views.on_demand import RunViews

Progress = Callable[[str, int, int], None]
Tables = dict[str, pd.DataFrame]

LARGEST_SEED = 2**32 - 1
LARGEST_SAMPLE = 1_000_000


@dataclass(frozen=True)
class Job:
    scenario: Scenario
    sample: int
    seed: int
    people: bool = True
    keep: bool = True  # in the cache, which a stream of replicates would only empty
    finances_only: bool = False
    histories: tuple[int, ...] = ()  # the birth years whose `person_years` are wanted

    @classmethod
    def checked(
        cls,
        scenario: Scenario,
        sample: int | None,
        seed: int,
        people: bool = True,
        finances_only: bool = False,
    ) -> "Job":
        declared_views()  # a plug-in's faulty view is refused now, and not after the simulation
        sample = default_sample() if sample is None else sample
        return cls(
            scenario,
            whole_number("--sample", sample, 1, LARGEST_SAMPLE),
            whole_number("--seed", seed, 0, LARGEST_SEED),
            people and not finances_only,
            finances_only=finances_only,
        )

    def key(self, replicates: int = 1) -> RunKey:
        return RunKey(
            scenario=self.scenario.name,
            rules_digest=self.scenario.rules.digest(),
            seed=self.seed,
            sample=self.sample,
            replicates=replicates,
            version=code_version(),
            calibration=calibration_version(),
            plugins=plugin_versions(),
            edited=", ".join(edited_names(self.scenario.definitions)),
        )

    def lives(self, progress: Progress | None = None) -> "Lives":
        import_mesa()
        from ...engine.samples import lives_under

        return lives_under(self.scenario.rules, self.sample, self.seed, progress, self.keep)

    def simulation(self, progress: Progress | None = None) -> "Simulation":
        return self.views(progress).whole

    def views(self, progress: Progress | None = None, keeps_years: bool = False) -> "RunViews":
        """Of the model as it opens. With `finances_only`, ask them for nothing else."""
        # The model takes a second to import, which a run that is already stored need not spend.
        import_mesa()
        from ...engine.simulation import open_model
        from ..views.on_demand import RunViews

        rules, place = self.scenario.rules, self.scenario.definitions[-1].place
        with located(place):
            model = open_model(
                rules, self.sample, self.seed, progress, None, self.keep, not self.finances_only
            )
        model.living.extras.keeps_accounts = bool(self.histories)
        return RunViews.stepping(model, place, progress, keeps_years)

    def tables(self, progress: Progress | None = None) -> Tables:
        return self.wanted(self.views(progress))

    def wanted(self, views: "RunViews") -> Tables:
        """What is to be stored."""
        return views.finances() if self.finances_only else views.everything(self.people)


def import_mesa() -> None:
    """Import it before the model does: it inspects the stack, which is slow from within other imports."""
    import_module("mesa")


def whole_number(option: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{option} is {value!r}; use a whole number from {least} to {most}")
    return int(value)
