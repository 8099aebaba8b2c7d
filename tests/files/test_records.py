import json
from datetime import date

import pytest

from bendpoint.calibration.files.records import FamilyMember, read_records
from bendpoint.calibration.support.errors import InputError

EARNINGS = {1964: 1990, 1965: 4800, 1966: 0, 1967: 6600}
WEB_TABLE = """Your record, as of March 2, 1969
Work Year
Taxed Social Security Earnings
Taxed Medicare Earnings
1968\tNot yet recorded\tNOT YET RECORDED
1967\t$6,600\t$7,000
1966\t$0\t$0
1965\t$4,800\tMedicare Began in 1966
1964\t$1,990
Estimated Total Taxes Paid
Paid by you: $2,010
The limit is in 1968 $7,800 a year.
"""
STATEMENT = """<?xml version="1.0" encoding="UTF-8"?>
<osss:OnlineSocialSecurityStatementData xmlns:osss="http://ssa.gov/osss/schemas/2.0">
<osss:UserInformation><osss:DateOfBirth>1945-06-07</osss:DateOfBirth></osss:UserInformation>
<osss:EarningsRecord>{}</osss:EarningsRecord></osss:OnlineSocialSecurityStatementData>""".format(
    "".join(
        f'<osss:Earnings startYear="{year}" endYear="{year}"><osss:FicaEarnings>{dollars}'
        "</osss:FicaEarnings><osss:MedicareEarnings>9</osss:MedicareEarnings></osss:Earnings>"
        for year, dollars in (EARNINGS | {1968: -1}).items()
    )
)
CASE_FILE = "01000000000006071945\n031072010\n0619641967\n22" + "".join(
    f"{d:11.2f}" for d in EARNINGS.values()
)


