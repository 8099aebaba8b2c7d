"""Footnotes, sections, subtotals and tables side by side. Expected values: the pay put into each file."""

import pytest

from bendpoint.calibration.files.records import read_records
from bendpoint.calibration.support.errors import InputError

PAY = {2006: 27_300, 2007: 28_150, 2008: 29_000, 2009: 31_040}
SSA = "Work Year\tTaxed Social Security Earnings\tTaxed Medicare Earnings\n"


def lines(layout, years=PAY):
    return "".join(layout.format(year=y, pay=PAY[y], less=PAY[y] - 900) + "\n" for y in years)


def in_two_blocks(layout):
    return "".join(layout.format(y, PAY[y], y + 2, PAY[y + 2]) + "\n" for y in (2006, 2007))


CSV = "Year,Earnings\n" + lines("{year},{pay}")
TYPED = lines("{year} {pay}")
PASTED = SSA + lines("{year}\t${pay:,}\t${pay:,}")
TWO_KINDS = "Year,Earnings,Non-covered pay\n"
READ = {
    "raised mark on an amount": CSV.replace("28150", "28150\u00b2"),
    "raised mark in a list": TYPED.replace("28150", "28150\u00b9"),
    "raised mark on a year": PASTED.replace("2009", "2009\u00b9"),
    "raised marks on headings": "Year\u00b9,Earnings\u00b2,Age\n" + lines("{year}\u2020,{pay},40"),
    "bracketed mark": PASTED.replace("150\t", "150[1]\t"),
    "lettered mark": PASTED.replace("150\t", "150 a\t").replace("000\t", "000 (2)\t"),
    "invisible characters": lines("{year}\u200b\t\u200e${pay:,}"),
    "remarks in cells": CSV.replace("28150", "28150*").replace("29000", "29k (est.)"),
    "k beside decimal commas": "Year;Pay\n" + lines("{year};{pay},00").replace("29000,00", "29k"),
    "autosum": f"{CSV},{sum(PAY.values())}\n",
    "side by side": "Year,Earnings,,Year,Earnings\n" + in_two_blocks("{},{},,{},{}"),
    "side by side, numbered": "Year,Earnings,Year.1,Earnings.1\n" + in_two_blocks("{},{},{},{}"),
    "side by side, uneven": "Year,Pay,Year,Pay\n2006,27300,2009,31040\n2007,28150,,\n2008,29000,,\n",
    "side by side, typed": in_two_blocks("{}  {}    {}  {}"),
    "one line": ", ".join(f"{year}: {pay}" for year, pay in PAY.items()),
    "quoted in mail": lines("> {year} ${pay:,} ${pay:,}"),
    "a spouse's whole file": "Spouse\n" + TYPED,
    "employers as sections": "Acme\n" + TYPED.replace("2008", "Beta Corp\n2008"),
    "a title about benefits": "My benefits\n" + CSV.replace("2008", "Projected\n2008"),
    "a page's words between rows": lines("{year} ${pay:,} ${pay:,}").replace("2008", "Medicare\n2008"),
    "header on each page": TWO_KINDS + lines("{year},{pay},5000").replace("2008", f"{TWO_KINDS}2008"),
    "boxes of a W-2": "Year,Wages,Box 3,Box 4\n" + lines("{year},{less},{pay},1700"),
    "self-employment, shortened": "Year,Wages,Self-emp.\n" + lines("{year},{less},900"),
    "self-employment, by form": "Year,Wages,Schedule F\n" + lines("{year},{less},900"),
    "health cover": "Year,Pay,Health\n" + lines("{year},{pay},Medicare"),
    "other cover": "Year,Pay,Notes\n" + lines("{year},{pay},not covered by a pension plan"),
    "all covered": "Year,Earnings,SS covered?\n" + lines("{year},{pay},Yes"),
    "a flag of another kind": "Year,Earnings,At SS maximum?\n" + lines("{year},{pay},No"),
}


