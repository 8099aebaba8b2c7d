"""Outcomes on many paths, as the frames that are stored."""

from functools import partial

import numpy as np
import pandas as pd

from ...calibration.support.arrays import Flags, Floats
from ...calibration.support.threads import for_each
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...institutions.valuation.welfare import HALVED, Gamble, break_even_risk_aversion
from ..results.running.jobs import Tables
from .outcomes import Outcomes
from .plans import MEMBER_OUTCOMES
from .spread import chance, ever, percentiles, spread

RISK_AVERSIONS = range(6)
BENEFITS = ("total_benefit", "total_benefit_payable")
ROUNDING = 1e-6  # a relative difference below this is no difference


def _stacked(key: str, frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat([frame.assign(**{key: name}) for name, frame in frames.items()], ignore_index=True)


def _by_year(columns: dict[str, Floats]) -> pd.DataFrame:
    frame = pd.DataFrame(columns)
    return frame.assign(year=FIRST_PROJECTED_YEAR + frame.index)


def _percentiles_of_each(measures: dict[str, Floats]) -> dict[str, dict[str, Floats]]:
    return dict(zip(measures, for_each(percentiles, list(measures.values())), strict=True))


def risk_tables(outcomes: Outcomes, groups: pd.DataFrame) -> Tables:
    totals = outcomes.totals | {"depletion_year": outcomes.in_period["depletion_year"]}
    bands = _percentiles_of_each(outcomes.yearly)
    benefits = _percentiles_of_each({name: outcomes.groups[name] for name in BENEFITS})
    by_group = {name: groups.assign(**each) for name, each in benefits.items()}
    tables = {
        "risk_summary": pd.DataFrame([{"measure": name, **spread(each)} for name, each in totals.items()]),
        "risk_bands": _stacked("measure", {name: _by_year(each) for name, each in bands.items()}),
        "risk_chances": _stacked("event", {k: _by_year(chance(ever(v))) for k, v in outcomes.events.items()}),
        "risk_cohorts": _stacked("measure", by_group).query("people > 0"),
    }
    if "shortfall" in outcomes.groups:
        tables["risk_shortfalls"] = groups.assign(**chance(outcomes.groups["shortfall"])).dropna()
        tables["risk_members"] = pd.concat(
            groups.assign(
                basis=name.split()[0], outcome=name.split()[1], **chance(outcomes.groups[name])
            ).dropna()
            for name in MEMBER_OUTCOMES
        )
    return tables


def pair_tables(base: Outcomes, plan: Outcomes, groups: pd.DataFrame) -> Tables:
    """Both met the same paths, so each difference is between two plans in one economy."""
    before, after = (
        each.totals | {name: each.in_period[name] for name in each.events} for each in (base, plan)
    )
    pairs = [{"measure": name, **_paired(before.get(name, 0 * each), each)} for name, each in after.items()]
    by_group = {}
    for name in BENEFITS:
        was = np.where(base.groups[name] > 0, base.groups[name], np.nan)
        change = plan.groups[name] / was - 1
        lower = chance(change < -ROUNDING)
        by_group[name] = groups.assign(
            **percentiles(100 * change),
            probability_lower=lower["probability"],
            standard_error=lower["standard_error"],
        )
    return {
        "risk_pairs": pd.DataFrame(pairs),
        "risk_cohort_pairs": _stacked("measure", by_group).dropna(),
        "risk_welfare": welfare_table(base, plan),
    }


def _paired(before: Floats, after: Floats) -> dict[str, Floats]:
    differs: Flags = ~np.isclose(after, before, rtol=ROUNDING, atol=0)
    row = spread(after - before)
    for side, happens in (("higher", after > before), ("lower", after < before)):
        row[f"probability_{side}"], row[f"{side}_standard_error"] = chance(happens & differs).values()
    return row


def welfare_table(base: Outcomes, plan: Outcomes) -> pd.DataFrame:
    """Refunds count as shares of their own path's wage, and are shown in dollars at the median wage."""
    wage = float(np.median(plan.totals["final_real_wage"]))
    before, after = (
        wage * each.totals["final_refund_per_worker"] / each.totals["final_real_wage"]
        for each in (base, plan)
    )
    gamble, rows = Gamble.between(before, after, wage), []
    for bad_wage, share in (("average", 1), ("halved", HALVED)):
        balance = partial(gamble.weighted_balance, wage_share=share)
        sure = partial(gamble.certainty_equivalent, wage_share=share)
        rows += [
            {
                "bad_wage": bad_wage,
                "risk_aversion": aversion,
                "median_gain": gamble.weighted(50, aversion),
                "first_percentile_gain": gamble.weighted(1, aversion, share),
                "certainty_equivalent": sure(aversion),
                "break_even_two_percentiles": break_even_risk_aversion(balance),
                "break_even_all_paths": break_even_risk_aversion(sure),
            }
            for aversion in RISK_AVERSIONS
        ]
    return pd.DataFrame(rows)
