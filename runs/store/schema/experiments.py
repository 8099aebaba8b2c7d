"""Sweeps: which settings each point had, and which run it made. Pooled runs: their sampling errors."""

from sqlalchemy import BigInteger, Column, Double, Integer, Table, Text

from .registry import metadata, result_view, sql_view

points = Table(
    "stored_sweep_points",
    metadata,
    Column("sweep", Text, primary_key=True),
    Column("point", Integer, primary_key=True),
    Column("seed", BigInteger, nullable=False),
    Column("run_id", Integer),  # null until it has run
    Column("error", Text),
)
parameters = Table(
    "stored_sweep_parameters",
    metadata,
    Column("sweep", Text, primary_key=True),
    Column("point", Integer, primary_key=True),
    Column("parameter", Text, primary_key=True),
    Column("value", Double),
    Column("choice", Text),
)

sql_view(
    "sweep_results",
    """SELECT p.sweep, p.point, p.run_id, r.scenario, p.seed, v.parameter, v.value, v.choice,
    s.actuarial_balance_pct, s.final_year_balance_pct, s.depletion_year, s.unfunded_obligation, p.error
    FROM stored_sweep_points p
    LEFT JOIN stored_sweep_parameters v ON v.sweep = p.sweep AND v.point = p.point
    LEFT JOIN stored_runs r ON r.run_id = p.run_id
    LEFT JOIN stored_summary s ON s.run_id = p.run_id AND s.fund = 'oasdi'""",
    "one row per sweep, point and parameter, beside the combined funds' outcome",
)
result_view(
    "sampling_errors",
    key={"fund": str, "measure": str},
    values={"standard_error": float},
    about="one row per pooled run, fund and column of `summary`",
)
