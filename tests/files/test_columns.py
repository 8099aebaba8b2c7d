"""The column of earnings is the worker's own covered pay, whatever stands beside it."""

import logging
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bendpoint.calibration.files.datasets.panel import read_panel
from bendpoint.calibration.files.records import read_records
from bendpoint.calibration.support.errors import InputError

BORN = 1958
YEARS = range(1996, 2004)
PAY = dict(zip(YEARS, [23_150, 24_980, 0, 18_400, 31_275, 33_010, 35_500, 36_120], strict=True))
# SSA's "Contribution and Benefit Base".
MAXIMUM = dict(zip(YEARS, [62_700, 65_400, 68_400, 72_600, 76_200, 80_400, 84_900, 87_000], strict=True))
FIGURES = {
    "year": lambda year: year,
    "pay": PAY.get,
    "maximum": MAXIMUM.get,
    "tax": lambda year: round(0.062 * PAY[year], 2),
    "medicare_tax": lambda year: round(0.0145 * PAY[year], 2),
    "age": lambda year: year - BORN,
    "credits": lambda year: 4 * (PAY[year] > 0),
    "other": lambda year: 7_000 + 310 * (year % 7),
    "more": lambda year: 51_000 + 900 * (year % 5),
    "total": lambda year: PAY[year] + 7_000 + 310 * (year % 7),
    "early": lambda year: PAY[year] * (year < 2000),
    "late": lambda year: PAY[year] * (year >= 2000),
    "zero": lambda year: 0,
}
PAY_HEADINGS = ["Earnings", "Wages", "Pay", "Annual salary", "My earnings", "Covered earnings", "SS wages"]
DECOYS = {
    "maximum": ["Social Security wage base", "Taxable maximum", "Max SS earnings", "Social Security", "Cap"],
    "tax": ["Social Security", "FICA", "Social Security tax amount", "OASDI withheld", "SS paid", "Amount"],
    "medicare_tax": ["Medicare", "Medicare tax"],
    "age": ["Age", "Age at year end", "Alter"],
    "credits": ["Credits", "Quarters of coverage", "Covered quarters"],
    "other": ["Non-covered earnings", "Noncovered wages", "Pay not covered by Social Security", "Pension"],
    "more": ["Spouse earnings", "Wife's Social Security wages", "Household income", "Indexed earnings"],
    "total": ["Medicare wages", "Taxed Medicare Earnings"],
}
STYLES = [str, str.upper, str.lower, lambda text: text.replace(" ", "_"), lambda text: f"{text} ($)"]


def table(headings, kinds, separator=","):
    rows = [[FIGURES[kind](year) for kind in kinds.split()] for year in YEARS]
    lines = [headings.split(",")] * bool(headings) + rows
    return "".join(separator.join(map(str, line)) + "\n" for line in lines)


@pytest.mark.parametrize("separator", [",", "\t", "   "], ids=["commas", "tabs", "spaces"])
@pytest.mark.parametrize(
    ("headings", "kinds", "read"),
    [
        ("Year,SS taxable wage base,Salary", "year maximum pay", "'Salary'"),
        ("Year,Pay,Social Security", "year pay maximum", "'Pay'"),
        ("Year,Pay,FICA,Medicare", "year pay tax medicare_tax", "'Pay'"),
        ("Year,Earnings outside Social Security,Earnings", "year other pay", "'Earnings'"),
        ("Year,Total pay,Covered,Uncovered", "year total pay other", "'Covered'"),
        ("Year,Social Security,Medicare", "year pay total", "'Social Security'"),
        ("Year,Husband's covered wages,Wages", "year more pay", "'Wages'"),
        ("Year,Gross,Taxable earnings", "year total pay", "'Taxable earnings'"),
        ("Year,W-2 wages,Schedule C", "year early late", "'W-2 wages' plus 'Schedule C'"),
        ("Year,Wages,SE income,Total earnings", "year early late pay", "'Total earnings'"),
        ("Jahr,Alter,Verdienst", "year age pay", "'Verdienst'"),
        ("", "year age pay", "column 3"),
        ("", "year maximum pay tax", "column 3"),
        ("", "year pay zero", "column 2"),
    ],
)
def test_the_right_column_is_read_and_named(write, headings, kinds, read, separator):
    [record] = read_records(write(table(headings, kinds, separator)))
    assert record.earnings == PAY
    assert record.notes[0].startswith(f"Earnings are read from {read}")


@pytest.mark.parametrize(
    ("headings", "kinds", "columns"),
    [
        ("Year,Ann,Bob", "year more pay", ["bob"]),
        ("Year,Salary,Earnings", "year more pay", ["Earnings"]),
        ("Year,Income,Total wages", "year more pay", ["3"]),
        ("Year,Wages,Rideshare", "year early late", ["Wages", "Rideshare"]),
        ("Year,Earnings,Self-employment", "year early late", ["2", "3"]),
        ("Year,Wages,Ann's self-employment", "year pay more", ["Wages"]),
        ("Year,Earnings,Ann's covered earnings", "year pay more", ["Earnings"]),
        ("Year,Pay (no Social Security)", "year pay", ["2"]),
        ("", "year other pay", ["3"]),
    ],
)
def test_a_real_choice_is_left_to_the_user(write, headings, kinds, columns):
    path = write(table(headings, kinds))
    with pytest.raises(InputError, match="--earnings-column"):
        read_records(path)
    assert read_records(path, columns)[0].earnings == PAY


