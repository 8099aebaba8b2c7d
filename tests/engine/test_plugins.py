"""The example plug-in, installed with pip beside a wheel of Bendpoint, and plug-ins that are at fault."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from bendpoint.calibration.markets.paths import PathSettings, draw_shocks
from bendpoint.institutions import plugins
from bendpoint.institutions.law import build
from bendpoint.institutions.rules import current_law, economy_of
from bendpoint.runs import InputError, Plan, Plugin, Results, build_model, sql
from bendpoint.runs.engine.plans import installed_plans
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.risks.checking import repricing_errors
from bendpoint.runs.risks.economies import uncertain_years
from bendpoint.runs.risks.repricing import Repricer, real_wage_spread
from bendpoint.runs.risks.totals import RunTotals
from bendpoint.runs.scenarios import builtin_rules

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with both packages installed. They are built from copies, to leave the checkout clean."""
    folder = tmp_path_factory.mktemp("plugin")
    source = shutil.copytree(
        ROOT,
        folder / "source",
        ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "*.db"),
    )
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", folder / "site"]
    subprocess.run([*install, source, source / "docs" / "example-plugin"], check=True, capture_output=True)
    return folder / "site"


@pytest.mark.slow
def test_every_command_knows_the_example_and_editing_it_makes_a_new_run(site, tmp_path):
    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site), "BENDPOINT_SAMPLE": "50000", "COLUMNS": "200"}
        done = subprocess.run(
            [sys.executable, *arguments], env=environment, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def bendpoint(*arguments):
        return python(site / "bin" / "bendpoint", *arguments)

    def query(text):  # from this process, which does not have the plug-in
        return sql(text, db=tmp_path / "bendpoint.db")

    assert python("-c", "import bendpoint.runs as runs; print(runs.__file__)").startswith(str(site))
    assert "example-plan" in bendpoint("scenarios")
    assert "example_contribution" in bendpoint("rules")
    assert "Longevity fund at the horizon" in bendpoint("run", "example-plan")
    assert "Longevity fund at the horizon" in bendpoint("compare", "current-law", "example-plan")
    checks = json.loads(
        bendpoint(
            "risk", "example-plan", "--paths", "20", "--check", "1", "--vary", "economy", "--format", "json"
        )
    )["checks"]
    assert pd.DataFrame(checks).cost_error_pct.abs().max() < 1
    assert "Open-group obligation" in bendpoint("value", "example-plan", "--paths", "20")
    bendpoint("report", "example-plan", "--output", "report.html")
    assert "The longevity fund" in (tmp_path / "report.html").read_text(encoding="utf-8")

    bendpoint("run", "example_couples_cap=0.75", "--histories", "all", "--sample", "200000")
    couples = query(
        """SELECT a.benefit + b.benefit AS due,
        a.benefit + b.benefit + a.account_income + b.account_income AS paid
        FROM person_years a JOIN person_years b ON b.year = a.year AND b.person_id = a.spouse_id
        WHERE a.year = 2050"""
    )
    cap = 0.75 * economy_of(current_law()).awi[2050]
    assert (couples.due > cap).any()
    assert couples.paid.to_numpy() == pytest.approx(couples.due.clip(upper=cap), abs=0.1)

    year = query("SELECT * FROM ledger WHERE scenario = 'example-plan' AND year = 2040 AND payer = 'workers'")
    paid = year.groupby("kind").amount.sum()
    assert paid["contribution"] / paid["payroll_tax"] == pytest.approx(0.005 / 0.124)
    balances = query("SELECT scenario, actuarial_balance_pct FROM summary WHERE fund = 'oasdi'").set_index(
        "scenario"
    )
    assert (
        balances.actuarial_balance_pct["example-plan"] > balances.actuarial_balance_pct["current-law"] + 0.1
    )

    plan = site / "longevity_fund" / "plan.py"
    plan.write_text(
        plan.read_text(encoding="utf-8").replace("PENSION_AGE = 85", "PENSION_AGE = 90"), encoding="utf-8"
    )
    bendpoint("run", "example-plan")
    before, after = query(
        "SELECT pensions FROM longevity_fund_years WHERE year = 2040 ORDER BY run_id"
    ).pensions
    assert 0 < after < 0.6 * before

    scenarios = site / "longevity_fund" / "scenarios"
    (scenarios / "example-floor.toml").write_text("[rules]\nminimum_benefit = 1")
    (scenarios / "example-late.toml").write_text("start = 2040\n[rules]\nexample_contribution = 0.01")
    assert "wage index" not in bendpoint("scenarios", "ocact-b5.10+example-floor")
    assert (
        "example-late replaces example-plan in example_contribution, example_pension, example_top_factor_cut"
        " from 2040" in bendpoint("scenarios", "example-plan+example-late")
    )


@pytest.fixture
def install(monkeypatch):
    """Add a plug-in for one test."""

    def install(**brings):
        added = (*plugins.installed(), plugins.Installed("extra", Plugin(**brings), "0123"))
        for module in plugins, build:
            monkeypatch.setattr(module, "installed", lambda: added)
        installed_plans.cache_clear()

    yield install
    installed_plans.cache_clear()


def plan(name="extra", **methods):
    return type("Extra", (Plan,), {"name": name, "applies": classmethod(lambda cls, rules: True), **methods})


@pytest.mark.parametrize(
    ("plans", "message"),
    [
        ("nowhere:PLANS", "plug-in extra cannot load nowhere:PLANS"),
        ([len], "plug-in extra lists .* which is no subclass"),
        ([plan(name="")], "plug-in extra brings the plan Extra, which has no name"),
        ([type("Bare", (Plan,), {"name": "bare"})], "has no method `applies`"),
        ([plan("new-fund")], "plug-in extra brings the plan 'new-fund', which new-fund already has"),
        ([plan("oasi")], "institution 'oasi', a name already taken"),
        (
            [plan(results=lambda self, _: Results(tables={"odd": pd.DataFrame()}))],
            "which no plug-in declares",
        ),
        (
            [plan(deal=lambda self, members: members.transfer("workers", "x", "y", float("nan")))],
            "not a number in 2026",
        ),
    ],
)
def test_a_plan_at_fault_is_named_with_the_cause(install, plans, message):
    def results():
        model = build_model(sample=500_000)
        model.finish()
        return model.table("plan_results")

    install(plans=plans)
    with pytest.raises(InputError, match=message):
        results()


@pytest.mark.slow
def test_risk_carries_a_plug_ins_changes_and_transfers_to_other_paths(install):
    def raise_tax_and_cut_colas(law, rules, economy):
        law.tax_rate[2030:] += 0.02
        law.cola[2030:] *= 0.9

    def deal(self, members):
        members.transfer("workers", "oasi", "levy", 0.01 * members.taxable_earnings)
        members.transfer("oasi", "beneficiaries", "bonus", 0.1 * members.old_age_benefit)

    install(provisions=[raise_tax_and_cut_colas], plans=[plan(deal=deal)])
    rules = builtin_rules()
    repricer = Repricer(
        RunTotals(simulate(rules, 50_000)), 50_000, 1, real_wage_spread(PathSettings(), rules)
    )
    calm = repricing_errors(repricer, draw_shocks(PathSettings(2, volatility=0), uncertain_years(rules)))
    assert calm[["cost_error_pct", "treasury_error_pct"]].abs().max(axis=None) < 1e-6
