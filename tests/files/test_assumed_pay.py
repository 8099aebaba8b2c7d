"""Ages, and pay that no record holds."""

import pytest

from bendpoint.calibration.files.formats.dates import parse_age
from bendpoint.calibration.support.errors import InputError
from bendpoint.runs import benefit

BORN = "1965-07-15"  # 67 in July 2032
RECORD = "year,earnings\n" + "".join(f"{year},40000\n" for year in range(1995, 2016))
AWI = {2000: 32_154.82, 2015: 48_098.63, 2024: 69_846.57}  # SSA's national average wage index


def pay_and_notes(file, **options):
    tables = benefit(file, born=BORN, **options)
    return tables["earnings"].set_index("year").earnings.to_dict(), tables["benefits"].notes[0]


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("65", 780),
        ("62y 1m", 745),
        ("62y1m", 745),
        ("66.5", 798),
        ("66.67", 800),
        ("66 years 10 months", 802),
    ],
)
def test_ages(text, months):
    assert parse_age(text, "--claim") == months


@pytest.mark.parametrize("text", ["66.10", "66y 12m"])
def test_an_age_must_be_whole_months(text):
    with pytest.raises(InputError, match="whole months"):
        parse_age(text, "--claim")


@pytest.mark.parametrize(("claim", "month"), [("62y 1m", "2027-08"), (62, "2027-08"), (66.5, "2032-01")])
def test_a_claim_at_an_age(write, claim, month):
    assert benefit(write(RECORD), born=BORN, claim=claim)["benefits"].benefit_month[0] == month


def test_future_earnings_fill_the_future_and_unrecorded_years_only(write):
    pay, notes = pay_and_notes(write(RECORD + "2025,not yet recorded\n"), future_earnings=50_000)
    assert [year for year in pay if year > 2015] == [*range(2025, 2032)]
    assert pay[2025] < pay[2026] == 50_000 < pay[2027]
    assert "Earnings for 2025-2031 are assumed" in notes
    assert "None are counted for 2016-2024" in notes


def test_work_stops_in_a_month_and_pay_grows_at_a_rate(write):
    pay, notes = pay_and_notes(
        write(RECORD), future_earnings="$50,000", pay_growth="10%", stop_work="2028-04"
    )
    future = {year: dollars for year, dollars in pay.items() if year > 2015}
    assert future == pytest.approx({2026: 50_000, 2027: 55_000, 2028: 60_500 * 3 / 12})
    assert "Work stops in 2028-04" in notes


def test_the_last_pay_is_carried_forward(write):
    path = write(RECORD + "2024,not yet recorded\n")
    with_wages, notes = pay_and_notes(path, future_earnings="last")
    assert with_wages[2024] == pytest.approx(40_000 * AWI[2024] / AWI[2015])
    assert "$40,000 a year in 2015" in notes
    assert pay_and_notes(path, future_earnings="last", pay_growth=0)[0][2031] == 40_000


def test_a_salary_needs_no_file(bendpoint):
    pay, _ = pay_and_notes(None, salary=60_000)
    assert ([*pay], pay[2026]) == ([*range(1987, 2032)], 60_000)
    assert pay[2000] / pay[2024] == pytest.approx(AWI[2000] / AWI[2024])
    assert [*pay_and_notes(None, salary="60k", start_work=35, stop_work=55)[0]] == [*range(2000, 2021)]
    done = bendpoint("benefit", "--salary", 60_000, "--born", BORN)
    assert done.code == 0
    assert "an approximation" in done.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "either a FILE of earnings or --salary"),
        (["file.csv", "--salary", 5], "either a FILE of earnings or --salary"),
        (["--salary", "lots"], "give dollars a year"),
        (["--salary", 5, "--future-earnings", 5], "leave out --future-earnings"),
        (["--salary", 5, "--pay-growth", 3], "write 3% or 0.03"),
        (["--salary", 5, "--stop-work", 20], "work starts in 1987-01"),
        (["--salary", 5, "--start-work", "1950-01"], "use an age from 10"),
        (["file.csv", "--stop-work", 60], "add --future-earnings"),
        (["file.csv", "--start-work", 20], "goes with --salary"),
    ],
)
def test_options_that_do_not_fit_are_refused(bendpoint, write, arguments, message):
    write(RECORD)
    done = bendpoint("benefit", *arguments, "--born", BORN)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
