"""Runs every fit in order, into the calibration folder that the environment names. See `runs.calibrating`."""

import sys
from collections.abc import Callable
from pathlib import Path

from ...calibration.fitting import (
    benchmarks,
    careers,
    demography,
    disability,
    incomes,
    means,
    population,
    published,
    retirement,
    traits,
)
from ...calibration.fitting.sources import Sources
from ...calibration.markets.extraction import extract_market_history
from ...calibration.markets.paths.fitting import fit_paths
from ...calibration.support.errors import InputError
from ...calibration.support.tables import DATA
from .levels import fit_levels
from .lives import fit_lives
from .top_tail import fit_top_tail
from .traits import fit_trait_links

FITS: dict[str, Callable[[Sources, Path], object]] = {
    "published figures": published.write_published,
    "benchmarks": benchmarks.write_benchmarks,
    "income benchmarks": incomes.write_income_benchmarks,
    "market history": lambda sources, out: extract_market_history(sources.folder, out),
    "economic paths": lambda sources, out: fit_paths(sources.folder, out),
    "mortality": demography.fit_mortality,
    "fertility": demography.fit_fertility,
    "marital shares": demography.fit_marital_shares,
    "population": population.fit_population,
    "work": careers.fit_work,
    "scaled workers": careers.fit_scaled_workers,
    "disability": disability.fit_disability,
    "claiming": retirement.fit_claiming,
    "top earnings": fit_top_tail,
    "race and education": traits.fit_trait_shares,
    "gaps between groups": fit_trait_links,
    "lives": fit_lives,
    "wealth and relatives": means.fit_means,
    "levels of income": fit_levels,
}

if __name__ == "__main__":
    if any(DATA.iterdir()):
        sys.exit(f"{DATA} is not empty; use `bendpoint calibrate`")
    for done, (name, fit) in enumerate(FITS.items()):
        print(done, len(FITS), name, flush=True)
        try:
            fit(Sources(Path(sys.argv[1])), DATA)
        except (InputError, OSError) as error:
            sys.exit(str(error))
        except (LookupError, AttributeError, ValueError, TypeError) as error:
            sys.exit(f"a table for the {name} is not laid out as expected ({error!r})")
