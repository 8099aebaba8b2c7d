"""Current law against the Trustees' Report and the Annual Statistical Supplement."""

import statistics
from collections.abc import Iterator

import pandas as pd

from ....agents.fitting import moments
from ....calibration.economy.trustees import trustees_table
from ....calibration.people.earnings_distribution import EVER_OVER_MAXIMUM_PCT, LONG_LOW_CAREER_PCT
from ....calibration.people.scaled_workers import LEVELS
from ....calibration.support.tables import fitted
from ....calibration.support.timeline import (
    AGES,
    FIRST_PROJECTED_YEAR,
    FIRST_REPORTED_YEAR,
    LAST_PROJECTED_YEAR,
)
from ....institutions.benefits.kinds import CHILD_KINDS, RETIRED_KINDS, SPOUSE_KINDS, Kind
from ...engine.simulation import Simulation, simulate
from ...results.views.finances import Finances
from ...scenarios import builtin_rules
from ..figures import Figure, Role

SEEDS = 10
NEAR_YEARS = range(2025, 2036)
LOW_COST_DEPLETION = 2048
SEXES = ("men", "women")
REPORT, SUPPLEMENT = "2026 Trustees Report", "Annual Statistical Supplement 2025"

# The kinds in each published count, its tolerance, and its role in 2024 and in the projection.
COUNTS: dict[str, tuple[list[Kind], float, Role, Role]] = {
    "retired workers": (RETIRED_KINDS, 0.04, "result", "result"),
    "disabled workers": ([Kind.DISABLED_WORKER], 0.04, "input", "input"),
    "spouses": (SPOUSE_KINDS, 0.12, "result", "result"),
    "widow(er)s": ([Kind.WIDOW], 0.12, "fitted", "result"),
    "children": (CHILD_KINDS, 0.15, "fitted", "result"),
}


def combined_funds(simulation: Simulation) -> tuple[pd.Series, pd.DataFrame]:
    """The 75-year measures, and the accounts by year."""
    summary, annual = _measures_and_years(simulation)
    return summary.iloc[-1], annual


def _measures_and_years(simulation: Simulation) -> tuple[pd.DataFrame, pd.DataFrame]:
    finances = Finances(simulation)
    return finances.summary().set_index("fund"), finances.annual().query("fund == 'oasdi'").set_index("year")


def figures(sample: int, seed: int) -> Iterator[Figure]:
    simulation = simulate(builtin_rules(), sample, seed)
    yield from _finances(simulation)
    yield from _beneficiaries(simulation)
    yield from _lives(simulation)


def _finances(simulation: Simulation) -> Iterator[Figure]:
    benchmarks, report = fitted("benchmarks"), trustees_table()
    summary, annual = _measures_and_years(simulation)
    for fund, published in benchmarks["actuarial_balance_pct"].items():
        balance = summary.actuarial_balance_pct[fund]
        yield Figure(
            f"75-year balance, {fund.upper()}, % of payroll",
            published,
            balance,
            0.08,
            "fitted" if fund == "di" else "result",  # its rolls are an input, and its awards' earnings a fit
            f"{REPORT}, IV.B6",
        )
    for fund, published in benchmarks["depletion_year"].items():
        year = summary.depletion_year.fillna(LAST_PROJECTED_YEAR + 1)[fund]
        yield Figure(f"Depletion year, {fund.upper()}", published, year, 0, source=f"{REPORT}, IV.B5")
    for year in range(FIRST_REPORTED_YEAR, LAST_PROJECTED_YEAR + 1):
        published, computed = report.cost_rate_pct[year], annual.cost_rate_pct[year]
        share = 0.015 if year in NEAR_YEARS else 0.03
        yield Figure(
            f"OASDI cost rate: {year}", published, computed, share * published, source=f"{REPORT}, IV.B1"
        )
    for year in range(FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR + 1):
        published, computed = report.income_rate_pct[year], annual.income_rate_pct[year]
        yield Figure(f"OASDI income rate: {year}", published, computed, 0.15, source=f"{REPORT}, IV.B1")
    for year in benchmarks["count_years"]:
        published, computed = report.payroll_billion[year], annual.taxable_payroll[year] / 1e9
        yield Figure(
            f"Taxable payroll in {year}, $ billion",
            published,
            computed,
            role="input",
            source=f"{REPORT}, VI.G1",
        )


