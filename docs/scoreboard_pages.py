"""The parts of the manual that are made from the scoreboard."""

import re
from collections.abc import Callable, Iterator
from functools import cache

import pandas as pd
from markdown_tables import markdown_table

from bendpoint.runs.evidence.misses import cause_of
from bendpoint.runs.evidence.scoreboard import scoreboard
from bendpoint.runs.scenarios.official import BALANCE, FINAL_YEAR
from bendpoint.runs.scenarios.shipped import PLAN, PROVISION, builtin_definition

OPENING = """# Scoreboard

Every published figure beside Bendpoint's, at the default sample and seed. A miss is in bold.
[Validation](validation.md) explains the roles, the tolerances and the misses. The page is made from
[scoreboard.csv](../runs/evidence/scoreboard.csv), which has each year of the series.
"""
TITLES = {
    "cases": "SSA's benefit cases",
    "careers": "Careers and couples",
    "scaled-workers": "Scaled workers",
    "baseline": "Current law",
    "alternatives": "Low-cost and high-cost assumptions",
    "seeds": "Sampling error",
    "incomes": "Incomes and poverty",
    "provisions": "Provisions and plans",
    "paths": "Provisions, year by year",
    "budget": "The budget, and two cuts",
    "mint": "Winners and losers, beside MINT's",
    "moneys-worth": "Money's worth",
}
HEADER = ["Figure", "Published", "Computed", "Within", "Role"]
SERIES = r"^(.*):[\w ]* (\d{4})$"
MARKED = re.compile(r"(<!-- scoreboard: (\w+) -->\n?).*?(<!-- end -->)", re.DOTALL)


@cache
def board() -> pd.DataFrame:
    return scoreboard().assign(misses=lambda rows: ~rows.ok.fillna(True)).set_index("figure", drop=False)


def number(value: float) -> str:
    if pd.isna(value):
        return ""
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.0f}" if value == round(value) else f"{value:z.{3 if abs(value) < 0.1 else 2}f}"


def cells(row: pd.Series) -> list[str]:
    published, computed = (
        f"{value:.0f}" if "Depletion" in row.figure else number(value)
        for value in (row.published, row.computed)
    )
    return [
        row.figure,
        published,
        f"**{computed}**" if row.misses else computed,
        number(row.tolerance),
        row.role,
    ]


def figure_rows(rows: pd.DataFrame) -> Iterator[list[str]]:
    """A yearly series is one row, with its lowest and highest error."""
    series = rows.figure.str.extract(SERIES)
    for name, own in rows.groupby(series[0].fillna(rows.figure), sort=False):
        if len(own) == 1:
            yield cells(own.iloc[0])
            continue
        is_relative = own.tolerance.nunique() > 1
        unit, scale = ("%", 100 / own.published) if is_relative else ("", 1)
        errors, years = (own.computed - own.published) * scale, series[1][own.index]
        spread = f"{errors.min():+z.2f}{unit} to {errors.max():+z.2f}{unit}"
        widest = float(f"{(own.tolerance * scale).max():.2g}")
        within = "" if pd.isna(widest) else f"{widest:g}{unit}"
        name = f"{name}, {years.min()}-{years.max()}"
        yield [name, "", f"**{spread}**" if own.misses.any() else spread, within, own.role.iloc[0]]


def scored_names(*openings: str) -> list[str]:
    scores = board().figure[board().figure.str.endswith(BALANCE) & board().figure.str.startswith(openings)]
    return [figure.partition(",")[0] for figure in scores]


def scores_table() -> str:
    def row(name: str) -> list[str]:
        official = builtin_definition(name).official
        whole, last = (cells(board().loc[f"{name}, {measure}"]) for measure in (BALANCE, FINAL_YEAR))
        return [
            f"`{name}`",
            str(official.basis if official else ""),
            *whole[1:4],
            *last[1:4],
            whole[4] * bool(official),
        ]

    header = [
        "Scenario",
        "Report",
        "75 years: official",
        "Ours",
        "Within",
        "75th year: official",
        "Ours",
        "Within",
        "Role",
    ]
    return "Changes in the balance, in % of payroll.\n\n" + markdown_table(
        header, map(row, scored_names(PROVISION, PLAN))
    )


