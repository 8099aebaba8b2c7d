"""Rettenmaier and Saving (2005): the two formulas' finances, on today's population and from 2027."""

from collections.abc import Iterator, Mapping

import pandas as pd

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR, LATEST_HORIZON
from ....institutions.finance.ledger import OASI
from ...engine.simulation import simulate
from ...plans.accounts.plan import Accounts
from ...results.views.finances import Finances
from ...scenarios import builtin_rules
from ...store.defaults import default_sample
from ..figures import Figure
from .findings import Chart, Findings, Sampling

# Today's deficits are deeper than those of 2005, so cash flow turns positive only after 2100.
LONG_RUN = {"horizon_year": LATEST_HORIZON}
COARSEST_NEEDED_SAMPLE = 10_000  # both formulas get the same people, so their order needs no more
# Scenario: unfunded obligation in $ trillion, first year of surplus, and largest deficit in % of payroll.
PRINTED = {"personal-accounts": (4.6, 2055, 5.4), "personal-accounts-pozen": (5.5, 2061, 5.6)}
FORMULAS = ("base formula", "Pozen formula")
NOTE = "Not checked: the paper starts in 2009, on projections that it does not print. This starts in 2027."


def findings(sampling: Sampling) -> Findings:
    sample = sampling.sample or max(default_sample(), COARSEST_NEEDED_SAMPLE)
    rates, obligations, measures = {}, {}, []
    for label, scenario in zip(("current law", *FORMULAS), ("current-law", *PRINTED), strict=True):
        finances = Finances(simulate(builtin_rules(scenario, LONG_RUN), sample, sampling.seed))
        rates[label] = finances.annual().set_index(["fund", "year"]).xs(OASI).loc[FIRST_PROJECTED_YEAR:]
        obligations[label] = finances.summary().set_index("fund").unfunded_obligation[OASI] / 1e12
        measures += [
            plan.finances().measures for plan in finances.simulation.plans if isinstance(plan, Accounts)
        ]
    name = "Under current law, OASI's unfunded obligation ($ trillion)"
    figures = [Figure(name, 4.86, obligations["current law"], note=NOTE), *_figures(*measures)]
    return Findings(figures, list(_charts(rates)))


def _figures(base: Mapping[str, float | None], pozen: Mapping[str, float | None]) -> Iterator[Figure]:
    for formula, measures, (obligation, year, deficit) in zip(
        FORMULAS, (base, pozen), PRINTED.values(), strict=True
    ):
        for name, published, computed in [
            (
                "unfunded obligation ($ trillion)",
                obligation,
                (measures["oasi_unfunded_obligation"] or 0) / 1e12,
            ),
            ("cash flow is positive from", year, measures["oasi_cash_flow_positive_from"]),
            ("largest deficit (% of payroll)", deficit, measures["oasi_largest_deficit_pct"]),
        ]:
            yield Figure(f"With the {formula}, OASI's {name}", published, computed, note=NOTE)
    for claim, measure in [
        ("costs more", "oasi_unfunded_obligation"),
        ("turns positive later", "oasi_cash_flow_positive_from"),
    ]:
        never = float("inf")
        holds = (pozen[measure] or never) > (base[measure] or never)
        yield Figure(f"Pozen's formula {claim} (1 = yes)", 1, float(holds), 0)


def _charts(rates: dict[str, pd.DataFrame]) -> Iterator[Chart]:
    for formula, flows, balance in zip(FORMULAS, ("IV", "VIII"), ("V", "IX"), strict=True):
        sides = {"current law": rates["current law"], "reform": rates[formula]}
        lines = {
            f"{name.capitalize()}, {side}": table[f"{name}_rate_pct"]
            for side, table in sides.items()
            for name in ("income", "cost")
        }
        yield Chart(
            f"Figure {flows}, from 2027: OASI's income and cost, {formula}",
            "% of payroll",
            pd.DataFrame(lines),
        )
        balances = pd.DataFrame({side.capitalize(): table.balance_pct for side, table in sides.items()})
        yield Chart(
            f"Figure {balance}, from 2027: OASI's income less cost, {formula}", "% of payroll", balances
        )
