"""`compare --by-provision` and `design`."""

import itertools
import json
import re
from pathlib import Path

import numpy as np
import pytest

from bendpoint.runs import InputError, compare, design, list_scenarios, run
from bendpoint.runs.results.comparison.effects import shared_out
from bendpoint.runs.scenarios import load_scenario
from bendpoint.runs.scenarios.parts import parts_of
from bendpoint.runs.search.goal import read_goal
from bendpoint.runs.search.packages import Search
from bendpoint.runs.store.database import Store

SMALL = {"sample": 200_000, "workers": 1}
LEAST_TAX = '[aims]\nsummarized_income_rate_pct = "least"\n'


@pytest.fixture(autouse=True)
def in_empty_folder(bendpoint):
    pass


def goal(text):
    Path("goal.toml").write_text(text)
    return "goal.toml"


def combined(scenario):
    return run(scenario, sample=SMALL["sample"], people=False).table("summary").set_index("fund").loc["oasdi"]


def test_parts_that_interact_in_pairs_get_their_shapley_values():
    def worth(parts):
        return sum((1.1, 1.3, -0.8)[each] for each in parts) ** 2

    orders = list(itertools.permutations(range(3)))
    shapley = [
        np.mean(
            [worth(order[: order.index(part) + 1]) - worth(order[: order.index(part)]) for order in orders]
        )
        for part in range(3)
    ]
    alone, last = np.array(
        [[worth([part]), worth(range(3)) - worth({0, 1, 2} - {part})] for part in range(3)]
    ).T
    assert shared_out(alone, last, worth(range(3))) == pytest.approx(shapley)


@pytest.mark.slow
def test_the_parts_add_up_to_the_package_in_either_order():
    names, tables = ["ocact-a3", "ocact-b7.2", "ocact-e1.8"], []
    for order in names, names[::-1]:
        comparison = compare("current-law", "+".join(order), by_provision=True, people=False, **SMALL)
        tables.append(
            comparison.table("provision_effects").set_index(["measure", "provision"])[["alone", "in_package"]]
        )
    assert tables[0].to_numpy() == pytest.approx(tables[1].to_numpy(), abs=1e-9)
    balance, base = tables[0].loc["actuarial_balance_pct"], combined("current-law").actuarial_balance_pct
    assert balance.in_package.sum() == pytest.approx(combined("+".join(names)).actuarial_balance_pct - base)
    assert balance.alone["ocact-a3"] == pytest.approx(combined("ocact-a3").actuarial_balance_pct - base)
    assert balance.in_package.sum() < balance.alone.sum()  # two cuts overlap
    poverty = comparison.table("poverty_changes").query(
        "year == 2050 and basis == 'scheduled' and population == '65+' and category == 'all'"
    )
    assert tables[0].loc["poverty_change"].in_package.sum() == pytest.approx(poverty.change.item())


def test_a_files_own_rules_are_parts_with_those_that_need_each_other_together():
    Path("mine.toml").write_text(
        'extends = "ocact-a3"\n[rules]\nsecond_band_rate = 0.1\n'
        "full_retirement_age = 68\nsecond_band_threshold = 4e5"
    )
    names = [part.name for part in parts_of(load_scenario("mine.toml"), load_scenario())]
    assert names == ["ocact-a3", "second_band_rate, second_band_threshold", "full_retirement_age"]
    with pytest.raises(InputError, match="does not extend high-cost"):
        compare("high-cost", "mine.toml", by_provision=True)


def test_a_setting_on_a_provision_is_a_part_named_by_its_rule():
    parts = parts_of(load_scenario("ocact-a3+payroll_tax_rate=0.13"), load_scenario())
    assert [part.name for part in parts] == ["ocact-a3", "payroll_tax_rate"]


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_the_best_of_a_thousand_packages_in_sixty_runs(seed):
    """Cuts multiply, as a benefit's do, and taxes add."""
    cuts, taxes = np.random.default_rng(seed).uniform([0.02, 0.3], [0.1, 1.5], (5, 2)).T

    def outcome(choice):
        cost, raised = 18 * np.prod(1 - cuts * choice[:5]), taxes @ choice[5:]
        return np.array([13.6 + raised - cost, cost - 15.2, raised])

    search = Search(lambda choices: [outcome(np.array(each)) for each in choices], 10, 0, 1)
    search.run(49)
    every = [outcome(np.array(each)) for each in itertools.product((0, 1), repeat=10)]
    assert search.outcomes[search.feasible()[0]][-1] == pytest.approx(
        min(each[-1] for each in every if each.min() >= 0)
    )


