"""Speed and memory beside their targets: `python benchmarks/speed.py`, on an idle Linux or macOS machine.

It takes about three minutes, and the large sample needs 11 GB of memory; `--skip-large` leaves that out.
"""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from toys import mesa_rate, numba_rate

from bendpoint.agents.entitlements import apply_law
from bendpoint.agents.lives import Lives, draw_lives, new_people
from bendpoint.agents.lives.conditions import reference_law
from bendpoint.agents.threads import THREADS_VARIABLE, thread_count
from bendpoint.calibration.timeline import NEVER
from bendpoint.institutions.rules import current_law
from bendpoint.runs import run
from bendpoint.runs.simulation import simulate_lives

REFORMS = ["ocact-a3", "ocact-b1.2", "ocact-c1.4", "ocact-e2.2", "ocact-b5.2"]
FUNDED_PLANS = ["trust-fund-equities", "target-fund", "personal-accounts"]


class Row(NamedTuple):
    measure: str
    value: float
    at_most: float | None = None
    at_least: float | None = None

    def __str__(self) -> str:
        target, met = "", ""
        if self.at_most is not None:
            target, met = f"at most {self.at_most:g}", "yes" if self.value <= self.at_most else "NO"
        if self.at_least is not None:
            target, met = f"at least {self.at_least:g}", "yes" if self.value >= self.at_least else "NO"
        return f"| {self.measure} | {self.value:.3g} | {target} | {met} |"


def command(*arguments: object, **environment: str) -> tuple[float, float]:
    """Seconds and peak gigabytes of one `bendpoint` process."""
    start, line = time.perf_counter(), [sys.executable, "-m", "bendpoint.runs.cli", *map(str, arguments)]
    process = subprocess.Popen(line, stdout=subprocess.DEVNULL, env=os.environ | environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(line)} failed")
    return time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def whole_processes(folder: Path, large: bool) -> Iterator[Row]:
    cache = {"NUMBA_CACHE_DIR": str(folder / "cache")}
    yield Row("first run, compiling included, s", command("run", "--db", folder / "first.db", **cache)[0], 45)
    runs = [command("run", "--db", folder / f"{each}.db", **cache) for each in range(3)]
    time_taken, memory = map(statistics.median, zip(*runs, strict=True))
    yield Row("default run, storing included, s", time_taken, 10)
    yield Row("its peak memory, GB", memory, 1.5)

    database = folder / "0.db"
    before = database.stat().st_size
    command("run", "ocact-e2.2", "--db", database, **cache)
    yield Row(
        "database growth for a reform with every person, MB", (database.stat().st_size - before) / 1e6, 60
    )
    yield Row("`bendpoint --help`, s", statistics.median(command("--help")[0] for _ in range(5)), 0.3)
    query = "sql", "SELECT * FROM cohort_outcomes WHERE birth_year = 1980", "--db", database
    yield Row("`bendpoint sql` on one cohort, s", statistics.median(command(*query)[0] for _ in range(5)), 1)
    if large:
        longer, larger = command("run", "--sample", 200, "--db", folder / "large.db", **cache)
        yield Row("1 in 200, times the default's time", longer / time_taken, 12)
        yield Row("1 in 200, times the default's memory", larger / memory, 10)


def retirement_cases(lives: Lives) -> Lives:
    """The workers born in 1940-2030 who reach 70, without families, each paid until just after claiming."""
    everyone = lives.people
    chosen = (
        (everyone.birth_year >= 1940)
        & (everyone.birth_year <= 2030)
        & (everyone.gone > everyone.born + 12 * 70)
    )
    chosen &= (everyone.onset == NEVER) & (np.count_nonzero(lives.earnings, axis=1) >= 15)
    people = new_people(int(chosen.sum()))
    for name in ("birth_year", "born", "arrival", "sex", "claim_age_months"):
        people[name] = everyone[name][chosen]
    people.death = people.gone = people.born + people.claim_age_months + 1
    return Lives(people, lives.earnings[chosen])


def in_this_process(folder: Path) -> Iterator[Row]:
    toy = statistics.median(mesa_rate() for _ in range(3))
    yield Row("(a) toy life, one Mesa agent a person, million person-years a second", toy / 1e6)
    yield Row("(b) toy life in Numba, million person-years a second", numba_rate() / 1e6)

    def run_seconds(name: str) -> float:
        return seconds(lambda: run(name, db=folder / "reforms.db", people=False))

    run_seconds("current-law")
    yield Row("each further reform, aggregates stored, s", statistics.median(map(run_seconds, REFORMS)), 2)
    for name in FUNDED_PLANS:
        yield Row(f"the same for `{name}`, s", run_seconds(name), 2)

    start = time.perf_counter()
    lives = simulate_lives(current_law(), draw_lives(current_law(), 2000, 1)).lives
    rate = (lives.people.gone - lives.people.arrival).sum() / 12 / (time.perf_counter() - start)
    yield Row("full model, million person-years a second", rate / 1e6)
    yield Row("full model, times baseline (a)", rate / toy, at_least=8)

    cases = retirement_cases(lives)
    with patch.dict(os.environ, {THREADS_VARIABLE: "1"}):
        taken = statistics.median(seconds(lambda: apply_law(reference_law(), cases)) for _ in range(15))
    yield Row(
        "benefit engine on one core, thousand retiring workers a second",
        len(cases.people) / taken / 1e3,
        at_least=500,
    )


def main() -> None:
    print(f"{platform.platform()}, Python {platform.python_version()}, {thread_count()} threads\n")
    print("| measure | measured | target | met |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for rows in (
            whole_processes(Path(folder), "--skip-large" not in sys.argv),
            in_this_process(Path(folder)),
        ):
            for row in rows:
                print(row, flush=True)


if __name__ == "__main__":
    main()