def scoreboard_page() -> str:
    page = OPENING
    for topic, title in TITLES.items():
        rows = board()[board().topic == topic]
        is_score = rows.figure.str.startswith((PROVISION, PLAN))
        page += f"\n## {title}\n\n{markdown_table(HEADER, figure_rows(rows[~is_score]))}"
        page += f"\n{scores_table()}" * bool(is_score.any())
    return page


def counts() -> str:
    def row(topic: str) -> list[str]:
        rows = board()[board().topic == topic]
        results, others = rows.ok[rows.role == "result"], rows.ok[rows.role != "result"]
        passing = (f"{each.sum()} of {each.count()}" * bool(each.count()) for each in (results, others))
        return [TITLES[topic], *passing, str(rows.ok.isna().sum() or "")]

    return markdown_table(["Topic", "Results that pass", "Other roles", "Not checked"], map(row, TITLES))


def misses() -> str:
    """Figures with one cause stand together, and give it once."""
    rows, last = [], ""
    for _, row in board()[board().misses].iterrows():
        cause = cause_of(row.figure)
        passed = f" It passed at {number(row.passed_at)}, so this is a regression." * pd.notna(row.passed_at)
        name, published, computed, *_ = cells(row)
        rows.append(
            [name, published, computed.strip("*"), ("The same." if cause == last else cause) + passed]
        )
        last = cause
    return markdown_table(["Figure", "Published", "Computed", "Cause"], rows)


def computed(figure: str) -> float:
    return board().computed[figure]


def provisions() -> str:
    scores = board().loc[[f"{name}, {BALANCE}" for name in scored_names(PROVISION)]].dropna(subset="ok")
    results = scores.ok[scores.role == "result"]
    points, share = (computed(f"Median error of a provision, % of {of}") for of in ("payroll", "its score"))
    return (
        f"Of the {len(results)} provisions whose official score ships with them and set none of their terms, "
        f"{results.sum()} match it. "
        f"The median error is {points:.2f}% of payroll, or {share:.0f}% of the score."
    )


def tuned() -> str:
    def row(name: str) -> list[str]:
        official = builtin_definition(name).official
        term = official and (official.fitted or official.in_view)
        return [f"`{name}`", board().role[f"{name}, {BALANCE}"], term[0].upper() + term[1:]] if term else []

    return markdown_table(["Provision", "Role", "Term"], filter(None, map(row, scored_names(PROVISION))))


def baseline() -> str:
    balance = board().loc["75-year balance, OASDI, % of payroll"]
    costs = board()[board().figure.str.startswith("OASDI cost rate: ")]
    return (
        f"The 75-year balance is {balance.computed:.2f}% of payroll, against the 2026 Trustees Report's "
        f"{balance.published:.2f}%. Each year's cost from 2015 to 2100 is within "
        f"{(100 * costs.gap / costs.published).max():.1f}% of theirs."
    )


def poverty() -> str:
    now, later = (board().loc[f"Poverty of beneficiaries 60 and over in {year}, %"] for year in (2024, 2050))
    return (
        f"Beneficiaries' poverty is {now.computed:.1f}% in 2024, against MINT's {now.published:.1f}%, and "
        f"{later.computed:.1f}% in 2050, against {later.published:.1f}%."
    )


def plans() -> str:
    scores = {name: computed(f"{name}, {BALANCE}") for name in scored_names(PLAN)}
    rows = [[f"`{name}`", f"{scores[name]:+.2f}"] for name in sorted(scores, key=scores.get, reverse=True)]
    rows.append(["Current law's balance", f"{computed('75-year balance, OASDI, % of payroll'):+.2f}"])
    return markdown_table(["Scenario", "Change in the 75-year balance, % of payroll"], rows)


PARTS: dict[str, Callable[[], str]] = {
    part.__name__: part for part in (counts, misses, provisions, tuned, baseline, poverty, plans)
}


def with_figures(page: str) -> str:
    """The page, with what stands between `<!-- scoreboard: PART -->` and `<!-- end -->` made afresh."""
    return MARKED.sub(lambda found: found[1] + PARTS[found[2]]() + found[3], page)
