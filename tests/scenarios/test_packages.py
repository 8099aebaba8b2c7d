"""Provisions keep their own terms in a package. `test_every_pair.py` goes through the whole catalogue."""

import json
import random
from datetime import date

import numpy as np
import pytest

from bendpoint.agents.household.awards import Watch
from bendpoint.agents.household.calculator import Calculator
from bendpoint.institutions.benefits.cases import Case
from bendpoint.institutions.benefits.pia import formula_pia
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.rules import Change, catalog, current_law
from bendpoint.institutions.rules.indexing import indexed_amount
from bendpoint.runs import InputError, build_model, run, sql
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.scenarios import builtin_rules, load_scenario
from bendpoint.runs.scenarios.definition import first_year
from bendpoint.runs.scenarios.shipped import builtin_names

SMALL = 200_000
PROVISIONS = [name for name in builtin_names() if name.startswith("ocact-")]


def law_of(name, **settings):
    rules = load_scenario(name, set=settings).rules
    return law_table(rules, economy_of(rules))


def is_same_law(one, other):
    return np.asarray(one).tobytes() == np.asarray(other).tobytes()


def retirees_benefit(name, born=1950):
    month = 12 * (born + 66) + 2
    case = Case(date(born, 3, 10), dict.fromkeys(range(born + 22, born + 62), 40_000), month, 12 * 2035)
    return Calculator(load_scenario(name).rules).calculate(case).benefit


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("b1.2", "b1.1"),
        ("g1", "g3"),
        ("g3", "g1"),
        ("b3.10", "b3.16"),
        ("b6.7", "b6.2"),
        ("c2.4", "c2.3"),
        ("c2.3", "c2.4"),
        ("c1.4", "c1.3"),
        ("e2.1", "e3.2"),
    ],
)
def test_a_later_provision_that_starts_no_later_is_all_that_is_left(earlier, later):
    both, alone = builtin_rules(f"ocact-{earlier}+ocact-{later}"), builtin_rules(f"ocact-{later}")
    assert [name for name in catalog() if both.differs(name, alone)] == []
    assert [(each.earlier, each.took_effect) for each in both.replacements] == [(f"ocact-{earlier}", False)]


def test_a_plan_loses_only_the_part_that_is_replaced(write):
    others = [name for name in load_scenario("plan-johnson").definitions[-1].extends if name != "ocact-b5.10"]
    assert is_same_law(law_of("plan-johnson+ocact-b5.2"), law_of("+".join([*others, "ocact-b5.2"])))
    rules = builtin_rules("plan-sanders+ocact-d1")
    assert (rules.choice("student_reach"), rules.pia_factor_1[2030]) == ("disabled or dead", 0.95)


def test_a_provision_inherits_no_history_from_one_that_it_ends(write):
    """B1.2 has indexed two cohorts to prices when B1.6 starts afresh, in 2035."""
    both, first, second = map(law_of, ["ocact-b1.2+ocact-b1.6", "ocact-b1.2", "ocact-b1.6"])
    assert formula_pia(both[2034], 9000, False) == formula_pia(first[2034], 9000, False)
    assert formula_pia(both[2035], 9000, False) == formula_pia(second[2035], 9000, False)


def test_one_that_never_takes_effect_replaces_nothing():
    """E2.1 collides with both the others, which do not collide with each other."""
    rules = builtin_rules("ocact-e2.17+ocact-e2.1+ocact-e3.1")
    assert [each.earlier for each in rules.replacements] == ["ocact-e2.1"]
    assert rules.second_band_rate[2030] == 0.124


def test_earnings_that_were_credited_keep_their_price(write):
    assert list(law_of("ocact-e2.13+ocact-e3.9").secondary_factors[[2033, 2050], 0]) == [0.02, 0.02]


