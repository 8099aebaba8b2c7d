"""The institution that keeps personal accounts and pays their annuities."""

from typing import NamedTuple

from ....calibration.support.arrays import Floats
from ...finance.books import Books
from ...finance.ledger import ADMINISTRATION, BENEFICIARIES, HEIRS, MARKETS, OASI, TREASURY, WORKERS

PERSONAL_ACCOUNTS = "personal_accounts"


class AccountTotals(NamedTuple):
    """A year's flows, and its closing `balances` and `annuity_reserves`, in dollars."""

    carved_out: Floats
    added_on: Floats
    investment_return: Floats
    fees: Floats
    bequests: Floats  # that leave the model
    recovered: Floats  # by OASI, from the accounts of the dead
    annuities: Floats
    offsets: Floats
    guarantees: Floats
    underwriting: Floats  # what the annuity reserve lacks because members outlived the life table
    balances: Floats
    annuity_reserves: Floats
    withdrawals: Floats  # phased, or as a sum
    inheritances: Floats  # by children


class AccountProvider:
    """Its balance on the ledger is what it owes members. The Treasury underwrites its annuities."""

    def __init__(self, books: Books) -> None:
        self.books = books
        # By path and calendar year. The members' side fills in each year before it is settled.
        self.totals = AccountTotals(*(books.by_year() for _ in AccountTotals._fields))

    def settle(self, year: int) -> None:
        totals = self.totals
        for payer, payee, kind, amounts in [
            (OASI, PERSONAL_ACCOUNTS, "carve_out", totals.carved_out),
            (WORKERS, PERSONAL_ACCOUNTS, "add_on", totals.added_on),
            (MARKETS, PERSONAL_ACCOUNTS, "investment_return", totals.investment_return),
            (PERSONAL_ACCOUNTS, ADMINISTRATION, "fees", totals.fees),
            (PERSONAL_ACCOUNTS, HEIRS, "bequest", totals.bequests),
            (PERSONAL_ACCOUNTS, OASI, "benefit_offset", totals.recovered),
            (PERSONAL_ACCOUNTS, BENEFICIARIES, "annuity", totals.annuities),
            (PERSONAL_ACCOUNTS, BENEFICIARIES, "withdrawal", totals.withdrawals),
            (PERSONAL_ACCOUNTS, BENEFICIARIES, "inheritance", totals.inheritances),
            (BENEFICIARIES, OASI, "benefit_offset", totals.offsets),
            (TREASURY, BENEFICIARIES, "guarantee", totals.guarantees),
            (TREASURY, PERSONAL_ACCOUNTS, "underwriting", totals.underwriting),
        ]:
            self.books.ledger.pay(year, payer, payee, kind, amounts[..., year])