@pytest.mark.parametrize(
    ("column", "message"),
    [("Salary", "names no columns"), ("9", "names no columns"), ("year", "holds no pay")],
)
def test_a_named_column_must_be_one_of_amounts(write, column, message):
    with pytest.raises(InputError, match=message):
        read_records(write(table("Year,Earnings", "year pay")), [column])


def test_headings_may_run_over_two_rows(write):
    text = ",Spouse,,Mine,\n" + table("Year,Age,Wages,Age,Pay", "year age more age pay")
    assert read_records(write(text))[0].earnings == PAY


def test_a_column_a_year(write):
    def row(label, kind):
        return ",".join([label, *(str(FIGURES[kind](year)) for year in YEARS)]) + "\n"

    series = row("Item", "year") + row("Wage base", "maximum") + row("Earnings", "pay")
    pairs = "id," + ",".join(f"tax_{year},earnings_{year}" for year in YEARS)
    pairs += "\n1," + ",".join(f"500,{PAY[year]}" for year in YEARS)
    for text in (series, pairs):
        [record] = read_records(write(text))
        assert record.earnings == PAY
        assert "not from" in record.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Year,Kind,Amount\n2001,Wages,30000\n2001,FICA tax,2295\n", "line 3, column 'Kind'"),
        ("Year,Earnings,Whose\n2001,30000,me\n2001,8000,Spouse\n", "line 3, column 'Whose'"),
        ("Year,Earnings,Covered?\n2001,30000,yes\n2002,8000,no\n", "line 3, column 'Covered"),
        ("Year,Earnings\n2001,30000\nAnn\nYear,Earnings\n2001,8000\n", "line 5: 2001 comes again"),
    ],
)
def test_rows_of_other_amounts_are_not_added_in(write, text, message):
    with pytest.raises(InputError, match=message):
        read_records(write(text))


@st.composite
def columns_with_decoys(draw):
    """Headings and kinds of figures, in any order."""
    kinds = draw(st.lists(st.sampled_from(sorted(DECOYS)), min_size=1, max_size=4, unique=True))
    columns = [(draw(st.sampled_from(DECOYS[kind])), kind) for kind in kinds]
    columns += [(draw(st.sampled_from(PAY_HEADINGS)), "pay")]
    columns = [(draw(st.sampled_from(STYLES))(heading), kind) for heading, kind in columns]
    return draw(st.permutations([("Year", "year"), *columns]))


def text_of(columns, separator=",", has_header=True):
    headings, kinds = zip(*columns, strict=True)
    return table(",".join(headings) * has_header, " ".join(kinds), separator)


@settings(max_examples=200)
@given(columns_with_decoys(), st.sampled_from([",", ";", "\t", "|"]))
def test_decoys_added_reordered_and_renamed_change_no_record(tmp_path_factory, columns, separator):
    path = tmp_path_factory.getbasetemp() / "decoys.csv"
    path.write_text(text_of(columns, separator), encoding="utf-8")
    [record] = read_records(path)
    assert record.earnings == PAY
    assert "Earnings are read from" in record.notes[0]


@settings(max_examples=100)
@given(columns_with_decoys())
def test_decoys_change_no_panel(tmp_path_factory, columns):
    header, *rows = text_of(columns).splitlines()
    path = tmp_path_factory.getbasetemp() / "decoys.csv"
    path.write_text(
        "\n".join([f"id,birth_year,sex,{header}", *(f"1,{BORN},f,{row}" for row in rows)]), "utf-8"
    )
    [history] = read_panel(path).earnings
    assert history[~np.isnan(history)].tolist() == [*PAY.values()]


@pytest.mark.parametrize("headings", ["none", "unknown words"])
def test_decoys_with_no_telling_names_give_the_right_amounts_or_a_refusal(write, headings):
    draw, read = random.Random(1), 0
    for _ in range(60):
        kinds = ["pay", *draw.sample(sorted(DECOYS), draw.randint(1, 3))]
        draw.shuffle(kinds)
        columns = [
            ("Year", "year"),
            *zip(draw.sample(["A", "Col", "x1", "Betrag"], len(kinds)), kinds, strict=True),
        ]
        try:
            outcome = read_records(write(text_of(columns, "\t", headings != "none")))[0].earnings
        except InputError as refusal:
            outcome = str(refusal)
        assert outcome == PAY or "--earnings-column" in outcome, kinds
        read += outcome == PAY
    assert read >= 5  # so refusing everything does not pass


def test_a_panel_names_its_column_and_takes_the_one_named(write, caplog):
    path = write("id,birth_year,sex,year,wages,salary,non_covered_wages\n1,1970,m,2000,100000,70000,5\n")
    with pytest.raises(InputError, match="panel_earnings_column"):
        read_panel(path)
    with caplog.at_level(logging.WARNING):
        assert read_panel(path, earnings_columns=["salary"]).earnings[0, 30] == 70_000
    assert "read from 'salary', not from 'wages' or 'non_covered_wages'" in caplog.text
