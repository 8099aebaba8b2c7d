"""The New Fund's loans to members, and its private providers (Modigliani and others 1999, section 5)."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...institutions.finance.markets import nominal
from ...institutions.rules import Rules
from .portfolios import BORROWING, PROVIDER, even_draws
from .savers import Savers

DEFAULTS, FAILURES = 1, 2  # their streams of draws


class Setbacks(NamedTuple):
    """By saver, as shares of the balance with which the year opened."""

    lent: Floats
    defaulted: Floats
    lost_by_provider: Floats


class Borrowers:
    """Totals go by `person_id`, and are for life, in constant dollars."""

    def __init__(self, birth_year: Ints) -> None:
        self._borrowing, self._provider = (even_draws(birth_year, step) for step in (BORROWING, PROVIDER))
        self.interest_saved, self.defaulted, self.lost = np.zeros((3, len(birth_year)))

    def setbacks(self, rules: Rules, savers: Savers) -> Setbacks:
        year, ids = savers.year, savers.person_id
        borrows = self._borrowing[ids] < rules.new_fund_borrower_share[year]
        lent = (
            rules.new_fund_loan_share[year]
            * borrows
            * (year - savers.birth_year < rules.new_fund_loan_age[year])
        )
        draws = np.random.default_rng([DEFAULTS, year]).random(ids.max(initial=0) + 1)[ids]
        defaulted = lent * (draws < rules.new_fund_loan_default_rate[year])
        providers, private = int(rules.new_fund_providers[-1]), rules.new_fund_private_share[year]
        fails = np.random.default_rng([FAILURES, year]).random(providers) < rules.new_fund_failure_rate[year]
        is_private = self._provider[ids] < private
        is_hit = (
            is_private & fails[(self._provider[ids] * is_private / (private or 1) * providers).astype(int)]
        )
        return Setbacks(lent, defaulted, is_hit * (1 - lent) * rules.new_fund_failure_loss[year])

    def note(
        self, rules: Rules, savers: Savers, real_balances: Floats, setbacks: Setbacks, inflation: Floats
    ) -> None:
        year, ids = savers.year, savers.person_id
        charged = nominal(rules.new_fund_guaranteed_return[year], inflation) + rules.new_fund_loan_fee[year]
        self.interest_saved[ids] += (
            real_balances * setbacks.lent * (rules.new_fund_outside_loan_rate[year] - charged)
        )
        self.defaulted[ids] += real_balances * setbacks.defaulted
        self.lost[ids] += real_balances * setbacks.lost_by_provider * is_borne_by_members(rules)


def is_borne_by_members(rules: Rules) -> bool:
    return rules.choice("new_fund_failure_bearer") == "members"
