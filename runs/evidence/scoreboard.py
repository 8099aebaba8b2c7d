"""The scoreboard: every figure of `validate`, as last computed. `benchmarks/scoreboard.py` rewrites it.

`computed` is at the default sample. `small_sample` is the same figure on few enough people for CI to check.
`passed_at` is what a figure was when it last passed, if it misses now.
"""

from pathlib import Path

import numpy as np
import pandas as pd

FILE = Path(__file__).with_name("scoreboard.csv")
SMALL_SAMPLE = 20_000
KEY = ["topic", "figure"]
COLUMNS = [*KEY, "published", "computed", "tolerance", "role", "small_sample", "passed_at"]
# A seed draws the same people on any processor, so only the order of sums can move a figure by itself.
NOISE_SHARE, NOISE_FLOOR = 0.001, 0.0001


def scoreboard() -> pd.DataFrame:
    return with_verdicts(pd.read_csv(FILE))


def with_verdicts(board: pd.DataFrame) -> pd.DataFrame:
    """Adds each figure's `gap` from the published one, and whether that is `ok`: null without a tolerance."""
    gap = (board.computed - board.published).abs()
    ok = (gap <= board.tolerance + 1e-9).astype("boolean").mask(gap.isna() | board.tolerance.isna())
    return board.assign(gap=gap, ok=ok)


def has_moved(before: pd.Series, after: pd.Series) -> np.ndarray:
    """Beyond their noise. So has a figure that comes or goes."""
    return ~np.isclose(after, before, NOISE_SHARE, NOISE_FLOOR, equal_nan=True)


def updated(board: pd.DataFrame, default: pd.DataFrame, small: pd.DataFrame) -> pd.DataFrame:
    """The board with the figures of two runs of `validate`, which need not cover it all."""
    fresh = default.merge(small[[*KEY, "computed"]].rename(columns={"computed": "small_sample"}), on=KEY)
    fresh = with_verdicts(fresh).merge(
        board[[*KEY, "computed", "ok", "passed_at"]], "left", on=KEY, suffixes=("", "_before")
    )
    passed_at = fresh.computed_before.where(fresh.ok_before.fillna(False), fresh.passed_at)
    fresh["passed_at"] = passed_at.where(~fresh.ok.fillna(True))
    kept = board[~board.topic.isin(fresh.topic)]
    return with_verdicts(pd.concat([kept[COLUMNS], fresh[COLUMNS]]).sort_values("topic", kind="stable"))


def moves(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The figures that differ, each with a `verdict`. The largest move for its tolerance comes first."""
    both = before.merge(after, "outer", on=KEY, suffixes=("_before", ""), indicator="place")
    terms = has_moved(both.published_before, both.published) | has_moved(
        both.tolerance_before, both.tolerance
    )
    passed, passes = both.ok_before.fillna(False), both.ok.fillna(False)
    verdicts = {
        "gone": both.place == "left_only",
        "new": both.place == "right_only",
        "passed, and now misses": passed & ~passes,
        "other terms": terms | (both.role_before != both.role),
        "missed, and now passes": ~passed & passes,
        "": ~has_moved(both.computed_before, both.computed),
        "worse": both.gap > both.gap_before,
        "better": both.gap < both.gap_before,
    }
    both["verdict"] = np.select(
        [np.asarray(each, bool) for each in verdicts.values()], list(verdicts), "moved"
    )
    both["size"] = (both.computed - both.computed_before).abs() / both.tolerance.fillna(both.computed.abs())
    return both[both.verdict != ""].sort_values("size", ascending=False)


def write(board: pd.DataFrame) -> None:
    board[COLUMNS].to_csv(FILE, index=False, float_format="%.6g", lineterminator="\n")