def test_a_cut_for_the_newly_eligible_does_not_reach_a_retiree_through_another_part(write):
    write('extends = "ocact-b3.11"\n[rules]\nbenefit_change_new = -0.05')
    raised = retirees_benefit("ocact-b3.11")
    assert raised > retirees_benefit("current-law")
    for name in "ocact-b3.11+ocact-b7.2", "ocact-b7.2+ocact-b3.11", "reform.toml", "ocact-b3.11+ocact-b3.14":
        assert retirees_benefit(name) == raised, name
    assert retirees_benefit("ocact-b3.11+pia_factor_1=0.95") > raised  # an amendment of its own term


def test_one_who_is_cut_before_a_rise_for_all_gets_both(write):
    usual, cut, raised, both = (
        retirees_benefit(name, born=1965)
        for name in ("current-law", "ocact-b7.2", "ocact-b3.11", "ocact-b3.11+ocact-b7.2")
    )
    assert both == pytest.approx(cut * raised / usual, abs=2)


def test_two_mechanisms_each_read_their_own_value_of_a_term(write):
    law = law_of("ocact-b7.3+ocact-b5.3")[2040]
    assert (law.care_credit_months, law.minimum_care_months) == (6 * 12, 5 * 12)
    law = law_of("ocact-b7.3+ocact-b5.3", care_child_age=3)[2040]
    assert (law.care_credit_months, law.minimum_care_months) == (3 * 12, 3 * 12)
    rules = builtin_rules("ocact-g3+personal-accounts")
    assert rules.real_stock_return[2040] == current_law().real_stock_return[2040]
    assert economy_of(rules).interest[2040] == economy_of(builtin_rules("ocact-g3")).interest[2040]


def test_a_factor_on_new_earnings_stands_whatever_the_factors_below(write):
    law = law_of("ocact-b3.14+ocact-e2.3")[2040]
    slopes = [formula_pia(law, aime + 1, False) - formula_pia(law, aime, False) for aime in (20_000, 90_000)]
    assert slopes == pytest.approx([0.05, 0.03])


def test_a_users_rule_changes_only_its_term_and_a_change_adds(write):
    write("[rules]\nminimum_benefit = 0.3\nfull_retirement_age.change = 1")
    for name in "ocact-b5.10+ocact-c1.2+reform.toml", "ocact-b5.10+ocact-c1.2+minimum_benefit=0.3":
        rules = load_scenario(name).rules
        assert (rules.choice("minimum_benefit_base"), rules.minimum_benefit[2050]) == ("wage index", 0.3)
        assert rules.replacements == ()
    assert load_scenario("ocact-c1.2+reform.toml").rules.full_retirement_age[2050] == 69


def test_a_provision_replaces_one_mechanism_of_a_users_file(write):
    write('[rules]\nminimum_benefit = 0.3\nminimum_benefit_base = "wage index"\ncola_change = -0.01')
    rules = load_scenario("reform.toml+ocact-b5.2").rules
    assert (rules.choice("minimum_benefit_base"), rules.cola_change[2050]) == ("guideline", -0.01)


@pytest.mark.parametrize(
    "name", ["ocact-b6.2+ocact-b6.7", "ocact-b3.11+ocact-f8+ocact-f11", "ocact-e3.18+ocact-e2.8"]
)
def test_a_stored_package_gives_back_its_rules(write, name):
    stored, rules = run(name, sample=SMALL, people=False), builtin_rules(name)
    assert stored.rules.digest() == rules.digest()
    assert len(sql("SELECT * FROM replacements")) == len(rules.replacements)


def test_a_replacement_is_told_with_the_results(bendpoint):
    told = "ocact-b6.7 replaces ocact-b6.2 from 2033"
    for command in ["run"], ["compare", "current-law"]:
        assert told in bendpoint(*command, "ocact-b6.2+ocact-b6.7", "--sample", SMALL, "--no-people").out
    assert told in bendpoint("scenarios", "ocact-b6.2+ocact-b6.7").out
    rows = json.loads(
        bendpoint("sql", "SELECT earlier, later, year FROM replacements", "--format", "json").out
    )
    assert rows == [{"earlier": "ocact-b6.2", "later": "ocact-b6.7", "year": 2033}]


