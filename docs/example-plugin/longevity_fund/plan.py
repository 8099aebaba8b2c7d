"""A plan deals with people, settles with other institutions, and reports its results."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from bendpoint.runs import Chart, Measure, Plan, Results

from .couples_cap import CouplesCap

FUND = "longevity_fund"  # the new party on the ledger
PENSION_AGE = 85


class LongevityFund(Plan):
    name = "longevity-fund"
    title = "The longevity fund"
    about = "Workers pay into a fund of bonds, which adds a flat pension to the oldest's benefits."
    measures = {"final_assets_pct": Measure("Longevity fund at the horizon, % of payroll", "z.1f")}

    @classmethod
    def applies(cls, rules: Any) -> bool:
        return bool(rules.example_contribution.any())

    def deal(self, members: Any) -> None:
        rules, year = self.books.rules, members.year
        members.transfer(
            "workers", FUND, "contribution", rules.example_contribution[year] * members.taxable_earnings
        )
        is_due = (members.age >= PENSION_AGE) & (members.benefit > 0)
        members.transfer(
            FUND,
            "beneficiaries",
            "pension",
            is_due * rules.example_pension[year] * self.books.economy.awi[year],
        )

    def settle(self, year: int) -> None:
        """Bonds earn a year's return on what the fund held when the year began."""
        ledger, rate = self.books.ledger, self.books.returns.corporate_bonds[..., year]
        opening = ledger.balance(FUND) - ledger.received(year, FUND)
        ledger.pay(year, "markets", FUND, "investment_return", opening * rate)

    def results(self, outcome: Any) -> Results:
        ledger, receipts = self.books.ledger, self.books.ledger.receipts(FUND)
        years = pd.DataFrame(
            {
                "year": ledger.years,
                "contributions": receipts["contribution"],
                "pensions": -receipts["pension"],
                "assets": ledger.balances(FUND),
            }
        )
        final_assets_pct = 100 * years.assets.iloc[-1] / self.books.taxable_payroll[ledger.years[-1]]
        return Results({"final_assets_pct": final_assets_pct}, {"longevity_fund_years": years})

    @classmethod
    def charts(cls, run: Any) -> Iterator[Chart]:
        flows = run.table("longevity_fund_years").set_index("year")[["contributions", "pensions"]]
        yield Chart("The longevity fund's flows", "$ billion", flows.rename(columns=str.capitalize) / 1e9)


PLANS = [LongevityFund, CouplesCap]
