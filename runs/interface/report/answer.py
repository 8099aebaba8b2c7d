"""The opening of a report: what the runs say, in plain words."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ....institutions.rules import catalog, current_law
from ...results.groups.errors import MARGIN, is_noise
from ..tables.finances import combined, share_closed, solvency_table
from ..tables.measures import MEASURES, measure_text
from ..tables.table import figures_table
from .document import Section
from .finances import budget_sentence
from .people import people_sentence, poverty_sentence
from .plans import treasury_sentence
from .uncertainty import risk_sentence
from .views import Compared, Focus, Viewed, combined_summary, combined_years, last_year

_ROUNDS_TO_ZERO = 0.005  # percent of payroll


def finding_section(
    baseline: Viewed, comparisons: Sequence[Compared], premises: Sequence[str], focus: Focus
) -> Section:
    """`premises` say what each reform's score rests on."""
    paragraphs = [
        " ".join(
            [reform_text(each), premise, risk_sentence(each.reform), treasury_sentence(baseline, each.reform)]
        )
        for each, premise in zip(comparisons, premises, strict=True)
    ]
    caption = "The retirement and disability funds as one, with benefits as scheduled"
    tables = [
        solvency_table(each.table("solvency_changes"), caption, (baseline.scenario, each.reform.scenario))
        for each in comparisons
    ]
    summary = combined_summary(baseline)
    alone = [[label, measure_text(name, summary[name])] for name, (label, _) in MEASURES.items()]
    points = [
        text
        for each in comparisons
        for text in (budget_sentence(each), people_sentence(each), poverty_sentence(each, focus))
    ]
    return Section(
        "The finding",
        [" ".join(each.split()) for each in (*paragraphs, baseline_text(baseline))],
        tables=tables or [figures_table(["", baseline.scenario], alone, caption)],
        points=points,
    )


def headline(comparison: Compared) -> dict[str, tuple[str, str]]:
    """The figures that are always in view: each one's value, and what to read it against."""
    sides, changes = (comparison.reform, comparison.base), comparison.table("solvency_changes")
    years = [combined_summary(each).depletion_year for each in sides]
    lasting = [f"After {last_year(sides[0])}" if pd.isna(each) else f"{each:.0f}" for each in years]
    balances = [f"{combined_summary(each).actuarial_balance_pct:+z.2f}" for each in sides]
    closed, error = share_closed(changes)
    return {
        "Shortfall closed": (
            f"{closed:z.0f}%",
            "over 75 years" + f", ±{MARGIN * error:.1f}" * bool(MARGIN * error >= 0.05),
        ),
        "Reserves run out": (lasting[0], f"{_cuts_from(sides[0])}current law: {lasting[1]}"),
        "Balance": (balances[0], f"% of payroll; current law: {balances[1]}"),
    }


def _cuts_from(run: Viewed) -> str:
    """Where loans put the cuts off."""
    years, depleted = combined_years(run), combined_summary(run).depletion_year
    cut = min(years.index[years.benefits_payable < years.benefits * (1 - 1e-8)], default=last_year(run) + 1)
    return "" if pd.isna(depleted) or cut <= depleted else f"loans pay in full to {cut - 1}; "


def cuts_text(run: Viewed) -> str:
    """When benefits are cut, by how much, and when they are whole again."""
    depleted, years = combined_summary(run).depletion_year, combined_years(run)
    cuts = (100 - 100 * years.benefits_payable / years.benefits).round(6)
    cuts, out = (
        cuts[cuts > 0],
        "" if pd.isna(depleted) else f"the combined trust funds run out in {depleted:.0f}",
    )
    if cuts.empty:
        lent = f"{out}, and loans then" if out else "the combined trust funds"
        return f"{lent} pay every scheduled benefit through {last_year(run)}"
    first, last = cuts.index[:2][-1], cuts.index[-1]  # the first year's benefits are part paid from reserves
    deepest = f", and at most by {cuts.max():.0f}%, in {cuts.idxmax()}" * bool(cuts.max() - cuts[first] >= 1)
    end = (
        f"They are whole again from {last + 1}" if last < last_year(run) else f"They are still cut in {last}"
    )
    if out and cuts.index[0] > depleted:
        out += f", and loans then pay benefits in full to {cuts.index[0] - 1}"
    size = f"Benefits are then cut by {cuts[first]:.0f}% in {first}{deepest}"
    return f"{out or 'one fund runs out'}. {size}. {end}"


def baseline_text(baseline: Viewed) -> str:
    balance = combined_summary(baseline).actuarial_balance_pct
    gap = f"Over 75 years the system has a surplus of {balance:.2f}% of taxable payroll."
    if balance < 0:
        gap = (
            f"Over 75 years the shortfall is {-balance:.2f}% of taxable payroll: closing it would take about "
            f"{-balance:.1f} more points of payroll tax from now on, or savings of the same worth."
        )
    edited = " as edited in this database" * any(
        baseline.rules.differs(name, current_law()) for name, rule in catalog().items() if not rule.assumption
    )
    return f"Under current law{edited}, {cuts_text(baseline)}. {gap} {risk_sentence(baseline)}".strip()


def reform_text(comparison: Compared) -> str:
    changes = comparison.table("solvency_changes")
    before, after, change, error, _ = np.asarray(combined(changes).loc["actuarial_balance_pct"])
    final = share_closed(changes, "final_year_balance_pct")
    if abs(change) < _ROUNDS_TO_ZERO:
        effect = "leaves the 75-year balance as it is"
    elif is_noise(change, error):
        effect = "has no effect on the 75-year balance that this sample can show"
    elif before < 0 and after > -_ROUNDS_TO_ZERO:
        effect = f"closes the whole shortfall, for a balance of {after:+z.2f}% of payroll"
    elif before < 0 and 0.01 <= after / before <= 0.99:
        effect = f"closes {1 - after / before:.0%} of the shortfall, leaving {-after:.2f}% of payroll"
    else:
        effect = f"{'raises' if after > before else 'lowers'} the balance to {after:+.2f}% of payroll"
    in_the_end = f" In the 75th year it closes {final[0]:.0f}% of that year's gap." * bool(
        final[0] >= 1 and not is_noise(*final) and change > -_ROUNDS_TO_ZERO
    )  # that year's gap leaves out the interest on a larger debt
    return f"{comparison.reform.scenario} {effect}.{in_the_end} Under it, {cuts_text(comparison.reform)}."
