"""What reaches people from the institutions, beyond the Act's own tax and scheduled benefits."""

from collections import defaultdict

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import AGES, YEARS
from ...institutions.finance.ledger import DI, OASI, Route
from ...institutions.finance.payable import Payable
from ..lives import Lives

INCOME, TAXES = "income", "taxes"
CONTRIBUTION, BALANCE = "contribution", "balance"
BYTES_A_PERSON = 4 * AGES  # of each array by person and age


class Extras:
    """Nominal dollars. An array is made when it is first used, so that current law needs none."""

    def __init__(self, lives: Lives, payable: Payable) -> None:
        count, self._payable = len(lives.people), payable

        def by_person_and_age() -> Floats:
            return np.zeros((count, AGES), np.float32, order="F")

        self.added: dict[str, Floats] = defaultdict(by_person_and_age)  # to INCOME and to TAXES
        # Of CONTRIBUTION and BALANCE, which only people's histories need. Set it before the first step.
        self.keeps_accounts, self.accounts = False, defaultdict[str, Floats](by_person_and_age)
        self.notes: dict[str, Floats] = defaultdict(lambda: np.zeros(count))  # one figure a person
        self.from_di = by_person_and_age() if payable.is_by_fund else None
        # By calendar year
        self.transfers: dict[str, dict[Route, Floats]] = defaultdict(
            lambda: defaultdict(lambda: np.zeros(YEARS))
        )
        self.tax_rate_changes, self.bonus_rates, self.financing_rates = np.zeros((3, YEARS))
        # What those rates raise, by cohort and age.
        self.tax_changes = np.zeros((len(lives.birth_years), AGES))
        self.to_oasi = np.zeros((len(lives.birth_years), AGES))  # what plans' transfers bring it, likewise

    def unpaid(
        self, paid: Floats, rows: Ints | slice, ages: Ints | slice | int, years: Ints | slice | int
    ) -> Floats:
        """The part that is not payable of the scheduled benefits `paid` to these people at these ages."""
        shares = self._payable.shares
        unpaid = paid * (1 - shares[OASI][years])
        if self.from_di is None:
            return unpaid
        return unpaid - self.from_di[rows, ages] * (shares[DI][years] - shares[OASI][years])
