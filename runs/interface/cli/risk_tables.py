"""What `risk` and `value` print: a digest for people, or whole views."""

import pandas as pd

from ....calibration.support.errors import InputError
from ...engine.plans import plans_under, promises_under
from ...results.running.analyses import Analysis
from ...risks.valuation.labels import value_labels
from ...store.schema import RESULT_TABLES
from .options import Format
from .output import print_note, print_table, print_tables

BANDS = ["p5", "p25", "p50", "p75", "p95"]
# Each measure's name for people, unit and style.
MEASURES = {
    "actuarial_balance_pct": ("75-year balance, % of payroll", 1, "+.2f"),
    "final_year_balance_pct": ("Balance in 2100, % of payroll", 1, "+.2f"),
    "depletion_year": ("Depletion year", 1, ".0f"),
    "unfunded_obligation": ("Unfunded obligation, $ trillion", 1e12, "z,.1f"),
    "final_net_debt_pct_gdp": ("Government's net debt in 2100, % of GDP", 1, "z,.0f"),
}
EVENTS = {
    "depleted": "Combined funds depleted",
    "ratio_under_1": "Reserves under a year's cost",
    "oasi_depleted": "OASI depleted",
    "di_depleted": "DI depleted",
}


def _table_names(command: str) -> list[str]:
    """Its views without their prefix, with the summary first."""
    names = [view.removeprefix(f"{command}_") for view in RESULT_TABLES if view.startswith(f"{command}_")]
    return sorted(names, key=lambda name: name != "summary")


def check_table(command: str, table: str | None) -> None:
    """Before the work is done."""
    if table is not None and table not in _table_names(command):
        raise InputError(
            f"--table: there is no table {table!r}; use one of {', '.join(_table_names(command))}"
        )


def _print_whole(analysis: Analysis, command: str, format: Format, table: str | None) -> None:
    names = [table] if table else [name for name in _table_names(command) if name != "people"]
    frames = {name: analysis.table(f"{command}_{name}") for name in names}
    keys = ["run_id", "scenario", "analysis_id"]
    print_tables({name: frame.drop(columns=keys) for name, frame in frames.items()}, format, table)


def _chance(probability: float, error: float) -> str:
    return f"{100 * probability:.1f} ± {100 * error:.1f}"


def _measures(analysis: Analysis) -> dict[str, tuple[str, float, str]]:
    promises = promises_under(analysis.run.rules)
    return MEASURES | {f"pv_{each.flow}": (f"{each.label}, $ trillion", 1e12, "z,.1f") for each in promises}


def _spreads(analysis: Analysis, rows: pd.DataFrame, **further: str) -> pd.DataFrame:
    columns, lines = dict(zip(BANDS, BANDS, strict=True)) | further, []
    for measure, (label, unit, style) in _measures(analysis).items():
        for row in rows.loc[rows.measure == measure].to_dict("records"):
            missing = "never" if measure == "depletion_year" else ""
            texts = {
                title: format(row[name] / unit, style) if pd.notna(row[name]) else missing * (name in BANDS)
                for title, name in columns.items()
            }
            lines.append({"": label} | texts)
    return pd.DataFrame(lines)


def print_risk(analysis: Analysis, format: Format, table: str | None) -> None:
    terms = analysis.table("risk_analyses").iloc[0]
    if table or format is not Format.table:
        _print_whole(analysis, "risk", format, table)
    else:
        title = f"{analysis.run.scenario}: {terms.paths:,} {terms.process} paths (run {analysis.run.id})"
        tails = {"mean": "mean", "lowest 5%": "low_tail_mean", "highest 5%": "high_tail_mean"}
        print_table(_spreads(analysis, analysis.table("risk_summary"), **tails), format, title)
        print_table(_sources(analysis), format, "95% of paths, with each source of risk varied alone")
        print_table(_chances(analysis), format, "Chance by the end of the year, % with its standard error")
        title = (
            f"A year of retirement in the middle quintile, {analysis.run.rules.dollar_year[-1]:.0f} dollars"
        )
        print_table(_cohorts(analysis), format, title)
        _print_members(analysis)
        if analysis.base:
            _print_pairs(analysis, analysis.base.scenario)
    if len(checks := analysis.table("risk_checks")):
        cost, treasury = checks.cost_error_pct.abs().max(), checks.treasury_error_pct.abs().max()
        print_note(
            f"Against full runs on {checks.path.nunique()} path(s), a year's largest error is {cost:.2f}% of "
            f"gross cost for the funds and {treasury:.2f}% for the government as a whole.",
            format,
        )
    print_note(terms.held_fixed, format)


def _sources(analysis: Analysis) -> pd.DataFrame:
    rows = analysis.table("risk_sources").set_index(["measure", "source"])
    table = {
        title: [
            " to ".join("never" if pd.isna(end) else format(end, style) for end in ends)
            for ends in rows.loc[measure][["p2_5", "p97_5"]].to_numpy()
        ]
        for measure, title, style in (
            ("actuarial_balance_pct", "75-year balance", "+.2f"),
            ("final_cost_rate_pct", f"Cost rate in {analysis.run.rules.valuation_years[-1]}", ".1f"),
            ("depletion_year", "Depletion", ".0f"),
        )
    }
    shares = rows.loc["actuarial_balance_pct"].share_pct
    table["% of the balance's variance"] = ["" if pd.isna(each) else f"{each:.0f}" for each in shares]
    return pd.DataFrame(table, shares.index).reset_index()


