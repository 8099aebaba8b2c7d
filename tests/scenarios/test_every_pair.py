"""Every ordered pair of the catalogue's provisions, held against the two alone.

Expected values come from each provision's own law and its own payments to some probe households. Responses
are off, since they would move every wage-indexed amount by a little.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import pytest
from people import Household

from bendpoint.agents.cohort import Rolls
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.law.income_table import income_law
from bendpoint.runs.scenarios import builtin_rules
from bendpoint.runs.scenarios.shipped import builtin_definition, builtin_names

PROVISIONS = [name for name in builtin_names() if name.startswith("ocact-")]
YEARS = np.array([2020, *range(2025, 2047), 2050, 2060, 2080, 2100])
PAID_YEARS = np.arange(2026, 2046)
AIMES = np.array([0.1, 0.3, 0.7, 1.2, 2, 4])  # as multiples of the average wage
NO_RESPONSES = {"responses": "none"}

FORMULA = {"bends", "factors", "disability_factors", "flat_pia", "disability_flat_pia"}
# Notes to the engine, and copies. They are no terms of the law.
BOOKKEEPING = {"is_uneven", "adds_to_pias", "adjusts_people", "reads_whole_record", "changes_coverage"}
BOOKKEEPING |= {f"carried_{name}" for name in FORMULA} | {"moves_pay", "band_starts"}
# These keep what earlier years did: the COLAs so far, and the price of earnings that were credited.
LASTING = {"cola_index", "special_minimum", "special_minimum_family", "secondary_bend", "secondary_factors"}
LASTING |= {"discount"}  # the interest so far; each year's own `interest` is held exactly
ON_THE_FORMULA = {"pia", "disability_pia", "average_earners_pia", "combined_maximum", "dependant_cap"}
MOVES_PIAS = {"pia_factor_1", "pia_factor_2", "pia_bend_1", "new_formula_weight", "benefit_change_new"}
MOVES_PIAS |= {"price_indexing", "price_indexing_rate", "longevity_indexing"}
# A term that the law itself defines by another, with the rules by which a second provision may so move it.
DEFINED_BY = {
    "dependant_cap": MOVES_PIAS,  # the average earner's PIA
    "enhancement_scale": MOVES_PIAS | {"wage_index_change"},  # what lifts a low earner's PIA to the minimum
    "second_band_threshold": {"taxable_maximum", "taxable_maximum_share", "taxable_maximum_extra_growth"},
    "band_rates": {"payroll_tax_rate"},
    "band_employer_rates": {"payroll_tax_rate"},
}


def probes():
    """A retired couple, a couple whose high earner dies, a low-paid mother, and a disabled father."""
    family = Household(12)
    retiree, his_wife = family.add("1945-03", 1.1, claim_age=66), family.add("1948-07", 0.2, sex=1)
    family.marry(retiree, his_wife, "1970-06")
    high = family.add("1969-05", 5, range(22, 68), claim_age=69, dies="2042-02")
    family.marry(high, family.add("1973-09", 0.1, claim_age=62, sex=1), "1998-06")
    mother = family.add("1975-11", 0.25, range(32, 62), claim_age=63, sex=1)
    father = family.add("1988-02", 0.9, range(22, 48), onset="2036-04")
    family.add_child("2001-03", mother)
    family.add_child("2024-08", father)
    return family.lives


LIVES, RETIREES = probes(), [0, 1]


class Effects(NamedTuple):
    names: np.ndarray  # of the terms
    law: np.ndarray  # by year and term
    paid: np.ndarray  # by probe and year


def pias(law, prefix):
    aimes = np.outer(law.awi / 12, AIMES)
    tops = np.minimum(law.bends[:, None, :], aimes[..., None])
    return (np.diff(tops, prepend=0) * law[f"{prefix}factors"][:, None]).sum(axis=2) + law[
        f"{prefix}flat_pia"
    ][:, None]


@cache
def opening_state():
    rules = builtin_rules()
    rolls = Rolls(law_table(rules, economy_of(rules)), LIVES)
    for year in range(LIVES.people.birth_year[0], PAID_YEARS[0]):
        rolls.step(year)
    rolls.reassess_everyone(PAID_YEARS[0])
    return rolls.snapshots()


class Law:
    """Rules that count as the same where they make the same law, so that it is worked out once."""

    def __init__(self, rules):
        self.rules = rules
        variants = getattr(rules, "variants", {(0, ""): rules})
        self.key = tuple((tuple(key), each.digest()) for key, each in variants.items())

    def __hash__(self):
        return hash(self.key)

    def __eq__(self, other):
        return self.key == other.key


@lru_cache(maxsize=4)
def effects(law):
    rules, economy = law.rules, economy_of(law.rules)
    table = law_table(rules, economy)
    rows, incomes = table[YEARS], income_law(rules, economy)[YEARS]
    terms = {name: rows[name] for name in rows.dtype.names if name not in BOOKKEEPING | FORMULA}
    terms |= {"pia": pias(rows, ""), "disability_pia": pias(rows, "disability_")}
    terms |= {name: incomes[name] for name in incomes.dtype.names}
    terms |= {"interest": economy.interest[YEARS], "outside_income": rules.outside_income[YEARS]}
    for tax in "investment_tax_rate", "business_tax_rate":
        rate, own = rules.series[tax], rules.as_read_by(tax)
        thresholds = [own.in_force(f"investment_tax_threshold{filer}", economy) for filer in ("", "_joint")]
        terms[tax] = np.column_stack([rate, *((rate > 0) * each for each in thresholds)])[YEARS]
    rolls = Rolls(table, LIVES, snapshots=opening_state())
    for year in PAID_YEARS:
        rolls.step(int(year))
    ages = PAID_YEARS - LIVES.people.birth_year[:, None]
    columns = [np.asarray(each, float).reshape(len(YEARS), -1) for each in terms.values()]
    names = np.repeat(list(terms), [each.shape[1] for each in columns])
    cells = np.nan_to_num(np.hstack(columns), posinf=1e30)
    return Effects(names, cells, np.take_along_axis(rolls.paid, ages, axis=1))


@cache
def alone(name):
    return effects(Law(builtin_rules(name, NO_RESPONSES)))


def start_of(name):
    return min(change.year for change in builtin_definition(name).changes)


def same(one, other):
    return np.abs(one - other) <= 1e-9 * np.abs(other)


def faults_in_replacing(earlier, later, both):
    """The earlier holds until the later starts, and the later alone from then."""
    first, second, is_early = alone(earlier), alone(later), start_of(later) > YEARS
    right = same(both.law, np.where(is_early[:, None], first.law, second.law))
    if start_of(later) > start_of(earlier):
        lasting = LASTING | (
            ON_THE_FORMULA if "new_earnings_factor" in builtin_definition(earlier).rule_names else set()
        )
        right[~is_early] |= np.isin(both.names, list(lasting))
        years = start_of(later) > PAID_YEARS
        is_paid_right = both.paid[:, years] == first.paid[:, years]
    else:
        is_paid_right = both.paid == second.paid
    return {*both.names[~right.all(axis=0)], *["payments"] * (not is_paid_right.all())}


def faults_in_acting(earlier, later, both):
    """A term that one of them moves is as it has it. One that both move bears both changes."""
    usual, first, second = alone("current-law"), alone(earlier), alone(later)
    by_first, by_second = ~same(first.law, usual.law), ~same(second.law, usual.law)
    right = same(both.law, np.where(by_first, first.law, second.law))
    right &= ~(by_first & by_second) | same(first.law, second.law)
    with np.errstate(all="ignore"):
        added, multiplied = first.law + second.law - usual.law, first.law * second.law / usual.law
    is_compounded = np.minimum(abs(both.law - added), abs(both.law - multiplied)) <= 0.01 * abs(both.law)
    right |= by_first & by_second & is_compounded
    named = builtin_definition(earlier).rule_names | builtin_definition(later).rule_names
    right |= np.isin(both.names, [name for name, rules in DEFINED_BY.items() if rules & named])
    if "wage_index_change" in named:  # the other's amounts follow the new index, which is under 1% higher
        right |= (by_first | by_second) & (is_compounded | np.isclose(both.law, added, 0.02))
    in_formula = np.isin(both.names, list(ON_THE_FORMULA))
    if (by_first & in_formula).any() and (by_second & in_formula).any():
        # Price indexing solves for its cut on the formula in force, so PIAs only need to bear both changes.
        bears_both = not any(same(both.law, each.law)[:, in_formula].all() for each in (first, second))
        right |= (by_first | by_second) & in_formula & bears_both
    faults = set(both.names[~right.all(axis=0)])
    if ((first.paid == usual.paid) & (second.paid == usual.paid) & (both.paid != usual.paid)).any():
        faults.add("someone whom neither reaches")
    for one, other in (first, second), (second, first):
        is_spared = (other.paid == usual.paid)[RETIREES].all() and not is_measured_by_new_pias(earlier, later)
        if is_spared and (both.paid != one.paid)[RETIREES].any():
            faults.add("retirees whom only one reaches")
    return faults


def is_measured_by_new_pias(*names):
    """As an addition for the old can be."""
    changes = [change for name in names for change in builtin_definition(name).changes]
    return any(change.rule == "addition_fixed_at" and change.value != "eligibility" for change in changes)


def faults(earlier, later):
    rules = builtin_rules(f"{earlier}+{later}", NO_RESPONSES)
    if not rules.replacements:
        return faults_in_acting(earlier, later, effects(Law(rules)))
    ((*names, _, year, _, _),) = rules.replacements
    assert (*names, year) == (earlier, later, start_of(later))
    return faults_in_replacing(earlier, later, effects(Law(rules)))


@pytest.mark.slow
@pytest.mark.parametrize("first", PROVISIONS[:-1])
def test_both_act_in_full_or_the_later_replaces_the_earlier_and_says_so(first):
    others = PROVISIONS[PROVISIONS.index(first) + 1 :]
    found = {pair: faults(*pair) for other in others for pair in ((first, other), (other, first))}
    assert {pair: names for pair, names in found.items() if names} == {}


def test_a_blend_of_two_provisions_would_be_noticed():
    """B5.2's terms laid over B5.10's, as a user's own rules would be."""
    blend = builtin_rules("ocact-b5.10", NO_RESPONSES).changed(*builtin_definition("ocact-b5.2").changes)
    for check in faults_in_acting, faults_in_replacing:
        assert "minimum_scale" in check("ocact-b5.10", "ocact-b5.2", effects(Law(blend)))