def _beneficiaries(simulation: Simulation) -> Iterator[Figure]:
    benchmarks, benefits = fitted("benchmarks"), simulation.benefits
    for name, (kinds, tolerance, past_role, role) in COUNTS.items():
        for year, published in zip(
            benchmarks["count_years"], benchmarks["beneficiaries_thousands"][name], strict=True
        ):
            thousands = moments.in_payment(benefits, year, kinds)[0].sum() / 1000
            its_role = past_role if year < FIRST_PROJECTED_YEAR else role
            figure = f"{name.capitalize()} in {year}, thousands"
            yield Figure(
                figure, published, thousands, tolerance * published, its_role, f"{REPORT}, V.C4 and V.C5"
            )

    averages = moments.in_payment(benefits, 2024, RETIRED_KINDS)[1]
    for sex, published, computed in zip(SEXES, benchmarks["average_retired_benefit"], averages, strict=True):
        figure = f"Average retired-worker benefit in December 2024, {sex}"
        yield Figure(figure, published, computed, 0.03 * published, source=f"{SUPPLEMENT}, 5.A1.1")

    def older_women(kinds: list[Kind]) -> float:
        return moments.in_payment(benefits, 2024, kinds, range(62, AGES))[0][1]

    dual = older_women([Kind.RETIRED_WORKER_AND_SPOUSE, Kind.RETIRED_WORKER_AND_WIDOW])
    share = 100 * dual / older_women([kind for kind in Kind if kind not in CHILD_KINDS])
    figure = "Dually entitled % of women beneficiaries 62 and over, 2024"
    yield Figure(figure, benchmarks["dually_entitled_pct"], share, 4, "fitted", f"{SUPPLEMENT}, 5.A14")


def _lives(simulation: Simulation) -> Iterator[Figure]:
    benchmarks = fitted("benchmarks")
    for sex, people in enumerate(SEXES):
        below = moments.aime_distribution(simulation.benefits, simulation.lives, sex)
        for level, published, computed in zip(LEVELS, benchmarks["aime_below_pct"][sex], below, strict=True):
            figure = f"New retirees' AIMEs, {people}, % below the {level.replace('_', ' ')} earner's"
            yield Figure(figure, published, computed, 3, "fitted", "Actuarial Note 2025.3, table 1")
    figure = "% of workers born in 1956-60 ever over the maximum"
    ever = moments.ever_over_maximum_pct(simulation.lives)
    yield Figure(
        figure, EVER_OVER_MAXIMUM_PCT, ever, role="fitted", source="SSA, Taxable Maximum Earners (2015)"
    )
    for sex, people in enumerate(SEXES):
        yield Figure(
            f"% of beneficiaries in 2050 with 30 years at low pay, {people}",
            LONG_LOW_CAREER_PCT[sex],
            moments.long_low_career_pct(simulation.benefits, simulation.lives, sex),
            role="fitted",
            source="SSA, Lifetime Low Earners in 2050 (2024)",
        )
        gap = moments.life_expectancy_gap(simulation.lives, sex)
        figure = f"Life expectancy at 40, top less bottom quintile, {people}"
        yield Figure(
            figure, benchmarks["life_expectancy_gap"][sex], gap, 1.5, "fitted", "Chetty and others (2016)"
        )


def alternative_figures(sample: int, seed: int) -> Iterator[Figure]:
    for name in ("low-cost", "high-cost"):
        funds, annual = combined_funds(simulate(builtin_rules(name), sample, seed, whole_lives=False))
        if name == "low-cost":
            figure, source = "Depletion year, OASDI, low-cost", f"{REPORT}, IV.B5"
            yield Figure(figure, LOW_COST_DEPLETION, funds.depletion_year, 2, source=source)
        for year in (2050, 2100):
            published, computed = trustees_table(name).cost_rate_pct[year], annual.cost_rate_pct[year]
            yield Figure(
                f"OASDI cost rate in {year}, {name}",
                published,
                computed,
                0.06 * published,
                source=f"{REPORT}, IV.B1",
            )


def noise_figures(sample: int, seed: int) -> Iterator[Figure]:
    rules = builtin_rules()
    runs = (simulate(rules, sample, seed + each, keep=False, whole_lives=False) for each in range(SEEDS))
    balances = [funds.actuarial_balance_pct for funds, _ in map(combined_funds, runs)]
    note = f"The balance's mean is {statistics.mean(balances):.3f}."
    yield Figure(
        f"Standard deviation of the balance over {SEEDS} seeds",
        0,
        statistics.stdev(balances),
        0.02,
        note=note,
    )
