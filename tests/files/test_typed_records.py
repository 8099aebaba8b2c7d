"""Records that people typed, edited or printed. A line with a year and an amount is read or reported."""

import pytest

from bendpoint.calibration.files.records import read_records
from bendpoint.calibration.support.errors import InputError

PAY = {2006: 27_300, 2007: 1_985, 2008: 0, 2009: 31_040}
MAXIMUM = {2006: 94_200, 2007: 97_500, 2008: 102_000, 2009: 106_800}
HEADINGS = "Work Year\tTaxed Social Security Earnings\tTaxed Medicare Earnings\n"


def lines(layout):
    return "".join(layout.format(year=year, pay=pay, most=MAXIMUM[year]) + "\n" for year, pay in PAY.items())


PASTED = HEADINGS + lines("{year}\t${pay:,}\t${pay:,}")
CSV = "year,earnings\n" + lines("{year},{pay}")
PRINTED = """\
                                  Quarters
        Maximum       Annual         of
year    earnings     earnings     coverage

""" + lines("{year}  {most:10.2f}   {pay:10.2f}           4")
FORMS = {
    "no dollar signs": HEADINGS.replace("\t", "\n") + lines("{year} {pay} {pay}"),
    "printed page": PRINTED,
    "colons": "My pay\n\n" + lines("{year}: ${pay:,}"),
    "bullets": lines("- {year} = {pay}"),
    "commas": lines("{year}, ${pay:,}"),
    "markdown": "| Year | Wage base | Pay |\n|---|---|---|\n" + lines("| {year} | {most} | ${pay:,} |"),
    "medicare first": "Work Year\nTaxed Medicare Earnings\nTaxed Social Security Earnings\n"
    + lines("{year} $50,000 ${pay:,}"),
    "pasted": PASTED,
    "csv": CSV,
}
SAVED = {
    "plainly": lambda text: text.encode(),
    "by Notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "as Unicode text": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "with trailing spaces": lambda text: (text.replace("\n", "  \n") + "\n\n").encode(),
    "with no last line end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("form", FORMS)
def test_each_form_however_it_is_saved(write, form, saved):
    [record] = read_records(write(SAVED[saved](FORMS[form])))
    assert record.earnings == PAY


@pytest.mark.parametrize("text", [PASTED, CSV], ids=["pasted", "csv"])
@pytest.mark.parametrize(
    "line", ["2010 33000", "2010 = $33,000", "2010: 33,000", "2010 - 33k", "2010 (est) $33,000", "2010;33000"]
)
def test_a_typed_row_is_read_above_or_below_the_others(write, text, line):
    header, rows = text.split("\n", 1)
    for edited in (f"{text}{line}\n", f"{header}\n{line}\n{rows}"):
        assert read_records(write(edited))[0].earnings == PAY | {2010: 33_000}


@pytest.mark.parametrize("text", [PASTED, CSV], ids=["pasted", "csv"])
@pytest.mark.parametrize("line", ["I made 33000 in 2010", "# 2010 33000", "2010 was 950", "FY2010 33000"])
def test_any_other_line_with_a_year_and_an_amount_is_named(write, text, line):
    for edited, number in ((f"{text}{line}\n", 6), (f"{line}\n{text}", 1)):
        [record] = read_records(write(edited))
        assert record.earnings == PAY
        assert f"Line {number} has a year and an amount but is not read: {line!r}." in record.notes


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("2010 $2,750 a month", "'a month' after its amount"),
        ("2010 $30,000 + $3,000", "after its amount"),
        ("2010\t\t$33,000", "fewer amounts than other rows"),
        ("2010 33 000", "split by a space"),
        ("2009 $33,000", "comes a second time"),
    ],
)
def test_a_row_that_reads_two_ways_is_refused(write, line, message):
    with pytest.raises(InputError, match=f"line 6: .*{message}"):
        read_records(write(f"{PASTED}{line}\n"))


def test_years_after_2099(write):
    assert read_records(write("year,earnings\n2100,5\n2101,6\n"))[0].earnings == {2100: 5, 2101: 6}
