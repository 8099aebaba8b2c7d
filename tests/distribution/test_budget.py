"""The ten-year budget."""

import os

import numpy as np
import pandas as pd
import pytest

from bendpoint.agents.cohort.wage_taxes import wage_taxes
from bendpoint.agents.lives.people import NOBODY
from bendpoint.institutions.rules import current_law, economy_of
from bendpoint.runs import compare
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.scenarios import builtin_rules

SAMPLE = 100_000


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return {"db": tmp_path_factory.mktemp("budget") / "x.db", "sample": SAMPLE, "finances_only": True}


def budget(small, settings):
    return (
        compare("current-law", "current-law", set=settings, **small).table("budget_changes").set_index("year")
    )


def test_the_years_are_fiscal_from_the_first_that_is_touched(small):
    """A fiscal year ends in September (31 U.S.C. 1102), and December's COLA is first paid in January."""
    rise = compare("current-law", "current-law", set={"employee_rate_change.2033": 0.01}, **small)
    years = rise.table("budget_changes").set_index("year")
    payroll = rise.base.table("annual").query("fund == 'oasdi'").set_index("year").taxable_payroll
    assert (years.index.tolist(), set(years.year_kind)) == (list(range(2033, 2043)), {"fiscal"})
    expected = [0.0075 * payroll[2033], 0.0025 * payroll[2033] + 0.0075 * payroll[2034]]
    assert years.payroll_tax[:2].tolist() == pytest.approx(expected, rel=1e-4)
    assert not years.wage_income_tax.any()  # a worker's own tax leaves pay as it is
    assert budget(small, {"cola_change.2030": -0.01}).index[0] == 2031


def test_an_employers_tax_costs_income_tax_and_medicare_tax_and_the_shares_add_up(small):
    years = budget(small, {"employer_rate_change": 0.01})
    pay_lost = 0.83 * (years.payroll_tax / (1 - 0.134 * 0.83))  # the tax on the lost pay is lost too
    assert (-years.medicare_tax / pay_lost).tolist() == pytest.approx([0.031] * 10, abs=0.003)
    assert (-years.wage_income_tax / pay_lost).between(0.12, 0.24).all()
    shares = years.to_oasdi + years.to_medicare + years.to_general_fund
    assert shares.tolist() == pytest.approx((-years.deficit).tolist())
    assert years.to_general_fund.tolist() == pytest.approx((years.wage_income_tax - years.ssi).tolist())


def test_the_debt_is_the_deficits_with_interest(small):
    years, rates, debt = (
        budget(small, {"benefit_change_all": 0.1}),
        economy_of(current_law()).new_issue_interest,
        0,
    )
    for year, row in years.iterrows():
        debt = debt * (1 + rates[year]) + row.deficit * (1 + rates[year]) ** 0.5
        assert row.debt == pytest.approx(debt)
    assert years.interest.sum() == pytest.approx(debt - years.deficit_to_date.iloc[-1])


@pytest.mark.slow
@pytest.mark.parametrize("reform", ["ocact-e1.1", "ocact-e2.1"])
def test_the_income_tax_lost_is_tax_calculators(reform):
    """On the sample's own tax units in 2030. Tax-Calculator adds credits and further taxes."""
    if not os.environ.get("CI"):
        pytest.importorskip("taxcalc", reason="install the taxcalc extra")
    import taxcalc

    year, runs = 2030, [simulate(builtin_rules(name), 20_000) for name in ("current-law", reform)]
    people = runs[0].lives.people
    rows = np.flatnonzero(
        (people.arrival <= 12 * year) & (people.gone >= 12 * year + 12) & (people.born < 12 * 2015)
    )

    def income_tax(run):
        own = run.incomes.person_years(rows, year)
        joint, spouses = (
            own.spouse != NOBODY,
            np.where(own.spouse != NOBODY, own.spouse, rows).astype(np.int64),
        )
        theirs = run.incomes.person_years(spouses, year)
        pensions, investment = (
            sum(own[name] + joint * theirs[name] for name in names)
            for names in (("pensions", "withdrawals", "business"), ("investment",))
        )
        units = {
            "RECID": rows + 1,
            "MARS": 1 + joint,
            "XTOT": 1 + joint,
            "age_head": year - people.birth_year[rows],
        }
        units |= {
            "age_spouse": joint * (year - people.birth_year[spouses]),
            "e01500": pensions,
            "e01700": pensions,
        }
        units |= {
            "e00200p": own["earnings"],
            "e00200s": joint * theirs["earnings"],
            "p23250": 0.6 * investment,
        }
        units |= {"e00200": units["e00200p"] + units["e00200s"], "e00300": 0.4 * investment}
        records = taxcalc.Records(pd.DataFrame(units), start_year=year, gfactors=None, weights=None)
        calculator = taxcalc.Calculator(policy=taxcalc.Policy(), records=records, verbose=False)
        calculator.calc_all()
        return people.weight[rows] / (1 + joint) @ calculator.array("iitax")

    ours, theirs = wage_taxes(runs[1].benefits, year)[:, 0].sum(), income_tax(runs[1]) - income_tax(runs[0])
    print(f"{reform}: {ours / theirs:.3f} of Tax-Calculator's")
    assert ours == pytest.approx(theirs, rel=0.1)
    assert ours < -1e10
