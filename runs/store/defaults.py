"""What a run uses when it is not told otherwise, on the command line and in Python alike."""

import os

from ...calibration.support.errors import InputError

SCENARIO = "current-law"
SEED = 1
SAMPLE = 2000
DATABASE = "bendpoint.db"
PATHS = 10_000
KAPPA, EQUITY_PREMIUM = 0.15, 0.051  # Geanakoplos and Zeldes (2009)
COMPARED_YEARS = (2050,)


def default_database() -> str:
    return os.environ.get("BENDPOINT_DB") or DATABASE


def default_sample() -> int:
    text = os.environ.get("BENDPOINT_SAMPLE") or str(SAMPLE)
    if not text.isdecimal():
        raise InputError(f"BENDPOINT_SAMPLE is {text!r}; use a whole number, as in {SAMPLE}")
    return int(text)


DESIGN_RUNS = 42  # beyond those of each candidate alone
