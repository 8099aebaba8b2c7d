"""One simulation to be made, in a form that can be sent to another process or machine."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING

import pandas as pd

from ..calibration.errors import InputError
from ..calibration.tables import calibration_version
from .defaults import default_sample
from .provenance import code_version
from .scenarios import Scenario
from .scenarios.definition import located
from .store.records import RunKey

if TYPE_CHECKING:
    from .simulation import Simulation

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

    @classmethod
    def checked(cls, scenario: Scenario, sample: int | None, seed: int, people: bool = True) -> "Job":
        sample = default_sample() if sample is None else sample
        return cls(
            scenario,
            whole_number("--sample", sample, 1, LARGEST_SAMPLE),
            whole_number("--seed", seed, 0, LARGEST_SEED),
            people,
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
        )

    def simulation(self, progress: Progress | None = None) -> "Simulation":
        # The model takes a second to import, which a run that is already stored need not spend.
        from .simulation import simulate

        with located(self.scenario.definitions[-1].place):
            return simulate(self.scenario.rules, self.sample, self.seed, progress=progress)

    def tables(self, progress: Progress | None = None) -> Tables:
        from .outcomes import result_tables

        return result_tables(self.simulation(progress), people=self.people)


def whole_number(option: str, value: object, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{option} is {value!r}; use a whole number from {least} to {most}")
    return int(value)
