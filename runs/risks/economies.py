"""A scenario's assumptions, moved by the shocks of many paths."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import cast

import numpy as np

from ...calibration.economy.projection import Economy, project_economy
from ...calibration.markets.paths import Shocks
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import FIRST_REFORM_YEAR
from ...institutions.finance.ladder import LADDER_YEARS
from ...institutions.finance.markets import Returns, market_returns, nominal
from ...institutions.rules import Change, Rules, catalog
from ...institutions.rules.values import is_announced, stock_premium
from .demography import demographic_rates

FIRST_UNCERTAIN_YEAR = FIRST_REFORM_YEAR


def uncertain_years(rules: Rules) -> int:
    """Up to the horizon. After it, rates are as assumed again, from wherever levels have got to."""
    return int(rules.horizon_year[-1]) + 1 - FIRST_UNCERTAIN_YEAR


def _on_ladder(new_issue: Floats) -> Floats:
    """What departures of the new-issue rate, as [path, year], do to the yield of all the bonds held."""
    years = np.arange(new_issue.shape[1])
    held_for = years - years[:, None]  # [year bought, year]
    # What the funds hold of the bonds bought this year, last year, and so on.
    weights = np.maximum(LADDER_YEARS - held_for, 0) / (LADDER_YEARS * (LADDER_YEARS + 1) / 2)
    return new_issue @ np.triu(weights)


@dataclass(frozen=True)
class Economies:
    rules: Rules
    rates: dict[str, Floats]  # the rules that differ between paths, as [path, uncertain year]

    @classmethod
    def shocked(cls, rules: Rules, shocks: Shocks, demography: Floats | None = None) -> "Economies":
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
        effective = effective + _on_ladder(new_issue - assumed_new_issue)
        uncertain = {
            "inflation": inflation,
            "real_wage_growth": moved("real_wage_growth", shocks.real_wage),
            "real_interest_rate": (1 + effective) / (1 + inflation) - 1,
            "real_new_issue_rate": (1 + new_issue) / (1 + inflation) - 1,
            "real_stock_return": moved("real_stock_return", shocks.real_stock),
            "real_corporate_bond_return": moved("real_corporate_bond_return", shocks.real_bond),
        }
        if demography is not None:
            uncertain |= demographic_rates(rules, demography, years)
        return cls(rules, {name: np.clip(each, *catalog()[name].range) for name, each in uncertain.items()})

    def __len__(self) -> int:
        return len(self.rates["inflation"])

    def series(self, name: str, paths: slice = slice(None)) -> Floats:
        """One of the `rates` as [path, calendar year]."""
        uncertain = self.rates[name][paths]
        series = np.tile(self.rules.series[name], (len(uncertain), 1))
        series[:, FIRST_UNCERTAIN_YEAR : FIRST_UNCERTAIN_YEAR + uncertain.shape[1]] = uncertain
        return series

    def economy(self) -> Economy:
        return project_economy(
            self.series("inflation"),
            self.series("real_wage_growth"),
            self.series("real_interest_rate") + stock_premium(self.rules),
            self.series("real_new_issue_rate"),
            self.rules.payroll_share_of_gdp,
            announced=is_announced(self.rules),
            dollar_year=int(self.rules.dollar_year[-1]),
        )

    def returns(self, economy: Economy) -> Returns:
        real = {name: self.series(name) for name in ("real_stock_return", "real_corporate_bond_return")}
        return market_returns(cast(Rules, SimpleNamespace(**real)), economy)

    def rules_of(self, path: int) -> Rules:
        """One path as a scenario's rules, for a full run."""
        own = {name: self.series(name, slice(path, path + 1))[0] for name in self.rates}
        changes = [
            Change(name, year, float(values[year]))
            for name, values in own.items()
            for year in range(FIRST_UNCERTAIN_YEAR, len(values))
            if year == FIRST_UNCERTAIN_YEAR or values[year] != values[year - 1]
        ]
        return self.rules.changed(*changes)
