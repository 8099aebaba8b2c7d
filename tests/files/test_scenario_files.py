"""What a scenario's [files] table reads. What it does to a run is in test_attached_runs.py."""

import numpy as np
import pandas as pd
import pytest

from bendpoint.calibration.people.attachments import Attachments
from bendpoint.calibration.support.errors import InputError
from bendpoint.runs.scenarios import builtin_rules

AGES = range(120)
PANEL = pd.DataFrame(
    {"id": ["a", "a", "a", "b", "b"], "birth_year": [1960] * 3 + [1961] * 2, "sex": ["F"] * 3 + ["male"] * 2}
).assign(weight=[2.5] * 3 + [1] * 2, year=[2000, 2001, 2002, 2001, 2002], earnings=[10, 0, 30, 40, 50])


@pytest.fixture
def rules(write):
    def loaded(files, more=""):
        return builtin_rules(str(write(f"[files]\n{files}\n{more}", "mine.toml")))

    return loaded


def death_table(title, years=(2030, 2031), level=0.001):
    rows = [["Year", *AGES], *([year, *(round(level * (age + 1), 6) for age in AGES)] for year in years)]
    return "\n".join([title, *(",".join(map(str, row)) for row in rows)])


def population_table(years=(2030, 2031), ages=range(101)):
    rows = (f"{year},{age},0,{1_000_000 + age},{2_000_000 + year}" for year in years for age in ages)
    return "\n".join(["Year,Age,Total,M Tot,F Tot", *rows])


@pytest.mark.parametrize(
    "text",
    [
        "year,inflation,real_stock_return\n2030,0.025,-0.2\n2031,0.05,0.1\n",
        "Outlook\nYear;Inflation (%);Real stock return pct;Notes\n2031;5;10;x\n2030;2,5;-20;y\n",
        "year,inflation,nominal_stock_return\n2030,2.5%,-18%\n2031,5%,15.5%\n",
    ],
)
def test_yearly_values_become_rules(rules, write, text, caplog):
    write(text, "years.csv", "utf-8-sig")
    found = rules('yearly = "years.csv"')
    assert found.inflation[[2029, 2030, 2031, 2090]].tolist() == [
        builtin_rules().inflation[2029],
        0.025,
        0.05,
        0.05,
    ]
    assert found.real_stock_return[2030:2032].tolist() == [-0.2, 0.1]
    assert "ends in 2031, and that year's values hold" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,inflation\n2030,0.02\n2033,0.02\n", "line 3: year 2031-2032 is missing"),
        ("year,inflation\n2030,0.02\n2030,0.03\n", "line 3: year 2030 comes a second time"),
        ("year,inflation\n2030,0.02\n2031,\n", "line 3.*an empty cell"),
        ("year,inflation\n2030,2.4\n", "line 2.*looks like a percentage"),
        ("year,payroll_tax_rate\n2030,12.4\n", "line 2.*write 0.124"),
        ("year,inflaton\n2030,0.02\n", "did you mean inflation"),
        ("year,nominal_stock_return\n2030,0.02\n", "needs a column of inflation"),
        ("year,inflation\n1990,0.02\n", "give years from 2026"),
    ],
)
def test_a_yearly_series_is_never_repaired(rules, write, text, message):
    write(text, "years.csv")
    with pytest.raises(InputError, match=message):
        rules('yearly = "years.csv"')


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ('populaton = "a.csv"', "did you mean population"),
        ('population = "absent.csv"', "files.population: there is no file"),
        ('population = "."', "there is no file"),
        ("panel = 3", "is not a path"),
        ('alternative = "low-cost"', "no effect without trustees_workbook"),
    ],
)
def test_a_bad_files_table_names_its_key(rules, files, message):
    with pytest.raises(InputError, match=message):
        rules(files)


def test_death_probabilities_take_their_sex_from_title_or_name(rules, write):
    write(death_table("Probability of death for females"), "m.csv")
    write(death_table("", level=0.002), "Deaths_M_2027.csv")
    found = rules('death_probabilities = ["m.csv", "Deaths_M_2027.csv"]').attached.death_probabilities
    assert found[2031, :, 64].tolist() == [0.13, 0.065]
    assert np.isnan(found[[2029, 2032]]).all()


