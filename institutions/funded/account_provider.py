"""The institution that keeps personal accounts and pays their annuities."""

from typing import NamedTuple

from ...calibration.arrays import Floats
from ..finance.ledger import ADMINISTRATION, BENEFICIARIES, TREASURY, WORKERS, Ledger
from ..finance.trust_fund import OASI
from .parties import HEIRS, MARKETS, PERSONAL_ACCOUNTS


class AccountTotals(NamedTuple):
    """Dollars, by age for a cohort or by year for all: the year's flows, then its closing liabilities."""

    carved_out: Floats
    added_on: Floats
    investment_return: Floats
    fees: Floats
    bequests: Floats
    recovered: Floats  # by OASI, from the accounts of the dead
    annuities: Floats
    offsets: Floats
    guarantees: Floats
    underwriting: Floats  # what the annuity reserve lacks because members outlived the life table
    balances: Floats
    annuity_reserves: Floats


class AccountProvider:
    """Its balance on the ledger is what it owes members. The Treasury underwrites its annuities."""

    def __init__(self, totals: AccountTotals, ledger: Ledger) -> None:
        self.totals, self.ledger = totals, ledger

    def settle(self, year: int, taxable_payroll: float) -> None:
        totals = self.totals
        for payer, payee, kind, amounts in [
            (OASI, PERSONAL_ACCOUNTS, "carve_out", totals.carved_out),
            (WORKERS, PERSONAL_ACCOUNTS, "add_on", totals.added_on),
            (MARKETS, PERSONAL_ACCOUNTS, "investment_return", totals.investment_return),
            (PERSONAL_ACCOUNTS, ADMINISTRATION, "fees", totals.fees),
            (PERSONAL_ACCOUNTS, HEIRS, "bequest", totals.bequests),
            (PERSONAL_ACCOUNTS, OASI, "benefit_offset", totals.recovered),
            (PERSONAL_ACCOUNTS, BENEFICIARIES, "annuity", totals.annuities),
            (BENEFICIARIES, OASI, "benefit_offset", totals.offsets),
            (TREASURY, BENEFICIARIES, "guarantee", totals.guarantees),
            (TREASURY, PERSONAL_ACCOUNTS, "underwriting", totals.underwriting),
        ]:
            self.ledger.pay(year, payer, payee, kind, amounts[..., year])
