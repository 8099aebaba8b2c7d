"""The Chief Actuary's example workers, stepped through a run's law and any account of their own."""

from collections.abc import Iterator
from datetime import date
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....agents.cohort.extras import INCOME, TAXES, Extras
from ....agents.cohort.members import Members, taxable_part
from ....agents.cohort.taxes_paid import taxes_in
from ....agents.household.households import Household, Households, Marriage, Member
from ....calibration.people.scaled_workers import scaled_factors
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR, YEARS
from ....institutions.finance.books import Books
from ....institutions.finance.ledger import OASI
from ....institutions.finance.system import System
from ....institutions.law import Law
from ....institutions.law.provisions.formula import best_years_total
from ...engine.plans import plans_under
from ...engine.state import RunState
from .lifetimes import VALUATION_AGE

SCALED = "very_low", "low", "medium", "high"
MAXIMUM = {"maximum": 1, "twice_maximum": 2}
# Each has the best 35 years' total of the scaled worker, in so many years of level pay before 62.
SHORT = {"very_low_14_years": 14, "very_low_20_years": 20, "low_30_years": 30}
EARNERS = (*SCALED, *MAXIMUM, *SHORT)
HOUSEHOLDS = {"single": (1,), "one_earner_couple": (1, 0), "two_earner_couple": (1, 1)}  # who has that pay
BIRTH_YEARS, CLAIM_AGE, SHOWN_AGES = range(1960, 2021, 10), 65, (65, 75, 85, 95)
KEY = ["earner", "household", "birth_year", "age"]


class Flows(NamedTuple):
    """Nominal dollars, by a member's place in the household and calendar year."""

    benefits: Floats  # as scheduled
    account: Floats  # what a plan adds, after any offset
    offset: Floats  # what a plan keeps back of the benefit
    taxes: Floats  # both shares, with what a plan takes


def flows_of(household: Household, law: Law, books: Books, settled: pd.DataFrame, last_year: int) -> Flows:
    """Plans deal with the household on books of their own, so those of the run stay as they are."""
    stepped, system = Households(law, household), System(Books(books.rules, books.economy, books.returns))
    rolls, rows = stepped.rolls, stepped.rows[0]
    extras, born = Extras(rolls.lives, system.payable), rolls.sample.birth_year[rows]
    plans = [plan(system) for plan in plans_under(books.rules) if plan.is_personal]
    flows = Flows(*np.zeros((len(Flows._fields), len(rows), YEARS)))
    for year in {year for member in household.members for year in member.earnings}:
        flows.taxes[:, year] = taxes_in(rolls, rows, year)
    for year in range(min(stepped.year + 1, FIRST_PROJECTED_YEAR), last_year + 1):
        rolls.step(year)
        ages = (year - born).clip(0, AGES - 1)
        flows.benefits[:, year] = rolls.world.benefit[rows] * (year - born < AGES)
        for plan in plans if year >= FIRST_PROJECTED_YEAR else ():
            plan.deal(Members(year, rolls, extras, system.books))
            flows.offset[:, year] += plan.offsets(rows)
            flows.account[:, year] = extras.added[INCOME][rows, ages]
        if plans:
            flows.taxes[:, year] += extras.added[TAXES][rows, ages]
    return _with_settlements(flows, household, law, settled)


def settlements(run: RunState) -> pd.DataFrame:
    """The taxes and the bonus that the run's institutions set, as rates by calendar year."""
    names = "financing_rates", "tax_rate_changes", "bonus_rates"
    return pd.DataFrame({name: getattr(run.extras, name) for name in names})


def _with_settlements(flows: Flows, household: Household, law: Law, settled: pd.DataFrame) -> Flows:
    earnings, rates = np.zeros(flows.taxes.shape), settled.to_records()
    for place, member in enumerate(household.members):
        earnings[place, list(member.earnings)] = list(member.earnings.values())
    taxes = flows.taxes + rates.financing_rates * earnings
    for year in np.flatnonzero(rates.tax_rate_changes):
        taxes[:, year] += rates.tax_rate_changes[year] * taxable_part(law[year], earnings[:, year])
    return flows._replace(account=flows.account + rates.bonus_rates * flows.benefits, taxes=taxes)


def example_workers(run: RunState) -> pd.DataFrame:
    """A household's year, in constant dollars. The first, with 11 payments, is given at a yearly rate."""
    members, marriages, places = [], [], {}
    for earner, kind, born in product(EARNERS, HOUSEHOLDS, BIRTH_YEARS):
        own = places[earner, kind, born] = range(len(members), len(members) + len(HOUSEHOLDS[kind]))
        members += _members(run.law, earner, kind, born)
        marriages += [Marriage(own[0], own[-1], 12 * (born + 22))] * (len(own) - 1)
    household, economy = Household(members, marriages), run.economy
    flows = flows_of(household, run.law, run.system.books, settlements(run), BIRTH_YEARS[-1] + SHOWN_AGES[-1])
    rows = {}
    for (earner, kind, born), own in places.items():
        benefits, account, _, taxes = (each[own].sum(axis=0) for each in flows)
        at_62 = (economy.accumulation / economy.cpi)[born + VALUATION_AGE]
        paid = at_62 * taxes[taxes != 0] @ (1 / economy.accumulation[taxes != 0])
        for age in SHOWN_AGES:
            year = born + age
            scale = (12 / 11 if age == CLAIM_AGE else 1) / economy.cpi[year]
            payable = benefits[year] * run.system.payable.shares[OASI][year]
            amounts = benefits[year] + account[year], payable + account[year], account[year]
            rows[earner, kind, born, age] = *(scale * each for each in amounts), paid
    index = pd.MultiIndex.from_tuples(list(rows), names=KEY)
    return pd.DataFrame(list(rows.values()), index, ["", "_payable", "_account", "_lifetime_tax"])


def worker_examples(base: pd.DataFrame, reform: pd.DataFrame) -> pd.DataFrame:
    table = base.add_prefix("base").join(reform.add_prefix("reform"))
    return table.assign(
        percent_of_scheduled=100 * table.reform / table.base.where(table.base > 0),
        percent_of_payable=100 * table.reform_payable / table.base_payable.where(table.base_payable > 0),
    ).reset_index()


def _members(law: Law, earner: str, kind: str, born: int) -> Iterator[Member]:
    """Born on 2 January, and so 65 throughout the month of the claim."""
    pay = dict(enumerate(_pay(law[born : born + CLAIM_AGE], earner).tolist(), start=born))
    for side, works in enumerate(HOUSEHOLDS[kind]):
        claim = 12 * (born + CLAIM_AGE)
        yield Member(date(born, 1, 2), pay if works else {}, claim, work_stops_month=claim, side=side)


def _pay(law: Law, earner: str) -> Floats:
    """By age, under the law of each of those years."""
    ages = np.arange(CLAIM_AGE)
    if earner in MAXIMUM:
        return MAXIMUM[earner] * law.current_law_maximum * (ages >= 22)
    if earner in SHORT:
        total = best_years_total(scaled_factors(earner.rsplit("_", 2)[0]))
        return total / SHORT[earner] * law.awi * ((ages >= 62 - SHORT[earner]) & (ages < 62))
    return scaled_factors(earner)[:CLAIM_AGE] * law.awi
