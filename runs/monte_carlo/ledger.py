"""A ledger with one value for each path, so that the model's own institutions settle them all at once."""

from collections import defaultdict
from typing import Any

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.timeline import FIRST_PROJECTED_YEAR
from ...institutions.finance.ledger import Ledger


class PathLedger(Ledger):
    def __init__(self, paths: int, horizon: int) -> None:
        shape = paths, horizon + 1 - FIRST_PROJECTED_YEAR
        self._flows: dict[tuple[str, str, str], Floats] = defaultdict(lambda: np.zeros(shape, order="F"))
        self._held: dict[str, Floats] = defaultdict(lambda: np.zeros(paths))
        self._shape = shape

    def pay(self, year: int, payer: str, payee: str, kind: str, amount: float | Floats) -> None:
        self._flows[payer, payee, kind][:, year - FIRST_PROJECTED_YEAR] += amount
        # New arrays, because institutions keep earlier balances.
        self._held[payer] = self._held[payer] - amount
        self._held[payee] = self._held[payee] + amount

    def balance(self, party: str) -> Any:
        return self._held[party]

    def received(self, year: int, party: str, *kinds: str) -> Any:
        return sum(
            amounts[:, year - FIRST_PROJECTED_YEAR] * ((payee == party) - (payer == party))
            for (payer, payee, kind), amounts in self._flows.items()
            if party in (payer, payee) and (not kinds or kind in kinds)
        )

    def net_receipts(self, *parties: str) -> dict[str, Floats]:
        """What the parties together get from everyone else, by kind, as [path, year from 2026]."""
        receipts: dict[str, Floats] = defaultdict(lambda: np.zeros(self._shape, order="F"))
        for (payer, payee, kind), amounts in self._flows.items():
            if sign := (payee in parties) - (payer in parties):
                receipts[kind] += sign * amounts
        return receipts
