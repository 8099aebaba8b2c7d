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
    }
    events = {"borrowed_fund_short": "Borrowed fund cannot repay its debt"}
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
            }
        )

    @classmethod
    def promises(cls, rules: Rules) -> Iterable[Promise]:
        yield Promise("borrowed_fund_gain", "borrowed_fund", "Gain from the borrowed fund")

    def promised(self) -> Mapping[str, Floats]:
        return {"borrowed_fund_gain": self.fund.gains}

    def happenings(self) -> Mapping[str, Flags]:
        return {"borrowed_fund_short": self.fund.gains < 0}


PLANS = [BorrowedFundPlan]
