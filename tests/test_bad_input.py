"""No input ends in a traceback: a command or function does its work, or names the cause.

Each example takes a call that works, and spoils one or two of its arguments. The quick tests stop where lives
would be drawn. `--hypothesis-profile thorough` tries many more examples, and new ones each time.
"""

import inspect
import io
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from functools import cache
from pathlib import Path

import numpy as np
import odd_inputs
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from typer.main import get_command

from bendpoint import runs
from bendpoint.agents.lives import drawing
from bendpoint.runs import InputError
from bendpoint.runs.interface.cli import application
from bendpoint.runs.results.running import workers
from bendpoint.runs.store.results import aggregate_views

SAMPLE = 1_000_000
# For each argument, a value that works. Those that are not here keep their defaults.
WORKING = {
    **{"base": "current-law", "reform": "ocact-a3", "query": "SELECT 1", "view": "summary", "text": "mine"},
    **{"run_id": 1, "run_ids": [1], "person": 500, "person_id": 500, "label": "mine", "start_year": 1990},
    **{"file": "pay.csv", "born": "1965-03-02", "vary": ["cola_change=0,-0.01"], "replicates": 1},
    **{"workers": 1, "paths": 20, "topics": ["cases"], "scenario": "trust-fund-equities"},
}
WORKING_IN = {
    "design": {"goal": "goal.toml"},
    "calibrate": {"data": "folder.csv"},
    "compare": {"born": None},
    "export": {"output": "out.csv"},
    "reset_scenario": {"name": "current-law"},
    "solve": {"rule": "payroll_tax_rate"},
    "study": {"name": "target-fund"},
}
LEFT_ALONE = {"scheduler"}  # any text would be taken for a host to call
READING_RULES = [
    "run mine",
    "scenarios",
    "scenarios mine",
    "scenarios --reset mine",
    "rules",
    "runs",
    "export runs",
]
ANALYSES = ["compare current-law", "report", "risk --paths 20", "value --paths 20", "explain 500"]
PLANS = st.sampled_from(
    ["current-law", "personal-accounts", "new-fund", "trust-fund-equities", "target-fund"]
)
SIMULATING = ["run", "compare", "explain", "export", "report", "risk", "value", "sweep"]


class AcceptedError(BaseException):
    """The input passed every check that comes before lives are drawn."""


def examples(count):
    return settings(
        max_examples=count * settings().max_examples // 100,
        phases=[Phase.generate],  # an example is small as it is, and costly to try again
        suppress_health_check=list(HealthCheck),
    )


@cache
def commands():
    """The parameters of each command, by its words."""
    found = dict(get_command(application()).commands)
    for name, group in list(found.items()):
        found |= {f"{name} {word}": command for word, command in getattr(group, "commands", {}).items()}
    return {name: {each.name: each for each in command.params} for name, command in found.items()}


@st.composite
def spoilt(draw, name, parameters, values):
    given = {key: value for key, value in (WORKING | WORKING_IN.get(name, {})).items() if key in parameters}
    keys = st.sampled_from([key for key in parameters if key not in LEFT_ALONE])
    changed = {key: draw(values(key)) for key in draw(st.lists(keys, min_size=1, max_size=2))}
    return {key: value for key, value in given.items() if value is not None} | changed


@st.composite
def command_lines(draw, among):
    name = draw(st.sampled_from(among))
    given, options, arguments = draw(spoilt(name, commands()[name], odd_inputs.typed)), [], []
    for key, parameter in commands()[name].items():
        flag = [*parameter.opts, *parameter.secondary_opts][-1]
        for value in given[key] if isinstance(given.get(key), list) else [given[key]] if key in given else []:
            if flag.startswith("-"):
                options.append(flag if parameter.is_flag else f"{parameter.opts[0]}={value}")
            else:
                arguments.append(str(value))
    return [*name.split(), *options, *["--"] * bool(arguments), *arguments]


@st.composite
def calls(draw, among):
    name = draw(st.sampled_from(among))
    parameters = inspect.signature(getattr(runs, name)).parameters
    keywords = draw(spoilt(name, parameters, odd_inputs.passed))
    if "scenarios" not in keywords:
        return name, [], keywords
    first = list(parameters)[: list(parameters).index("scenarios") + 1]
    return name, [keywords.pop(key) for key in first], keywords


FUNCTIONS = [name for name in runs.__all__ if inspect.isfunction(getattr(runs, name))]


@pytest.fixture(scope="module")
def first_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    for name, content in odd_inputs.FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    runs.run(folder / "mine.toml", db=folder / "bendpoint.db", sample=SAMPLE)
    return folder