def _chances(analysis: Analysis) -> pd.DataFrame:
    rows = analysis.table("risk_chances").set_index(["event", "year"])[["probability", "standard_error"]]
    events = EVENTS | {
        name: label for plan in plans_under(analysis.run.rules) for name, label in plan.events.items()
    }
    years = (2035, 2050, 2075, analysis.run.rules.valuation_years[-1])
    return pd.DataFrame(
        {"": label} | {str(year): _chance(*rows.loc[[(event, year)]].iloc[0]) for year in years}
        for event, label in events.items()
        if event in rows.index
    )


def _cohorts(analysis: Analysis) -> pd.DataFrame:
    shown = "earnings_quintile == 3 and birth_year in (1970, 1990, 2010, 2030)"
    rows = analysis.table("risk_cohorts").query(shown)
    spreads = rows.set_index("birth_year")[["p5", "p50", "p95"]].round()
    scheduled = (rows.measure == "total_benefit").to_numpy()
    table = spreads.loc[scheduled].join(spreads.loc[~scheduled].add_prefix("payable ")).map("{:,.0f}".format)
    for row in analysis.table("risk_shortfalls").query(shown).to_dict("records"):
        table.loc[row["birth_year"], "account under offset, %"] = _chance(
            row["probability"], row["standard_error"]
        )
    return table.rename_axis("born").reset_index()


def _print_members(analysis: Analysis) -> None:
    """Decades are pooled, since few members of each cohort are followed."""
    rows = analysis.table("risk_members").query("basis == 'payable'")
    rows = rows.assign(born=rows.birth_year // 10 * 10).query("born in (1990, 2010, 2030)")
    if len(rows):
        table = rows.pivot_table("probability", ["born", "earnings_quintile"], "outcome")
        table = table.reindex(columns=["under_scheduled", "under_payable", "in_poverty"])
        table = (100 * table).map("{:.0f}".format).rename(index="{}s".format, level="born").reset_index()
        title = "A retired member's chances, %, with benefits as payable"
        print_table(table.rename(columns=lambda name: name.replace("_", " ")), Format.table, title)


def _print_pairs(analysis: Analysis, base: str) -> None:
    pairs = analysis.table("risk_pairs")
    table, by_measure = _spreads(analysis, pairs, mean="mean"), pairs.set_index("measure")
    higher = by_measure.loc[[name for name in _measures(analysis) if name in by_measure.index]]
    table["higher, %"] = list(map(_chance, higher.probability_higher, higher.higher_standard_error))
    print_table(table, Format.table, f"Less {base}, path by path")
    depleted = by_measure.loc[["depleted"]].iloc[0]
    here = _chance(depleted.probability_higher, depleted.higher_standard_error)
    there = _chance(depleted.probability_lower, depleted.lower_standard_error)
    print_note(f"Only this plan is depleted on {here}% of paths, and only {base} on {there}%.\n")
    welfare = analysis.table("risk_welfare").query("risk_aversion in (0, 2)").iloc[:, 4:]
    styles = dict.fromkeys(welfare.columns[2:5], "z,.0f") | dict.fromkeys(welfare.columns[5:], ".1f")
    title = "Gain in a worker's refund in the 75th year, weighted by marginal utility, in constant dollars"
    print_table(welfare, Format.table, title, styles)
    print_note("A refund is only what the funds hold, so it compares plans with the same taxes and benefits.")


def print_value(analysis: Analysis, format: Format, table: str | None) -> None:
    if table or format is not Format.table:
        _print_whole(analysis, "value", format, table)
        return
    terms = analysis.table("value_analyses").iloc[0]
    rows = analysis.table("value_summary").set_index("measure")
    labels = value_labels(analysis.run.rules)
    rows = rows.loc[[measure for measure in labels if measure in rows.index]]

    def trillions(way: str) -> list[str]:
        return [
            f"{amount / 1e12:z,.2f}" + (f" ± {error / 1e12:.2f}" if pd.notna(error) else "")
            for amount, error in zip(rows[way], rows[f"{way}_standard_error"], strict=True)
        ]

    columns = {"": rows.index.map(labels), **{way: trillions(way) for way in ("actuarial", "market")}}
    title = f"{analysis.run.scenario} on 1 January {terms.valuation_year}, $ trillion (run {analysis.run.id})"
    print_table(pd.DataFrame(columns).assign(ratio=rows.ratio.to_numpy()), format, title, {"ratio": ".2f"})
    cohorts = analysis.table("value_cohorts").query("age % 10 == 0 and 20 <= age <= 90").sort_values("age")
    shown = cohorts[["age", "birth_year", "paaws", "actuarial_price", "market_price"]].assign(
        actuarial_billion=cohorts.actuarial_value / 1e9, market_billion=cohorts.market_value / 1e9
    )
    title = f"Accrued by single cohorts ({terms.accrual_rule} rule, kappa {terms.kappa:g})"
    print_table(shown, format, title, dict.fromkeys(shown.columns[2:], ",.0f"))
