"""One simulated life from earnings to benefit, under current law and any reform."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ...agents.entitlements import KIND_NAMES
from ...agents.entitlements.benefits import world_of
from ...agents.entitlements.earnings import fill_dollars
from ...calibration.arrays import Floats
from ...calibration.errors import InputError
from ...calibration.timeline import AGES, NEVER
from ...institutions.benefits.calculator import Calculator
from ...institutions.benefits.cases import Award, month_text
from ...institutions.benefits.covered import payroll_tax
from ...institutions.benefits.pia import Basis
from ...institutions.benefits.relatives import Record
from ...institutions.rules import Rules
from .. import defaults
from ..jobs import Job, Progress
from ..outcomes import result_tables
from ..scenarios import Settings
from ..scenarios.beside import beside_current_law, share_people, to_one_horizon
from ..scenarios.resolve import Reference
from ..simulation import Simulation, simulate
from ..store.database import Database
from .life import life_events
from .steps import Step, age_text, formula_steps

_PLANS = {
    "balance": "Account balance",
    "annuity": "Account annuity",
    "benefit_offset": "Benefit offset",
    "guarantee": "Guarantee",
    "new_fund_balance": "New Fund balance",
    "new_fund_annuity": "New Fund annuity",
}
_LIFETIME = {
    "pv_taxes": ("Lifetime taxes", "with the employer's share; present value at 62, in 2026 dollars"),
    "pv_benefits": ("Lifetime benefits", "as scheduled, valued the same way"),
    "pv_benefits_payable": ("Lifetime benefits payable", "if cut to income once the reserves run out"),
}


def explain(
    person_id: int,
    *scenarios: Reference,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    progress: Progress | None = None,
) -> dict[str, pd.DataFrame]:
    """The tables `steps`, `years` and `life` for a `person_id` of the `people` view. Nothing is stored."""
    jobs = [Job.checked(each, sample, seed, people=True) for each in beside_current_law(scenarios, db, set)]
    for job in jobs[1:]:
        if not share_people(jobs[0].scenario.rules, job.scenario.rules):
            if len(jobs) > 2:
                raise InputError(f"{job.scenario.name} draws other people than current law; explain it alone")
            jobs = [job]
    steps, years, life = [], [], []
    for job, rules in zip(jobs, to_one_horizon(*(job.scenario.rules for job in jobs)), strict=True):
        simulation = simulate(rules, job.sample, job.seed, progress)
        people, name = simulation.lives.people, {"scenario": job.scenario.name}
        if not 0 <= person_id < len(people):
            raise InputError(
                f"there is no person {person_id} in a sample of 1 in {job.sample:,}; "
                f"use a person_id from 0 to {len(people) - 1}, and the --sample and --seed of its run"
            )
        award = own_computation(simulation, person_id)
        steps += [name | step._asdict() for step in _steps(simulation, person_id, award)]
        years += [name | row for row in _years(simulation, person_id, award)]
        life = life_events(people, person_id)
    columns = ["scenario", "year", "age", "earnings", "indexed_earnings", "counted", "payroll_tax", "pia"]
    return {
        "steps": pd.DataFrame(steps),
        "years": pd.DataFrame(years, columns=[*columns, "benefit_type", "benefits"]),
        "life": pd.DataFrame(life),
    }


def _dollars(simulation: Simulation, person_id: int) -> Floats:
    dollars = np.zeros(AGES)
    fill_dollars(world_of(simulation.law, simulation.lives, simulation.benefits), person_id, dollars)
    return dollars


def own_computation(simulation: Simulation, person_id: int) -> Award | None:
    """The computation that the engine kept for this person, made again with its steps."""
    person, record = simulation.lives.people[person_id], simulation.benefits.records[person_id]
    if record.eligibility_year == 0:
        return None
    was_disabled = record.disability_start != NEVER and record.pia_year == record.disability_start // 12
    at_death = not was_disabled and record.insured_from >= person.gone
    basis = Basis(
        int(record.eligibility_year),
        int(record.computation_years),
        bool(was_disabled),
        int(record.pia_year * at_death),
    )
    month = 12 * int(record.pia_year)
    own = Record(_dollars(simulation, person_id), int(person.born), basis, fully_insured=True)
    return _calculator(simulation.rules).primary(own, month, True, month)


@lru_cache(maxsize=1)
def _calculator(rules: Rules) -> Calculator:
    return Calculator(rules, steady_wages=False)


def _steps(simulation: Simulation, person_id: int, award: Award | None) -> Iterator[Step]:
    person, record = simulation.lives.people[person_id], simulation.benefits.records[person_id]
    if award is None:
        yield Step("Own record", "none", "not insured at an age or event that would start a benefit")
    else:
        yield from formula_steps(award)
        if record.pia != award.pia_at_eligibility:
            how = (
                "the special minimum"
                if award.method == "special_minimum"
                else "with cost-of-living adjustments"
            )
            yield Step(f"PIA in {record.pia_year}", f"${record.pia:,.2f}", how)
    if record.disability_start != NEVER:
        until = f"until {month_text(int(record.disability_end))}"
        yield Step("Disability benefit", month_text(int(record.disability_start)), f"the whole PIA, {until}")
    if record.first_benefit > 0:
        start, early = int(record.retirement_start), int(record.full_retirement - record.retirement_start)
        timing = f"{abs(early)} months {'before' if early > 0 else 'after'}" if early else "at"
        age = age_text(start - int(person.born))
        how = f"claimed in {month_text(start)} at {age}, {timing} full retirement age"
        yield Step("First monthly benefit", f"${record.first_benefit:,.2f}", how)
    if record.months_withheld:
        yield Step(
            "Earnings test",
            f"{record.months_withheld} months",
            "withheld, and credited at full retirement age",
        )
    if record.paying_record >= 0:
        yield Step("Family benefits", f"person {record.paying_record}", "the last other record drawn on")
    tables = result_tables(simulation)
    if "retirement_incomes" in tables:  # only under a plan with accounts
        for income in tables["retirement_incomes"].query(f"person_id == {person_id:d}").to_dict("records"):
            when = f"in {income['year']}, the first whole year retired, in 2026 dollars"
            yield from (
                Step(step, f"${income[name]:,}", when) for name, step in _PLANS.items() if income[name]
            )
    lifetime = tables["people"].iloc[person_id]
    yield from (Step(step, f"${lifetime[column]:,.0f}", how) for column, (step, how) in _LIFETIME.items())


def _years(simulation: Simulation, person_id: int, award: Award | None) -> Iterator[dict[str, Any]]:
    birth_year, benefits = int(simulation.lives.people[person_id].birth_year), simulation.benefits
    indexed = {row.year: row for row in award.years} if award else {}
    dollars, paid = _dollars(simulation, person_id), simulation.total_benefits[person_id]
    for age in np.flatnonzero((dollars > 0) | (paid > 0)).tolist():
        year, kind = birth_year + age, benefits.kind[person_id, age]
        yield {
            "year": year,
            "age": age,
            "earnings": round(dollars[age], 2),
            "indexed_earnings": indexed[year].indexed if year in indexed else None,
            "counted": year in indexed and indexed[year].counted,
            "payroll_tax": round(payroll_tax(simulation.law[year], dollars[age]), 2),
            "pia": round(float(benefits.pia[person_id, age]), 2) or None,
            "benefit_type": KIND_NAMES[kind] if kind else None,
            "benefits": round(float(paid[age]), 2),
        }
