"""Double-entry bookkeeping: every movement of money has a payer and a payee."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats
from .markets import Amount

OASI, DI, TREASURY = "oasi", "di", "treasury"
# Parties that stand for the world outside the institutions.
WORKERS = "workers"
BENEFICIARIES = "beneficiaries"
SSI_RECIPIENTS = "ssi_recipients"  # apart, so that what beneficiaries get is Social Security's alone
HEIRS = "heirs"
MARKETS = "markets"
ADMINISTRATION = "administration"
OUTSIDE = "outside"  # a new source of revenue that the model does not simulate
PAST = "past"  # pays in the opening reserves


class Route(NamedTuple):
    payer: str
    payee: str
    kind: str


class Entry(NamedTuple):
    year: int
    payer: str
    payee: str
    kind: str
    amount: float


class Ledger:
    """Payments of one kind between the same parties in one year add up to one entry."""

    def __init__(self, years: range, paths: tuple[int, ...] = ()) -> None:
        self.years, self.paths = years, paths
        self._flows: dict[Route, Floats] = defaultdict(self.zeros)
        self._balances: dict[str, Amount] = {}

    def zeros(self) -> Floats:
        """A series by path and by year of the ledger."""
        return np.zeros((*self.paths, len(self.years)), order="F")

    def pay(self, year: int, payer: str, payee: str, kind: str, amount: Amount) -> None:
        """Record a payment; a negative one runs the other way. After the last year nothing is recorded."""
        if year > self.years[-1] or not np.count_nonzero(amount):
            return
        if (payee, payer, kind) in self._flows:
            payer, payee, amount = payee, payer, -amount
        self._flows[Route(payer, payee, kind)][..., self.years.index(year)] += amount
        # Not in place, because institutions keep earlier balances.
        self._balances[payer] = self.balance(payer) - amount
        self._balances[payee] = self.balance(payee) + amount

    def balance(self, party: str) -> Amount:
        return self._balances.get(party, 0.0)

    def received(self, year: int, party: str | Collection[str], *kinds: str) -> Amount:
        """The year's net receipts of a party, or of several together, of the given kinds or of all."""
        parties, place, total = [party] if isinstance(party, str) else party, self.years.index(year), 0.0
        for (payer, payee, kind), amounts in self._flows.items():
            if (sign := (payee in parties) - (payer in parties)) and (not kinds or kind in kinds):
                total = total + sign * amounts[..., place]
        return total

    def receipts(self, *parties: str) -> dict[str, Floats]:
        """What the parties together get from everyone else, by kind. A kind with no entry gives zeros."""
        receipts: dict[str, Floats] = defaultdict(self.zeros)
        for (payer, payee, kind), amounts in self._flows.items():
            if sign := (payee in parties) - (payer in parties):
                receipts[kind] += sign * amounts
        return receipts

    def balances(self, *parties: str) -> Floats:
        """What the parties hold together at the end of each year."""
        return np.cumsum(sum(self.receipts(*parties).values(), self.zeros()), axis=-1)

    def entries(self) -> list[Entry]:
        """Of a ledger with one path. Every amount is positive."""
        return [
            Entry(year, *((payer, payee) if amount > 0 else (payee, payer)), kind, abs(amount))
            for place, year in enumerate(self.years)
            for (payer, payee, kind), amounts in sorted(self._flows.items())
            if (amount := float(amounts[place]))
        ]

    def __add__(self, other: "Ledger") -> "Ledger":
        both = Ledger(self.years, self.paths)
        for route, amounts in [*self._flows.items(), *other._flows.items()]:
            for place, year in enumerate(self.years):
                both.pay(year, *route, amounts[..., place])
        return both
