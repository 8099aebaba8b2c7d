"""Automatic balancing: a law that moves the tax, the COLA and new benefits as the reserves fall and rise."""

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.errors import InputError
from ..rules import Change, Rules
from ..rules.rule import ALWAYS
from .books import Books
from .ledger import DI, OASI
from .statements import COST_KINDS
from .trust_fund import OPENING_KIND

LEVERS = ("tax", "cola", "benefit")


class Balancing:
    """`levels` hold how far each lever stands from the law's own setting, by path and calendar year."""

    def __init__(self, books: Books) -> None:
        self.books = books
        self.levels: dict[str, Floats] = {lever: books.by_year() for lever in LEVERS}

    def move(self, rules: Rules, year: int) -> None:
        """Set the year's levels from last year's trust fund ratio, before the year's first payment."""
        if year == self.books.years.start or not has_balancing(rules):
            return
        ledger, funds = self.books.ledger, (OASI, DI)
        reserves = ledger.balance(OASI) + ledger.balance(DI) - ledger.received(year - 1, funds)
        reserves = reserves + ledger.received(year - 1, funds, OPENING_KIND)
        ratio = reserves / np.maximum(-ledger.received(year - 1, funds, *COST_KINDS), 1)
        steps = 1 * (ratio < rules.balancing_low_ratio[year]) - (ratio > rules.balancing_high_ratio[year])
        for lever, levels in self.levels.items():
            step, limit = (rules.series[f"balancing_{lever}_{term}"][year] for term in ("step", "limit"))
            levels[..., year] = np.clip(levels[..., year - 1] + steps * step, 0, limit).round(12)

    def changes(self, rules: Rules, year: int) -> list[Change]:
        """What a year's move does to the other rules, on a ledger with one path."""
        tax, cola, benefit = (float(levels[year] - levels[year - 1]) for levels in self.levels.values())
        moves = {
            "payroll_tax_rate": tax,
            "payroll_tax_rate_di": tax * float(rules.balancing_di_share[year]),
            "cola_change": -cola,
            "benefit_change_new": -benefit,
        }
        return [Change(rule, year, move, add=True) for rule, move in moves.items() if move]


def check_balancing(rules: Rules) -> None:
    crossed = rules.balancing_low_ratio > rules.balancing_high_ratio
    if crossed[ALWAYS:].any():
        raise InputError(
            f"balancing_low_ratio is above balancing_high_ratio in {ALWAYS + crossed[ALWAYS:].argmax()}; "
            "raise balancing_high_ratio too"
        )


def without_balancing(rules: Rules) -> Rules:
    """Or capital feedback: for rules that already hold what a run made of both."""
    steps = (Change(f"balancing_{lever}_step", ALWAYS, 0) for lever in LEVERS)
    return rules.changed(*steps, Change("capital_feedback", ALWAYS, "no"))


def has_balancing(rules: Rules) -> bool:
    return any(rules.series[f"balancing_{lever}_step"].any() for lever in LEVERS)