@pytest.fixture
def attempt(bendpoint, first_folder, tmp_path, monkeypatch):
    """Make a call, or run a command line, in a fresh folder with one stored run."""

    def unexpected(error):  # a sweep would make any error a point's message
        if not isinstance(error, InputError):
            raise error
        return workers.Failure(str(error))

    def make(example, prepare=lambda: None):
        monkeypatch.chdir(tmp_path)
        shutil.rmtree("work", ignore_errors=True)
        monkeypatch.chdir(shutil.copytree(first_folder, tmp_path / "work"))
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"\xff")))
        sys.stderr.reconfigure(errors="backslashreplace")  # as a real one is
        prepare()
        with suppress(AcceptedError):
            if isinstance(example, list):
                done = bendpoint(*example)
                assert done.code == 0 or (done.code in (1, 2) and done.err.strip())
                assert "input or output:" not in done.err  # the last resort, which names no cause
            else:
                name, arguments, keywords = example
                with suppress(InputError):
                    return getattr(runs, name)(*arguments, **keywords)

    monkeypatch.setenv("BENDPOINT_SAMPLE", str(SAMPLE))
    monkeypatch.setattr(workers, "_failure", unexpected)
    monkeypatch.setattr(workers.loky, "cpu_count", lambda: 1)
    return make


@pytest.fixture
def no_lives(first_folder, monkeypatch):
    def stop(*_):
        raise AcceptedError

    monkeypatch.setattr(drawing, "conditions_under", stop)
    monkeypatch.setattr("bendpoint.runs.engine.samples._last_lives", {})
    monkeypatch.setattr("socket.create_server", stop)  # or `serve` would never end
    monkeypatch.setenv("BENDPOINT_CACHE_GB", "0")


@examples(60)
@given(command_lines(list(commands())))
def test_no_command_line_ends_in_a_traceback(attempt, no_lives, line):
    attempt(line)


@examples(100)
@given(calls(FUNCTIONS))
def test_a_function_raises_only_input_errors(attempt, no_lives, call):
    attempt(call)


@pytest.mark.slow
@examples(30)
@given(odd_inputs.scenario_files, st.sampled_from([["run", "odd.toml"], ["scenarios", "odd.toml"]]))
def test_no_scenario_file_ends_in_a_traceback(attempt, no_lives, text, line):
    attempt(line, lambda: Path("odd.toml").write_text(text, errors="surrogateescape"))


@pytest.mark.slow
@examples(30)
@given(odd_inputs.sql_edits, st.sampled_from(READING_RULES))
def test_no_edit_in_sql_ends_in_a_traceback(attempt, no_lives, statement, line):
    def edit():
        with (
            closing(sqlite3.connect("bendpoint.db")) as connection,
            suppress(sqlite3.IntegrityError),
            connection,
        ):
            connection.execute(statement)

    attempt(line.split(), edit)


@pytest.mark.parametrize(
    "example",
    [
        ["calibrate", "x" * 300],
        ["solve", "pia_factor_2." + "9" * 5000],
        ["solve", "payroll_tax_rate", f"--target=depletion_year={10**400}"],
        ("calibrate", ["x" * 300], {}),
        ("run", [], {"seed": 10**5000}),
    ],
    ids=range(5),
)
def test_what_longer_searches_have_found(attempt, no_lives, example):
    attempt(example)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="uses a POSIX shell and /dev/full")
@pytest.mark.parametrize(
    ("script", "message"),
    [
        ('"$@" --version >/dev/full', "No space left on device"),
        ('"$@" rules --format csv >/dev/full', "No space left on device"),
        ('"$@" rules --format csv >&-', "standard output is closed"),
        ('"$@" sql - <&-', "no database yet"),
        ('rmdir "$PWD" && "$@" runs', "working folder no longer exists"),
        ('BENDPOINT_CALIBRATION=nowhere "$@" run', "set BENDPOINT_CALIBRATION to a folder"),
    ],
)
def test_faulty_surroundings_get_one_line(tmp_path, script, message):
    command = ["sh", "-c", script, "sh", sys.executable, "-P", "-m", "bendpoint.runs.interface.cli"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n"), message in done.stderr) == (2, 1, True), done.stderr


@pytest.mark.slow
@examples(30)
@given(command_lines(SIMULATING) | calls(SIMULATING))
def test_nor_does_what_passes_the_checks_fail_later(attempt, example):
    attempt(example)


@pytest.mark.slow
@examples(12)
@given(PLANS, odd_inputs.extremes)
def test_rules_at_the_ends_of_their_ranges_are_refused_or_give_sound_numbers(attempt, scenario, rules):
    if done := attempt(("run", [scenario], {"set": rules})):
        assert done.table("summary").actuarial_balance_pct.notna().all()
        for view in "people", *aggregate_views(done.store, done.id):
            numbers = done.table(view).select_dtypes("number").astype(float).to_numpy()
            assert not (np.isinf(numbers) | (numbers == -(2.0**63))).any(), view


@pytest.mark.slow
@pytest.mark.exhaustive
@examples(8)
@given(st.sampled_from(ANALYSES), PLANS, odd_inputs.extremes)
def test_nor_do_they_break_an_analysis(attempt, command, scenario, rules):
    attempt([*command.split(), scenario, *(f"--set={name}={value}" for name, value in rules.items())])


@pytest.mark.slow
def test_dollars_beyond_the_largest_integer_keep_their_sign(tmp_path):
    rules = {"real_wage_growth": 0.18, "cola_change": 0.1, "real_interest_rate": -0.15}
    values = runs.run(set=rules, db=tmp_path / "x.db", sample=SAMPLE).table("people").filter(like="pv_")
    assert values.min(axis=None) > -(2.0**62)
    assert values.max(axis=None) > 2.0**63
