"""How far each assumed constant moves the balance and poverty. It rewrites docs/sensitivity.md.

    python benchmarks/constants.py

Each constant takes a new process and new lives, so this takes about half an hour.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from bendpoint.calibration.people import assumed

SAMPLE, SEEDS, SHOWN = 5000, 5, 10
PAGE = Path(__file__).parents[1] / "docs" / "sensitivity.md"
OPENING = f"""# The constants that matter most

`python benchmarks/constants.py` writes this page. It changes each [assumed constant](constants.md) in turn,
and runs current law at 1 in {SAMPLE:,} with nothing refitted. A whole number, such as an age, rises by 2, and
any other falls by a quarter. Poverty is that of beneficiaries of 60 and over. The order is by the largest of
the three moves, each counted in its spread over seeds.

"""


def changed(value: Any) -> Any:
    match value:
        case (tuple(places), tuple(values)):
            return places, changed(values)
        case tuple(values):
            return tuple(map(changed, values))
        case int():
            return value + 2
    return 0.75 * value


def print_measures(name: str, seed: int) -> None:
    if name:  # before any module has imported it
        setattr(assumed, name, changed(getattr(assumed, name)))
    from bendpoint.runs.results.running.jobs import Job
    from bendpoint.runs.scenarios import load_scenario

    views = Job(
        load_scenario("current-law", Path(os.environ["NUMBA_CACHE_DIR"], "none.db")), SAMPLE, seed
    ).views()
    poverty = views.table("income_profiles").query(
        "population == 'beneficiaries 60+' and basis == 'scheduled' and characteristic == 'all'"
    )
    balance = views.table("summary").actuarial_balance_pct.iloc[-1]
    print(balance, *poverty.set_index("year").poverty_pct[[2024, 2050]])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"NUMBA_CACHE_DIR": folder, "BENDPOINT_CACHE_GB": "0"}

        def measures(name: str, seed: int = 1) -> list[float]:
            command = [sys.executable, __file__, name, str(seed)]
            found = [*map(float, subprocess.check_output(command, env=environment, text=True).split())]
            print(name or f"seed {seed}", *(f"{each:.3f}" for each in found), flush=True)
            return found

        seeds = pd.DataFrame([measures("", seed) for seed in range(1, SEEDS + 1)])
        constants = {
            each.name: each for each in assumed.constants() if each.source.startswith(assumed.ASSUMED)
        }
        moves = pd.DataFrame({name: measures(name) for name in constants}).T - seeds.iloc[0]
    largest = (moves.abs() / seeds.std()).max(axis=1).nlargest(SHOWN).index
    rows = [
        "| Constant | Meaning | 75-year balance, % of payroll | Poverty in 2024, points | In 2050 |",
        "| --- | --- | ---: | ---: | ---: |",
        *(
            "| `{}` | {} | {:+z.2f} | {:+z.1f} | {:+z.1f} |".format(
                name, constants[name].meaning, *moves.loc[name]
            )
            for name in largest
        ),
        "| | The standard deviation over {} seeds | {:.2f} | {:.1f} | {:.1f} |".format(SEEDS, *seeds.std()),
    ]
    idle = (moves.abs() < 2 * seeds.std()).all(axis=1).sum()
    closing = f"\n\nOf {len(moves)} constants, {idle} move none of the three by as much as twice that.\n"
    PAGE.write_text(OPENING + "\n".join(rows) + closing, encoding="utf-8")


if __name__ == "__main__":
    if sys.argv[1:]:
        print_measures(sys.argv[1], int(sys.argv[2]))
    else:
        main()
