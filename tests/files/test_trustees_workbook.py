"""A made-up report of 2027, laid out as SSA lays out its workbook."""

import pytest

from bendpoint.calibration.files.datasets.trustees_workbook import workbook_assumptions
from bendpoint.calibration.support.errors import InputError


def sheets(wage_index=0.036, nominal=0.036, real=0.036, payroll=0.036):
    """Each statement of nominal wage growth can be set apart. Prices rise by 2%."""

    def table(title, header, cells):
        def rows(years):
            return [[f"{year}a" if year == 2026 else year, *cells(year - 2025)] for year in years]

        return [
            *([[f"Table Z.9.\u2014{title},"], [], *([None, *row] for row in header)]),
            *(["Historical data:"], *rows(range(2020, 2027)), ["Intermediate:"], *rows(range(2027, 2106))),
            ["b Between -0.005 and 0.005 percent of taxable payroll."],
        ]

    flows = ["Inflow", "Outflowc", "Adjustments of statusd"]
    rates = [["OASI", None, "DI", None, "OASDI"], ["Income rate", "Cost rate"] * 3]
    return {
        "1": table(
            "Annual Income Rates, Cost Rates, and Balances (as a percentage of GDP)", rates, lambda n: [1] * 6
        ),
        "2": table("Annual Income Rates, Cost Rates, and Balances", rates, lambda n: [11, 15, 2, 2, 13, 17]),
        "Ratios": table("Trust Fund Ratios", [["OASI", "DI", "OASDI"]], lambda n: [150, 100, 144]),
        "Operations": table(
            "Operations of the Combined OASI and DI Trust Funds, in Current Dollars",
            [["Cost", "Reserves at end of year"]],
            lambda n: [1700, 2550 - 100 * n],
        ),
        "3": table(
            "Components of Annual Income Rates",
            [["OASI", "DI"], ["Taxation of benefitsa"] * 2],
            lambda n: [0.75, " b"],
        ),
        "4": table(
            "Covered Workers and Beneficiaries", [["Covered workersa (in thousands)"]], lambda n: ["d180,000"]
        ),
        "5": table(
            "DI Beneficiaries With Benefits in Current-Payment Status",
            [["Disabled-worker beneficiaries"]],
            lambda n: [7000],
        ),
        "6": table(
            "Immigration Assumptions",
            [["Lawful permanent resident", None, None, "Temporary or unlawfully present"], flows * 2],
            lambda n: [600, 250, 450, 900, 700, 450],
        ),
        "7": table(
            "Fertility and Mortality Assumptions",
            [["Total fertility rateb", "Under 65", "65 and over"]],
            lambda n: [1.7, 250 * 0.99**n, 4000 * 0.995**n],
        ),
        "8": table(
            "Additional Economic Factors", [["Average annual interest rate"], ["Nominale"]], lambda n: [4.04]
        ),
        "9": table(
            "Principal Economic Assumptions",
            [["Annual percentage change in"], ["Nominal", "Real", "Consumer Price Index"]],
            lambda n: [100 * nominal, 100 * ((1 + real) / 1.02 - 1), 2],
        ),
        "10": table(
            "Selected Economic Variables",
            [
                [
                    "Average wage index",
                    "Taxable payrollb",
                    "Gross domestic product",
                    "Compound interest factorc",
                ]
            ],
            lambda n: [
                72_000 * (1 + wage_index) ** n,
                10_400 * (1 + payroll) ** n,
                30_000 * (1 + payroll) ** n,
                1.0404**n,
            ],
        ),
    }


def test_a_later_report_is_read_by_titles_and_headings(workbook, caplog):
    found = workbook_assumptions(workbook(sheets()))
    in_2027 = {name: dated[max(year for year in dated if year <= 2027)] for name, dated in found.items()}
    expected = {"inflation": 0.02, "real_wage_growth": 1.036 / 1.02 - 1, "real_interest_rate": 0.02}
    expected |= {"fertility_rate": 1.7, "mortality_improvement_under_65": 0.01}
    expected |= {"lawful_immigration": 600_000, "other_emigration": 700_000}
    assert {name: in_2027[name] for name in expected} == pytest.approx(expected)
    assert (in_2027["valuation_year"], in_2027["reserves_oasi"], in_2027["reserves_di"]) == (
        2027,
        2250e9,
        200e9,
    )
    assert not caplog.text


@pytest.mark.parametrize("edited", [["wage_index"], ["real"], ["nominal", "real"], ["wage_index", "payroll"]])
def test_faster_wages_count_whichever_table_was_edited(workbook, caplog, edited):
    found = workbook_assumptions(workbook(sheets(**dict.fromkeys(edited, 0.045))))
    assert found["real_wage_growth"][2027] == pytest.approx(1.045 / 1.02 - 1)
    assert "its tables disagree on wages" in caplog.text
    assert ("taxable_share" in found) == ("payroll" in edited)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda book: book.pop("7"), "no sheets have the title 'Fertility and Mortality Assumptions'"),
        (lambda book: book["7"].pop(30), "sheet '7', row 31: year 2045 is missing"),
        (lambda book: book["7"].insert(30, book["7"][30]), "row 32: year 2045 comes a second time"),
        (lambda book: book["7"][30].__setitem__(1, "\u2014"), "row 31: .* is not a plain number"),
        (lambda book: book["7"][2].__setitem__(1, "Births"), "no columns for fertility_rate"),
    ],
)
def test_a_damaged_workbook_is_refused_with_its_place(workbook, damage, message):
    book = sheets()
    damage(book)
    with pytest.raises(InputError, match=message):
        workbook_assumptions(workbook(book))
