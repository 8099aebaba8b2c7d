"""Recomputes the scoreboard, says what got better and what got worse, and rewrites the manual from it.

    python benchmarks/scoreboard.py [TOPIC ...] [--data DIR] [--dry-run]

Without `--data` the benefit cases, careers and paths stay as they were.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import pandas as pd

from bendpoint.runs import validate
from bendpoint.runs.evidence import scoreboard
from bendpoint.runs.evidence.misses import cause_of
from bendpoint.runs.evidence.validation.topics import NEED_DATA, TOPICS
from bendpoint.runs.store.defaults import SAMPLE

MOST_LISTED = 40


def print_moves(moves: pd.DataFrame) -> None:
    columns = ["figure", "published", "computed_before", "computed", "tolerance"]
    for verdict, rows in moves.groupby("verdict"):
        listed = rows if "misses" in str(verdict) else rows.head(MOST_LISTED)
        print(f"\n{str(verdict).upper()}: {len(rows)}, largest first")
        print(listed[columns].to_string(index=False, float_format="{:.5g}".format, na_rep=""))
    if moves.empty:
        print("No figure moved beyond its noise.")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("topics", nargs="*", help=", ".join(TOPICS))
    parser.add_argument("--data", help="the published data, for cases, careers and paths")
    parser.add_argument("--dry-run", action="store_true", help="write nothing")
    given = parser.parse_args()
    if unknown := set(given.topics) - set(TOPICS):
        parser.error(f"there is no topic {unknown.pop()}")
    topics = [each for each in given.topics or TOPICS if each not in NEED_DATA or given.data]
    tables = [validate(topics, data=given.data, sample=each) for each in (SAMPLE, scoreboard.SMALL_SAMPLE)]
    before = scoreboard.scoreboard()
    after = scoreboard.updated(before, *tables)
    print_moves(scoreboard.moves(before, after))
    for figure in after.figure[~after.ok.fillna(True)]:
        if not cause_of(figure):
            print(f"NO CAUSE, so the tests will fail: {figure}")
    if not given.dry_run:
        scoreboard.write(after)
        subprocess.run([sys.executable, Path(__file__).parents[1] / "docs" / "generate.py"], check=True)


if __name__ == "__main__":
    main()
