"""The papers, and the modules of this package that recompute them."""

import difflib
from dataclasses import dataclass
from importlib import import_module

import pandas as pd

from ....calibration.support.errors import InputError
from ..figures import figure_table
from .findings import Findings, Sampling


@dataclass(frozen=True)
class Paper:
    citation: str
    parts: tuple[str, ...]  # modules that each have `findings(sampling: Sampling) -> Findings`


PAPERS = {
    "new-fund": Paper(
        "Modigliani, Ceprini and Muralidhar (1999), A Solution to the Social Security Crisis",
        ("new_fund_rates", "new_fund_transition", "new_fund_capital"),
    ),
    "personal-accounts": Paper(
        "Rettenmaier and Saving (2005), Will the President's Proposal Solve Social Security's Crisis?",
        ("accounts_workers", "accounts_finances"),
    ),
    "trust-fund-equities": Paper(
        "Burtless, Chen, Hou and Munnell (2017), "
        "How Would Investing in Equities Have Affected the Social Security Trust Fund?",
        ("equities_hindsight", "equities_monte_carlo"),
    ),
    "market-valuation": Paper(
        "Geanakoplos and Zeldes (2009), Market Valuation of Accrued Social Security Benefits",
        ("market_valuation",),
    ),
    "target-fund": Paper("Exploring Market Exposure to Increase Social Security Solvency", ("target_fund",)),
}


def find_paper(name: str) -> Paper:
    if name in PAPERS:
        return PAPERS[name]
    nearest = difflib.get_close_matches(name.lower(), PAPERS, n=1)
    hint = f"did you mean {nearest[0]}?" if nearest else f"use one of {', '.join(PAPERS)}"
    raise InputError(f"there is no study {name!r}; {hint}")


def study_findings(name: str, sample: int | None = None, seed: int = 1) -> Findings:
    modules = [import_module(f".{part}", __package__) for part in find_paper(name).parts]
    parts: list[Findings] = [module.findings(Sampling(sample, seed)) for module in modules]
    return Findings(
        [figure for part in parts for figure in part.figures],
        [chart for part in parts for chart in part.charts],
    )


def study(name: str, *, sample: int | None = None, seed: int = 1) -> pd.DataFrame:
    """A paper's published figures beside the same figures computed by Bendpoint."""
    return figure_table(study_findings(name, sample, seed).figures)
