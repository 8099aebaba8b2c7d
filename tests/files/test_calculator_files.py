"""Case files of SSA's Detailed Calculator."""

import pytest

from bendpoint.calibration.support.errors import InputError
from bendpoint.runs import benefit

# SSA's national average wage index.
AWI = {2000: 32_154.82, 2001: 32_921.92, 2002: 33_252.09, 2003: 34_064.95}
WORKER = "01000000000107201953\n031072019\n"


def amounts(*dollars):
    return "22" + "".join(f"{each:11.2f}" for each in dollars) + "\n"


CAREER = "0620002009\n" + amounts(*[30_000] * 10)


def earnings(path):
    table = benefit(path)["earnings"]
    return dict(zip(table.year, table.earnings, strict=True))


def test_a_blank_sex_changes_nothing(write):
    blank = benefit(write(WORKER.replace("107201953", " 07201953") + CAREER))["benefits"]
    assert blank.equals(benefit(write(WORKER + CAREER))["benefits"])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("0620002002\n082 10.002000\n" + amounts(20_000), {2000: 20_000, 2001: 22_000, 2002: 24_200}),
        ("0620002002\n072 25.002002\n" + amounts(25_000), {2000: 16_000, 2001: 20_000, 2002: 25_000}),
        ("0620002003\n071  0.002002\n081  0.002002\n" + amounts(AWI[2002]), AWI),
        ("0620002001\n081  1.002000\n" + amounts(AWI[2000]), {2000: AWI[2000], 2001: 33_243.47}),
        ("0620002002\n20031\n" + amounts(500, 0, 0), {2000: 500, 2001: AWI[2001], 2002: 84_900}),
        ("0620002001\n2024\n", {2000: 51_447.71, 2001: 14_814.86}),  # 160% and 45% of the index
    ],
    ids=["forward", "backward", "with wages", "above wages", "average and maximum", "high and low"],
)
def test_projected_earnings(write, lines, expected):
    path = write(WORKER + lines)
    assert earnings(path) == pytest.approx(expected, abs=0.005)
    assert "are projected" in benefit(path)["benefits"].notes[0]


@pytest.mark.parametrize("line", ["083  1.002009", "082  1.002015", "082  x.002009"])
def test_a_damaged_projection_is_refused(write, line):
    with pytest.raises(InputError, match=r"line 5: .*projection"):
        benefit(write(f"{WORKER}{CAREER}{line}\n"))


@pytest.mark.parametrize(
    ("line", "left_out"),
    [
        ("12   1500.00", "windfall elimination"),
        ("12   1500.00012024", None),  # repealed from January 2024
        ("12   1500.00\n04012024", None),
        ("12      0.00", None),
        ("11011972121975", "military service"),
        ("84200020011", "railroad"),
        ("402026111", "choice of assumptions"),
        ("402026221\n16A Name", None),
    ],
)
def test_what_is_not_modelled_makes_an_approximation(write, line, left_out):
    [row] = benefit(write(f"{WORKER}{CAREER}{line}\n"))["benefits"].itertuples()
    assert row.approximate == bool(left_out)
    assert (left_out or "") in row.notes