@pytest.mark.parametrize("name", [name for name, rule in catalog().items() if rule.zero_is_off])
def test_a_rule_whose_zero_means_none_is_not_phased_from_it_or_to_it(name):
    value = min(catalog()[name].range[1], 20_000)
    with pytest.raises(InputError, match="Where does it start"):
        builtin_rules(set={name: {"value": value, "phase_in": 10}})
    with pytest.raises(InputError, match="phased out"):
        builtin_rules(set={name: [value, {"start": 2030, "value": 0, "phase_in": 10}]})


def test_a_cap_is_phased_in_from_a_stated_start():
    rules = builtin_rules(set={"benefit_cap": [100_000, {"start": 2028, "value": 50_000, "phase_in": 9}]})
    assert list(rules.in_force("benefit_cap")[[2026, 2027, 2036]]) == [0, 100_000, 50_000]
    with pytest.raises(InputError, match="Where does it start"):
        build_model(sample=SMALL).enact({"benefit_cap": {"value": 50_000, "phase_in": 10}})


def test_a_rule_at_its_present_value_changes_nothing():
    usual = current_law()
    changes = [Change(name, 2030, 0.0, add=True) for name, rule in catalog().items() if not rule.choices]
    for name in (name for name, rule in catalog().items() if rule.is_indexed):
        changes += [
            Change(name, 2030, float(indexed_amount(usual.series, name, economy_of(usual))[2030])),
            Change(name, 2035, "+0%", 5, True),
        ]
    assert [change for change in changes if usual.changed(change).differs(change.rule, usual)] == []


@pytest.fixture(scope="module")
def baseline():
    return simulate(current_law(), SMALL)


def paid_years(run):
    return run.lives.people.birth_year[:, None] + np.arange(run.benefits.paid.shape[1])


def pias_under(scenario, row):
    watch = Watch(row)
    simulate(builtin_rules(scenario), SMALL, watch=watch.look)
    return watch.pias


def test_a_joint_and_survivor_benefit_waits_for_its_start():
    usual, reformed = (simulate(builtin_rules(name), 20_000) for name in ("current-law", "ocact-b7.9"))
    assert paid_years(usual)[reformed.benefits.paid != usual.benefits.paid].min() == 2033


@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 30))]
)
def test_a_random_package_touches_only_the_years_and_people_that_a_part_reaches(baseline, seed):
    """A part reaches those whom it moves alone. It may also reach those whom it moves only after another's
    change, but then they are that one's."""
    draws = random.Random(seed)
    names = draws.sample(PROVISIONS, draws.randint(2, 5))
    package = load_scenario("+".join(names), db="none.db")
    run, start = simulate(package.rules, SMALL), first_year(package.changes)
    moved = run.benefits.paid != baseline.benefits.paid
    assert paid_years(run)[moved].min(initial=start) >= start, names
    assert (run.system.books.ledger.balances("oasi") == baseline.system.books.ledger.balances("oasi"))[
        : start - 2026
    ].all()
    alone = [simulate(builtin_rules(name), SMALL).benefits.paid != baseline.benefits.paid for name in names]
    # A change of under a dollar a month may be rounded away alone, and show beside another.
    is_clear = np.abs(run.benefits.paid - baseline.benefits.paid).max(axis=1) > 12 * len(names)
    # A part that moves a widow's own PIA reaches her, even while her widow's benefit hides it.
    for row in np.flatnonzero(is_clear & ~np.any(alone, axis=(0, 2))):
        usual = pias_under("current-law", row)
        if all(pias_under(name, row) == usual for name in names):
            # One part's effect on wages can give her a credit, which counts only under another.
            static = simulate(builtin_rules("+".join(names), {"responses": "none"}), SMALL)
            assert (static.benefits.paid[row] == baseline.benefits.paid[row]).all(), (names, row)
