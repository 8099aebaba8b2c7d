"""The income tax on benefits, and SSI."""

import os

import numpy as np
import pandas as pd
import pytest

from bendpoint.agents.cohort import apply_law
from bendpoint.agents.cohort.person_years import person_years_in
from bendpoint.institutions.benefits.income_tax import TaxUnit, income_tax, tax_on_benefits, taxable_benefits
from bendpoint.institutions.benefits.ssi import Countable, ssi_payment, with_ineligible_spouse
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.law.income_table import income_law
from bendpoint.runs.scenarios import builtin_rules


def law_of(year, **settings):
    rules = builtin_rules(set=settings)
    return income_law(rules, economy_of(rules))[year]


@pytest.mark.parametrize(
    ("joint", "other", "benefits", "taxable"),
    [
        (0, 28_990, 5_980, 2_990),
        (1, 29_750, 5_600, 275),
        (1, 40_500, 10_000, 6_275),
        (0, 200_000, 40_000, 34_000),
        (1, 10_000, 40_000, 0),
    ],
)
def test_taxable_benefits(joint, other, benefits, taxable):
    """Worked by hand from 26 U.S.C. 86(a) to (c)."""
    law = law_of(2026)
    assert (
        taxable_benefits(TaxUnit(joint, 1, other, 0, benefits), law.thresholds[joint], law.shares)[1]
        == taxable
    )


def test_the_funds_get_the_tax_on_the_first_half_and_medicare_the_rest():
    """In 2026 a single filer's 24% bracket runs from $105,700 to $201,775 (Rev. Proc. 2025-32)."""
    assert tax_on_benefits(law_of(2026), TaxUnit(0, 0, 140_000, 0, 40_000)) == pytest.approx((4800, 3360))


def test_a_higher_threshold_spares_a_retiree_the_funds_part_alone():
    unit = TaxUnit(0, 1, 35_000, 0, 24_000)
    raised = {"benefit_tax_threshold_1": 50_000, "benefit_tax_split": "first share"}
    funds, medicare = tax_on_benefits(law_of(2027), unit)
    assert min(funds, medicare) > 0
    assert tax_on_benefits(law_of(2027, **raised), unit) == pytest.approx((0, medicare))


@pytest.mark.parametrize(
    ("couple", "earned", "unearned", "monthly"),
    [(0, 0, 0, 994), (0, 0, 500, 514), (0, 465, 20, 794), (1, 0, 1020, 491)],
)
def test_ssi_in_2026(couple, earned, unearned, monthly):
    """SSA's federal rates are $994 and $1,491; the exclusions are those of section 1612(b)."""
    paid = ssi_payment(law_of(2026), couple, Countable(12 * earned, 12 * unearned))
    assert paid == pytest.approx(12 * monthly)


@pytest.mark.parametrize(("spouses", "monthly"), [(0, 214), (497, 214), (600, 111), (800, 0)])
def test_an_ineligible_spouse_never_raises_ssi(spouses, monthly):
    """20 CFR 416.1163: $994 less $780, or once over $497 is deemed, $1,491 less the couple's."""
    own, couples = Countable(0, 12 * 800), Countable(0, 12 * (800 + spouses))
    assert with_ineligible_spouse(law_of(2026), own, couples) == pytest.approx(12 * monthly)


@pytest.mark.parametrize(
    ("arrival", "assets", "is_paid"), [(1960, 0, True), (2025, 0, True), (2026, 0, False), (1960, 0.5, False)]
)
def test_ssi_needs_five_years_in_the_country_and_few_resources(household, arrival, assets, is_paid):
    """8 U.S.C. 1613, and section 1611(a)(3)."""
    household.people[household.add("1960-01")].arrival = 12 * arrival
    lives = household.lives
    lives.means.takes_ssi, lives.means.assets = True, assets
    rules = builtin_rules()
    rolls = apply_law(law_table(rules, economy_of(rules)), lives, income_law(rules, economy_of(rules)))
    years = person_years_in(rolls.world_in(2030), np.arange(1), 2030)
    assert years.ssi[0] == is_paid * law_of(2030).ssi_rate[0]


@pytest.mark.slow
def test_the_income_tax_is_tax_calculators_on_a_thousand_units():
    if not os.environ.get("CI"):
        pytest.importorskip("taxcalc", reason="install the taxcalc extra")
    import taxcalc

    random, count, law = np.random.default_rng(1), 1000, law_of(2026)
    joint, ages = random.integers(2, size=count), random.choice([62, 70], (2, count))
    wages, pensions, gains = random.lognormal(10, 1, (3, count)).round() * (random.random((3, count)) < 0.6)
    benefits = random.uniform(5_000, 50_000, count).round() * (1 + joint)
    units = {
        "RECID": np.arange(count) + 1,
        "MARS": 1 + joint,
        "XTOT": 1 + joint,
        "age_head": ages[0],
        "age_spouse": ages[1] * joint,
    }
    units |= {
        "e00200": wages,
        "e00200p": wages,
        "e01500": pensions,
        "e01700": pensions,
        "p23250": gains,
        "e02400": benefits,
    }
    records = taxcalc.Records(pd.DataFrame(units), start_year=2026, gfactors=None, weights=None)
    theirs = taxcalc.Calculator(policy=taxcalc.Policy(), records=records, verbose=False)
    theirs.calc_all()
    aged, ours = (ages[0] >= 65) + joint * (ages[1] >= 65), []
    for unit in map(TaxUnit, joint, aged, wages + pensions + gains, gains, benefits):
        ours.append(income_tax(law, unit, taxable_benefits(unit, law.thresholds[unit.joint], law.shares)[1]))
    assert np.count_nonzero(ours) > count / 2
    assert ours == pytest.approx(theirs.array("taxbc"), abs=5)
