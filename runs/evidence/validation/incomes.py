"""Poverty, incomes and the tax on benefits, against MINT, CBO, the Trustees and the Census Bureau."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....agents.fitting import moments
from ....agents.lives.people import NOBODY
from ....calibration.economy.poverty import THRESHOLD_YEAR
from ....calibration.economy.trustees import trustees_table
from ....calibration.fitting.benchmarks import MENS_DUAL_YEAR
from ....calibration.support.tables import fitted
from ....calibration.support.timeline import FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR
from ....institutions.benefits.kinds import DUAL_KINDS
from ...engine.simulation import simulate
from ...results.comparison.yearly import tax_changes
from ...results.groups.labels import group_label
from ...results.groups.people import among
from ...results.groups.statistics import Grouping
from ...results.views.cross_sections import Survey
from ...results.views.profiles import lifetime_profiles, year_profiles
from ...scenarios import builtin_rules
from ..figures import Figure
from .baseline import REPORT, combined_funds

MINT, CBO = "SSA, MINT 8", "CBO, publication 60392"
BENEFICIARIES = "beneficiaries 60+"


def figures(sample: int, seed: int) -> Iterator[Figure]:
    survey, published = Survey(simulate(builtin_rules(), sample, seed)), fitted("income_benchmarks")
    yield from _profiles(survey, published)
    yield from _mean_benefits(survey, published)
    yield from _taxes(survey, published)
    yield from _lifetimes(survey, published)
    for sex, (people, year, share) in enumerate(
        [("men", MENS_DUAL_YEAR, 0.3), ("women", THRESHOLD_YEAR, 0.06)]
    ):
        count = fitted("benchmarks")["dually_entitled_thousands"][sex]
        computed = moments.in_payment(survey.simulation.benefits, year, DUAL_KINDS)[0][sex] / 1000
        source = f"Annual Statistical Supplement {year + 1}"
        yield Figure(
            f"Dually entitled {people} in {year}, thousands", count, computed, share * count, "fitted", source
        )


def _groups(by_characteristic: dict[str, dict[str, float]]) -> Iterator[tuple[tuple[str, str], str, float]]:
    for characteristic, values in by_characteristic.items():
        for category, value in values.items():
            yield (characteristic, category), group_label(characteristic, category), value


def _profiles(survey: Survey, published: dict[str, Any]) -> Iterator[Figure]:
    key, everyone = ["population", "characteristic", "category"], ("all", "all")
    rows = {
        year: year_profiles(survey.beneficiaries(year))
        .query("basis == 'scheduled'")
        .set_index(key)
        .to_dict("index")
        for year in (THRESHOLD_YEAR, 2050)
    }

    def found(year: int, population: str, group: tuple[str, str], column: str) -> float:
        return rows[year].get((population, *group), {}).get(column, np.nan)

    for year, rate in published["poverty_pct"].items():
        computed = found(int(year), BENEFICIARIES, everyone, "poverty_pct")
        yield Figure(f"Poverty of beneficiaries 60 and over in {year}, %", rate, computed, 1, source=MINT)
    for group, label, multiple in _groups(published["poverty_multiples"]):
        own, overall = (found(THRESHOLD_YEAR, "65+", each, "poverty_pct") for each in (group, everyone))
        figure = f"Poverty at 65 and over, against everyone's. {label}"
        source = "2024 American Community Survey"
        yield Figure(figure, multiple, own / overall, 0.3 * multiple, source=source)
    for group, label, share in _groups({"race": published["race_pct_2050"]}):
        own, overall = (found(2050, BENEFICIARIES, each, "people") for each in (group, everyone))
        yield Figure(
            f"% of beneficiaries 60 and over in 2050. {label}", share, 100 * own / overall, 3, source=MINT
        )
    prices = survey.simulation.economy.cpi[THRESHOLD_YEAR]
    for group, label, median in _groups(published["median_benefit"]):
        computed = found(THRESHOLD_YEAR, BENEFICIARIES, group, "median_benefit") * prices / 12
        yield Figure(f"Median monthly benefit in 2024. {label}", median, computed, 0.08 * median, source=MINT)
    people, share = (found(THRESHOLD_YEAR, "65+", everyone, column) for column in ("people", "with_ssi_pct"))
    count = published["ssi_recipients"] / 1000
    figure = "SSI recipients 65 and over in 2024, thousands"
    yield Figure(figure, count, people * share / 1e5, 0.15 * count, "fitted", "SSA, SSI Monthly Statistics")


def _mean_benefits(survey: Survey, published: dict[str, Any]) -> Iterator[Figure]:
    """SSA's own records, to judge MINT's medians by. December's benefit has the year's COLA."""
    people, economy = survey.beneficiaries(THRESHOLD_YEAR), survey.simulation.economy
    inside = people.populations[BENEFICIARIES] & people.has_whole_year
    to_december = economy.cpi[THRESHOLD_YEAR] * (1 + economy.cola[THRESHOLD_YEAR]) / 12
    benefits = to_december * people.budgets["scheduled"].sources["benefit"][inside]
    grouping = Grouping(among(people.groups, inside), people.weight[inside])
    means = grouping.table(benefit=grouping.means(benefits)[0]).set_index(["characteristic", "category"])
    for group, label, mean in _groups(published["mean_benefit"]):
        figure = f"Mean monthly benefit at 60 and over in December 2024. {label}"
        computed = means.benefit.get(group, np.nan)
        yield Figure(figure, mean, computed, source="Annual Statistical Supplement 2025, 5.A10")


def _taxes(survey: Survey, published: dict[str, Any]) -> Iterator[Figure]:
    run, report = survey.simulation, trustees_table()
    annual = combined_funds(run)[1]
    for year in range(FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR + 1):
        rate = report.oasi_tax_on_benefits_pct[year] + report.di_tax_on_benefits_pct[year]
        computed = 100 * annual.tax_on_benefits[year] / annual.taxable_payroll[year]
        figure = f"The funds' income from tax on benefits, % of payroll: {year}"
        yield Figure(figure, rate, computed, 0.12 * rate, source=f"{REPORT}, IV.B2")
    for year, share in published["families_taxed_pct"].items():
        people = survey.beneficiaries(int(year))
        incomes = run.incomes.person_years(people.person_id, int(year))
        is_paid = (incomes.benefit > 0) & (people.age >= 18)
        both_paid = (incomes.spouse != NOBODY) & np.isin(incomes.spouse, people.person_id[is_paid])
        computed = 100 * np.average(
            incomes.benefit_tax > 0, weights=people.weight * is_paid / (1 + both_paid)
        )
        note = "MINT's is under the tax law of 2015, before the larger deductions of 2017 and 2025."
        figure = f"Beneficiary families who owe tax on benefits in {year}, %"
        yield Figure(figure, share, computed, source="SSA, Issue Paper 2015-02", note=note)
    taxpayers = survey.taxpayers(THRESHOLD_YEAR)
    medians = tax_changes(taxpayers, taxpayers.taxes).set_index(["characteristic", "category"]).base_tax_p50
    for group, label, median in _groups(published["median_payroll_tax"]):
        computed = medians.get(group, np.nan) * run.economy.cpi[THRESHOLD_YEAR]
        yield Figure(f"Median payroll tax at 31 and over in 2024. {label}", median, computed, source=MINT)


def _lifetimes(survey: Survey, published: dict[str, Any]) -> Iterator[Figure]:
    table = lifetime_profiles(survey).query("characteristic == 'household_quintile'")
    ratios = table.set_index(["basis", "birth_decade", "category"]).benefit_tax_ratio_net
    for basis, by_decade in published["benefit_tax_ratios"].items():
        for decade, by_quintile in by_decade.items():
            for quintile, ratio in enumerate(by_quintile, start=1):
                figure = f"Net benefits over taxes, {basis}, born {decade}s, household quintile {quintile}"
                computed = ratios.get((basis, int(decade), str(quintile)), np.nan)
                yield Figure(
                    figure, ratio, computed, 0.15 * ratio if basis == "scheduled" else None, source=CBO
                )
