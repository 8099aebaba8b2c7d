"""Expected lifetime benefits, and the best months to claim."""

import numpy as np
import pytest

from bendpoint.agents.household.best_claims import all_plans, best_plans, values_of
from bendpoint.agents.household.calculator import Calculator
from bendpoint.agents.household.households import DEATH
from bendpoint.calibration.support.errors import InputError
from bendpoint.institutions.law.longevity import mortality_of
from bendpoint.institutions.rules import Change, current_law
from bendpoint.runs import benefit, run
from bendpoint.runs.calculator.asking import Options, asked_records
from bendpoint.runs.calculator.claims import Question
from bendpoint.runs.calculator.lifetime import Outlook, Planner

SAMPLE = 200_000
CURRENT_LAW = Calculator()


def couple(one, other, *children):
    return one | {"family": [other | {"relation": "spouse"}, *children]}


def person(born, pia, **more):
    return {"birth_date": born, "pia": pia, **more}


CHILD = {"relation": "child", "birth_date": "2016-05-05"}
WORKING = {"future_earnings": 45_000, "stop_work": 66}
COUPLES = {
    "one high earner": couple(person("1960-03-10", 2800, sex="m"), person("1961-08-02", 700, sex="f")),
    "equal earners": couple(person("1965-03-10", 2000), person("1965-09-20", 1950)),
    "no record": couple(person("1964-11-01", 2400), {"birth_date": "1968-02-14"}),
    "far apart": couple(person("1963-01-20", 3100, sex="m"), person("1978-06-02", 1500, sex="f")),
    "young": couple(person("1995-04-04", 1200), person("1993-12-12", 3300)),
    "working on": couple(person("1964-07-07", 2500, **WORKING), person("1966-10-10", 1100, **WORKING)),
    "with a child": couple(person("1964-02-02", 2600), person("1972-03-03", 900), CHILD),
    "disabled": couple(person("1966-02-02", 1700, onset_date="2020-01-01"), person("1967-03-03", 2300)),
    "a known death": couple(person("1964-02-02", 2600, death_date="2040-01-01"), person("1967-03-03", 1400)),
    "widowed": couple(person("1967-02-02", 1900), person("1962-03-03", 2100, death_date="2023-05-05")),
}


def planner(household, calculator=CURRENT_LAW, rate=None):
    [record] = asked_records(household, Options())
    return Planner(Question(record, calculator, CURRENT_LAW), Outlook(12 * 2026, rate))


def reformed(**rules):
    return Calculator(current_law().changed(*(Change(name, 2027, value) for name, value in rules.items())))


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return tmp_path_factory.mktemp("lifetime") / "runs.db"


def cases():
    """The first has few pairs left. A search over all of another's takes some seconds."""
    first, *others = COUPLES
    yield pytest.param(first, {})
    yield from (pytest.param(name, {}, marks=pytest.mark.slow) for name in others)
    for rules in {"full_retirement_age": 69}, {"survivor_couple_share": 0.75}, {"spouse_share": 0.33}:
        yield pytest.param("working on", rules, marks=pytest.mark.slow)


@pytest.mark.parametrize(("name", "rules"), list(cases()))
def test_the_best_months_agree_with_a_search_over_all_pairs(name, rules):
    planned = planner(COUPLES[name], reformed(**rules))
    prospects, years = planned.prospects, np.array(planned.prospects.years)
    bases = [
        planned.discounts(),
        planned.discounts() * np.where(years < 2034, 1, 0.78),
        0.93 ** (years - 2026),
    ]
    weights = np.repeat(np.array(bases)[:, None], 2, axis=1)
    plans = all_plans(prospects, planned.choices)
    values = np.concatenate(
        [values_of(prospects.expected(some), weights) for some in np.array_split(plans, 4)]
    )
    found = values_of(prospects.expected(best_plans(prospects, planned.choices, weights)), weights)
    assert len(plans) > 3000
    assert found.diagonal() == pytest.approx(values.max(axis=0), abs=0.011)