@pytest.mark.parametrize("name", READ)
def test_read(write, name):
    [record] = read_records(write(READ[name]))
    assert record.earnings == PAY


def test_a_dash_is_no_pay(write):
    assert read_records(write(CSV.replace("2006", "2005, -   \n2006")))[0].earnings == {2005: 0} | PAY


def test_a_heading_merged_over_two_others(workbook):
    header = [["Year", "Earnings", None], [None, "Non-covered", "Covered"]]
    path = workbook({"Pay": header + [[year, 9_000, pay] for year, pay in PAY.items()]})
    assert read_records(path)[0].earnings == PAY


def test_a_tax_with_an_unknown_heading_is_no_rival(write):
    text = "Year,Fed OASDI/EE,Gross\n" + "".join(f"{y},{0.062 * pay:.2f},{pay}\n" for y, pay in PAY.items())
    assert read_records(write(text))[0].earnings == PAY


REFUSED = {
    "column 'Job': 'Total' would be added": "Year,Job,Pay\n2006,A,5000\n2006,B,900\n2006,Total,5900\n",
    "'Medicare wages' would be": "Year,Pay type,Pay\n2006,SS wages,5000\n2006,Medicare wages,5000\n",
    "'Teaching, not covered' marks": 'Year,Pay,Notes\n2006,5000,"Teaching, not covered"\n2007,6000,\n',
    "column 'Paid FICA': 'N' marks": "Year,Pay,Paid FICA\n2006,5000,N\n2007,6000,Y\n",
    "'SSN' shows more than one person": "Year,SSN,Pay\n2006,000-00-0001,5000\n2006,000-00-0002,6000\n",
    "line 6: 2006 comes again, in a second table": f"{TYPED}Pat\n{TYPED}",
    "2006 comes again, in a table beside": "Year,Pay,Year,Pay\n" + lines("{year},{pay},{year},{less}"),
    "line 1: 2006 comes a second time": lines("{year} ${pay:,}   {year} ${less:,}"),
    "line 6: 'Non-covered earnings' marks": f"{CSV}Non-covered earnings\n2004,9000\n",
    "line 1: 'Not covered' marks": f"Not covered\n2004 9000\nCovered\n{TYPED}",
    "line 6: 'Year,Benefit' marks": f"{CSV}Year,Benefit\n2030,24000\n",
    "line 5: 'Benefit estimates' marks": f"{TYPED}Benefit estimates\n2030 2400\n",
    "has 'from Acme": f"{TYPED}2010 $30,000 from Acme, and from my own shop a further $4,000\n",
    "has 'a month while": f"{TYPED}2010 $3,000 a month while I was at the Acme plant in Toledo\n",
    "2010 is followed by '-": f"{TYPED}2010 -$3,000\n",
    "2026-2030 could be each year's": f"{CSV}2026-2030,65000\n",
    "'64' is cut short by a comma": "Year,Pay,Age\n" + lines("{year},{pay},40") + "2010,64,000\n",
    "unclear which column, of 'Salary/mo'": "Year,Salary/mo\n2006,2275\n",
    "unclear which column, of 'Pay in .K'": "Year,Pay in $K\n2006,27.3\n",
    "'Covered earnings' and 'Business'": "Year,Covered earnings,Business\n2006,5000,0\n2007,0,6000\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_refused(write, message):
    with pytest.raises(InputError, match=message):
        read_records(write(REFUSED[message]))


NOTED = {
    "no year before them are not read: line 5.": PASTED.replace("2009", "20099"),
    "no year before them are not read: line 2.": TYPED.replace("2007", "     $4,000\n2007"),
    "Line 3: '64,500' is read as two cells": "Year,Pay,Medicare\n2009,31040,31040\n2010,64,500\n",
    "No year has more than $28.15.": "In thousands\nYear,Pay\n2006,27.3\n2007,28.15\n",
}


@pytest.mark.parametrize("note", NOTED)
def test_noted(write, note):
    assert note in " ".join(read_records(write(NOTED[note]))[0].notes)
