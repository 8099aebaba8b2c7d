"""Files that release 0.1.0 read correctly give the same amounts. Expected values: that release's output."""

import json

import pytest

from bendpoint.runs import benefit

PAY = {year: 9000 + 1700 * (year - 1984) * (year % 7 != 0) for year in range(1984, 2026)}
BORN = "1962-10-01"


def rows(layout):
    return "".join(layout.format(year, pay) + "\n" for year, pay in PAY.items())


def case(*family, **dates):
    keys = "relation", "birth_date", "entitlement_month"
    members = [dict(zip(keys, member, strict=True)) for member in family]
    pay = {year: dollars for year, dollars in PAY.items() if year < 2019}
    return json.dumps({"birth_date": BORN, "earnings": pay, "family": members, **dates})


FILES = {
    "csv": ("year,earnings\n" + rows("{},{}"), {"born": BORN}),
    "pasted": (rows("{0}\t${1:,}\t${1:,}"), {"born": BORN, "claim": 63}),
    "no header": (rows("{};{}"), {"born": BORN, "claim": "2031-05", "future_earnings": 90_000}),
    "spouses": (
        case(
            ("spouse", "1963-02-11", "2026-01"),
            ("divorced_spouse", "1960-05-05", "2026-01"),
            entitlement_month="2026-01",
        ),
        {},
    ),
    "disabled": (
        case(
            ("spouse_with_child", "1975-02-11", "2019-09"),
            ("child", "2010-05-05", "2019-09"),
            onset_date="2019-03-09",
        ),
        {},
    ),
    "survivors": (
        case(("widow", "1959-02-11", "2020-01"), ("child", "2005-05-05", "2020-01"), death_date="2020-01-09"),
        {},
    ),
}


def amounts(path, options):
    """The PIA, the worker's and each relative's benefit, and the total over the claiming ages."""
    tables = benefit(path, announced=False, **options)
    [row] = tables["benefits"].fillna({"benefit": 0}).itertuples()
    return [row.pia, row.benefit, *tables["family"].benefit, tables["claiming_ages"].benefit.sum()]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("csv", [2957.1, 2957, 24532]),
        ("pasted", [2637.7, 1978, 24532]),
        ("no header", [3318.5, 3672, 25520]),
        ("spouses", [2477.4, 1899, 861, 1101, 22195]),
        ("disabled", [2009.0, 2009, 502, 502, 0]),
        ("survivors", [2051.5, 0, 1549, 1538, 0]),
    ],
)
def test_the_amounts_are_those_released(write, name, expected):
    text, options = FILES[name]
    assert amounts(write(text), options) == expected