@pytest.mark.parametrize("name", ["one high earner", "working on", "with a child"])
@pytest.mark.parametrize("later_share", [1.0, 0.8])
def test_expected_benefits_are_the_sum_over_every_year_of_either_death(name, later_share):
    """The product takes all late deaths as one. This takes each on its own, with chances of its own."""
    rules = current_law().changed(Change("survivor_share", 2050, later_share))
    household = COUPLES[name]
    prospects = planner(household, Calculator(rules)).prospects
    years, plan, alive = np.array(prospects.years), prospects.household.dates(), []
    for one in household, household["family"][0]:
        year, month, day = map(int, one["birth_date"].split("-"))
        born, sexes = 12 * year + month - 1 - (day == 1), {"m": [0], "f": [1], None: [0, 1]}[one.get("sex")]
        months = np.arange(12 * 2026, 12 * years[-1] + 6)
        chances = mortality_of(rules)[months // 12, :, np.minimum((months - born) // 12, 119)][:, sexes]
        alive.append(np.exp(np.cumsum(np.log1p(-chances) / 12, axis=0)).mean(axis=1)[5::12])
    total = prospects.paid(plan)[0] * alive[0] * alive[1]
    for dead in 0, 1:
        dates = np.repeat(plan, len(years), axis=0)
        dates[:, dead, DEATH] = 12 * years - 1
        chance = -np.diff(alive[dead], prepend=1)[:, None] * (years >= years[:, None]) * alive[1 - dead]
        total += (prospects.paid(dates) * chance[:, None]).sum(axis=0)
    assert prospects.expected(plan)[0] == pytest.approx(total, abs=0.01)


def test_a_life_of_known_length_is_the_sum_of_its_months(db):
    """70% of $2,000 for January to November 2026, and with the 3.6% COLA for December and January."""
    worker = person("1964-01-02", 2000, claim=62, kind="retirement", death_date="2027-02-10")
    tables = benefit(worker, lifetime=True, as_of="2026-01", discount_rate="10%", db=db, sample=SAMPLE)
    income = tables["income"].query("basis == 'scheduled'")
    assert income.benefits.tolist() == [11 * 1400, 2 * 1450]
    first, second = income.benefits_2026_dollars
    assert tables["lifetime"].pv_benefits[0] == pytest.approx(first + second / 1.1, abs=1)


def test_payable_benefits_are_cut_by_the_runs_share(db):
    household, asked = COUPLES["one high earner"], {"db": db, "sample": SAMPLE}
    annual = run(people=False, **asked).table("annual").query("fund == 'oasi'").set_index("year")
    share = annual.benefits_payable / annual.benefits
    tables = benefit(household, lifetime=True, **asked)
    income = tables["income"].pivot(index="year", columns="basis", values="benefits").loc[2029:].astype(float)
    assert share[2050] < 0.9
    assert income.payable.tolist() == pytest.approx((income.scheduled * share[income.index]).tolist(), abs=1)
    values = tables["lifetime"].pivot(index="plan", columns="basis", values="pv_benefits")
    assert (values.payable < values.scheduled).all()
    assert (values.loc["best"] > values.loc["given"]).all()

    cut = benefit(pia=2000, born="1983-01-02", set={"benefits_paid": "payable"}, **asked)
    scheduled, payable = cut["benefits"].benefit
    assert (cut["benefits"].basis.tolist(), payable) == (
        ["scheduled", "payable"],
        int(scheduled * share[2050]),
    )
    assert cut["claiming_ages"].query("month == '2050-01'").benefit.tolist() == [scheduled, payable]


def test_a_disabled_widow_is_paid_by_both_funds(db):
    """Section 201(h). With the funds apart, DI pays her own benefit in full, and OASI cuts the rest."""
    widow = person("1976-06-02", 1200, relation="widow", onset_date="2025-01-01", survivor_claim=60)
    household = person("1975-03-02", 2400, death_date="2025-11-10", benefit_month="2040-06", family=[widow])
    rules, asked = {"benefits_paid": "payable", "payable_funds": "separate"}, {"db": db, "sample": SAMPLE}
    annual = run(people=False, set=rules, **asked).table("annual").set_index(["fund", "year"])
    share = (annual.benefits_payable / annual.benefits).xs(2040, level="year")
    assert share["oasi"] < share["di"] == 1
    tables = benefit(household, set=rules, lifetime=True, **asked)
    scheduled, payable = tables["household"].query("kind == 'disabled_worker'").itertuples()
    assert (payable.family_kind, payable.own_benefit) == ("widow", scheduled.own_benefit)
    assert 0 < payable.family_benefit == int(share["oasi"] * scheduled.family_benefit)
    assert payable.benefit == pytest.approx(payable.own_benefit + payable.family_benefit, abs=2)
    in_2040 = tables["income"].query("year == 2040 and basis == 'payable'").benefits.iloc[-1]
    assert in_2040 == pytest.approx(12 * payable.benefit, abs=24)


def test_claims_that_are_past_stay_and_none_is_put_in_the_past(db):
    household = couple(person("1962-03-10", 2800, claim=62), person("1963-08-02", 2700))
    asked = {"lifetime": True, "as_of": "2027-02", "discount_rate": 0.15, "db": db, "sample": SAMPLE}
    best = benefit(household, **asked)["lifetime"].query("plan == 'best'").iloc[0]
    assert (best.claim, best.spouse_claim) == ("2024-04", "2027-02")


def test_the_command_puts_laws_side_by_side_and_calls_it_an_estimate(bendpoint, db):
    people = ["--pia", 2800, "--born", "1960-03-10", "--spouse-born", "1961-08-02"]
    done = bendpoint(
        "benefit", *people, "--lifetime", "--set", "cola_change=-0.01", "--db", db, "--sample", SAMPLE
    )
    assert done.out.count("scheduled") > done.out.count("With the best claims") == 1
    assert [line.split()[-4:] for line in done.out.splitlines() if line.startswith("Year")] == [
        ["scheduled", "payable"] * 2
    ]
    assert "an estimate, not advice" in done.out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"discount_rate": 0.02}, "go with --lifetime"),
        ({"lifetime": True, "discount_rate": 2}, "write 2% or 0.02"),
        ({"lifetime": True, "as_of": "soon"}, "is not a month"),
        ({"lifetime": True, "as_of": "2190-01"}, "nobody in the household lives"),
    ],
)
def test_an_outlook_that_cannot_be_is_refused(db, options, message):
    with pytest.raises(InputError, match=message):
        benefit(pia=2000, born="1970-01-02", db=db, sample=SAMPLE, **options)