def test_a_cohort_life_table_is_dated_by_birth(rules, write):
    write("Males\nBirth,,\nYear,x,q(x)\n1960,70,0.02\n1960,71,0.03\n", "cohort.csv")
    write("Females\nYear,x,q(x)\n1960,70,0.04\n1960,71,0.05\n", "period.csv")
    found = rules('death_probabilities = ["cohort.csv", "period.csv"]').attached.death_probabilities
    assert (found[2031, 0, 71], found[1960, 1, 71]) == (0.03, 0.05)


def test_population_by_year_sex_and_age(rules, write):
    write(population_table().replace(",100,", ",100+,"), "people.csv")
    found = rules('population = "people.csv"').attached.population
    assert found[2031, :, 100].tolist() == [1_000_100, 2_002_031]


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("death_probabilities", death_table(""), "which sex"),
        ("death_probabilities", death_table("Males", (2030, 2032)), "line 4: year 2031 is missing"),
        ("death_probabilities", death_table("Males", level=0.01), "line 3.*not a probability"),
        ("death_probabilities", death_table("Males").replace("Year,0", "Year,O"), "age 0 is missing"),
        ("population", population_table((2030, 2030)), "in 2030, age 0 comes a second time"),
        ("population", population_table((2030, 2035)), "line 103: year 2031-2034 is missing"),
        ("population", population_table(ages=range(91)), "2030 has no age 91-100"),
    ],
    ids=lambda value: value[:20],
)
def test_a_table_by_age_is_never_repaired(rules, write, key, text, message):
    write(text, "table.csv")
    with pytest.raises(InputError, match=message):
        rules(f'{key} = "table.csv"')


def test_a_panel_is_the_same_long_or_wide_in_csv_or_parquet(rules, tmp_path):
    wide = PANEL.pivot(index=["id", "birth_year", "sex", "weight"], columns="year", values="earnings")
    wide = wide.add_prefix("earnings_").reset_index().assign(sex=[2, 1])
    PANEL.to_csv(tmp_path / "long.csv", sep=";", decimal=",", index=False)
    PANEL.to_parquet(tmp_path / "long.parquet")
    wide.to_csv(tmp_path / "wide.csv", index=False)
    wide.to_parquet(tmp_path / "wide.parquet")
    found = [
        rules(f'panel = "{form}.{kind}"').attached for form in ("long", "wide") for kind in ("csv", "parquet")
    ]
    assert len({attached.digest for attached in found}) == 1
    panel = Attachments.from_bytes(found[0].to_bytes()).panel
    assert (panel.birth_year.tolist(), panel.sex.tolist(), panel.weight.tolist()) == (
        [1960, 1961],
        [1, 0],
        [2.5, 1],
    )
    np.testing.assert_array_equal(panel.earnings[:, 39:43], [[np.nan, 10, 0, 30], [np.nan, 40, 50, np.nan]])


def test_a_gap_in_a_panel_means_what_the_scenario_says(rules, tmp_path):
    PANEL.drop(index=1).to_csv(tmp_path / "panel.csv", index=False)
    with pytest.raises(InputError, match=r"line 2: .* nothing for 2001.*panel_gaps"):
        rules('panel = "panel.csv"')
    assert rules('panel = "panel.csv"\npanel_gaps = "zero"').attached.panel.earnings[0, 41] == 0
    assert np.isnan(rules('panel = "panel.csv"\npanel_gaps = "unobserved"').attached.panel.earnings[0, 41])


@pytest.mark.parametrize(
    ("column", "values", "message"),
    [
        ("year", [2000, 2001, 2001, 2001, 2002], "line 4.*a second amount"),
        ("sex", [0, 0, 0, 1, 1], "line 2.*does not say which sex"),
        ("weight", [1, 2, 1, 1, 1], "line 3.*differs from this person's first row"),
        ("earnings", [1, 1, 1, -9, 1], "line 5.*not a year's earnings"),
        ("birth_year", [2005] * 5, "line 2.*check the birth year"),
    ],
)
def test_a_bad_panel_names_its_line(rules, tmp_path, column, values, message):
    PANEL.assign(**{column: values}).to_csv(tmp_path / "panel.csv", index=False)
    with pytest.raises(InputError, match=message):
        rules('panel = "panel.csv"')
