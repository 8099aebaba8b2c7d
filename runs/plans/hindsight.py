"""A scenario's investment policy, replayed on history."""

import pandas as pd

from ...calibration.support.errors import InputError
from ...institutions.plans.target_fund.target import target_policy
from ..scenarios import Settings, load_scenario
from ..scenarios.resolve import Reference
from ..store.database import Database
from .equities.replay import replay_equities
from .target_fund.replay import replay_target_fund


def hindsight(
    scenario: Reference, start_year: int, *, dividends: bool = True, db: Database = None, set: Settings = None
) -> pd.DataFrame:
    """The Trust Fund by year, had the scenario's stocks or target fund begun in `start_year`.

    `dividends=False` gives a target fund only the rise in stock prices, as its paper does.
    """
    loaded = load_scenario(scenario, db, set)
    rules = loaded.rules
    if rules.target_fund.any():
        months = replay_target_fund(target_policy(rules), start_year, dividends)
        flows = dict.fromkeys(["benefits", "tax", "payout", "tax_per_worker"], "sum")
        return months.groupby("year", as_index=False).agg({"fund": "last", "target": "last", **flows})
    if not rules.trust_fund_equity_ceiling.any():
        raise InputError(
            f"{loaded.name} holds no stocks in the Trust Fund, so there is nothing to replay; "
            "use trust-fund-equities or target-fund, or set trust_fund_equity_ceiling"
        )
    if not dividends:
        raise InputError(f"{loaded.name} has no target fund, and only a target fund can leave out dividends")
    peak = int(rules.trust_fund_equity_ceiling.argmax())
    ceiling, step = float(rules.trust_fund_equity_ceiling[peak]), float(rules.trust_fund_equity_step[peak])
    return replay_equities(start_year, ceiling, step).reset_index()
