import zipfile
from datetime import date

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bendpoint.calibration.files.formats import grid
from bendpoint.calibration.files.formats import workbook as workbooks
from bendpoint.calibration.files.formats.dates import parse_date, parse_month
from bendpoint.calibration.files.formats.numbers import parse_number
from bendpoint.calibration.files.formats.table import read_table
from bendpoint.calibration.support.errors import InputError


def amounts(path, unit="dollars"):
    table = read_table(path, lambda names: "year" in names, "year")
    years = table.whole_numbers(table.column("year"), 1900, 2200).tolist()
    return dict(zip(years, table.numbers(table.column("pay"), unit).tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "year,pay\n2001,45745\n2002,1200.5\n",
        'My pay; all of it\n\nYEAR , Pay \n2001,"$45,745"\n,\n\n2002, "$1,200.50"\n,\n',
        "sep=;\nyear;pay\n2001;45.745\n2002;1.200,50\n",
        "year\tpay\n2001\t45\u00a0745\n2002\t1\u202f200,5\nTotal\t46945,5\n",
        "pay,note,year,\n4.5745E+04,a,2001.0,\n1200.5,,2002.0,\nSource: my payslips\n",
        "year,pay\n(calendar),(dollars)\n2001,45745\n2002,1200.5",
        "  year   pay\n  2001   $45,745\n  2002   $1,200.50\n",
        "```csv\nyear|pay\n2001|45'745\n2002|1'200.50\n```\n",
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(write, text):
    assert amounts(write(text, encoding="utf-16")) == {2001: 45745, 2002: 1200.5}


def test_parquet_and_workbooks_are_told_by_content(tmp_path, workbook):
    pd.DataFrame({"Year": [2001, 2002], "Pay": [45745, 1200.5]}).to_parquet(tmp_path / "a.csv")
    rows = [["Title"], [], [None, "Year", "Pay"], [None, 2001, "$45,745"], [None, 2002, 1200.5]]
    book = workbook({"Notes": [["Read me"]], "Data": rows}, "b.dat")
    assert amounts(tmp_path / "a.csv") == amounts(book) == {2001: 45745, 2002: 1200.5}


def test_a_workbook_cell_with_two_readings_is_refused(workbook):
    with pytest.raises(InputError, match=r"row 2.*decimals or thousands"):
        amounts(workbook({"Data": [["year", "pay"], [2001, "45.745"]]}))


def test_a_cell_formatted_as_a_percentage_is_not_divided_twice(workbook):
    path = workbook({"Rates": [["year", "pay"], [2030, 0.024], [2031, 2.5]]})
    book = openpyxl.load_workbook(path)
    book.active["B2"].number_format = "0.0%"
    book.save(path)
    assert amounts(path, "percent") == {2030: 0.024, 2031: 0.025}


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("year,pay\n2001,$45,745\n", "dollars", "line 2: more cells than the header"),
        ("year,pay\n2001,45.745\n", "dollars", "line 2.*decimals or thousands"),
        ("year;pay\n\n2001;1,250\n", "number", "line 3.*decimals or thousands"),
        ("year;pay\n2001;1,5\n2002;2,5\n2003;3.5\n", "number", "line 4.*'3.5' is not a number"),
        ("year,pay\n2001,5\n2002,#DIV/0!\n", "dollars", "line 3, column 'pay': '#DIV/0!'"),
        ("year,pay\n2001,5\n2OO2,6\n", "dollars", "line 3, column 'year'"),
        ("year,pay\n2001,\n", "dollars", "line 2.*an empty cell"),
        ("year,pay\n2001,1e999\n", "dollars", "line 2.*not a number"),
        ('year,pay\n2001,"5\n2002,6\n', "dollars", "line 2: a quote is never closed"),
        ("year,pay,Pay\n2001,5,6\n", "dollars", "'pay' and 'Pay' could both be meant"),
        ("year,pay\n", "dollars", "no rows of figures"),
        ("year,pay" + "," * 2000 + "x\n", "dollars", "more than 1,000 columns"),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_unclear_is_refused_with_its_line(write, text, unit, message):
    with pytest.raises(InputError, match=message):
        amounts(write(text), unit)


def test_a_workbook_with_entities_or_past_its_limits_is_refused(workbook, monkeypatch):
    path = workbook({"Data": [["year", "pay"], *([year, 1] for year in range(2000, 2100))]})
    with monkeypatch.context() as patch:
        patch.setattr(workbooks, "WORKBOOK_CELLS", 100)
        with pytest.raises(InputError, match="more than 100 cells"):
            amounts(path)
        patch.setattr(workbooks, "UNPACKED_WORKBOOK_BYTES", 1000)
        with pytest.raises(InputError, match="unpacks to more than"):
            amounts(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/extra.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    with pytest.raises(InputError, match="entities"):
        amounts(path)


def test_parquet_past_its_limit_or_cut_short_is_refused(tmp_path, write, monkeypatch):
    path = tmp_path / "a.parquet"
    pd.DataFrame({"year": range(2000, 2100), "pay": 1}).to_parquet(path)
    with pytest.raises(InputError, match="damaged or cut short"):
        amounts(write(path.read_bytes()[:-20]))
    monkeypatch.setattr(grid.limits, "CELLS", 100)
    with pytest.raises(InputError, match="more than 100 cells"):
        amounts(path)


@given(st.integers(-(10**10), 10**10))
def test_either_convention_gives_back_the_number(cents):
    text = f"{cents / 100:,.2f}"
    assert parse_number(text) == parse_number(text.translate({44: 46, 46: 44}), ",") == cents / 100


@given(st.text("0123456789.,' $%()-+eE\u0663", max_size=8), st.sampled_from(".,"))
def test_no_text_crashes_the_number_parser(text, mark):
    number = parse_number(text, mark)
    assert number is None or abs(number) < float("inf")


@pytest.mark.parametrize("text", ["1962-08-15", "8/15/1962", "15.08.1962", "Aug 15, 1962", "19620815"])
def test_a_date_with_one_reading(text):
    assert parse_date(text, "--born") == date(1962, 8, 15)


@pytest.mark.parametrize("text", ["2026-03", "2026-03-20", "3/2026", "March 2026"])
def test_a_month(text):
    assert parse_month(text, "--claim") == date(2026, 3, 1)


@pytest.mark.parametrize("text", ["01/02/1962", "1962-08", "1962", "8/15/62", "1962-02-30", "soon"])
def test_a_date_with_two_readings_or_none(text):
    with pytest.raises(InputError, match="write it as YYYY-MM-DD"):
        parse_date(text, "--born")
