"""This checkout beside a release, in turns, on an idle Linux or macOS machine.

    python benchmarks/speed.py [--against COMMIT] [--turns N] [MEASURE ...]

Each turn of all the measures takes about ten minutes on two cores, and `large` needs 12 GB of memory.
"""

import argparse
import itertools
import platform
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from sides import Side
from toys import mesa_rate, numba_rate

from bendpoint.calibration.support.threads import thread_count
from bendpoint.institutions.rules import current_law
from bendpoint.runs.engine.simulation import simulate

Figures = dict[tuple[str, float], float]  # by label, and the least gain over the release that is wanted

_fresh = itertools.count(1)  # so that no reform is ever found stored
# A release that has no `finances_only` makes every view but `people` in any case, and is timed once.
_FURTHER = """
import inspect, sys, time
from bendpoint.runs import run
def seconds(scenario, **terms):
    start = time.perf_counter()
    run(scenario, db=sys.argv[1], **terms)
    return time.perf_counter() - start
has_finances = "finances_only" in inspect.signature(run).parameters
seconds("current-law+cola_change=-0.001", people=False)
if has_finances:
    seconds("current-law+cola_change=-0.002", finances_only=True)
for scenario in sys.argv[2:]:
    finances = has_finances and scenario != "personal-accounts" and seconds(scenario, finances_only=True)
    views = seconds(scenario, people=False)
    print(finances or views, views)
"""


def first(side: Side) -> Figures:
    for cache in "BENDPOINT_CACHE", "NUMBA_CACHE_DIR":
        shutil.rmtree(side.environment[cache], ignore_errors=True)
    return {("The very first run, compiling included, s", 1.5): side.bendpoint("run").seconds}


def further(side: Side) -> Figures:
    scenarios = "ocact-b1.2", "plan-johnson", "personal-accounts"
    side.once("run", "plan-johnson+personal-accounts", "--sample", 500_000)  # compiles what they add
    printed = side.python("-c", _FURTHER, side.new("runs.db"), *scenarios).output
    formula, johnson, accounts = (list(map(float, line.split())) for line in printed.splitlines())
    return {
        ("A further reform, finances only: a formula change, s", 6): formula[0],
        ("The same for `plan-johnson`, s", 6): johnson[0],
        ("With every view but `people`: a formula change, s", 2.5): formula[1],
        ("The same for `plan-johnson`, s", 2.5): johnson[1],
        ("The same for `personal-accounts`, s", 2.5): accounts[1],
    }


def compare(side: Side) -> Figures:
    db, reform = str(side.folder / "compared.db"), side.folder / "reform.toml"
    side.once("compare", "current-law", "current-law", "--no-people", db=db)
    reform.write_text(f"[rules]\ncola_change = {-next(_fresh) / 10_000}\n")
    measured = side.bendpoint("compare", "current-law", reform, "--no-people", db=db)
    return {("`compare --no-people` of a new reform, in a new process, s", 2.2): measured.seconds}


def memory(sample: int) -> Callable[[Side], Figures]:
    def take(side: Side) -> Figures:
        measured = side.bendpoint("run", "--sample", sample, BENDPOINT_CACHE=side.new("cache"))
        return {(f"Peak memory at 1 in {sample:,}, with no lives cached, GB", 1): measured.gigabytes}

    return take


def export(side: Side) -> Figures:
    """A release that cannot export histories is timed on a default run, of which five are allowed."""
    if "PYTHONPATH" in side.environment:
        measured = side.bendpoint("run")
    else:
        measured = side.bendpoint("export", "person_years", "current-law", "-o", side.new("lives.parquet"))
    return {
        ("Every life year by year to Parquet, against a default run, s", 0.2): measured.seconds,
        ("Its peak memory, GB", 0.67): measured.gigabytes,
    }


MEASURES = {
    "first": first,
    "further": further,
    "compare": compare,
    "export": export,
    "memory": memory(2000),
    "large": memory(200),
}


def print_rates() -> None:
    """The model draws its lives and steps them, as the toys do."""
    simulate(current_law(), 200_000, keep=False)
    start = time.perf_counter()
    people = simulate(current_law(), seed=2, keep=False).lives.people
    model = (people.gone - people.arrival).sum() / 12 / (time.perf_counter() - start)
    rates = {"the model": model, "a toy in plain Mesa": mesa_rate(), "a toy in Numba": numba_rate()}
    print(
        "\nMillion person-years a second:",
        ", ".join(f"{name} {rate / 1e6:.3g}" for name, rate in rates.items()),
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("measures", nargs="*", default=list(MEASURES), help=", ".join(MEASURES))
    parser.add_argument("--against", default="b916599")
    parser.add_argument("--turns", type=int, default=3)
    given = parser.parse_args()
    print(f"{platform.platform()}, {thread_count()} threads, medians of {given.turns}\n")
    print(f"| Measure | {given.against} | Now | Gain | Wanted |\n| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        sides = Side.of_commit(given.against, Path(folder, "then")), Side.checkout(Path(folder, "now"))
        for side in () if "first" in given.measures else sides:
            side.bendpoint("run", "--no-people")  # compiles, and fills the cache
        for name in filter(given.measures.__contains__, MEASURES):
            turns = [[MEASURES[name](side) for side in sides] for _ in range(given.turns)]
            for label, wanted in turns[0][0]:
                then, now = (
                    statistics.median(turn[side][label, wanted] for turn in turns) for side in (0, 1)
                )
                print(f"| {label} | {then:.3g} | {now:.3g} | {then / now:.2f} | {wanted} |", flush=True)
    print_rates()


if __name__ == "__main__":
    main()
