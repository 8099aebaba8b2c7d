"""Ordinary files with formulas, labelled formats, losses and quoted numbers."""

import openpyxl
import pytest

from bendpoint.institutions.plugins import source_digest
from bendpoint.runs import InputError, benefit
from bendpoint.runs.scenarios import load_scenario


def test_a_formula_that_was_never_calculated_is_refused(workbook):
    path = workbook({"Pay": [["year", "wages", "self-employment"], [2020, 50_000, "=2*10000"]]})
    with pytest.raises(InputError, match=r"cell C2: .*open the workbook"):
        benefit(path, born="1964-03-10")


@pytest.mark.parametrize(("value", "shown_as"), [(0.009, "0.0%"), (0.9, '0.0"%"'), (0.9, r"0.0\%")])
def test_a_cell_is_read_as_it_shows(workbook, write, value, shown_as):
    path = workbook({"Outlook": [["year", "inflation"], [2027, value]]})
    book = openpyxl.load_workbook(path)
    book.active["B2"].number_format = shown_as
    book.save(path)
    assert load_scenario(write('[files]\nyearly = "book.xlsx"', "a.toml")).rules.inflation[2027] == 0.009


def test_a_business_loss_does_not_lower_wages(write):
    """Section 211(b): self-employment income is never negative."""
    tables = benefit(
        write("year,wages,self-employment\n2019,40000,5000\n2020,50000,-8000"), born="1970-04-20"
    )
    assert tables["earnings"].earnings.tolist() == [45_000, 50_000]
    assert "business loss" in tables["benefits"].notes[0]


def test_numbers_in_quotes_are_numbers(write):
    text = 'start = "2028"\n[rules]\npayroll_tax_rate = { value = "0.144", phase_in = "2" }'
    rates = load_scenario(write(text, "a.toml")).rules.payroll_tax_rate
    assert rates[2027:2030] == pytest.approx([0.124, 0.134, 0.144])


def test_a_plug_ins_digest_covers_any_data_file_and_no_cache(write, tmp_path):
    (tmp_path / "__pycache__").mkdir()
    digests = []
    for name, text in ("rates.txt", "1"), ("__pycache__/plan.pyc", "1"), ("rates.txt", "2"):
        write(text, name)
        digests.append(source_digest([tmp_path]))
    assert digests[0] == digests[1] != digests[2]
