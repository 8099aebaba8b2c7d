import pytest

from bendpoint.runs import InputError
from bendpoint.runs.search.points import design


def test_a_grid_holds_every_combination():
    points = design(["payroll_tax_rate=0.12:0.16:3", "benefits_paid=scheduled,payable", "seed=1:2"], None, 1)
    assert len({tuple(point.values()) for point in points}) == len(points) == 12
    assert {point["payroll_tax_rate"] for point in points} == {0.12, 0.14, 0.16}


def test_a_latin_hypercube_has_one_point_in_each_slice_of_each_range():
    vary = {"cola_change": "-0.01:0", "payroll_tax_rate.start": "2030:2039"}
    points = design(vary, 10, 1)
    assert sorted(int(-1000 * point["cola_change"]) for point in points) == list(range(10))
    assert sorted(point["payroll_tax_rate.start"] for point in points) == list(range(2030, 2040))
    assert points == design(vary, 10, 1) != design(vary, 10, 2)


@pytest.mark.parametrize(
    ("vary", "latin", "message"),
    [
        (["cola_change=-0.01:0"], None, "say how many"),
        (["cola_change=0:-0.01:3"], None, "lower number first"),
        (["cola_change=0,,1"], None, "list its values"),
        (["cola_chang=0,1"], None, "did you mean cola_change"),
        (["cola_change=0,0.01"], 5, "needs a range"),
        (["cola_change=0:0.01:200", "seed=1:200"], None, "over the limit"),
    ],
)
def test_a_bad_design_is_explained(vary, latin, message):
    with pytest.raises(InputError, match=message):
        design(vary, latin, 1)
