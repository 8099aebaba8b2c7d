"""“Find me a package”: `design`, on a goal made from a few plain wishes."""

import tempfile
from pathlib import Path
from typing import Any

import tomli_w
from pydantic import BaseModel, ConfigDict, Field

from ....calibration.support.errors import InputError
from ...results.running.jobs import Progress
from ...search.designing import best_packages
from ...search.goal import read_goal
from ...store.database import Store

RUNS = 16
TODAYS_RATE = 0.124
ALWAYS_TRIED = ["ocact-e2.1", "ocact-e3.1", "ocact-b3.14", "ocact-b1.2", "ocact-b5.2"]


class Wishes(BaseModel):
    """The package must close the shortfall. Of those that do, it keeps the most of benefits."""

    model_config = ConfigDict(extra="forbid")

    highest_rate: float = Field(default=0.134, ge=TODAYS_RATE, le=0.2, description="Of the payroll tax.")
    keep_age: bool = False
    keep_cola: bool = False
    spare_lowest: bool = Field(
        default=True, description="The lowest fifth loses under 2% of benefits in 2050."
    )

    def goal(self) -> dict[str, Any]:
        candidates = ALWAYS_TRIED + ["ocact-c1.2"] * (not self.keep_age) + ["ocact-a3"] * (not self.keep_cola)
        spared = {"benefit_change_pct_quintile_1": {"at_least": -2}} if self.spare_lowest else {}
        rate = (
            {"payroll_tax_rate": [TODAYS_RATE, self.highest_rate]} if self.highest_rate > TODAYS_RATE else {}
        )
        return {
            "candidates": candidates,
            "ranges": rate,
            "constraints": {"actuarial_balance_pct": {"at_least": 0}} | spared,
            "aims": {"summarized_cost_rate_pct": "most"},
        }


def find_package(wishes: Wishes, sample: int, seed: int, progress: Progress) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "package.toml")
        path.write_text(tomli_w.dumps(wishes.goal()), encoding="utf-8")
        found = best_packages(
            read_goal(path, Store(Path(folder, "none.db"))), RUNS, sample, seed, 1, None, progress
        )
    if not found.answers:
        raise InputError(
            "No package that was tried closes the shortfall on those terms. Allow a higher tax rate."
        )
    best = next(iter(found.answers.values()))
    return {"extends": best["extends"][1:], "rules": best["rules"]}
