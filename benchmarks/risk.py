"""What `bendpoint risk` costs against a default run, and how far its shortcuts are from full runs.

    python benchmarks/risk.py [--errors] [SCENARIO ...]

Each command is timed as a whole process on a new database, so `risk` also has to make and store its run.
"""

import argparse
import io
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import pandas as pd

PLANS = [
    "current-law",
    "personal-accounts",
    "personal-accounts-pozen",
    "new-fund",
    "trust-fund-equities",
    "target-fund",
]
PROCESSES = ["arma", "lognormal", "bootstrap", "cointegrated"]


class Measured(NamedTuple):
    seconds: float
    cpu_seconds: float
    gigabytes: float
    output: str


def measure(*arguments: str) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "bendpoint.runs.cli",
            *arguments,
            "--db",
            str(Path(folder) / "runs.db"),
        ]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            output = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"bendpoint {' '.join(arguments)} failed")
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Measured(
            time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9, output
        )


def costs(scenarios: list[str]) -> pd.DataFrame:
    measure("risk", "personal-accounts", "--sample", "200000", "--paths", "2")  # compiles
    _, median_run, _ = sorted(measure("run") for _ in range(3))  # one slow run would flatter every ratio
    rows = {"run": median_run} | {
        f"risk {name}": measure("risk", name, "--paths", "10000") for name in scenarios
    }
    table = pd.DataFrame(rows.values(), pd.Index(rows, name="command")).drop(columns="output")
    return table.assign(default_runs=table.seconds / table.seconds["run"]).reset_index()


def errors(scenarios: list[str], process: str, sample: int) -> pd.DataFrame:
    """In percent of gross scheduled cost: the worst year of the worst of 20 paths, and the mean."""
    rows = []
    for name in scenarios:
        options = f"--process {process} --sample {sample} --paths 20 --check 20 --table checks --format csv"
        checks = pd.read_csv(io.StringIO(measure("risk", name, *options.split()).output))
        size = checks[["cost_error_pct", "treasury_error_pct"]].abs()
        rows.append({"scenario": name, **size.max().add_prefix("worst_"), **size.mean().add_prefix("mean_")})
    return pd.DataFrame(rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scenarios", nargs="*", default=PLANS)
    parser.add_argument(
        "--errors", action="store_true", help="measure the errors, with 20 full runs a scenario"
    )
    parser.add_argument("--process", choices=PROCESSES, default="arma", help="for --errors")
    parser.add_argument("--sample", type=int, default=2000, help="for --errors")
    given = parser.parse_args()
    table = errors(given.scenarios, given.process, given.sample) if given.errors else costs(given.scenarios)
    print(table.to_string(index=False, float_format="{:.2f}".format))


if __name__ == "__main__":
    main()
