"""An example plug-in: a lower top factor, a fund for the very old, and a couple's cap."""

from pathlib import Path

from bendpoint.runs import Plugin, View

YEARS = View(
    "longevity_fund_years",
    key={"year": int},
    values={"contributions": float, "pensions": float, "assets": float},
    about="one row per run and year: the books of the longevity fund",
)

PLUGIN = Plugin(
    rules=Path(__file__).parent / "longevity_fund.toml",
    scenarios=Path(__file__).parent / "scenarios",
    # Named and not imported, so that commands that run nothing start quickly.
    provisions="longevity_fund.provision:PROVISIONS",
    plans="longevity_fund.plan:PLANS",
    views=[YEARS],
)
