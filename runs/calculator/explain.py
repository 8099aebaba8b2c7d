"""One simulated life from earnings to benefit, under current law and any reform."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...agents.cohort.extras import BALANCE, CONTRIBUTION, INCOME, TAXES
from ...agents.cohort.work import fill_dollars
from ...agents.household.awards import Watch
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import AGES, NEVER
from ...institutions.benefits.cases import Award, month_text
from ...institutions.benefits.kinds import KIND_NAMES
from ...institutions.law.payroll_tax import payroll_tax
from ...institutions.rules import Rules
from ..engine.samples import lives_under
from ..engine.simulation import Simulation, finished, open_model
from ..results.running.jobs import Job, Progress
from ..results.views.lifetimes import Lifetimes
from ..scenarios import Scenario
from ..scenarios.beside import share_people, to_one_horizon
from .life import life_events
from .steps import Step, age_text, formula_steps

_ACCOUNT = {"account_contribution": CONTRIBUTION, "account_balance": BALANCE}
_LIFETIME = {
    "pv_taxes": ("Lifetime taxes", "with the employer's share; present value at 62, in constant dollars"),
    "pv_benefits": ("Lifetime benefits", "as scheduled, valued the same way"),
    "pv_benefits_payable": ("Lifetime benefits payable", "if cut to income once the reserves run out"),
}


def life_tables(
    person_id: int, scenarios: Sequence[Scenario], sample: int | None, seed: int, progress: Progress | None
) -> dict[str, pd.DataFrame]:
    """`steps`, `years` and `life`. The first scenario is current law."""
    jobs = [Job.checked(each, sample, seed, people=True) for each in scenarios]
    for job in jobs[1:]:
        if not share_people(jobs[0].scenario.rules, job.scenario.rules):
            if len(jobs) > 2:
                raise InputError(f"{job.scenario.name} draws other people than current law; explain it alone")
            jobs = [job]
    steps, years, life = [], [], []
    for job, rules in zip(jobs, to_one_horizon(*(job.scenario.rules for job in jobs)), strict=True):
        simulation, watch = _watched(rules, job, person_id, progress)
        people, name = simulation.lives.people, {"scenario": job.scenario.name}
        steps += [name | step._asdict() for step in _steps(simulation, person_id, watch.award)]
        years += [name | row for row in _years(simulation, person_id, watch)]
        life = life_events(people, person_id)
    columns = ["scenario", "year", "age", "earnings", "indexed_earnings", "counted", "payroll_tax", "pia"]
    return {
        "steps": pd.DataFrame(steps),
        "years": pd.DataFrame(years, columns=[*columns, "benefit_type", "benefits", *_ACCOUNT, "prices"]),
        "life": pd.DataFrame(life),
    }


def _watched(rules: Rules, job: Job, person_id: int, progress: Progress | None) -> tuple[Simulation, Watch]:
    people = len(lives_under(rules, job.sample, job.seed, progress).people)
    if not 0 <= person_id < people:
        raise InputError(
            f"there is no person {person_id} in a sample of 1 in {job.sample:,}; "
            f"use a person_id from 0 to {people - 1}, and the --sample and --seed of its run"
        )
    watch = Watch(person_id)
    model = open_model(rules, job.sample, job.seed, progress, watch.look)
    model.living.extras.keeps_accounts = True
    return finished(model, progress), watch


def _steps(simulation: Simulation, person_id: int, award: Award | None) -> Iterator[Step]:
    person, record = simulation.lives.people[person_id], simulation.benefits.records[person_id]
    noted, paying_record = (
        simulation.benefits.awards[person_id],
        simulation.benefits.world.paying_record[person_id],
    )
    if award is None:
        yield Step("Own record", "none", "not insured at an age or event that would start a benefit")
    else:
        yield from formula_steps(award)
        if noted.pia != award.pia_at_eligibility:
            how = (
                "the special minimum"
                if award.method == "special_minimum"
                else "with cost-of-living adjustments"
            )
            yield Step(f"PIA in {month_text(int(noted.month))}", f"${noted.pia:,.2f}", how)
    if record.disability_start != NEVER:
        until = f"until {month_text(int(record.disability_end))}"
        yield Step("Disability benefit", month_text(int(record.disability_start)), f"the whole PIA, {until}")
    if noted.first_benefit > 0:
        start, early = int(record.retirement_start), int(record.full_retirement - record.retirement_start)
        timing = f"{abs(early)} months {'before' if early > 0 else 'after'}" if early else "at"
        age = age_text(start - int(person.born))
        how = f"claimed in {month_text(start)} at {age}, {timing} full retirement age"
        how += ", on the PIA before the disability" * bool(noted.month > start)
        if simulation.law.adjusts_people[start // 12]:
            how += ", and after any cap, addition or means test of the reform"
        yield Step("First monthly benefit", f"${noted.first_benefit:,.2f}", how)
    if record.months_withheld:
        yield Step(
            "Earnings test",
            f"{record.months_withheld} months",
            "withheld, and credited at full retirement age",
        )
    if paying_record >= 0:
        yield Step("Family benefits", f"person {paying_record}", "the last other record drawn on")
    for plan in simulation.plans:
        yield from (Step(*step) for step in plan.explain(person_id))
    lifetime = Lifetimes(simulation).people().iloc[person_id]
    yield from (Step(step, f"${lifetime[column]:,.0f}", how) for column, (step, how) in _LIFETIME.items())


def _years(simulation: Simulation, person_id: int, watch: Watch) -> Iterator[dict[str, Any]]:
    birth_year, benefits = int(simulation.lives.people[person_id].birth_year), simulation.benefits
    indexed = {row.year: row for row in watch.award.years} if watch.award else {}
    dollars, member = np.zeros(AGES), person_id - simulation.lives.cohort(birth_year).start
    paid, kinds = (each[member] for each in benefits.history.of_cohort(birth_year))
    paid = paid + simulation.extras.added[INCOME][person_id] if INCOME in simulation.extras.added else paid
    fill_dollars(benefits.world, person_id, birth_year + AGES, dollars)
    added = simulation.extras.added[TAXES][person_id] if TAXES in simulation.extras.added else np.zeros(AGES)
    kept = simulation.extras.accounts
    account = {column: kept[name][person_id] if kept else np.zeros(AGES) for column, name in _ACCOUNT.items()}
    for age in np.flatnonzero(np.any([dollars, paid, added, *account.values()], axis=0)).tolist():
        year, kind = birth_year + age, kinds[age]
        yield {
            "year": year,
            "age": age,
            "earnings": round(dollars[age], 2),
            "indexed_earnings": indexed[year].indexed if year in indexed else None,
            "counted": year in indexed and indexed[year].counted,
            "payroll_tax": round(payroll_tax(simulation.law[year], dollars[age]) + float(added[age]), 2),
            "pia": watch.pias.get(year),
            "benefit_type": KIND_NAMES[kind] if kind else None,
            "benefits": round(float(paid[age]), 2),
            **{column: round(float(by_age[age]), 2) for column, by_age in account.items()},
            "prices": simulation.economy.cpi[year],
        }
