"""Picks out the published results that `validate` compares with. The model itself reads none of them."""

from pathlib import Path
from typing import Any

import numpy as np

from ..support.arrays import Floats
from ..support.timeline import FIRST_PROJECTED_YEAR
from .sources import Sources, write_parameters

COUNT_YEARS = [2024, 2050, 2100]
MENS_DUAL_YEAR = 2014  # the latest with a count of men
MONEYS_WORTH_COHORTS = [1964, 1985, 2004]


def write_benchmarks(sources: Sources, out: Path) -> None:
    write_parameters(
        out / "benchmarks.json",
        """2026 Trustees Report, tables IV.B5, IV.B6, V.C4, V.C5 and V.C7. Annual Statistical Supplement
        2025, tables 5.A1.1 and 5.A14. The same of 2015, table 5.G3. Office of the Chief Actuary:
        Actuarial Notes 2025.3 and 2025.7, and its note on internal rates of return. Chetty and others
        (2016), online table 1.""",
        digits=2,
        **_trustees(sources),
        average_retired_benefit=average_benefits(sources, "5.A1.1", "Total"),
        dually_entitled_pct=women_entitled(sources, "Percentage distribution")[
            "Entitled as worker | Dually entitled | Subtotal"
        ],
        dually_entitled_thousands=[
            men_dually_entitled(sources) / 1000,
            women_entitled(sources, "Number (thousands)")["Entitled as worker | Dually entitled | Subtotal"],
        ],
        aime_below_pct=aime_percentiles(sources),
        life_expectancy_gap=life_expectancy_gaps(sources),
        **_moneys_worth(sources),
    )


def average_benefits(sources: Sources, number: str, row: str) -> Floats:
    """Men's and women's, in December 2024."""
    found = sources.supplement(number).query("row == @row").iloc[0]
    return found[[f"{sex} | Average monthly benefit (dollars)" for sex in ("Men", "Women")]].to_numpy(float)


def women_entitled(sources: Sources, panel: str) -> Any:
    return sources.supplement("5.A14").query("panel == @panel and row == '2024'").iloc[0]


def men_dually_entitled(sources: Sources) -> float:
    counts = sources.supplement("5.G3", edition=2015).drop_duplicates("row").set_index("row").Number
    return float(counts["Husbands of-"] + counts["Widowers"])


def aime_percentiles(sources: Sources) -> Floats:
    """By sex, the percent of new retirees below each scaled worker."""
    table = sources.table("people/earnings/aime_distribution_an2025-3.csv").iloc[:-1]
    return table[["pct_aime_below_men", "pct_aime_below_women"]].to_numpy().T


def life_expectancy_gaps(sources: Sources) -> Floats:
    """Men's and women's, race-adjusted, between the top and bottom quintiles of household income."""
    table = sources.table("people/original/health_ineq_online_table_1.csv")
    by_percentile = table.pivot(index="pctile", columns="gnd", values="le_raceadj")[["M", "F"]].to_numpy()
    return by_percentile[-20:].mean(axis=0) - by_percentile[:20].mean(axis=0)


def _trustees(sources: Sources) -> dict[str, Any]:
    def table(name: str) -> Any:
        return sources.table(f"finances/tr2026/{name}.csv")

    oasi, di = (
        table(name).query("scenario in ['historical', 'intermediate']").set_index("year").loc[COUNT_YEARS]
        for name in ("v_c4_oasi_beneficiaries", "v_c5_di_beneficiaries")
    )
    balances = table("summary_measures").query("period == '2026-2100' and measure == 'actuarial_balance_pct'")
    depletion = table("iv_b5_depletion_and_payable").query("scenario == 'intermediate' and fund != 'di'")
    scaled = table("v_c7_scaled_worker_benefits").query(f"year_attain_65 >= {FIRST_PROJECTED_YEAR}")
    return {
        "actuarial_balance_pct": dict(zip(balances.fund, balances.value, strict=True)),
        "depletion_year": {row.fund: int(row.reserve_depletion_year) for row in depletion.itertuples()},
        "count_years": COUNT_YEARS,
        "beneficiaries_thousands": {
            "retired workers": oasi.retired_worker_thousands.to_numpy(),
            "disabled workers": di.disabled_worker_thousands.to_numpy(),
            "spouses": (oasi.retired_spouse_thousands + di.spouse_thousands).to_numpy(),
            "widow(er)s": oasi.widow_widower_thousands.to_numpy(),
            "children": (
                oasi.retired_child_thousands + oasi.survivor_child_thousands + di.child_thousands
            ).to_numpy(),
        },
        # Yearly, in 2026 dollars, for those reaching 65 from 2026 on: claiming at 65, and at the full age.
        "scaled_worker_benefits": {
            level: rows[["age65_annual_benefit_2026_usd", "nra_annual_benefit_2026_usd"]].to_numpy().T
            for level, rows in scaled.groupby("earnings_level", sort=False)
        },
    }


def _moneys_worth(sources: Sources) -> dict[str, Any]:
    def scheduled(name: str) -> Any:
        return sources.table(f"scores/{name}.csv").query(
            f"scenario == 'scheduled' and birth_year in {MONEYS_WORTH_COHORTS}"
        )

    ratios, returns = scheduled("moneys_worth_ratios_2025"), scheduled("real_irr_single_males")
    by_level = {level: ratios[ratios.earnings_level == level] for level in ("low", "medium", "high")}
    return {
        "moneys_worth_cohorts": MONEYS_WORTH_COHORTS,
        "moneys_worth": {
            level: rows[["single_man_ratio", "single_woman_ratio"]].to_numpy().T
            for level, rows in by_level.items()
        },
        "single_mens_return_pct": {level: np.array(returns[f"{level}_real_irr_pct"]) for level in by_level},
    }
