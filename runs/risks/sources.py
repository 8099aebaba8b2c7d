"""How much of the spread each source of risk gives."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...calibration.markets.paths import PathSettings, Shocks, draw_demography, draw_shocks
from ...calibration.markets.paths.fitting import DEMOGRAPHY
from ...calibration.markets.paths.shocks import SOURCES
from ...calibration.support.arrays import Floats
from ...calibration.support.threads import for_each
from .economies import uncertain_years
from .outcomes import Outcomes
from .repricing import Repricer

PATHS_A_SOURCE = 500
_BAND = {"p2_5": 2.5, "p50": 50, "p97_5": 97.5}


def held_fixed(varied: str) -> str:
    fixed = [source for source in SOURCES if source not in varied]
    sentence = "What each person earns, and when they claim, is the same on every path."
    if set(DEMOGRAPHY) <= set(fixed):
        return f"Demography is held fixed: so are births, deaths, migration and disability. {sentence}"
    plans = "Funded plans, and rules that follow longevity, keep the run's own demography."
    return f"{sentence} {plans}" + f" Also held fixed: {', '.join(fixed)}." * bool(fixed)


def sources_table(repricer: Repricer, settings: PathSettings, whole: Outcomes) -> pd.DataFrame:
    """Each source is varied alone, on a few paths. Its share is of the sum of their variances."""
    sources = settings.varied.split(",")
    groups = {source: source for source in sources if len(sources) > 1}
    if len(demographic := [source for source in sources if source in DEMOGRAPHY]) > 1:
        groups["demography"] = ",".join(demographic)
    measured = {"all": _measures(whole)}
    if groups:
        count, years = min(settings.paths, PATHS_A_SOURCE), uncertain_years(repricer.rules)
        alone = [replace(settings, paths=count, varied=varied) for varied in groups.values()]
        shocks = Shocks(*np.concatenate(for_each(lambda each: draw_shocks(each, years), alone), axis=1))
        calm = np.zeros((len(DEMOGRAPHY), count, years))
        people = [calm if (drawn := draw_demography(each, years)) is None else drawn for each in alone]
        found = _measures(repricer.outcomes(shocks, None, np.concatenate(people, axis=1)))
        for place, name in enumerate(groups):
            measured[name] = {key: each[place * count : (place + 1) * count] for key, each in found.items()}
    with np.errstate(invalid="ignore"):  # a depletion that never comes is infinite
        rows = [
            {"source": source, "measure": measure, "variance": values.var()}
            | dict(zip(_BAND, np.percentile(values, list(_BAND.values()), method="nearest"), strict=True))
            for source, measures in measured.items()
            for measure, values in measures.items()
        ]
    table = pd.DataFrame(rows).replace(np.inf, np.nan)
    totals = table[table.source.isin(sources)].groupby("measure").variance.sum()
    share = 100 * table.pop("variance") / table.measure.map(totals[totals > 0])
    return table.assign(share_pct=share.where(table.source != "all"))


def _measures(outcomes: Outcomes) -> dict[str, Floats]:
    return {
        "actuarial_balance_pct": outcomes.totals["actuarial_balance_pct"],
        "final_cost_rate_pct": outcomes.in_period["final_cost_rate_pct"],
        "depletion_year": outcomes.in_period["depletion_year"],
    }
