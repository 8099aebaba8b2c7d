"""Scaled workers' benefits and personal accounts, as Rettenmaier and Saving saw them in 2005."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pandas as pd

from ....agents.household.calculator import Calculator
from ....agents.plans.accounts import PersonalAccounts
from ....agents.plans.savers import Savers
from ....calibration.economy.projection import Economy
from ....calibration.people.scaled_workers import scaled_factors
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.timeline import AGES, YEARS
from ....institutions.benefits.cases import Award, Case
from ....institutions.finance.annuities import LifeTable
from ....institutions.finance.books import Books
from ....institutions.finance.markets import nominal
from ....institutions.law import economy_of
from ....institutions.law.indexing import wage_indexed
from ....institutions.law.longevity import mortality_of
from ....institutions.law.provisions.pia_deflation import pia_deflation
from ....institutions.rules import Change, Rules, current_law
from .findings import printed_series

AGE = np.arange(AGES)
EARNERS = ("very low", "low", "medium", "high", "maximum")
SCALED_CAREER_START_AGE, RETIREMENT_AGE = 21, 67
REPORT_YEAR, REAL_TREASURY_RATE = 2005, 0.03


@cache
def plan_of_2005(bend_position: float, index_age: int) -> Rules:
    """The rules of the paper's plan, from its notes 5, 7 and 9."""
    terms = {
        "account_rate": 0.04,
        "account_cap": 1000,
        "account_cap_step": 100,
        "account_annuity_rate": REAL_TREASURY_RATE,
        "real_stock_return": 0.065,
        "real_corporate_bond_return": 0.035,
        "pia_deflation_bend_position": bend_position,
        "pia_deflation_age": index_age,
    }
    changes = [Change(rule, 2009, value) for rule, value in terms.items()]
    return current_law().changed(*changes, Change("pia_deflation", 2012, "yes"))


@cache
def economy_of_2005() -> Economy:
    """History, then the 2005 report's wages and prices, carried on at their last growth rates."""
    report, actual = printed_series("report_2005"), economy_of(current_law())

    def rates(name: str) -> Floats:
        given = report[name] / 100
        return np.pad(np.pad(given, (0, YEARS - REPORT_YEAR - len(given)), "edge"), (REPORT_YEAR, 0))

    inflation, past = rates("inflation"), np.arange(YEARS) < REPORT_YEAR
    awi = report["wage_index_2004"] * np.cumprod(1 + rates("wage_growth"))
    return replace(
        actual,
        awi=np.where(past, actual.awi, awi),
        cpi=np.where(past, actual.cpi, actual.cpi[REPORT_YEAR - 1] * np.cumprod(1 + inflation)),
        cola=np.where(past, actual.cola, inflation.round(3)),
        new_issue_interest=nominal(REAL_TREASURY_RATE, inflation),
    )


@cache
def calculator_of_2005(rules: Rules) -> Calculator:
    """The taxable maximum follows the report's wages, in place of the amounts since announced."""
    calculator = Calculator(rules, steady_wages=False, economy=economy_of_2005())
    law, later = calculator.law, slice(REPORT_YEAR + 1, None)
    law.taxable_maximum[later] = wage_indexed(calculator.economy, 60_600, 1992, step=300)[later]
    law.current_law_maximum = law.taxable_maximum
    pia_deflation(law, rules, calculator.economy)
    return calculator


def careers(calculator: Calculator, birth_year: int, retirement_age: int) -> Floats:
    """Dollars by earner and age. The published scaled factors end at 64."""
    law = calculator.law[birth_year : birth_year + AGES]
    scaled = [scaled_factors(level.replace(" ", "_")) * law.awi for level in EARNERS[:-1]]
    return np.array([*scaled, law.taxable_maximum]) * (
        (AGE >= SCALED_CAREER_START_AGE) & (retirement_age > AGE)
    )


def awards(calculator: Calculator, birth_year: int, retirement_age: int) -> list[Award]:
    month = 12 * (birth_year + retirement_age)
    return [
        calculator.calculate(Case(date(birth_year, 1, 2), dict(enumerate(career, birth_year)), month, month))
        for career in careers(calculator, birth_year, retirement_age)
    ]


def unisex_table(years: Ints | int) -> LifeTable:
    """A period table for one year, or a cohort's for the year of each age."""
    by_sex = np.cumprod(1 - mortality_of(current_law())[years, :, AGE], axis=0)
    survivors = by_sex.mean(axis=1)
    return LifeTable((np.append(1, survivors[:-1]) + survivors) / 2, survivors)


def benefit_shares(rules: Rules, birth_year: int, table: LifeTable) -> pd.DataFrame:
    """Each earner's first year of retirement, in percent of the scheduled benefit."""
    current, reformed = calculator_of_2005(current_law()), calculator_of_2005(rules)
    scheduled, indexed = (
        np.array([12.0 * (award.benefit or 0) for award in awards(calculator, birth_year, RETIREMENT_AGE)])
        for calculator in (current, reformed)
    )
    taxable, ones = careers(current, birth_year, RETIREMENT_AGE), np.ones(len(EARNERS))
    tables = LifeTable(*(np.broadcast_to(each, (YEARS, AGES)) for each in table))
    accounts = PersonalAccounts(Books(rules, economy_of_2005()), np.full(len(EARNERS), birth_year), tables)
    workers = Savers(
        0, np.arange(len(EARNERS)), np.full(len(EARNERS), birth_year), ones, ones, ones, ones * np.inf
    )
    workers = workers._replace(retirement=ones * (birth_year + RETIREMENT_AGE))
    *_, retired = [
        accounts.step(workers._replace(year=birth_year + age, earnings=taxable[:, age]), scheduled, indexed)
        for age in range(SCALED_CAREER_START_AGE, RETIREMENT_AGE + 1)
    ]
    parts = np.column_stack(
        [indexed, retired.offset, retired.annuity, indexed - retired.offset + retired.annuity]
    )
    columns = ["indexed", "offset", "annuity", "total"]
    return pd.DataFrame(100 * parts / scheduled[:, None], pd.Index(EARNERS, name="earnings"), columns)
