"""This checkout beside an earlier commit, in turns, on an idle Linux or macOS machine.

    python benchmarks/speed.py [--against COMMIT] [--turns N] [MEASURE ...]

All the measures in five turns take about 45 minutes on two cores, and `large` needs 16 GB of memory.
"""

import argparse
import itertools
import platform
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from sides import Side
from toys import mesa_rate, numba_rate

from bendpoint.calibration.support.threads import thread_count
from bendpoint.institutions.rules import current_law
from bendpoint.runs.engine.simulation import simulate

_fresh = itertools.count(1)  # so that no reform is ever found stored
_FURTHER = """
import time
from bendpoint.runs import run
for scenario in "current-law", "{scenario}+cola_change=-0.001", "{scenario}+cola_change=-0.002":
    start = time.perf_counter()
    run(scenario, db="{db}", people=False)
print(time.perf_counter() - start)
"""


def compare(side: Side) -> list[float]:
    db, reform = str(side.folder / "compared.db"), side.folder / "reform.toml"
    for _ in range(1 if Path(db).exists() else 2):
        reform.write_text(f"[rules]\ncola_change = {-next(_fresh) / 10_000}\n")
        seconds = side.bendpoint("compare", "current-law", reform, db=db).seconds
    return [seconds]


def further(scenario: str) -> Callable[[Side], list[float]]:
    return lambda side: [
        float(side.python("-c", _FURTHER.format(scenario=scenario, db=side.new("x.db"))).output)
    ]


def uncached(side: Side) -> list[float]:
    return list(side.bendpoint("run", BENDPOINT_CACHE=side.new("cache"))[:2])


def first(side: Side) -> list[float]:
    return [
        side.bendpoint("run", BENDPOINT_CACHE=side.new("cache"), NUMBA_CACHE_DIR=side.new("code")).seconds
    ]


def large(side: Side) -> list[float]:
    measured = side.bendpoint("run", "--sample", 200, BENDPOINT_CACHE=side.new("cache"))
    return [measured.gigabytes, measured.seconds / uncached(side)[0]]


class Measure(NamedTuple):
    take: Callable[[Side], list[float]]
    rows: dict[str, str]  # each figure's label, and its target


MEASURES = {
    "compare": Measure(compare, {"`compare` of a new reform, in a new process, s": "ratio 0.25"}),
    "further": Measure(
        further("current-law"), {"A further reform in one process, aggregates only, s": "ratio 0.5"}
    ),
    "accounts": Measure(further("personal-accounts"), {"The same for `personal-accounts`, s": "ratio 0.33"}),
    "uncached": Measure(
        uncached, {"Default run, people stored, no lives cached, s": "ratio 1.2", "Its peak memory, GB": ""}
    ),
    "cached": Measure(
        lambda side: [side.bendpoint("run").seconds], {"Default run with lives cached, s": "ratio 0.5"}
    ),
    "first": Measure(first, {"The very first run, compiling included, s": "ratio 1.5"}),
    "large": Measure(large, {"Peak memory at 1 in 200, GB": "ratio 0.75", "1 in 200, in default runs": "11"}),
    "risk": Measure(
        lambda side: [side.bendpoint("risk").seconds], {"`risk` with 10,000 paths, s": "ratio 1.5"}
    ),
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
    parser.add_argument("--against", default="f91bef2")
    parser.add_argument("--turns", type=int, default=5)
    given = parser.parse_args()
    print(f"{platform.platform()}, {thread_count()} threads, medians of {given.turns}\n")
    print(f"| Measure | {given.against} | Now | Ratio | At most |\n| --- | ---: | ---: | ---: | --- |")
    with tempfile.TemporaryDirectory() as folder:
        sides = Side.of_commit(given.against, Path(folder, "then")), Side.checkout(Path(folder, "now"))
        for side in sides:  # compiles, and fills the cache
            side.bendpoint("run", "--no-people")
        for measure in map(MEASURES.__getitem__, given.measures):
            turns = [[measure.take(side) for side in sides] for _ in range(given.turns)]
            for place, (label, target) in enumerate(measure.rows.items()):
                then, now = (statistics.median(turn[side][place] for turn in turns) for side in (0, 1))
                print(f"| {label} | {then:.3g} | {now:.3g} | {now / then:.2f} | {target} |", flush=True)
    print_rates()


if __name__ == "__main__":
    main()
