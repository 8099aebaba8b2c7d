"""The plan that taxes investment and business income."""

from collections.abc import Mapping

import numpy as np

from ....agents.cohort.members import Members
from ....agents.plans.investment_tax import Terms, own_taxes
from ....calibration.people.assumed import REALIZED_GAINS, TAXED_INVESTMENT
from ....institutions.finance.books import Institution
from ....institutions.finance.ledger import OASI, TREASURY, WORKERS
from ....institutions.law.responses import is_responsive
from ....institutions.rules import Rules
from ...engine.plans import Measure, Outcome, Plan, Results

KIND = "investment_tax"
SECTION_1411 = Terms(0.038, 0.0, 200_000.0, 250_000.0, 200_000.0, 250_000.0, TAXED_INVESTMENT)


class InvestmentTax(Plan):
    name = "investment-tax"
    title = "The tax on investment and business income"
    about = "It counts among the lifetime taxes of those who pay it."
    measures = {
        "summarized_rate_pct": Measure("Tax on investment and business income, % of payroll", ".2f"),
        "final_rate_pct": Measure("  in the 75th year", ".2f"),
    }
    bytes_a_person = 500
    _drafted_from: Rules | None = None

    @classmethod
    def applies(cls, rules: Rules) -> bool:
        return bool(
            (rules.investment_tax_rate + rules.business_tax_rate + rules.investment_tax_dedicated).any()
        )

    def institutions(self) -> Mapping[str, Institution]:
        return {}

    def deal(self, members: Members) -> None:
        rules, year = self.books.rules, members.year
        if self._drafted_from is not rules:
            names = "investment_tax_threshold", "investment_tax_threshold_joint"
            thresholds = (
                rules.as_read_by(tax).in_force(name, self.books.economy)
                for tax in ("investment_tax_rate", "business_tax_rate")
                for name in names
            )
            held_back = 1 - np.exp(
                -is_responsive(rules) * rules.response_realizations * rules.investment_tax_rate
            )
            taxed = TAXED_INVESTMENT * (1 - REALIZED_GAINS * held_back)
            self._terms = np.column_stack(
                [rules.investment_tax_rate, rules.business_tax_rate, *thresholds, taxed]
            )
            self._drafted_from = rules
        terms = Terms(*self._terms[year].tolist())
        if terms.investment_rate or terms.business_rate:
            owed, incomes = np.zeros(len(members.person_id)), members.capital_income
            owed[incomes.index] = own_taxes(terms, incomes)
            members.transfer(WORKERS, OASI, KIND, owed)
        if share := rules.investment_tax_dedicated[year]:
            owed, incomes = np.zeros(len(members.person_id)), members.capital_income
            owed[incomes.index] = share * own_taxes(SECTION_1411, incomes)
            members.transfer(TREASURY, OASI, "general_revenue", owed)

    def results(self, outcome: Outcome) -> Results:
        books = self.books
        raised, payroll = books.by_year(books.ledger.receipts(OASI)[KIND]), books.taxable_payroll
        years = np.array(books.rules.valuation_years)
        discount = 1 / books.economy.accumulation[years]
        return Results(
            {
                "summarized_rate_pct": 100 * float(raised[years] @ discount / (payroll[years] @ discount)),
                "final_rate_pct": float(100 * raised[years[-1]] / payroll[years[-1]]),
            }
        )


PLANS = [InvestmentTax]
