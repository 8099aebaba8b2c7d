"""`value`: a scenario's obligations at actuarial and at market prices, stored with its run."""

from functools import partial

import numpy as np
import pandas as pd

from ....agents.plans.accruals import ACCRUAL_RULES, accrued_paaws
from ....calibration.markets.history import fund_history
from ....calibration.markets.paths import PathSettings, fitted_paths
from ....calibration.markets.paths.fitting import SERIES
from ....calibration.markets.paths.shocks import check_between
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_PROJECTED_YEAR
from ....institutions.law.longevity import mortality_of
from ....institutions.valuation import WageLink
from ....institutions.valuation.paaws import INDEXING_AGE
from ...engine.plans import promises_under
from ...engine.simulation import Simulation, simulate_lives
from ...results.running.analyses import Analysis, find_analysis, save_analysis, simulated_run
from ...results.running.jobs import Job, Progress, Tables
from ...scenarios import Settings, load_scenario
from ...scenarios.resolve import Reference
from ...store import defaults
from ...store.database import Database, Store
from ..repricing import Repricer, check_paths_fit
from ..totals import RunTotals
from .accrued import Outlook, accrued_totals, cohort_mortality, cohort_values, present
from .obligations import market_economy, obligations, without_premiums
from .promises import linked_wage_spread, promise_values

FIRST_YEAR = 1980  # before it, most beneficiaries were born before the first simulated cohort


def value(
    scenario: Reference = defaults.SCENARIO,
    *,
    year: int | None = None,
    accrual: str = ACCRUAL_RULES[0],
    kappa: float = defaults.KAPPA,
    equity_premium: float = defaults.EQUITY_PREMIUM,
    stock_volatility: float | None = None,
    paths: int = defaults.PATHS,
    path_seed: int = defaults.SEED,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    progress: Progress | None = None,
) -> Analysis:
    """Value the benefits accrued by 1 January of `year`.

    For the first of the 75 years, which is the default, it values the plan's other obligations too.
    `stock_volatility` is by default history's.
    """
    if accrual not in ACCRUAL_RULES:
        raise InputError(f"accrual is {accrual!r}; use one of {', '.join(ACCRUAL_RULES)}")
    store = Store(db)
    job = Job.checked(load_scenario(scenario, store, set), sample, seed, people=False)
    period = job.scenario.rules.valuation_years
    year = period.start if year is None else year
    check_between("year", year, FIRST_YEAR, period[-1])
    settings = PathSettings(paths, path_seed=path_seed)
    if stock_volatility is None:
        stock_volatility = float(fitted_paths().volatility[SERIES.index("real_stock")])
    link = WageLink(float(kappa), float(equity_premium), float(stock_volatility))
    terms = {"valuation_year": year, "accrual_rule": accrual, "paths": paths, "path_seed": path_seed}
    terms |= {name: getattr(link, name) for name in ("kappa", "equity_premium", "stock_volatility")}

    check_paths_fit(paths if promises_under(job.scenario.rules) else 0, job.scenario.rules)
    if found := find_analysis(store, job, "value_analyses", terms):
        return found
    stored, simulation = simulated_run(store, job, progress)
    tables = _accrued_tables(simulation, link, year, accrual, settings)
    summary = [tables["value_summary"]]
    if year == period.start:
        actuarial = obligations(simulation)
        whole = RunTotals(simulation) if promises_under(stored.rules) else None
        drafter = market_economy(simulation, link, year)
        rules, lives = simulation.rules, simulation.lives
        del simulation  # most of the memory
        market = obligations(simulate_lives(without_premiums(rules), lives, drafter))
        summary.append(pd.DataFrame({"actuarial": actuarial, "market": market}))
        if whole:
            repricer = Repricer(whole, job.sample, job.seed, linked_wage_spread(rules, link))
            summary.append(promise_values(repricer, link, paths, path_seed, progress))
    both = pd.concat(summary).rename_axis("measure").reset_index()
    both["ratio"] = both.market / both.actuarial.where(both.actuarial * both.market > 0)
    return save_analysis(stored, "value_analyses", terms, tables | {"value_summary": both})


def _accrued_tables(
    run: Simulation, link: WageLink, year: int, accrual: str, settings: PathSettings
) -> Tables:
    economy, lives, rule = run.economy, run.lives, ACCRUAL_RULES.index(accrual)
    prices = economy.cpi / economy.cpi[year]
    discount = prices / economy.accumulation * economy.accumulation[year]
    outlook = Outlook(
        year, economy.awi / prices, discount, partial(cohort_mortality, mortality_of(run.rules))
    )
    paaws = accrued_paaws(run.law, lives, year)
    cohorts = cohort_values(lives, paaws[:, rule], outlook, link)
    # A formula that follows prices gives more PAAWs when wages are low, which takes their risk back out.
    when_low = accrued_paaws(market_economy(run, link, year)(run.system.books.rules)[1], lives, year)
    cohorts["market_value"] = cohort_values(lives, when_low[:, rule], outlook, link).market_value
    cohorts["market_price"] = cohorts.market_value / cohorts.paaws
    totals = accrued_totals(cohorts)
    totals.loc["maximum_transition_cost"] = totals.loc["accrued"] - _opening_reserves(run, year)

    rows = np.flatnonzero(present(lives, year) & paaws.any(axis=1))
    people = {
        "person_id": rows,
        "weight": lives.people.weight[rows],
        "birth_year": lives.people.birth_year[rows],
    }
    people |= {name.replace("-", "_"): each for name, each in zip(ACCRUAL_RULES, paaws[rows].T, strict=True)}
    return {
        "value_summary": totals,
        "value_cohorts": cohorts,
        "value_prices": _wage_bond_prices(outlook, link, settings),
        "value_people": pd.DataFrame(people),
    }


def _opening_reserves(run: Simulation, year: int) -> float:
    if year < FIRST_PROJECTED_YEAR:
        return float(fund_history().reserves[year - 1])
    return float(run.system.statement().opening_reserves[year - FIRST_PROJECTED_YEAR])


def _wage_bond_prices(outlook: Outlook, link: WageLink, settings: PathSettings) -> pd.DataFrame:
    """The model is centered so that each expected wage is the scenario's."""
    years = np.arange(outlook.year, outlook.year + INDEXING_AGE + 1)
    actuarial = (
        np.array([outlook.wage_bond_price(year) for year in years.tolist()]) / outlook.real_wage[outlook.year]
    )
    table = {"year": years, "actuarial": actuarial, "market": actuarial * link.market_ratio(INDEXING_AGE)}
    trend = actuarial / link.mean_wage(INDEXING_AGE, risk_neutral=False)
    for way, risk_neutral in (("actuarial", False), ("market", True)):
        mean, error = link.simulated_mean_wage(INDEXING_AGE, risk_neutral, settings.paths, settings.path_seed)
        table |= {f"{way}_simulated": trend * mean, f"{way}_standard_error": trend * error}
    return pd.DataFrame(table)
