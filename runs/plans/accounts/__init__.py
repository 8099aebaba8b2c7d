"""Personal accounts with a benefit offset, after Rettenmaier and Saving (2005)."""

from pathlib import Path

from ....institutions.plugins import Plugin, View, floats
from ..shared_views import INCOME_VIEWS

YEARS = View(
    "account_years",
    key={"year": int},
    values=floats("carved_out added_on investment_return fees bequests recovered annuities offsets")
    | floats("guarantees underwriting balances annuity_reserves assets")
    | floats("transition_debt transition_debt_pct_gdp withdrawals inheritances"),
    about="one row per run and year: the books of personal accounts",
)

PLUGIN = Plugin(
    rules=Path(__file__).parent / "accounts.toml",
    scenarios=Path(__file__).parent / "scenarios",
    plans=f"{__name__}.plan:PLANS",
    views=[YEARS, *INCOME_VIEWS],
)
