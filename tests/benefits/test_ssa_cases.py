"""Expected values: SSA's Detailed Calculator, on the 600 cases of ../shared/data/benefit-cases."""

import json
from datetime import date

import pandas as pd
import pytest

from bendpoint.agents.household.calculator import Calculator
from bendpoint.institutions.benefits.cases import Case, Relative, month_of

pytestmark = pytest.mark.shared

STEPS = ["eligibility_year", "computation_years", "aime", "pia_at_eligibility", "years_of_coverage"]
AMOUNTS = ["special_minimum_pia", "method", "pia", "family_maximum", "reduction_months", "benefit"]


def day(text):
    return text and date.fromisoformat(text)


def month(text):
    return month_of(day(f"{text}-01"))


def case_of(line):
    family = [
        Relative(r["relation"], day(r["birth_date"]), month(r["entitlement_month"]), day(r.get("onset_date")))
        for r in line["family"]
    ]
    earnings = {int(year): dollars for year, dollars in line["earnings"].items()}
    months = month(line["entitlement_month"]), month(line["benefit_month"])
    return Case(
        day(line["birth_date"]), earnings, *months, day(line["onset_date"]), day(line["death_date"]), family
    )


def test_every_step_matches(shared_data):
    calculator, misses = Calculator(), []
    lines = [
        json.loads(text) for text in (shared_data / "benefit-cases/cases.jsonl").read_text().splitlines()
    ]
    for line in lines:
        award, expected = calculator.calculate(case_of(line)), line["expected"]
        pairs = {"insured": (award.insured, expected["insured"])}
        if expected["insured"] and "cola_1999_uncorrected" not in line["tags"]:
            pairs |= {name: (getattr(award, name), expected[name]) for name in STEPS + AMOUNTS}
            pairs["family"] = ([vars(relative) for relative in award.family], expected["family"])
        misses += [(line["id"], name, *pair) for name, pair in pairs.items() if pair[0] != pair[1]]
    assert len(lines) == 600
    assert misses == []


def test_the_default_path_is_the_one_the_cases_assume(shared_data):
    published = pd.read_csv(shared_data / "benefit-cases/assumptions.csv", index_col="year").loc[1979:]
    law = Calculator().law[published.index]
    assert law.awi.tolist() == published.awi.tolist()
    assert (100 * law.cola).tolist() == pytest.approx(published.cola_percent.tolist())
    for name in ["taxable_maximum", "quarter_of_coverage", "year_of_coverage"]:
        assert law[name].tolist() == pytest.approx(published[name].tolist())
    assert law.bends[:, :2].tolist() == published[["pia_bend_1", "pia_bend_2"]].to_numpy().tolist()
    assert law.family_bends.tolist() == published.filter(like="family_bend").to_numpy().tolist()
