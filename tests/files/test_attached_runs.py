"""What attached files do to a run."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from bendpoint.calibration.economy.trustees import ALTERNATIVES, published_assumptions
from bendpoint.calibration.files.datasets.trustees_workbook import workbook_assumptions
from bendpoint.calibration.people.traits import EDUCATIONS, RACES
from bendpoint.calibration.support.errors import InputError
from bendpoint.runs import compare, run
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.scenarios import builtin_rules
from bendpoint.runs.store import cache

WORKBOOK = "finances/original/SingleYearTRTables_TR2026.xlsx"
DEATHS = [f"people/original/DeathProbsE_{sex}_Alt2_TR2025.csv" for sex in "MF"]


def panel_text(high_weight):
    """Two women born in 1960, who earned a steady $10,000 and $50,000 in the 1990s."""
    header = "id,birth_year,sex,weight," + ",".join(map(str, range(1990, 2000)))
    return f"{header}\nlow,1960,f,1{',10000' * 10}\nhigh,1960,f,{high_weight}{',50000' * 10}\n"


@pytest.mark.slow
def test_a_panel_stands_in_by_weight_and_touches_nobody_else(write):
    write(panel_text(high_weight=3), "panel.csv")
    usual = simulate(builtin_rules(), 50_000)
    changed = simulate(builtin_rules(str(write('[files]\npanel = "panel.csv"', "mine.toml"))), 50_000)
    people = usual.lives.people
    covered = (people.birth_year == 1960) & (people.sex == 1)
    rows, ages = np.nonzero(usual.lives.earnings != changed.lives.earnings)
    assert covered[rows].all()
    assert set(ages) == set(range(30, 40))
    present = covered & (people.arrival < 12 * 1990) & (np.minimum(people.gone, people.onset) >= 12 * 2000)
    dollars = changed.lives.earnings[present & ~people.disabled_child, 35] * changed.economy.awi[1995]
    assert set(dollars.round()) == {10_000, 50_000}
    assert (dollars > 20_000).mean() == pytest.approx(0.75, abs=0.1)


def test_a_panels_education_and_race_go_with_its_histories(write):
    rows = "low,1960,f,high_school,black,1995,10000", "high,1960,f,graduate,hispanic,1995,50000"
    write("\n".join(["id,birth_year,sex,education,race,year,earnings", *rows]), "panel.csv")
    changed = simulate(builtin_rules(str(write('[files]\npanel = "panel.csv"', "mine.toml"))), 50_000)
    rows = changed.lives.cohort(1960)
    people, dollars = changed.lives.people[rows], changed.lives.earnings[rows, 35] * changed.economy.awi[1995]
    for earned, education, race in (10_000, "high_school", "black"), (50_000, "graduate", "hispanic"):
        theirs = people[dollars.round() == earned]
        assert {EDUCATIONS[code] for code in theirs.education} == {education}
        assert {RACES[code] for code in theirs.race} == {race}


def test_a_panel_that_leaves_no_payroll_is_refused(write):
    people = [f"{year},{sex},0,0,0" for year in range(1917, 2031) for sex in "mf"]
    write("\n".join(["birth_year,sex,2028,2029,2030", *people]), "panel.csv")
    with pytest.raises(InputError, match="nobody earns anything in 2028-2030"):
        simulate(builtin_rules(str(write('[files]\npanel = "panel.csv"', "mine.toml"))), 50_000)


def test_a_scenario_names_the_panels_column(write):
    write("id,birth_year,sex,year,wages,salary\n1,1970,m,2000,100000,70000\n", "panel.csv")
    scenario = write('[files]\npanel = "panel.csv"\npanel_earnings_column = "salary"', "mine.toml")
    assert builtin_rules(str(scenario)).attached.panel.earnings[0, 30] == 70_000


@pytest.mark.slow
def test_a_run_is_reused_only_for_the_same_figures_and_outlives_its_file(write, tmp_path):
    scenario = write('[files]\npanel = "panel.csv"', "mine.toml")

    def run_with(text, encoding="utf-8"):
        write(text, "panel.csv", encoding)
        return run(scenario, db=tmp_path / "runs.db", sample=50_000, people=False)

    first = run_with(panel_text(3))
    assert run_with(panel_text(3).replace(",", ";"), "utf-16").id == first.id
    second = run_with(panel_text(0.1))
    assert second.id != first.id
    (tmp_path / "panel.csv").unlink()
    assert first.rules.attached.panel.weight.tolist() == [1, 3]
    assert run("mine", db=tmp_path / "runs.db", sample=50_000, people=False).id == second.id


@pytest.fixture
def balance(write, tmp_path):
    def of(files=""):
        done = run(
            write(f"[files]\n{files}", "mine.toml"), db=tmp_path / "runs.db", sample=10_000, people=False
        )
        return done.table("summary").set_index("fund").actuarial_balance_pct["oasdi"]

    return of


@pytest.mark.shared
@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_the_2026_workbook_gives_the_built_in_assumptions(shared_data, alternative):
    assert workbook_assumptions(shared_data / WORKBOOK, alternative) == published_assumptions(alternative)


@pytest.mark.shared
def test_the_workbook_gives_the_baseline_and_faster_wages_improve_it(shared_data, balance, tmp_path):
    baseline = balance()
    assert balance(f"trustees_workbook = '{shared_data / WORKBOOK}'") == pytest.approx(baseline, abs=0.02)
    book = openpyxl.load_workbook(shared_data / WORKBOOK)
    for year, _, wage_index, *_ in book["VI.G1"].iter_rows():
        if isinstance(year.value, int) and year.value > 2026:
            wage_index.value *= 1.005 ** (year.value - 2026)
    for number, sheet in enumerate(book):
        sheet.title = f"Renumbered {number}"
    book.save(tmp_path / "faster.xlsx")
    # Table VI.D4 of the 2014 Trustees Report gives about 0.8% of payroll for half a point.
    assert 0.4 < balance("trustees_workbook = 'faster.xlsx'") - baseline < 1.4


@pytest.mark.shared
def test_lower_death_probabilities_cost_more(shared_data, balance, tmp_path):
    as_published = balance(f"death_probabilities = {[str(shared_data / name) for name in DEATHS]}")
    for sex, name in zip("MF", DEATHS, strict=True):
        table = pd.read_csv(shared_data / name, skiprows=1, index_col=0)
        (0.8 * table).to_csv(tmp_path / f"deaths_{sex}.csv")
    assert as_published == pytest.approx(balance(), abs=0.3)  # the report before the built-in one
    assert balance("death_probabilities = ['deaths_M.csv', 'deaths_F.csv']") < as_published - 0.4


@pytest.mark.shared
def test_a_population_file_sets_the_size_of_cohorts(shared_data, write, tmp_path):
    path = shared_data / "people/original/SSPopJul_TR2024.csv"
    done = run(write(f"[files]\npopulation = '{path}'", "mine.toml"), db=tmp_path / "runs.db", sample=10_000)
    alive = done.table("cohort_years").groupby("year").alive.sum()
    published = pd.read_csv(path).groupby("Year").Total.sum()
    assert alive[[2050, 2100]].tolist() == pytest.approx(published[[2050, 2100]].tolist(), rel=0.02)


@pytest.mark.slow
def test_nothing_drawn_from_a_panel_is_kept_on_disk(write, tmp_path, monkeypatch):
    monkeypatch.setenv("BENDPOINT_CACHE", str(tmp_path / "cache"))
    write(panel_text(3), "panel.csv")
    scenario = write('[files]\npanel = "panel.csv"', "mine.toml")
    compare(
        scenario, scenario, set={"cola_change": -0.01}, db=tmp_path / "a.db", sample=100_000, people=False
    )
    assert {entry.kind for entry in cache.entries()} <= {"schema"}
