"""Build the shipped history tables from the published series."""

from pathlib import Path

import pandas as pd

MARKET_YEARS_SOURCE = """\
# Returns: Aswath Damodaran (NYU Stern), historical returns on the S&P 500, 3-month bills, 10-year Treasury
# and Baa bonds; Wilshire 5000 (FRED, WILL5000IND). Inflation: BLS, CPI-U, December to December. Dividends:
# Goyal and Welch. Market value of nonfinancial corporate equity: Federal Reserve, Z.1 (FRED, NCBEILQ027S).
"""
MARKET_MONTHS_SOURCE = """\
# The month's change in the S&P 500, and a twelfth of the past year's dividends over the opening price,
# derived from Goyal and Welch's series. Prices: BLS, CPI-U, not seasonally adjusted, 1982-84 = 100.
"""
FUND_YEARS_SOURCE = """\
# Social Security Administration, 2026 OASDI Trustees Report: tables VI.G2 (operations of the combined
# funds), VI.G1 (GDP) and V.A3 (population, intermediate assumptions).
"""


def extract_market_history(data: Path, out: Path) -> None:
    months = pd.read_csv(data / "markets/monthly.csv", parse_dates=["month"])
    months = months.assign(year=months["month"].dt.year, month=months["month"].dt.month)
    for name, source, table in [
        ("market_years", MARKET_YEARS_SOURCE, _market_years(data, months)),
        ("market_months", MARKET_MONTHS_SOURCE, _market_months(months)),
        ("fund_years", FUND_YEARS_SOURCE, _fund_years(data / "finances/tr2026")),
    ]:
        rows = table.round(3).to_csv(float_format="%.8g", lineterminator="\n")
        (out / f"{name}.csv").write_text(source + rows, encoding="utf-8")


def _market_years(data: Path, months: pd.DataFrame) -> pd.DataFrame:
    returns = pd.read_csv(data / "markets/annual_returns.csv", index_col="year")
    value = pd.read_csv(data / "markets/equity_market_value.csv", index_col="year")
    december = months[months["month"] == 12].set_index("year")
    growth = december / december.shift() - 1
    columns = {
        "inflation_pct": 100 * growth["cpi_u"],
        "bills_pct": 100 * returns["tbill_3m"],
        "treasury_bonds_pct": 100 * returns["tbond_10y"],
        "corporate_bonds_pct": 100 * returns["baa_corporate"],
        "stocks_pct": 100 * returns["sp500"],
        "wilshire_pct": 100 * returns["wilshire_5000"],
        "dividend_growth_pct": 100 * growth["sp500_dividends_12m"],
        "equity_market_billion": (value["nonfinancial_corporate_equity_millions"] / 1000).round(),
    }
    return pd.DataFrame(columns).loc[returns.index]


def _market_months(months: pd.DataFrame) -> pd.DataFrame:
    months = months.set_index(["year", "month"])
    opening = months["sp500_close"].shift()
    columns = {
        "price_change_pct": 100 * (months["sp500_close"] / opening - 1),
        "dividend_pct": 100 * months["sp500_dividends_12m"] / 12 / opening,
        "cpi": months["cpi_u"],
    }
    return pd.DataFrame(columns).query("1989 <= year <= 2024")


def _fund_years(report: Path) -> pd.DataFrame:
    def table(name: str) -> pd.DataFrame:
        rows = pd.read_csv(report / f"{name}.csv", index_col="year")
        return rows[rows["scenario"].isin(["historical", "intermediate"])]

    operations, people = table("vi_g2_operations_current_usd").loc[:2025], table("v_a3_population")
    columns = {
        "income_billion": operations["non_interest_income_billion_usd"],
        "cost_billion": operations["cost_billion_usd"],
        "reserves_billion": operations["reserves_end_of_year_billion_usd"],
        "gdp_billion": table("vi_g1_economic_variables")["gdp_billion_usd"].loc[:2025],
        "aged_million": people["age_65_plus_thousands"] / 1000,
        "working_age_million": people["age_20_64_thousands"] / 1000,
    }
    return pd.DataFrame(columns).loc[1970:]
