"""What a dollar earns in each kind of asset."""

from typing import NamedTuple

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats
from ..rules import Rules

Amount = float | Floats  # one value, or one for each path


class Returns(NamedTuple):
    """Nominal yearly returns, and the inflation in them."""

    stocks: Floats
    corporate_bonds: Floats
    treasury: Floats  # the rate on new issues, which are held at par
    inflation: Floats

    def at(self, years: int | slice) -> "Returns":
        return Returns(*(series[..., years] for series in self))

    def mixed(self, stock_share: Amount, corporate_share_of_bonds: float = 1) -> Floats:
        """The return of a portfolio that is rebalanced every year."""
        bonds = self.treasury + corporate_share_of_bonds * (self.corporate_bonds - self.treasury)
        return bonds + stock_share * (self.stocks - bonds)


def nominal(real_return: Amount, inflation: Floats) -> Floats:
    return (1 + inflation) * (1 + real_return) - 1


def market_returns(rules: Rules, economy: Economy) -> Returns:
    """By calendar year."""
    inflation = economy.cpi / np.roll(economy.cpi, 1, axis=-1) - 1
    return Returns(
        nominal(rules.real_stock_return, inflation),
        nominal(rules.real_corporate_bond_return, inflation),
        economy.new_issue_interest,
        inflation,
    )