@pytest.mark.slow
def test_design_finds_the_true_best_and_its_file_gives_the_same_figures():
    names = ["ocact-a3", "ocact-e1.4", "ocact-e2.1"]
    found = design(
        goal(
            f"candidates = {names}\n[constraints]\nactuarial_balance_pct = {{ at_least = -2.6 }}\n{LEAST_TAX}"
        ),
        **SMALL,
    )
    every = [combined("+".join(each)) for size in (1, 2, 3) for each in itertools.combinations(names, size)]
    best = min(each.summarized_income_rate_pct for each in every if each.actuarial_balance_pct >= -2.6)
    assert found.packages.summarized_income_rate_pct[0] == pytest.approx(best)
    assert combined("goal-packages/goal-1.toml").summarized_income_rate_pct == pytest.approx(best)
    assert "ocact-a3" in Path("goal-packages/chart.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_two_aims_give_a_trade_off_on_which_each_package_is_just_solvent():
    ranges = "[ranges]\npayroll_tax_rate = [0.124, 0.18]\nbenefit_change_all = [-0.3, 0]\n"
    text = f"{ranges}[constraints]\nactuarial_balance_pct = {{ at_least = 0 }}\n"
    text += f'{LEAST_TAX}summarized_cost_rate_pct = "most"'
    answers = design(goal(text), **SMALL).packages.query("package != ''")
    assert answers.summarized_income_rate_pct.is_monotonic_increasing
    assert answers.summarized_cost_rate_pct.is_monotonic_increasing
    assert answers.actuarial_balance_pct.between(0, 0.1).sum() >= 4


def test_with_nothing_feasible_it_names_the_constraint_that_binds(bendpoint):
    limits = "[constraints]\nreserves = { at_least = 0 }\nsummarized_cost_rate_pct = { at_most = 30 }\n"
    done = bendpoint(
        "design",
        goal(f'candidates = ["ocact-a3"]\n{limits}{LEAST_TAX}'),
        "--sample",
        200_000,
        "--workers",
        1,
        "--format",
        "json",
    )
    assert (done.code, re.findall(r"(\w+) binds", done.err)) == (1, ["reserves"])
    assert json.loads(done.out)[0]["parts"] == "ocact-a3"
    assert not list(Path("goal-packages").glob("*.toml"))


def test_one_aim_alone_is_charted_and_an_idle_range_and_older_answers_are_warned_of(caplog):
    Path("goal-packages").mkdir()
    Path("goal-packages/goal-2.toml").touch()
    found = design(goal(f"[ranges]\naccount_fee = [0, 0.01]\n{LEAST_TAX}"), runs=1, **SMALL)
    assert list(found.answers) == ["goal-1"]
    assert Path("goal-packages/chart.html").exists()
    assert "account_fee has no effect" in caplog.text
    assert "still holds goal-2.toml from" in caplog.text


def test_candidates_that_agree_are_no_rivals_and_one_can_give_a_range_its_effect(caplog):
    candidates = ["ocact-f8", "ocact-f9", "ocact-a1", "ocact-a3", "ocact-e2.5"]
    text = f"candidates = {candidates}\n[ranges]\nsecond_band_threshold = [3e5, 4e5]\n{LEAST_TAX}"
    wanted = read_goal(Path(goal(text)), Store(None))
    wanted.check_ranges()
    assert (list(wanted.rivals()), caplog.messages) == ([(2, 3)], [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LEAST_TAX, "nothing to choose from"),
        ('candidates = "ocact-a3"', "one or two"),
        (f'candidates = "ocact-a33"\n{LEAST_TAX}', "did you mean ocact-a3"),
        (
            f'candidates = "ocact-a3"\n{LEAST_TAX}[constraints]\nreserve = {{ at_least = 0 }}',
            "did you mean reserves",
        ),
        (f'candidates = "ocact-a3"\n{LEAST_TAX}[constraints]\nreserves = {{}}', "constraints.reserves: give"),
        (f"{LEAST_TAX}[ranges]\npayroll_tax_rate = [0.2, 0.1]", "lower number first"),
        (
            f'candidates = "ocact-a3"\n{LEAST_TAX}[measures.m]\nview = "annual"\ncolumn = "kost"',
            "did you mean cost",
        ),
    ],
)
def test_a_bad_goal_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        design(goal(text), **SMALL)


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("raise the cap", "payroll-tax"),
        ("cost of living", "cola"),
        ("retirement age 70", "ages"),
        ("age", "ages"),
    ],
)
def test_everyday_words_find_their_provisions_first(words, kind):
    assert list_scenarios(search=words).kind[:3].tolist() == [kind] * 3


def test_a_word_is_not_found_inside_another():
    assert "ocact-b1.1" in set(list_scenarios(search="wages").scenario) - set(
        list_scenarios(search="age").scenario
    )


def test_the_catalogue_can_be_searched_and_filtered():
    assert list_scenarios(search="CHAINED disabled").scenario.tolist() == ["ocact-a4", "ocact-a8"]
    assert len(list_scenarios(kind="plan")) == 18
    assert len(list_scenarios(search="ocact-").query("kind not in ('plan', 'other')")) == 142
