"""A scenario's assumptions, moved by the shocks of many paths."""

from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import cast

import numpy as np
from scipy.signal import lfilter

from ...calibration.arrays import Floats
from ...calibration.economy import Economy, project_economy
from ...calibration.paths import Shocks
from ...calibration.timeline import FIRST_REFORM_YEAR
from ...institutions.funded.markets import Returns, market_returns, nominal
from ...institutions.funded.portfolio import LADDER_YEARS
from ...institutions.rules import Change, Rules, catalog

FIRST_UNCERTAIN_YEAR = FIRST_REFORM_YEAR

# What the funds hold of the bonds bought this year, last year, and so on.
_LADDER_WEIGHTS = np.arange(LADDER_YEARS, 0, -1) / (LADDER_YEARS * (LADDER_YEARS + 1) / 2)


def uncertain_years(rules: Rules) -> int:
    """Up to the horizon. After it, rates are as assumed again, from wherever levels have got to."""
    return int(rules.horizon_year[-1]) + 1 - FIRST_UNCERTAIN_YEAR


@dataclass(frozen=True)
class Economies:
    rules: Rules
    rates: dict[str, Floats]  # the rules that differ between paths, as [path, calendar year]

    @classmethod
    def shocked(cls, rules: Rules, shocks: Shocks) -> "Economies":
        """Each year's median is the assumed rate, so an assumed return is a compound return."""
        years = slice(FIRST_UNCERTAIN_YEAR, FIRST_UNCERTAIN_YEAR + shocks.inflation.shape[1])

        def moved(name: str, shock: Floats) -> Floats:
            assumed = rules.series[name][years]
            return np.clip(assumed + (1 + assumed) * np.expm1(shock), *catalog()[name].range)

        inflation = moved("inflation", shocks.inflation)
        assumed_new_issue = nominal(rules.real_new_issue_rate[years], rules.inflation[years])
        new_issue = nominal(moved("real_new_issue_rate", shocks.real_new_issue), inflation)
        new_issue = np.maximum(new_issue, np.minimum(assumed_new_issue, 0))  # cash earns nothing, not less
        effective = nominal(rules.real_interest_rate[years], rules.inflation[years])
        effective = effective + np.asarray(lfilter(_LADDER_WEIGHTS, [1], new_issue - assumed_new_issue))
        uncertain = {
            "inflation": inflation,
            "real_wage_growth": moved("real_wage_growth", shocks.real_wage),
            "real_interest_rate": (1 + effective) / (1 + inflation) - 1,
            "real_new_issue_rate": (1 + new_issue) / (1 + inflation) - 1,
            "real_stock_return": moved("real_stock_return", shocks.real_stock),
            "real_corporate_bond_return": moved("real_corporate_bond_return", shocks.real_bond),
        }
        rates = {name: np.tile(rules.series[name], (len(inflation), 1)) for name in uncertain}
        for name, values in uncertain.items():
            rates[name][:, years] = np.clip(values, *catalog()[name].range)
        return cls(rules, rates)

    def __len__(self) -> int:
        return len(self.rates["inflation"])

    @cached_property
    def economy(self) -> Economy:
        return project_economy(
            self.rates["inflation"],
            self.rates["real_wage_growth"],
            self.rates["real_interest_rate"],
            self.rates["real_new_issue_rate"],
            self.rules.payroll_share_of_gdp,
            announced=self.rules.choice("figures") == "announced",
        )

    @cached_property
    def returns(self) -> Returns:
        return market_returns(cast(Rules, SimpleNamespace(**self.rates)), self.economy)

    def rules_of(self, path: int) -> Rules:
        """One path as a scenario's rules, for a full run."""
        changes = [
            Change(name, year, float(values[path, year]))
            for name, values in self.rates.items()
            for year in range(FIRST_UNCERTAIN_YEAR, values.shape[1])
            if year == FIRST_UNCERTAIN_YEAR or values[path, year] != values[path, year - 1]
        ]
        return self.rules.changed(*changes)