@pytest.mark.parametrize(
    "text",
    [
        WEB_TABLE,
        WEB_TABLE.replace("\t", "\n"),
        WEB_TABLE.replace("Earnings\n", "Earnings").replace("\n", " ").replace("\t", " "),
        WEB_TABLE[WEB_TABLE.index("1968\t") : WEB_TABLE.index("Estimated")],
        STATEMENT,
        STATEMENT.replace('"http://ssa.gov/osss/schemas/2.0"', "http://ssa.gov/osss/schemas/2.0"),
        "year,earnings\n1964,1990\n1965,4800\n1966,$ -\n1967,6600\n1968,\n",
        "Medicare wages;Tax year;Gross pay;SS wages\n1;1964;2;1990\n1;1965;2;4800\n1;1966;2;0\n"
        "1;1967;2;6600\n1;1968;2;not yet recorded\n",
    ],
    ids=[
        "tabs",
        "cell a line",
        "one line",
        "no headings",
        "xml",
        "unquoted namespace",
        "csv",
        "other columns",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_year_not_yet_recorded_is_not_zero(write, text, encoding):
    [record] = read_records(write(text, "record", encoding))
    assert (record.earnings, record.not_recorded, record.approximate) == (EARNINGS, (1968,), False)


@pytest.mark.parametrize(
    "text",
    [
        CASE_FILE,
        "1964,1990\n1965,4800\n1966,0\n1967,6600\n",
        "1964,1990,0\n1965,4800,0\n1966,0,0\n1967,6600,7000\n",
        "Jahr;Verdienst\n1967;6.600,00\n1966;0,00\n1965;4.800,00\n1964;1.990,00\n",
        "6600\t1967\n0\t1966\n4800\t1965\n1990\t1964\n",
        "id,1964,1965,1966,1967\nme,1990,4800,0,6600\n",
        json.dumps({"earnings": EARNINGS}, indent=2),
        "1964.0,1990.0\n1965.0,4800.0\n1966.0,0.0\n1967.0,6600.0\n",
        "# Mine\n[earnings]\n1964 = 1_990\n1965 = '$4,800'\n1966 = 0\n1967 = 6600.0\n",
        "born = 1945-06-07\n1964 = 1990\n1965 = 4800\n1966 = 0\n1967 = 6600\n",
    ],
    ids=[
        "pia",
        "no header",
        "with medicare",
        "german",
        "year last",
        "wide",
        "json",
        "floats",
        "toml",
        "typed",
    ],
)
def test_other_forms(write, text):
    [record] = read_records(write(text))
    assert (record.earnings, record.approximate) == (EARNINGS, False)


def test_totals_of_several_years_are_an_approximation(write):
    text = "Earnings Taxed for Social Security\nEarnings Taxed for Medicare (began 1966)\n"
    [record] = read_records(write(text + "1991\u20131994\n$40,000\n$41,000\n1995\n$9,000\n$9,000\n"))
    assert record.earnings == {1991: 10_000, 1992: 10_000, 1993: 10_000, 1994: 10_000, 1995: 9_000}
    assert record.approximate
    assert "approximation" in record.notes[-1]


def test_omitted_years_and_second_employers_are_told(write):
    [record] = read_records(write("year,earnings\n2000,10\n2003,20\n2003,5\n"))
    assert record.earnings == {2000: 10, 2003: 25}
    assert "No row for 2001-2002" in record.notes[0]
    assert "More than one row for 2003" in record.notes[1]


def test_a_final_zero_in_a_pasted_table_is_queried(write):
    [record] = read_records(write("2025 $0 $0\n2024 $9,000 $9,000\n"))
    assert "not yet recorded" in record.notes[-1]


def test_many_people_in_one_table(write):
    rows = "id,dob,year,earnings\n007,1960-01-05,2000,1\nb,1961-02-06,2000,2\n007,,2001,3\n"
    found = [(one.id, one.birth_date, one.earnings) for one in read_records(write(rows))]
    assert found == [("007", date(1960, 1, 5), {2000: 1, 2001: 3}), ("b", date(1961, 2, 6), {2000: 2})]


def test_a_case_file_with_a_death_and_family(write):
    survivor = CASE_FILE.replace("031072010", "0203101990\n032011990") + "\n69W 0102194006199205051991"
    first, second = read_records(write(f"{CASE_FILE}\n{survivor}\n"))
    assert (first.kind, first.birth_date) == ("retirement", date(1945, 6, 7))
    assert (second.kind, second.death_date) == ("survivor", date(1990, 3, 10))
    assert (first.entitlement_month, second.entitlement_month) == (date(2010, 7, 1), date(1992, 6, 1))
    assert second.family == (
        FamilyMember("disabled_widow", date(1940, 1, 2), date(1992, 6, 1), date(1991, 5, 5)),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WEB_TABLE.replace("$0\t", "O\t"), "line 7: 1966 is followed by"),
        (WEB_TABLE.replace("$1,990", "$1,99O"), "line 9: 1964 is followed by"),
        (WEB_TABLE.replace("1966\t$0", "1967\t$0"), "line 7: 1967 comes a second time"),
        ("year,earnings\n2000,\n2001,5\n", "line 2: 2000 has no amount"),
        ("year,earnings\n2000,-50\n", "line 2: earnings of -50"),
        ("year,earnings\n84,50\n", "line 2.*not a year"),
        ("year,medicare earnings\n2000,50\n", "unclear which column"),
        ("2000,45,745\n2001,46,100\n", "line 1.*part of the amount before it"),
        (CASE_FILE.replace("19641967", "19641968"), "line 3: 1964-1968 needs 5 amounts"),
        (CASE_FILE.replace("    4800.00", " 4800.00"), "line 4: .* 11 columns"),
        (CASE_FILE + "\n200090", "line 5: type 20"),
        (STATEMENT[:-30], "line 4: broken XML"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities are never expanded"),
        ("<a>" * 5000, "broken XML"),
        ('{"a": ' + "[" * 5000, "nest too deep"),
        ('{"a": [1, 2], }', "a comma stands before a closing bracket"),
        ('{"earnings": {"2000": 1, "2000": 2}}', "'2000' comes a second time"),
        ('{"earnings": {}}\n{"earnings": {"2000": NaN}}', "line 2, earnings"),
        ('{"earnings": {}, "benefit_mont": "2030-01"}', "did you mean benefit_month"),
        ("<!DOCTYPE html><html>", "this is a web page"),
        ("Dear diary", "no earnings record was found"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_damaged_record_is_refused_with_its_place(write, text, message):
    with pytest.raises(InputError, match=message):
        read_records(write(text))
