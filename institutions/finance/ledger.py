"""Double-entry bookkeeping: every movement of money has a payer and a payee."""

from collections import defaultdict
from typing import NamedTuple

from ...calibration.arrays import Floats

# Parties that stand for the world outside the institutions.
WORKERS = "workers"
BENEFICIARIES = "beneficiaries"
TREASURY = "treasury"
ADMINISTRATION = "administration"
PAST = "past"  # pays in the opening reserves


class Entry(NamedTuple):
    year: int
    payer: str
    payee: str
    kind: str
    amount: float


class Ledger:
    """Payments of one kind between the same parties in one year add up to one entry."""

    def __init__(self) -> None:
        self._amounts: dict[int, dict[tuple[str, str, str], float]] = defaultdict(lambda: defaultdict(float))
        self._balances: dict[str, float] = defaultdict(float)

    def pay(self, year: int, payer: str, payee: str, kind: str, amount: float | Floats) -> None:
        """Record a payment; a negative one runs the other way."""
        amount = float(amount)
        if amount < 0:
            payer, payee, amount = payee, payer, -amount
        if amount != 0:
            self._amounts[year][payer, payee, kind] += amount
            self._balances[payer] -= amount
            self._balances[payee] += amount

    def balance(self, party: str) -> float:
        return self._balances[party]

    def received(self, year: int, party: str, *kinds: str) -> float:
        """A party's net receipts in a year, of the given kinds or of all."""
        return sum(
            amount * ((payee == party) - (payer == party))
            for (payer, payee, kind), amount in self._amounts[year].items()
            if not kinds or kind in kinds
        )

    def entries(self) -> list[Entry]:
        return [
            Entry(year, *key, amount)
            for year in sorted(self._amounts)
            for key, amount in self._amounts[year].items()
        ]
