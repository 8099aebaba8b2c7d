"""The plan with a borrowed fund."""

from collections.abc import Iterable, Mapping

from ....calibration.support.arrays import Flags, Floats
from ....institutions.finance.books import Institution
from ....institutions.finance.system import System
from ....institutions.plans.borrowed_fund.fund import BORROWED_FUND, BorrowedFund
from ....institutions.rules import Rules
from ...engine.plans import Measure, Outcome, Plan, Promise, Results


class BorrowedFundPlan(Plan):
    name = "borrowed-fund"
    title = "A fund bought with borrowed money"
    about = "Markets are taken to earn their expected returns every year. Its gain is the reward for a risk."
    measures = {
        "peak_assets_pct_gdp": Measure("The borrowed fund at its largest, % of GDP", ".0f"),
        "gain_pct_gdp": Measure("Its gain on closing, after its debt, % of GDP", "z.0f"),
        "repaid_pct": Measure("Share of all the borrowing that it repays, %", ".0f", "it has not closed"),
    }
    events = {
        "borrowed_fund_short": "The fund cannot repay its own debt",
        "borrowed_fund_repays_half": "The fund repays half or more of all borrowing",
        "borrowed_fund_repays_all": "The fund repays all borrowing",
    }
    bytes_a_person = 0

    def __init__(self, system: System) -> None:
        super().__init__(system)
        self.fund = BorrowedFund(self.books)
        system.treasury.investors.add(BORROWED_FUND)

    @classmethod
    def applies(cls, rules: Rules) -> bool:
        return bool(rules.borrowed_fund_deposit.any())

    def institutions(self) -> Mapping[str, Institution]:
        return {BORROWED_FUND: self.fund}

    def results(self, outcome: Outcome) -> Results:
        assets, gdp = self.books.ledger.balances(BORROWED_FUND), self.system.gdp
        return Results(
            {
                "peak_assets_pct_gdp": 100 * (assets / gdp).max(),
                "gain_pct_gdp": 100 * (self.fund.gains / gdp).sum(),
                "repaid_pct": 100 * self.fund.repaid.sum() or None,
            }
        )

    @classmethod
    def verdict(cls, measures: Mapping[str, float]) -> str:
        if not measures.get("repaid_pct", 0) > 0:
            return ""
        return f"The fund repays {measures['repaid_pct']:.0f}% of all the borrowing."

    @classmethod
    def promises(cls, rules: Rules) -> Iterable[Promise]:
        yield Promise("borrowed_fund_gain", "borrowed_fund", "Gain from the borrowed fund")

    def promised(self) -> Mapping[str, Floats]:
        return {"borrowed_fund_gain": self.fund.gains}

    def happenings(self) -> Mapping[str, Flags]:
        return {
            "borrowed_fund_short": self.fund.gains < 0,
            "borrowed_fund_repays_half": self.fund.repaid >= 0.5,
            "borrowed_fund_repays_all": self.fund.repaid >= 1,
        }


PLANS = [BorrowedFundPlan]
