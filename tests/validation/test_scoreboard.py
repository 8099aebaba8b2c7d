"""The committed scoreboard is what the code computes, and its misses are told to those who meet them."""

import pandas as pd
import pytest

from bendpoint.runs import validate
from bendpoint.runs.evidence import scoreboard
from bendpoint.runs.evidence.figures import Figure, figure_table
from bendpoint.runs.evidence.misses import cause_of, known_miss
from bendpoint.runs.evidence.validation.topics import NEED_DATA, TOPICS
from bendpoint.runs.scenarios.official import BALANCE
from bendpoint.runs.store.defaults import SAMPLE

BOARD = scoreboard.scoreboard()
REGENERATE = "if that is meant, run `python benchmarks/scoreboard.py` and read what it prints"
# The rest of the default sample's figures take too long for CI, which holds them at the small one.
AFFORDABLE = ("baseline", "incomes", "alternatives")


def moved(table, column):
    """The figures that are not as the board's `column` has them, or whose terms are not."""
    recorded = BOARD[BOARD.topic.isin(table.topic)]
    recorded, fresh = (
        scoreboard.with_verdicts(each) for each in (recorded.assign(computed=recorded[column]), table)
    )
    found = scoreboard.moves(recorded, fresh)
    return found[["figure", "verdict", "computed_before", "computed"]].to_numpy().tolist()


@pytest.mark.slow
@pytest.mark.parametrize("topic", [topic for topic in TOPICS if topic not in NEED_DATA])
def test_no_figure_has_moved_at_the_small_sample(topic):
    assert moved(validate(topic, sample=scoreboard.SMALL_SAMPLE), "small_sample") == [], REGENERATE


@pytest.mark.slow
@pytest.mark.parametrize(
    "topic",
    [
        pytest.param(topic, marks=() if topic in AFFORDABLE else pytest.mark.exhaustive)
        for topic in (*AFFORDABLE, "provisions", "budget", "mint", "seeds")
    ],
)
def test_no_figure_has_moved_at_the_default_sample(topic):
    assert moved(validate(topic, sample=SAMPLE), "computed") == [], REGENERATE


@pytest.mark.shared
def test_the_benefit_cases_match(shared_data):
    table = validate("cases", data=shared_data)
    assert table.published.tolist() == table.computed.tolist() == [600, 539, 539, 539, 539]
    assert moved(table, "computed") == []


@pytest.mark.shared
def test_no_path_of_a_provision_has_moved(shared_data):
    table = validate("paths", data=shared_data, sample=scoreboard.SMALL_SAMPLE)
    assert moved(table, "small_sample") == [], REGENERATE


@pytest.mark.shared
def test_no_figure_of_careers_has_moved(shared_data):
    assert moved(validate("careers", data=shared_data, sample=SAMPLE), "computed") == [], REGENERATE


def test_the_board_has_every_topic_and_every_score():
    scores = BOARD[BOARD.figure.str.startswith("ocact-") & BOARD.figure.str.endswith(BALANCE)]
    assert (set(BOARD.topic), len(scores), scores.published.count()) == (set(TOPICS), 142, 111)


def test_every_miss_has_a_cause():
    assert [figure for figure in BOARD.figure[~BOARD.ok.fillna(True)] if not cause_of(figure)] == []


def test_regenerating_tells_better_from_worse_and_remembers_what_passed():
    def table(*values):
        figures = (Figure(name, 100, value, 15) for name, value in zip("abcde", values, strict=True))
        return figure_table(figures).assign(topic="x")

    empty = scoreboard.with_verdicts(
        pd.DataFrame(columns=scoreboard.COLUMNS).astype(BOARD[scoreboard.COLUMNS].dtypes)
    )
    before = scoreboard.updated(empty, *[table(101, 110, 105, 130, 100)] * 2)
    after = scoreboard.updated(before, *[table(132, 104, 109, 110, 100.01)] * 2)
    assert scoreboard.moves(before, after).set_index("figure").verdict.to_dict() == {
        "a": "passed, and now misses",
        "b": "better",
        "c": "worse",
        "d": "missed, and now passes",
    }
    again = scoreboard.updated(after, *[table(140, 104, 109, 110, 100)] * 2)
    assert again.set_index("figure").passed_at.dropna().to_dict() == {"a": 101}


@pytest.mark.parametrize(
    "command",
    [["run", "--no-people"], ["compare", "current-law", "--no-people"], ["scenarios"]],
    ids=lambda command: command[0],
)
def test_a_known_miss_is_told_with_both_scores_and_its_cause(bendpoint, monkeypatch, command):
    monkeypatch.setenv("BENDPOINT_SAMPLE", "200000")
    ours = BOARD.set_index("figure").computed[f"ocact-f1, {BALANCE}"]
    out = bendpoint(*command, "ocact-a3+ocact-f1").out
    assert "+0.13% of payroll officially" in out  # the Chief Actuary's score of F1
    assert f"{ours:+.2f}% here" in out
    assert cause_of("ocact-f1") in out
    assert "ocact-a3 misses" not in out


def test_the_listing_marks_what_misses_and_a_replaced_provision_is_not_told_of(bendpoint):
    assert known_miss("plan-sanders") in bendpoint("scenarios", "--kind", "plan").out
    assert "misses" not in bendpoint("scenarios", "ocact-e2.2+ocact-e2.1").out
