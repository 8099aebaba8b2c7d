"""Capital feedback (Modigliani, Ceprini and Muralidhar 1999, section 4.3), in a Cobb-Douglas economy."""

from collections.abc import Iterable

import numpy as np

from ...calibration.people.assumed import NATIONAL_INCOME
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import YEARS
from ..law.responses import has_literature
from ..rules import Change, Rules
from .system import System

RETURNS = ("real_stock_return", "real_corporate_bond_return", "real_new_issue_rate", "real_interest_rate")
LEAST_CAPITAL = 0.2  # of what there would have been; debt beyond that must be held abroad


def has_feedback(rules: Rules) -> bool:
    return rules.choice("capital_feedback") == "yes"


def wage_and_return_factors(capital_factor: float, capital_share: float) -> tuple[float, float]:
    """What a multiple of the capital stock does to wages, and to real returns."""
    return capital_factor**capital_share, capital_factor ** (capital_share - 1)


class Capital:
    """The Trustees' path already has current law's debt, so only what a reform adds to saving counts."""

    def __init__(self, system: System, baseline_net_debt: Floats) -> None:
        self._system, self._assumed, self._baseline_net_debt = system, system.books.rules, baseline_net_debt
        self.stock_factors, self._factors = np.ones(YEARS), (1.0, 1.0)

    def advance(self, year: int, institutions: Iterable[str]) -> list[Change]:
        """The changes to next year's wages and returns, from what is held at the end of this one."""
        books, treasury, rules = self._system.books, self._system.treasury, self._system.books.rules
        in_accounts = sum(
            books.ledger.balance(name) for name in institutions if name not in treasury.government
        )
        in_accounts *= 1 - has_literature(rules) * rules.response_saving_offset[year]
        saved = in_accounts - (treasury.net_debt - self._baseline_net_debt[year])
        added = saved * (1 - rules.capital_displaced_share[year]) * (1 - rules.capital_openness[year])
        usual_income = NATIONAL_INCOME * self._system.gdp[books.years.index(year)] / self._factors[0]
        factor = max(1 + float(added / (rules.capital_income_ratio[year] * usual_income)), LEAST_CAPITAL)
        self.stock_factors[year + 1 :] = factor = round(factor, 10)
        before = self._factors
        self._factors = wage_and_return_factors(factor, float(rules.capital_income_share[year]))
        if self._factors == before:
            return []
        step = float(1 + rules.real_wage_growth[year + 1]) * (self._factors[0] / before[0] - 1)
        changes = [
            Change("real_wage_growth", year + 1, step, add=True),
            Change("real_wage_growth", year + 2, -step, add=True),
        ]
        for name in RETURNS:
            assumed = self._assumed.series[name]
            move = assumed[year + 1] * (self._factors[1] - 1) - assumed[year] * (before[1] - 1)
            changes.append(Change(name, year + 1, float(move), add=True))
        return changes
