"""What each account holder chooses, or happens on: a portfolio, a fee, luck, and whether to join."""

import numpy as np
from scipy.special import ndtri

from ...calibration.support.arrays import Flags, Floats, Ints
from ...institutions.finance.markets import Returns
from ...institutions.plans.accounts import terms
from ...institutions.rules import Rules
from ..sample.everyone import Everyone

# The steps of evenly spread draws. No two have a rational ratio, so the draws are unrelated.
JOINING, PORTFOLIO, FEE, BORROWING, PROVIDER = (5**0.5 - 1) / 2, 2**0.5, 3**0.5, 7**0.5, 11**0.5
MID_CAREER_AGE = 40


def even_draws(birth_year: Ints, step: float) -> Floats:
    """Uniform draws by `person_id`, spread evenly through each cohort and the same under every law."""
    place = np.arange(len(birth_year)) - np.searchsorted(birth_year, birth_year)
    return (birth_year + place) * step % 1


class Portfolios:
    """By `person_id`."""

    def __init__(self, rules: Rules, birth_year: Ints) -> None:
        self._birth_year, edges = birth_year, terms.portfolio_edges(rules)
        self.kind = np.searchsorted(edges, even_draws(birth_year, PORTFOLIO), side="right")
        self.fee_multiple = 1 + rules.account_fee_spread[-1] * (2 * even_draws(birth_year, FEE) - 1)
        self.differ = bool(self.kind.any() or rules.account_fee_spread[-1] or rules.account_own_risk.any())

    def growth(self, rules: Rules, returns: Returns, year: int, person_id: Ints) -> tuple[Floats, Floats]:
        """What a dollar that each holds as the year opens is worth at its end, before and after fees."""
        stocks = terms.stock_shares(rules)[self.kind[person_id], year - self._birth_year[person_id]]
        gross = terms.gross_growth(rules, returns.at(year), stocks)
        if risk := rules.account_own_risk[year]:
            draws = np.random.default_rng(year).standard_normal(person_id.max(initial=0) + 1)[person_id]
            gross = gross * np.exp(risk * stocks * draws - (risk * stocks) ** 2 / 2)
        return gross, gross * (1 - rules.account_fee[year] * self.fee_multiple[person_id])

    def joining(self, rules: Rules, returns: Returns, everyone: Everyone) -> Flags:
        """Each cohort's share of members is as set. Selection tilts it to those who expect to gain most."""
        born, draws = everyone.birth_year, even_draws(everyone.birth_year, JOINING)
        if selection := rules.account_selection[-1]:
            year = born + MID_CAREER_AGE
            stocks = terms.stock_shares(rules)[self.kind, MID_CAREER_AGE]
            net = terms.gross_growth(rules, Returns(*(each[year] for each in returns)), stocks)
            net *= 1 - rules.account_fee[year] * self.fee_multiple
            excess = net - terms.notional_growth(rules, returns, year)
            gain = ndtri(_ranks_in_cohort(excess * np.exp(everyone.earning_power), born))
            chance = ndtri(_ranks_in_cohort(draws, born))
            draws = _ranks_in_cohort(np.sqrt(1 - selection**2) * chance - selection * gain, born)
        is_open = everyone.may_be_insured & (born >= rules.account_first_cohort[-1])
        return is_open & (draws < rules.account_participation[born])


def _ranks_in_cohort(values: Floats, birth_year: Ints) -> Floats:
    """From 0 to 1."""
    order, ranks = np.lexsort((values, birth_year)), np.zeros(len(values))
    first, end = (np.searchsorted(birth_year, birth_year, side) for side in ("left", "right"))
    ranks[order] = (np.arange(len(values)) - first + 0.5) / (end - first)
    return ranks
